"""Builds small cases, for tests whose expected values are closed forms."""
import json
import math

from program import ProgramTest

YOUNG, POISSON = 70000, 0.3
PLANE_MODULUS = YOUNG / (1 - POISSON**2)
MATERIALS = {"metal": {"young": YOUNG, "poisson": POISSON}, "resin": {"young": 1000, "poisson": 0}}
# The toughness is 0.1, so it breaks at an opening of 0.02.
COHESIVE = {"law": "bilinear", "normal_stiffness": 1e4, "tangential_stiffness": 1e4,
            "normal_strength": 10, "shear_strength": 10, "fracture_energy": 0.1}


def box(left, low, right, high, material="resin", names=("bottom", "right", "top", "left"), **more):
    corners = ([left, low], [right, low], [right, high], [left, high])
    return {"material": material, **more,
            "outline": [{"from": corner, **({"name": name} if name else {})}
                        for corner, name in zip(corners, names)]}


def case(bodies, conditions, materials=MATERIALS, **sections):
    used = {body["material"] for body in bodies.values()}
    return json.dumps({"ecbem": 1, "materials": {name: materials[name] for name in used},
                       "bodies": bodies, "conditions": conditions, "solve": {"steps": 1},
                       **sections}, indent=0)


def cracked_plate(cracks, stress=100, **sections):
    """It is 400 times as wide as a crack of length 2, and is pulled along y."""
    cracks = [{"name": name, "points": points} for name, points in cracks.items()]
    return case({"plate": box(-400, -400, 400, 400, "metal", cracks=cracks)},
                [{"edge": "bottom", "ty": -stress}, {"edge": "top", "ty": stress}], **sections)


def slanted(angle):
    return [[-math.cos(angle), -math.sin(angle)], [math.cos(angle), math.sin(angle)]]


def stack(gap, interface, top, **sections):
    """Two blocks of 4 by 1. With an opening u of the faces, the stress is (uy - u) * 500."""
    return case({"lower": box(0, -1, 4, 0, names=("base", None, "below", None)),
                 "upper": box(0, gap, 4, gap + 1, names=("above", None, "top", None))},
                [{"edge": "base", "ux": 0, "uy": 0}, *top],
                interfaces={"joint": {"between": ["above", "below"], **interface}}, **sections)


class Models(ProgramTest):
    def last(self, text, *arguments):
        self.assertEqual(self.run_case(text, *arguments).stderr, "")
        return {name: values[-1] for name, values in self.history().items()}

    def assert_near(self, actual, expected, tolerance=2e-3):
        self.assert_close([actual], [expected], tolerance)
