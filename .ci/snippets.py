#!/usr/bin/python3
"""Checks the fenced code of README.md and doc/ against build/, as doc/contributing.md describes."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
COMPILE = "cc -std=c11 -Wall -Wextra -Werror snippet.c $(pkg-config --cflags ecbem)"
FRAGMENT_FLAGS = "-fsyntax-only -Wno-unused -Wno-unused-parameter"
FRAGMENT_CONTEXT = """
#include <ecbem/ecbem.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
extern ecbem_geometry *geometry;
extern ecbem_subdomain *subdomain;
extern ecbem_interfaces *interfaces;
extern ecbem_solver *solver;
extern size_t step;
"""


@dataclass(frozen=True)
class Snippet:
    line: int
    language: str
    marks: list[str]
    code: str


def find_snippets(page: Path) -> Iterator[Snippet]:
    text = page.read_text(encoding="utf-8")
    for match in FENCE.finditer(text):
        language, *marks = match[2].split() or [""]
        line = text.count("\n", 0, match.start()) + 1
        yield Snippet(line, language, marks, textwrap.dedent(match[3]))


def install(stage: Path) -> None:
    """Installs build/ under the stage, and makes the tools that snippets call find it there."""
    meson = ["meson", "install", "-C", str(ROOT / "build"), "--no-rebuild", "--quiet"]
    subprocess.run([*meson, "--destdir", str(stage)], check=True)
    flags = next(stage.rglob("ecbem.pc"))
    flags.write_text(flags.read_text().replace("prefix=", f"prefix={stage}", 1))
    os.environ["PKG_CONFIG_PATH"] = str(flags.parent)
    os.environ["LD_LIBRARY_PATH"] = str(flags.parent.parent)
    os.environ["PATH"] = ":".join([*map(str, stage.rglob("bin")), os.environ["PATH"]])


def complaint_of(script: str, folder: Path) -> str:
    """Runs the script, and returns what it said if it failed."""
    done = subprocess.run(
        ["timeout", "120", "bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    return f"exit status {done.returncode}\n{done.stdout}{done.stderr}" if done.returncode else ""


def check_c(code: str, folder: Path) -> str:
    source = folder / "snippet.c"
    if re.search(r"\bint main\(", code):
        source.write_text(code, encoding="utf-8")
        return complaint_of(f"{COMPILE} $(pkg-config --libs ecbem) -lm; ./a.out", folder)
    defines_function = re.search(r"^\w[^;]*\)\n\{", code, re.MULTILINE)
    body = code if defines_function else f"void fragment(void)\n{{\n{code}}}\n"
    source.write_text(FRAGMENT_CONTEXT + body, encoding="utf-8")
    return complaint_of(f"{COMPILE} {FRAGMENT_FLAGS}", folder)


def check(snippet: Snippet, folder: Path) -> str | None:
    """Returns the complaint, which is empty for a good snippet, or None if no check applies."""
    for name in snippet.marks:
        if "." in name:
            (folder / name).write_text(snippet.code, encoding="utf-8")
    if snippet.language == "c":
        return check_c(snippet.code, folder)
    if snippet.language in ("sh", "bash"):
        if "run" in snippet.marks:
            return complaint_of(snippet.code, folder)
        (folder / "snippet.sh").write_text(snippet.code, encoding="utf-8")
        return complaint_of("shellcheck --shell=bash --severity=error snippet.sh", folder)
    if snippet.language == "yaml" and re.search(r"^ecbem: ", snippet.code, re.MULTILINE):
        (folder / "snippet.yaml").write_text(snippet.code, encoding="utf-8")
        return complaint_of("ecbem check snippet.yaml", folder)
    return None


def check_page(page: Path) -> Iterator[bool]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shared in ("build", "examples"):
            (folder / shared).symlink_to(ROOT / shared)
        for snippet in find_snippets(page):
            complaint = check(snippet, folder)
            if complaint:
                print(f"{page}:{snippet.line}: {complaint}")
            if complaint is not None:
                yield not complaint


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    every_page = [ROOT / "README.md", *sorted(ROOT.glob("doc/**/*.md"))]
    parser.add_argument("pages", nargs="*", type=Path, default=every_page)
    pages = parser.parse_args().pages
    with tempfile.TemporaryDirectory() as stage:
        install(Path(stage))
        outcomes = [good for page in pages for good in check_page(page)]
    print(f"{sum(outcomes)} of {len(outcomes)} snippets are good")
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
