"""The families of families.py, against their exact answers.

The variables COUNT, SEED and TOLERANCES choose other specimens, and the table of their errors is
printed.
"""
import json
import os
import subprocess
import time

from families import FAMILIES, Lot, glued_core, unlike_arms
from program import ECBEM, ProgramTest

COUNT = int(os.environ.get("COUNT", 2))
SEED = os.environ.get("SEED", "0")
TOLERANCES = [float(word) for word in os.environ.get("TOLERANCES", "0.01 0.001").split()]


class Families(ProgramTest):
    def check(self, family, draw, tolerance):
        case, find_error = family(Lot(f"{family.__name__} {draw}"))
        case["solve"]["tolerance"] = tolerance
        done = subprocess.run([ECBEM, "run", self.write(json.dumps(case)), "--out", self.out],
                              capture_output=True, text=True)
        self.assertIn(done.returncode, (0, 3), done.stderr)
        summary = self.summary()
        self.assertIn(summary["outcome"], ("solved", "no-equilibrium"), done.stderr)
        error = abs(find_error(summary, self.history()))
        self.assertLessEqual(error, 2 * summary["error_estimate"])
        self.assertLessEqual(summary["error_estimate"], tolerance)
        return error

    def test_a_zone_that_leaps_too_far_falls_back(self):
        self.check(unlike_arms, "7 16", 0.01)

    def test_a_negative_mode_counts_in_the_release_rate(self):
        self.check(unlike_arms, "7 2", 0.001)

    def test_an_onset_at_the_end_of_a_curve_is_judged_by_its_node(self):
        self.check(glued_core, "7 3", 0.001)

    def test_errors_keep_to_the_tolerance_and_to_the_estimate(self):
        for family in FAMILIES:
            for tolerance in TOLERANCES:
                errors, start = [0.0], time.perf_counter()
                for index in range(COUNT):
                    with self.subTest(family.__name__, index=index, tolerance=tolerance):
                        errors.append(self.check(family, f"{SEED} {index}", tolerance))
                print(f"{family.__name__:16} tolerance {tolerance:<7g} worst {max(errors):.1e}"
                      f" {(time.perf_counter() - start) / COUNT:6.2f} s each", flush=True)
