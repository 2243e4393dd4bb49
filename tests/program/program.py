"""What the tests of the ecbem program share. The variable ECBEM holds the program's path."""
import csv
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ECBEM = os.path.abspath(os.environ["ECBEM"])
HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
EXAMPLES = ROOT / "examples" / "cases"

# Closed form: with no lateral contraction the stress is uniform, uy / (2 / 1000 + 1 / 500).
# The glue breaks at sqrt(2 * 500 * 0.4) = 20, which is between the last two steps.
BLOCK = """\
ecbem: 1
title: Block
plane: strain
materials:
  resin: {young: 1000, poisson: 0}
adhesives:
  glue:
    law: brittle
    normal_stiffness: 500
    tangential_stiffness: 250
    fracture_energy: 0.4
bodies:
  block:
    material: resin
    outline:
      - {from: [0, 0], name: sole}
      - {from: [10, 0]}
      - {from: [10, 2], name: top}
      - {from: [0, 2]}
interfaces:
  joint: {between: [sole, rigid], adhesive: glue}
conditions:
  - {edge: top, ux: 0, uy: 0.1}
probes:
  core: [5, 1]
solve: {scheme: local, end: 1, steps: 4}
"""
BLOCK_FORCES = [0, 62.5, 125, 187.5, 0]


def block(*changes):
    """BLOCK after replacing each old text, which must be in it, by the new one that follows."""
    text = BLOCK
    for old, new in zip(changes[::2], changes[1::2]):
        assert old in text, old
        text = text.replace(old, new)
    return text


def settings(*pairs):
    return [word for pair in pairs for word in ("--set", pair)]


def read_rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_columns(path):
    rows = read_rows(path)
    return {name: [float(row[name]) for row in rows] for name in rows[0]}


def code_blocks(page, language):
    text = (ROOT / "doc" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


class ProgramTest(unittest.TestCase):
    """Each test works in a folder of its own, and the results go to `out` in it."""

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.out = self.folder / "out"

    def need(self, tool):
        if shutil.which(tool) is None:
            self.skipTest(f"{tool} is not installed")

    def write(self, contents, name="case.yaml"):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def call(self, *command, status=0, **options):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8",
                              stdin=subprocess.DEVNULL, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def ecbem(self, *arguments, **options):
        return self.call(ECBEM, *arguments, **options)

    def run_case(self, case, *arguments, **options):
        """`case` is a path, or the contents of a case file."""
        path = case if isinstance(case, Path) else self.write(case).name
        return self.ecbem("run", path, "--out", self.out, *arguments, **options)

    def solve(self, case, *arguments, **options):
        self.run_case(case, *arguments, **options)
        return self.history()

    def mesh(self, model, *arguments):
        self.need("gmsh")
        path = self.folder / f"{model.stem}.msh"
        self.call("gmsh", model, "-o", path, *(arguments or ("-2", "-order", "2")))
        return path

    def history(self):
        return read_columns(self.out / "history.csv")

    def summary(self):
        return json.loads((self.out / "summary.json").read_text(encoding="utf-8"))

    def files(self):
        return {str(path.relative_to(self.out)): path.read_bytes()
                for path in self.out.rglob("*") if path.is_file()}

    def assert_close(self, actual, expected, tolerance=1e-6, label=""):
        """Lists agree to `tolerance` times the largest expected value."""
        self.assertEqual(len(actual), len(expected), label)
        allowed = tolerance * max(abs(value) for value in expected)
        for index, (one, other) in enumerate(zip(actual, expected)):
            self.assertAlmostEqual(one, other, delta=allowed, msg=f"{label}[{index}]")
