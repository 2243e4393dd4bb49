#!/usr/bin/python3
"""Draws adaptation.png from runs of the program:  doc/adaptation.py PATH/TO/ecbem"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

from matplotlib import pyplot

HERE = Path(__file__).resolve().parent
CASE = HERE.parent / "examples" / "cases" / "dcb.yaml"
TOLERANCES = (0.01, 0.001)
REFERENCE = 0.0002
Table = list[dict[str, str]]


def solve(program: str, tolerance: float) -> tuple[Table, Table]:
    """The history, and the profile along the interface at the end."""
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([program, "run", CASE, "--out", out, "--quiet",
                        "--set", f"solve.tolerance={tolerance}"], check=True)
        history, profiles = (list(csv.DictReader(Path(out, name).read_text().splitlines()))
                             for name in ("history.csv", "interfaces.csv"))
    return history, [row for row in profiles if row["step"] == profiles[-1]["step"]]


def column(table: Table, name: str) -> list[float]:
    return [float(row[name]) for row in table]


def main() -> None:
    figure, (curve, sizes, errors) = pyplot.subplots(1, 3, figsize=(12, 3.4), layout="constrained")
    history, profile = solve(sys.argv[1], REFERENCE)
    openings, exact = column(history, "upper-end.uy"), column(history, "upper-end.fy")
    curve.plot(openings, exact, color="black")
    curve.set(title="The answer", xlabel="opening, mm", ylabel="force, N")
    broken = [float(row["x"]) for row in profile if float(row["damage"]) == 1]
    sizes.axvspan(min(broken), max(broken), color="0.9", label="where the crack ran")
    for tolerance in TOLERANCES:
        history, profile = solve(sys.argv[1], tolerance)
        ends = sorted(column(profile, "x"))[::3]
        sizes.stairs([right - left for left, right in zip(ends, ends[1:])], ends, baseline=None,
                     label=f"tolerance {tolerance}", linewidth=1.5)
        misses = [abs(force - right) / max(exact)
                  for force, right in zip(column(history, "upper-end.fy"), exact)]
        (line,) = errors.plot(openings[1:], misses[1:])
        errors.axhline(tolerance, color=line.get_color(), linestyle="dashed")
    sizes.set(title="The mesh that it chose", xlabel="x, mm", ylabel="element, mm", yscale="log")
    sizes.legend()
    errors.set(title="The error, and the tolerance", xlabel="opening, mm",
               ylabel="share of the peak force", yscale="log", ylim=(1e-6, 0.03))
    figure.savefig(HERE / "adaptation.png", dpi=80)


if __name__ == "__main__":
    main()
