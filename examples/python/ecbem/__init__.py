"""Predicts how glued elastic bodies come apart.

    result = ecbem.run("dcb.yaml", set={"parameters.crack": 40})
    result.history["upper-end.fy"]
"""
from ._library import Error, Warning, version
from .fitting import Curve, FitResult, fit
from .results import Result
from .solver import Solver, run

__version__ = version()
__all__ = ["Curve", "Error", "FitResult", "Result", "Solver", "Warning", "fit", "run"]
