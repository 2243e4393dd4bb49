#!/usr/bin/python3
"""Fits the toughness of the double cantilever beam to noisy curves from finite elements.

Usage: fitting.py ECBEM PEER [DRAWS]
"""
import json
import random
import sys
import tempfile
from pathlib import Path

from process import measure

CASE = Path(__file__).resolve().parents[2] / "examples" / "cases" / "dcb.yaml"
KEY, TRUTH = "adhesives.resin.fracture_energy", 0.1703
NOISE = 0.01  # of the peak


def main(program, peer, draws="50"):
    points = [[float(word) for word in line.split()]
              for line in measure([peer, "0.25", "2", "4"], 1)[2].splitlines()]
    deviation = NOISE * max(force for _, force in points)
    errors, scores, times = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        one_run = measure([program, "run", CASE, "--out", folder], 3)[0]
        data = Path(folder, "noisy.csv")
        for draw in range(int(draws)):
            scatter = random.Random(draw)
            data.write_text("".join(f"{x},{y + scatter.gauss(0, deviation)}\n" for x, y in points))
            times.append(measure([program, "fit", CASE, data, "--x", "upper-end.uy", "--y",
                                  "upper-end.fy", "--vary", KEY, "--out", folder, "--set",
                                  f"{KEY}={TRUTH * (2, 0.5)[draw % 2]}"], 1)[0] / one_run)
            found = json.loads(Path(folder, "fit.json").read_text())["parameters"][KEY]
            errors.append(abs(found["value"] / TRUTH - 1))
            scores.append(abs(found["value"] - TRUTH) / found["standard_error"])
    print(f"worst error {max(errors):.2%}; {sum(score < 2 for score in scores)} of {draws} within "
          f"two standard errors; {min(times):.1f} to {max(times):.1f} times one run")


if __name__ == "__main__":
    main(*sys.argv[1:])
