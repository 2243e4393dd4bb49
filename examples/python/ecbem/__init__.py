"""Predicts how glued elastic bodies come apart.

    result = ecbem.run("dcb.yaml", set={"parameters.crack": 40})
    result.history["upper-end.fy"]
"""
from ._library import Error, Warning, version
from .fitting import Curve, FitResult, fit
from .laws import LawPoints
from .readings import Peak
from .results import Result
from .solver import Solver, run

__version__ = version()
__all__ = ["Curve", "Error", "FitResult", "LawPoints", "Peak", "Result", "Solver", "Warning", "fit",
           "run"]
