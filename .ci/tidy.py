#!/usr/bin/python3
"""Runs clang-tidy once on each given source, on all cores, with the flags of build/."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# The analyser's default of 225,000 nodes a function would double the time of this check.
ANALYSER_BUDGET = ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=75000"]


def write_database(folder: Path) -> None:
    """Keeps the last command for each source, since some are built once for each vector path."""
    commands = json.loads(Path("build/compile_commands.json").read_text())
    last = {Path(entry["directory"], entry["file"]).resolve(): entry for entry in commands}
    (folder / "compile_commands.json").write_text(json.dumps(list(last.values())))


def is_clean(source: Path, database: Path) -> bool:
    command = ["clang-tidy", "--quiet", str(source), "-p", str(database)]
    command += [f"--extra-arg={word}" for word in ANALYSER_BUDGET]
    if source.suffix == ".cpp":
        command += ["--", "-Iinclude"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", type=Path)
    sources = sorted(parser.parse_args().sources, key=os.path.getsize, reverse=True)
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(os.cpu_count()) as pool:
        database = Path(name)
        write_database(database)
        jobs = [pool.submit(is_clean, path, database) for path in sources]
    return 0 if all(job.result() for job in jobs) else 1


if __name__ == "__main__":
    sys.exit(main())
