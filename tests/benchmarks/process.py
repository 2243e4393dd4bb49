"""Runs whole processes for the benchmarks, and compares histories with their references."""
import os
import subprocess
import time
from pathlib import Path

CASES = Path(__file__).resolve().parent.parent / "program" / "cases"


def measure(command, repeats):
    """The least wall-clock seconds, the peak memory in MB, and the output."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        best = min(best, time.perf_counter() - start)
        if status != 0:
            raise SystemExit(f"{command} failed")
    return best, usage.ru_maxrss * 1024 / 1e6, output


def worst_miss(rows, expect):
    """The largest error of a history, as a share of the tolerance of its reference."""
    worst = 0.0
    for line in expect.read_text().splitlines():
        if not line.startswith("#"):
            when, column, value, tolerance = line.split("\t")
            row = next(row for row in rows if abs(float(row["time"]) - float(when)) < 1e-6)
            allowed = float(tolerance.rstrip("%"))
            allowed *= abs(float(value)) / 100 if tolerance.endswith("%") else 1
            worst = max(worst, abs(float(row[column]) - float(value)) / allowed)
    return worst
