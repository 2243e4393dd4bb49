#!/usr/bin/python3
"""Solves joint.yaml with a package and a library that must both lie under the given folder."""
import sys
from pathlib import Path

import ecbem

assert Path(ecbem.__file__).is_relative_to(sys.argv[1])
assert all(sys.argv[1] in line for line in Path("/proc/self/maps").read_text().splitlines()
           if "libecbem" in line)
result = ecbem.run("joint.yaml", {"solve.tolerance": 0.01})
# The converged peak of tests/program/cases/lap-joint.yaml.
assert abs(result.summary["peaks"]["grip.fx"]["force"] / 10294 - 1) < 0.01
assert "Chart.js" in result.report
