"""Small cases, and laws as a user would write them."""
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "examples" / "cases"

YOUNG = 70000
# With a toughness of 0.1 it breaks at a separation of 0.02.
COHESIVE = {"normal_stiffness": 1e4, "tangential_stiffness": 1e4, "normal_strength": 10,
            "shear_strength": 10, "fracture_energy": 0.1}


def box(left, low, right, high, names, **more):
    corners = ([left, low], [right, low], [right, high], [left, high])
    return {"material": "metal", **more, "outline": [
        {"from": corner, **({"name": name} if name else {})}
        for corner, name in zip(corners, names)]}


def case(bodies, conditions, glue=None, steps=1, **sections):
    """Without Poisson's effect. `glue` joins the edge "sole" to the rigid base."""
    glued = {"adhesives": {"glue": glue},
             "interfaces": {"joint": {"between": ["sole", "rigid"], "adhesive": "glue"}}}
    return {"ecbem": 1, "materials": {"metal": {"young": YOUNG, "poisson": 0}}, "bodies": bodies,
            "conditions": conditions, "solve": {"steps": steps}, **(glued if glue else {}),
            **sections}


def block(glue, *conditions, steps=1, **sections):
    """It is 4 wide, and has a stiffness of 35,000 per area."""
    return case({"block": box(0, 0, 4, 2, ("sole", None, "top", None))},
                [{"edge": "top", **each} for each in conditions], glue, steps, **sections)


def strip(glue, *conditions, length=40, depth=1, steps=1):
    """Its last 10 are free."""
    outline = [{"from": [0, 0], "name": "sole"}, {"from": [length - 10, 0]},
               {"from": [length, 0], "name": "end"}, {"from": [length, depth]},
               {"from": [0, depth]}]
    return case({"strip": {"material": "metal", "outline": outline}},
                [{"edge": "end", **each} for each in conditions], glue, steps)


def bilinear(points, breaking=0.02):
    """That of COHESIVE. It stores the largest separation so far, and gives its damage."""
    stiffness, onset = 1e4, 1e-3
    size = np.linalg.norm(points.separation, axis=1)
    largest = np.maximum(np.maximum(points.state[:, 0], size), onset)
    softens = (size == largest) & (size > onset)
    points.state[:, 0] = largest
    integrity = np.maximum(0, onset * (breaking / largest - 1) / (breaking - onset))
    slope = softens * -onset * breaking / (breaking - onset) / largest**3
    points.damage = 1 - integrity
    points.traction = stiffness * integrity[:, None] * points.separation
    points.tangent = stiffness * (
        integrity[:, None, None] * np.eye(2)
        + slope[:, None, None] * points.separation[:, :, None] * points.separation[:, None, :])
