"""Solving a case: all at once, or step by step."""
from __future__ import annotations

import ctypes
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
import numpy.typing as npt

from ._calls import Case, PathName, Settings, blas_threads, case_arguments, interruptibly
from ._library import (NO_CONVERGENCE, NO_EQUILIBRIUM, Array, Error, Warning, call, get_count,
                       get_number, get_text, library)
from .results import Result

# These follow the enumerations of ecbem/results.h.
_STORED_STEPS, _MEMORY = 0, 9
_COUNTS = {"elements": 7, "order": 6, "unknowns": 8, "assemblies": 10, "factorisations": 11,
           "backtracks": 2, "meshes": 14, "iterations": 15, "rejected_steps": 16}
_TIME = 0
_INTERFACE_FIELDS = (
    "x", "y", "distance", "weight", "opening", "sliding", "normal_traction", "shear_traction",
    "adhesive_normal_traction", "adhesive_shear_traction", "damage", "plastic_slip",
    "mixity_energy", "mixity_displacement", "mixity_traction")
_BOUNDARY_FIELDS = (
    "x", "y", "ux", "uy", "tx", "ty", "sxx", "syy", "sxy", "damage", "loop", "szz", "inner")
_TIP_FIELDS = ("x", "y", "distance", "direction", "g1", "g2", "toughness")

# A smaller model has no use for the threads of BLAS.
_LARGE_MODEL_BYTES = 64 << 20


class Solver:
    """A case that is solved step by step. A `step` counts from 0, or from the end if negative."""

    def __init__(self, case: Case, set: Settings | None = None, *, threads: int = 0) -> None:
        self._pointer = ctypes.c_void_p()
        self._lock = threading.RLock()
        self._warned = 0
        call("case_load", *case_arguments(case, set), self._pointer)
        call("solver_set_threads", self._pointer, threads)

    def close(self) -> None:
        with self._lock:
            library.ecbem_solver_destroy(self._pointer)
            self._pointer = ctypes.c_void_p()

    def __del__(self) -> None:
        if library is not None:
            self.close()

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError("a Solver cannot be pickled or copied; take its result(), or save() it")

    @contextmanager
    def _handle(self) -> Iterator[ctypes.c_void_p]:
        """The library lets one thread at a time use a handle."""
        with self._lock:
            if not self._pointer:
                raise Error("the solver is closed")
            yield self._pointer

    def _call(self, name: str, *arguments: object) -> None:
        with self._handle() as handle:
            call(name, handle, *arguments)

    def _advance(self, name: str, *arguments: object) -> None:
        def work(goes_on: object) -> None:
            call("solver_set_progress_callback", handle, goes_on, None)
            try:
                call(name, handle, *arguments)
            finally:
                call("solver_set_progress_callback", handle, None, None)

        with self._handle() as handle:
            is_large = get_count("solver_get_statistic", handle, _MEMORY) > _LARGE_MODEL_BYTES
            try:
                with nullcontext() if is_large else blas_threads.single():
                    interruptibly(work)
            finally:
                for index in range(self._warned, get_count("case_get_warning_count", handle)):
                    self._warned = index + 1
                    warnings.warn(get_text("case_get_warning", handle, index), Warning, 3)

    def start(self) -> None:
        """Solves step 0, which stepping implies."""
        self._advance("solver_start")

    def step(self, time_step: float) -> None:
        self._advance("solver_step", time_step)

    def run(self) -> None:
        """Takes the steps of the case that are later than the last."""
        self._advance("case_run", None, None)

    def take_back(self) -> None:
        self._call("solver_take_back")

    def set_amplitude(self, amplitude: float, load: str | None = None) -> None:
        """Holds a load in the steps to come. None is that of the conditions without a history."""
        self._call("solver_set_amplitude", load, amplitude)

    def save(self, path: PathName) -> None:
        self._call("solver_save", path)

    def restore(self, path: PathName) -> None:
        self._advance("solver_restore", path)

    @property
    def step_count(self) -> int:
        """Step 0 included."""
        with self._handle() as handle:
            return get_count("solver_get_statistic", handle, _STORED_STEPS)

    @property
    def counts(self) -> dict[str, int]:
        """The size of the present mesh and the work so far, as in summary.json."""
        with self._handle() as handle:
            return {name: get_count("solver_get_statistic", handle, number)
                    for name, number in _COUNTS.items()}

    def _index(self, step: int) -> int:
        if step < -max(self.step_count, 1):
            raise Error(f"there is no step {step}; the solver has {self.step_count}")
        return step if step >= 0 else max(self.step_count + step, 0)

    def time(self, step: int = -1) -> float:
        with self._handle() as handle:
            return get_number("solver_get_quantity", handle, self._index(step), _TIME)

    def edge_force(self, edge: str, step: int = -1) -> Array:
        pair = np.empty(2)
        self._call("solver_get_edge_force", self._index(step), edge, pair)
        return pair

    def edge_displacement(self, edge: str, step: int = -1) -> Array:
        pair = np.empty(2)
        self._call("solver_get_edge_displacement", self._index(step), edge, pair)
        return pair

    def linked_load(self, name: str, step: int = -1) -> tuple[float, float]:
        """Its force and its displacement."""
        force, displacement = ctypes.c_double(), ctypes.c_double()
        self._call("solver_get_linked_load", self._index(step), name, force, displacement)
        return force.value, displacement.value

    def debonded_length(self, interface: str, step: int = -1) -> float:
        with self._handle() as handle:
            return get_number("solver_get_debonded_length", handle, self._index(step), interface)

    def _fields(self, kind: str, fields: tuple[str, ...], name: str, step: int) -> dict[str, Array]:
        with self._handle() as handle:
            index = self._index(step)
            size = "solver_get_tip_count" if kind == "tip" else f"solver_get_{kind}_size"
            count = (get_count(size, handle, name) if kind in ("interface", "boundary")
                     else get_count(size, handle, index, name))
            table = {field: np.empty(count) for field in fields}
            for number, values in enumerate(table.values()):
                call(f"solver_get_{kind}_field", handle, index, name, number, count, values)
            return table

    def interface(self, name: str, step: int = -1, *, own_mesh: bool = False) -> dict[str, Array]:
        """With the columns of interfaces.csv. Every step has the points of the present mesh,
        unless `own_mesh` asks for those that it was solved on."""
        kind = "step_interface" if own_mesh else "interface"
        return self._fields(kind, _INTERFACE_FIELDS, name, step)

    def boundary(self, body: str, step: int = -1, *, own_mesh: bool = False) -> dict[str, Array]:
        """With the columns of boundaries.csv, and the points that interface() describes."""
        kind = "step_boundary" if own_mesh else "boundary"
        return self._fields(kind, _BOUNDARY_FIELDS, body, step)

    def tips(self, name: str, step: int = -1) -> dict[str, Array]:
        """With the columns of tips.csv."""
        return self._fields("tip", _TIP_FIELDS, name, step)

    def sample(self, points: npt.ArrayLike, step: int = -1,
               body: str | None = None) -> tuple[Array, Array]:
        """Rows of ux, uy and rows of sxx, syy, sxy, for rows of x, y."""
        places = np.ascontiguousarray(np.atleast_2d(np.asarray(points)), dtype=np.float64)
        if places.shape[1:] != (2,):
            raise Error(f"the points have the shape {places.shape}; give rows of x and y")
        moves, stresses = np.empty((len(places), 2)), np.empty((len(places), 3))
        self._call("solver_sample", self._index(step), body, len(places), places, moves, stresses)
        return moves, stresses

    def drawing(self) -> str:
        """The SVG of `ecbem check --draw`."""
        with tempfile.TemporaryDirectory() as folder:
            self._call("case_draw", folder)
            return Path(folder, "model.svg").read_text(encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.drawing()

    def result(self, out: PathName | None = None) -> Result:
        """The steps so far. With `out`, their files stay in that folder."""
        with self._handle() as handle, tempfile.TemporaryDirectory() as spare:
            folder = Path(spare if out is None else out)
            with blas_threads.single():
                call("case_write_results", handle, folder)
            lines = get_text("case_get_summary", handle).splitlines()
            return Result.read(folder, "\n".join(line for line in lines if spare not in line))


def run(case: Case, set: Settings | None = None, *, out: PathName | None = None,
        resume: bool = False, threads: int = 0) -> Result:
    """Solves a case file, or a dict with the same keys, as `ecbem run` does.

    `set` maps key paths to new values. Nothing stays on the disk unless `out` names a folder. A run
    that stops at a limit load, or does not converge, warns and returns the steps until then.
    """
    with Solver(case, set, threads=threads) as solver:
        if out is not None:
            solver._call("case_open_folder", out)
        if resume:
            solver._advance("case_resume")
        try:
            solver.run()
        except Error as failure:
            if failure.status not in (NO_EQUILIBRIUM, NO_CONVERGENCE) or solver.step_count == 0:
                raise
            warnings.warn(f"the run stopped early: {failure}", Warning, 2)
        return solver.result(out)
