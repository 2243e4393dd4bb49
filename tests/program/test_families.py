"""The families of families.py, against their exact answers.

The variables COUNT, SEED and TOLERANCES choose other specimens, and the table of their errors is
printed.
"""
import json
import os
import subprocess
import time

from families import FAMILIES, Lot
from program import ECBEM, ProgramTest

COUNT = int(os.environ.get("COUNT", 2))
SEED = os.environ.get("SEED", "0")
TOLERANCES = [float(word) for word in os.environ.get("TOLERANCES", "0.01 0.001").split()]


class Families(ProgramTest):
    def check(self, family, index, tolerance, errors):
        case, find_error = family(Lot(f"{family.__name__} {SEED} {index}"))
        case["solve"]["tolerance"] = tolerance
        done = subprocess.run([ECBEM, "run", self.write(json.dumps(case)), "--out", self.out],
                              capture_output=True, text=True)
        self.assertIn(done.returncode, (0, 3), done.stderr)
        summary = self.summary()
        self.assertIn(summary["outcome"], ("solved", "no-equilibrium"), done.stderr)
        errors.append(abs(find_error(summary, self.history())))
        self.assertLessEqual(errors[-1], 2 * summary["error_estimate"])
        self.assertLessEqual(summary["error_estimate"], tolerance)

    def test_errors_keep_to_the_tolerance_and_to_the_estimate(self):
        for family in FAMILIES:
            for tolerance in TOLERANCES:
                errors, start = [0.0], time.perf_counter()
                for index in range(COUNT):
                    with self.subTest(family.__name__, index=index, tolerance=tolerance):
                        self.check(family, index, tolerance, errors)
                print(f"{family.__name__:16} tolerance {tolerance:<7g} worst {max(errors):.1e}"
                      f" {(time.perf_counter() - start) / COUNT:6.2f} s each", flush=True)
