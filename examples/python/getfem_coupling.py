"""A strip is peeled from a rigid base. GetFEM has its free arm, which yields, and libecbem has the
glued part. Units are N and mm, per mm of width, in plane strain.

Each displacement of GetFEM's mesh on the cut is a load of libecbem, with its shape function as a
formula. One Newton iteration solves both parts.

    python3 getfem_coupling.py [YIELD_STRESS]
"""
from __future__ import annotations

import sys
from typing import Any

import getfem as gf
import numpy as np
import numpy.typing as npt

import ecbem

Array = npt.NDArray[np.float64]

YOUNG, POISSON, HARDENING = 70000.0, 0.3, 7000.0
GLUED, CUT, LENGTH, DEPTH, LIFT = 60, 70, 100, 3, 4.0
ROWS, STEPS = 3, 12


def strip(length: float, conditions: list[dict[str, Any]]) -> dict[str, Any]:
    return {
        "ecbem": 1,
        "materials": {"metal": {"young": YOUNG, "poisson": POISSON}},
        "adhesives": {"epoxy": {"law": "brittle", "fracture_energy": 0.5,
                                "layer": {"young": 2400, "poisson": 0.33, "thickness": 0.2}}},
        "bodies": {"strip": {"material": "metal", "outline": [
            {"from": [0, 0], "name": "sole"}, {"from": [GLUED, 0]},
            {"from": [length, 0], "name": "end"}, {"from": [length, DEPTH]},
            {"from": [0, DEPTH]}]}},
        "interfaces": {"joint": {"between": ["sole", "rigid"], "adhesive": "epoxy"}},
        "conditions": conditions,
        "solve": {"steps": STEPS},
    }


def shape_function(height: float) -> str:
    """Of the node of a quadratic element at that height."""
    distance = f"abs(y - {height}) / {DEPTH / ROWS}"
    is_corner = round(2 * height * ROWS / DEPTH) % 2 == 0
    return (f"max(0, 1 - {distance}) * (1 - 2 * {distance})" if is_corner
            else f"max(0, 1 - (2 * {distance})^2)")


class Arm:
    """Von Mises plasticity with linear hardening."""

    LAW = ("plane strain Prandtl Reuss linear hardening", "DISPLACEMENT_ONLY", "u", "xi",
           "Previous_Ep", "Previous_alpha", "lambda", "mu", "sigma_y", "H_k", "H_i")

    def __init__(self, yield_stress: float) -> None:
        gf.util_trace_level(0)
        self.mesh = gf.Mesh("cartesian", np.linspace(CUT, LENGTH, 16),
                            np.linspace(0, DEPTH, ROWS + 1))
        self.rule = gf.MeshIm(self.mesh, 4)
        self.space = gf.MeshFem(self.mesh, 2)
        self.space.set_classical_fem(2)
        self.model = gf.Model("real")
        self.model.add_fem_variable("u", self.space)
        self.model.add_fem_data("Previous_u", self.space)
        self.points = gf.MeshImData(self.rule, -1), gf.MeshImData(self.rule, -1, [2, 2])
        for name in ("xi", "Previous_xi", "Previous_alpha"):
            self.model.add_im_data(name, self.points[0])
        self.model.add_im_data("Previous_Ep", self.points[1])
        shear = YOUNG / (2 + 2 * POISSON)
        constants = (2 * shear * POISSON / (1 - 2 * POISSON), shear, yield_stress, 0, HARDENING)
        for name, value in zip(self.LAW[6:], constants):
            self.model.add_initialized_data(name, [value])
        self.model.add_small_strain_elastoplasticity_brick(self.rule, *self.LAW)

    def respond(self, motion: Array) -> tuple[Array, Array]:
        """Its nodal forces and their tangent."""
        self.model.set_variable("u", motion)
        self.model.assembly("build_all")
        return -self.model.rhs(), self.model.tangent_matrix().full()

    def accept(self) -> None:
        self.model.small_strain_elastoplasticity_next_iter(self.rule, *self.LAW)


def peel(yield_stress: float) -> Array:
    """A row for each step: the force on the far end, the debonded length and the trials."""
    arm = Arm(yield_stress)
    x, y = arm.space.basic_dof_nodes()
    is_upward = np.arange(len(x)) % 2 == 1
    shared = np.flatnonzero(np.isclose(x, CUT))
    lifted = np.isclose(x, LENGTH) & is_upward
    loads = [f"dof {dof}" for dof in shared]
    joint = ecbem.Solver(strip(CUT, [
        {"edge": "end", "uy" if is_upward[dof] else "ux": shape_function(y[dof]), "load": load}
        for dof, load in zip(shared, loads)]))
    joint.start()

    def respond(motion: Array) -> tuple[Array, Array]:
        forces, tangent = arm.respond(motion)
        forces[shared] += [joint.load_force(load) for load in loads]
        tangent[np.ix_(shared, shared)] += joint.tangent(loads)
        return forces, tangent

    # With no strain at all, the direction of plastic flow leaves GetFEM without a tangent.
    motion = 1e-15 * (x - CUT)
    forces, tangent = respond(motion)
    rows = []
    for _ in range(STEPS):
        motion[lifted] += LIFT / STEPS
        forces += tangent[:, lifted].sum(axis=1) * LIFT / STEPS
        for trial in range(1, 21):
            motion[~lifted] -= np.linalg.solve(tangent[np.ix_(~lifted, ~lifted)], forces[~lifted])
            for load, amplitude in zip(loads, motion[shared]):
                joint.set_amplitude(amplitude, load)
            joint.step(1 / STEPS)
            forces, tangent = respond(motion)
            if np.abs(forces[~lifted]).max() < 1e-3 * abs(forces[lifted].sum()):
                break
            joint.take_back()
        else:
            raise RuntimeError("Newton's method did not converge; take more steps")
        arm.accept()
        rows.append((forces[lifted].sum(), joint.debonded_length("joint"), trial))
    return np.array(rows)


if __name__ == "__main__":
    print("force  debonded  trials")
    for row in peel(float(sys.argv[1]) if len(sys.argv) > 1 else 100):
        print("{:5.3f} {:9.2f} {:7.0f}".format(*row))
