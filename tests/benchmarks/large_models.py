#!/usr/bin/python3
"""Times `ecbem run` on softening joints and on many bodies, against a Cholesky factorisation.

Usage: large_models.py ECBEM UNIT [NAME...]
"""
import json
import sys
import tempfile
from pathlib import Path

from assemblies import draw
from process import measure

OWN_CASES = Path(__file__).resolve().parent / "cases"
TOLERANCES = {"four-blocks": 0.001, "thin-sheet": 0.001, "scarf": 0.001, "fibres-10": 0.001,
              "grains-10": 0.01, "grains-100": 0.01, "plies-32": 0.01, "fibres-100": 0.01,
              "grains-1000": 0.01}


def main(program, unit_program, *names):
    unit = float(measure([unit_program], 1)[2])
    print(f"a unit is {unit:.2f} s\n{'':12} tolerance elements unknowns  seconds    units     MB")
    for name in names or TOLERANCES:
        with tempfile.TemporaryDirectory() as folder:
            case = OWN_CASES / f"{name}.yaml"
            if not case.exists():
                kind, count = name.split("-")
                case = Path(folder, "case.yaml")
                case.write_text(json.dumps(draw(kind, int(count)), indent=0))
            out = Path(folder, "out")
            seconds, megabytes, _ = measure([program, "run", case, "--out", out, "--set",
                                             f"solve.tolerance={TOLERANCES[name]}"], 1)
            counts = json.loads((out / "summary.json").read_text())["counts"]
        print(f"{name:12} {TOLERANCES[name]:9} {counts['elements']:8} {counts['unknowns']:8} "
              f"{seconds:8.2f} {seconds / unit:8.1f} {megabytes:6.0f}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
