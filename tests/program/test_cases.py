"""The problems in cases/, against the answers in the .expect file beside each.

An .expect file opens with the source of its answers. Each row then holds a time (or min, max, or
first, for the first value that is not zero), a column of history.csv, a value and a tolerance.
"""
import os
import shutil

from program import HERE, ProgramTest


def observe(history, moment, column):
    values = history[column]
    if moment == "first":
        return next((value for value in values if value != 0), 0)
    if moment in ("min", "max"):
        return {"min": min, "max": max}[moment](values)
    (value,) = (value for time, value in zip(history["time"], values)
                if abs(time - float(moment)) < 1e-9)
    return value


class Case(ProgramTest):
    def test_meets_its_reference(self):
        case = HERE / "cases" / f"{os.environ['CASE']}.yaml"
        if case.with_suffix(".geo").exists():
            self.mesh(case.with_suffix(".geo"))
        shutil.copy(case, self.folder)
        history = self.solve(self.folder / case.name)
        lines = case.with_suffix(".expect").read_text().splitlines()
        self.assertRegex(lines[0], "^# Source: ")
        rows = [line.split("\t") for line in lines if not line.startswith("#")]
        self.assertTrue(rows)
        for moment, column, value, tolerance in rows:
            allowed = float(tolerance.rstrip("%"))
            if tolerance.endswith("%"):
                allowed *= abs(float(value)) / 100
            with self.subTest(column=column, at=moment):
                self.assertAlmostEqual(observe(history, moment, column), float(value),
                                       delta=allowed)
