#!/usr/bin/python3
"""Times `ecbem run` against GetFEM (Debian: python3-getfem) on the debonding strip.

Usage: finite_elements.py ECBEM
"""
import csv
import importlib.util
import statistics
import sys
import tempfile
from pathlib import Path

from process import CASES, measure, worst_miss

SKIPPED = 77


def main(program):
    if importlib.util.find_spec("getfem") is None:
        print("GetFEM is missing: install python3-getfem")
        return SKIPPED
    expect = CASES / "strip-debond.expect"
    peer, _, output = measure([sys.executable, Path(__file__).with_name("getfem_pull_push.py")], 1)
    miss = worst_miss(list(csv.DictReader(output.splitlines())), expect)
    print(f"GetFEM: {peer:.2f} s, using {miss:.0%} of the tolerance")
    with tempfile.TemporaryDirectory() as out:
        command = [program, "run", CASES / "strip-debond.yaml", "--out", out,
                   "--set", "solve.tolerance=0.01"]
        own = statistics.median(measure(command, 1)[0] for _ in range(21))
        history = Path(out, "history.csv").read_text().splitlines()
    miss = worst_miss(list(csv.DictReader(history)), expect)
    print(f"ecbem: {own * 1000:.1f} ms (median of 21), using {miss:.0%} of the tolerance")
    print(f"ecbem is {peer / own:.0f} times as fast")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
