"""A traction-separation law that is written in Python."""
from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from ctypes import POINTER, c_double, c_int, c_size_t, c_void_p
from dataclasses import dataclass

import numpy as np

from ._library import CANCELLED, OK, Array


@dataclass
class LawPoints:
    """The points of one interface in one trial of a step, with a row for each.

    A pair is the opening and the sliding, or the normal and the shear traction. The law sets
    `traction` and `tangent`, and may change the last three, in place or by assignment. A traction
    of NaN asks for a shorter step.
    """

    time: float
    time_step: float
    position: Array
    old_separation: Array
    separation: Array
    traction: Array
    tangent: Array
    state: Array
    damage: Array
    stored_energy: Array


Law = Callable[[LawPoints], None]

# In the order of ecbem_law_points.
_INPUTS = ("position", "old_separation", "separation")
_OUTPUTS = ("state", "damage", "traction", "tangent", "stored_energy")


class _Points(ctypes.Structure):
    _fields_ = [("count", c_size_t), ("state_count", c_size_t), ("time", c_double),
                ("time_step", c_double), *((name, c_void_p) for name in _INPUTS + _OUTPUTS)]


_CALLBACK = ctypes.CFUNCTYPE(c_int, POINTER(_Points), c_void_p)


def _view(points: _Points, name: str) -> Array:
    rows = {"state": (points.state_count,), "damage": (), "stored_energy": (), "tangent": (2, 2)}
    shape = (points.count, *rows.get(name, (2,)))
    room = (c_double * math.prod(shape)).from_address(getattr(points, name))
    return np.frombuffer(room).reshape(shape)


def _update(law: Law, given: _Points) -> None:
    """The law gets copies, which it may keep after the library has used their room again."""
    views = {name: _view(given, name) for name in _INPUTS + _OUTPUTS}
    points = LawPoints(given.time, given.time_step,
                       **{name: view.copy() for name, view in views.items()})
    law(points)
    for name in _OUTPUTS:
        views[name][...] = getattr(points, name)


def as_callback(law: Law, failures: list[BaseException]) -> object:
    """No exception may pass through the library, so one goes into `failures` and cancels it."""
    def callback(points: ctypes._Pointer[_Points], _: object) -> int:
        try:
            _update(law, points.contents)
        except BaseException as failure:
            failures.append(failure)
            return CANCELLED
        return OK

    return _CALLBACK(callback)
