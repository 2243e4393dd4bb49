"""Turned plies and lay-ups. Expected values are from classical laminate theory in cylindrical
bending, unless a test names another source."""
import math

from models import COHESIVE, Models, box, case
from program import read_rows

E1, E2, NU, G12, G13, G23, ALPHA = 139400, 10160, 0.3, 4200, 4600, 3100, (-5e-7, 3e-5)
TAPE = {"young_1": E1, "young_2": 9000, "young_3": E2, "poisson_12": 0.25, "poisson_13": NU,
        "poisson_23": 0.45, "shear_12": G12, "shear_13": G13, "shear_23": G23,
        "expansion_1": ALPHA[0], "expansion_2": 4e-5, "expansion_3": ALPHA[1]}
HELD = {"edge": "left", "mean_ux": 0, "mean_uy": 0, "mean_rz": 0}


def reduced(degrees):
    """The stiffness of a ply along x, and its stress per degree when it is held."""
    c, s = math.cos(math.radians(degrees))**2, math.sin(math.radians(degrees))**2
    q11, q22, q12 = (modulus / (1 - NU**2 * E2 / E1) for modulus in (E1, E2, NU * E2))
    return (q11 * c * c + q22 * s * s + 2 * (q12 + 2 * G13) * c * s,
            c * (q11 * ALPHA[0] + q12 * ALPHA[1]) + s * (q12 * ALPHA[0] + q22 * ALPHA[1]))


def curvature(angles, ply, moment=0, heating=0):
    """Positive if it shortens the last ply."""
    def integral(power, which):
        return sum(reduced(angle)[which] * ply**power * ((k + 1)**power - k**power) / power
                   for k, angle in enumerate(angles))
    a, b, d = (integral(power, 0) for power in (1, 2, 3))
    return (a * moment - heating * (a * integral(2, 1) - b * integral(1, 1))) / (a * d - b * b)


def panel(layup, conditions, body=None, tape=TAPE, **sections):
    body = {"layup_from": "bottom", **(body or box(0, 0, 40, 1, "tape")), "layup": layup}
    return case({"panel": body}, conditions, {"tape": tape}, **sections)


def bent(layup, **more):
    """Its probes are far from the ends, and give the curvature."""
    return panel(layup, [HELD, {"edge": "right", "mz": 1}], **more,
                 probes={name: [x, 0.43] for name, x in zip("abc", (15, 20, 25))})


def measured(last):
    return (last["a.uy"] - 2 * last["b.uy"] + last["c.uy"]) / 25


class Ply(Models):
    def block(self, degrees, plane, conditions):
        return self.last(case({"ply": box(0, 0, 1, 1, "tape")}, conditions,
                              {"tape": {**TAPE, "ply_angle": degrees}}, plane=plane))

    def test_its_modulus(self):
        pull = [{"edge": "left", "ux": 0}, {"edge": "right", "ux": 1e-3}]
        for degrees in (20, -45, 90):
            c, s = math.cos(math.radians(degrees))**2, math.sin(math.radians(degrees))**2
            free = 1 / (c * c / E1 + s * s / E2 + (1 / G13 - 2 * NU / E1) * c * s)
            for plane, modulus in (("stress", free), ("strain", reduced(degrees)[0])):
                self.assert_near(self.block(degrees, plane, pull)["right.fx"], 1e-3 * modulus, 1e-6)

    def test_its_shear_modulus(self):
        shear = [{"edge": "top", "tx": 1}, {"edge": "bottom", "tx": -1}, {"edge": "right", "ty": 1},
                 {"edge": "left", "ty": -1}]
        for plane, modulus in (("stress", 1 / (0.75 / G12 + 0.25 / G23)),
                               ("strain", 0.75 * G12 + 0.25 * G23)):
            self.assert_near(self.block(30, plane, shear)["energy.bulk"], 0.5 / modulus, 1e-6)


class Layup(Models):
    def test_bending(self):
        for layup, angles in (("[0/45/-45/90]s", [0, 45, -45, 90, 90, -45, 45, 0]),
                              ("[±30/90_2/0]", [30, -30, 90, 90, 0])):
            self.assert_near(measured(self.last(bent(layup))),
                             curvature(angles, 1 / len(angles), moment=1), 1e-4)

    def test_the_first_ply_lies_on_the_named_face(self):
        for face, sign in (("bottom", 1), ("top", -1)):
            body = box(0, 0, 40, 1, "tape", layup_from=face)
            last = self.last(panel("[0/60/90]", [HELD, {"heating": -100}], body, probes={
                name: [x, 0.43] for name, x in zip("abc", (15, 20, 25))}))
            self.assert_near(measured(last),
                             sign * curvature([0, 60, 90], 1 / 3, heating=-100), 1e-4)

    def test_the_axes_follow_a_slanted_strip(self):
        body = box(0, 0, 40, 1, "tape")
        level = self.last(bent("[0/90]"))["right.rz"]
        for corner in body["outline"]:
            x, y = corner["from"]
            corner["from"] = [round(-0.6 * x - 0.8 * y, 6), round(0.8 * x - 0.6 * y, 6)]
        last = self.last(panel("[0/90]", [HELD, {"edge": "right", "mz": 1}], body))
        self.assert_near(last["right.rz"], level, 1e-4)

    def test_spellings(self):
        for plain, *others in (
                ("[0/45/-45/90/90/-45/45/0]", "[0/±45/90]s", "[0, +45, -45, 90]S",
                 "[0°/+-45°/90°]_s", "[0/+/-45/90]ₛ", "0/45/−45/90_2/∓45/0", "[0/±45/90₂/-+45/0]T"),
                ("[0/90/0/90/90/0/90/0]", "[0/90]2s", "[0/90]_2s", "[(0/90)_2]s",
                 "[(0/90)2/(90/0)₂]"),
                ("[0/22.5/90/22.5/0]", "[0/22.5/9\u03050\u0305]s", "[0/22.50/90\u0304]s")):
            expected = self.last(bent(plain))["right.rz"]
            for layup in others:
                self.assert_near(self.last(bent(layup))["right.rz"], expected, 1e-12)

    def opened(self, load, **sections):
        """Its arms are [0/45] and [90/0/0], and are bent apart by pure moments."""
        body = {"material": "tape", "cracks": [{"name": "split", "points": [[0, 0.4], [10, 0.4]]}],
                "outline": [{"from": [0, 0], "name": "bottom"}, {"from": [20, 0], "name": "left"},
                            {"from": [20, 1]}, {"from": [0, 1], "name": "upper"},
                            {"from": [0, 0.4], "name": "lower"}]}
        if "interfaces" in sections:
            body["cracks"].append({"name": "bond", "points": [[10, 0.4], [20, 0.4]]})
        return panel("[0/45/90/0_2]", [HELD, {"edge": "upper", "mz": -load},
                                       {"edge": "lower", "mz": load}], body, **sections)

    def test_a_delamination_between_unlike_plies(self):
        """By the J-integral."""
        rate = (curvature([0, 45], 0.2, 1) + curvature([90, 0, 0], 0.2, 1)) / 2
        self.run_case(self.opened(1))
        tip = read_rows(self.out / "tips.csv")[-1]
        self.assert_near(float(tip["g1"]) + float(tip["g2"]), rate)
        critical = math.sqrt(COHESIVE["fracture_energy"] / rate)
        self.run_case(self.opened(1.2 * critical, adhesives={"glue": COHESIVE}, interfaces={
            "joint": {"between": ["bond", "bond"], "adhesive": "glue"}}), status=3)
        self.assert_near(self.summary()["peaks"]["lower.mz"]["force"], critical)

    def test_a_tapered_end_and_a_crack_through_plies(self):
        """Against the same plies, drawn as three bodies."""
        conditions = [{"edge": "left", "ux": 0, "uy": 0}, {"edge": "bottom", "ty": -1}]
        corners = ([0, 0], [12, 0], [9, 3], [0, 3])
        body = {**box(0, 0, 1, 1, "tape"),
                "cracks": [{"name": "cut", "points": [[4, 3], [4, 0.5]]}]}
        for corner, place in zip(body["outline"], corners):
            corner["from"] = place
        laid = self.last(panel("[0/90/45]", conditions, body))

        def ply(level, left, right, slope, names):
            drawn = box(left, level, right, level + 1, f"ply{level}", names)
            drawn["outline"][2]["from"][0] -= slope
            return drawn
        bodies = {"base": {**ply(0, 0, 12, 1, ("bottom", None, None, "left")),
                           "cracks": [{"name": "cut", "points": [[4, 1], [4, 0.5]]}]}}
        for level in (1, 2):
            bodies[f"near{level}"] = ply(level, 0, 4, 0, (None, None, None, "left"))
            bodies[f"far{level}"] = ply(level, 4, 12 - level, 1, (None,) * 4)
        pairs = [("base", "near1"), ("base", "far1"), ("near1", "near2"), ("far1", "far2")]
        drawn = self.last(case(
            bodies, conditions,
            {f"ply{k}": {**TAPE, "ply_angle": angle} for k, angle in enumerate((0, 90, 45))},
            interfaces={b: {"between": [a, b], "tied": True} for a, b in pairs}))
        self.assert_near(laid["bottom.uy"], drawn["bottom.uy"], 1e-3)


class Mistakes(Models):
    def assert_refused(self, text, key, words):
        line = 1 + text[:text.index(f'"{key}"')].count("\n")
        error = self.run_case(text, status=2).stderr
        self.assertRegex(error, rf"case.yaml:{line}: .*{words}")

    def test_sequences_that_cannot_be_read(self):
        for layup, words in (("[0/45", "at its end"), ("[0//90]", "from '/90]'"),
                             ("", "at its end"),
                             ("[0/902]s", "from '902]s'"), ("[02/90]", "'_' before any count"),
                             ("[22,5/0]", "from ',5/0]'"), ("[0/90]x", "from 'x'"),
                             ("[0_0/90]", "a count of 1 or more"), ("[0/90)", "closing bracket"),
                             ("[0\u0305/90]s", "closing bracket"), ("[0/90\u0305]", "with a bar"),
                             ("[0/90]_501", "limit of 1000"), ("[0/nan]", "an angle")):
            self.assert_refused(bent(layup), "layup", words)

    def test_bodies_that_are_no_strips(self):
        def drawn(*corners, **more):
            return {"material": "tape", **more, "outline": [
                {"from": [0, 0], "name": "bottom"}, {"from": [40, 0], "name": "right"},
                *({"from": corner} for corner in corners[:-1]),
                {"from": corners[-1], "name": "left"}]}
        curved = drawn([40, 1], [0, 1])
        curved["outline"][0]["through"] = [20, 0.2]
        for body in (drawn([40, 1], [0, 1.1]), drawn([20, 1]), curved,
                     drawn([40, 1], [20, 1], [20, 2], [0, 2]), drawn([40, 1], [20, 0.9], [0, 1]),
                     drawn([40, 1], [0, 1], holes=[{"centre": [5, 0.5], "radius": 0.2}])):
            self.assert_refused(panel("[0/90]", [HELD], body), "layup", "'panel' is no strip")
        self.assert_refused(panel("[0/90]", [HELD], drawn([40, 1], [0, 1], layup_from="mould")),
                            "layup_from", "no edge named 'mould'")

    def test_materials_that_do_not_suit(self):
        flat = {key: value for key, value in TAPE.items() if key not in ("shear_13", "shear_23")}
        self.assert_refused(bent("[0/90]", tape=flat), "panel", "shear_13 and shear_23")
        self.assert_refused(bent("[0/90]", tape={**TAPE, "ply_angle": 5}), "panel",
                            "no ply_angle")
        self.assert_refused(bent("[0/90]", tape={**TAPE, "angle": 5}), "panel", "no angle")
