"""Crack fronts, their release rates and the events on their way, against closed forms."""
import json
import math
from pathlib import Path

from families import outline
from models import box, case
from program import ProgramTest, block, read_rows

YOUNG, POISSON, TOUGHNESS = 70000, 0.3, 0.2
MODULUS = YOUNG / (1 - POISSON**2)
PERFECT: dict = {"law": "brittle", "fracture_energy": TOUGHNESS}
STEADY_MOMENT = math.sqrt(TOUGHNESS * MODULUS / 12)


def model(bodies, interfaces, conditions, glue=PERFECT, **solve):
    return json.dumps({
        "ecbem": 1, "materials": {"metal": {"young": YOUNG, "poisson": POISSON}},
        "adhesives": {"glue": glue},
        "bodies": {name: {"material": "metal", "outline": loop} for name, loop in bodies.items()},
        "interfaces": {name: {"between": pair, "adhesive": "glue"}
                       for name, pair in interfaces.items()},
        "conditions": conditions, "solve": solve})


def turned_arms(glue, faces, **solve):
    """Two arms of unit thickness, whose ends a lever turns apart. From a length of 10 the crack
    grows to about 20, under the constant moment sqrt(G E / 12)."""
    bodies = {
        "upper": outline((0, 0), *[(x, 0, name) for name, x in faces.items()], (30, 0), (30, 1),
                         (0, 1, "a"), (0, 0.5, "b")),
        "lower": outline((0, -1), (30, -1, "wall"), (30, 0), (0, 0, "b"), (0, -0.5, "a")),
    }
    lever = {"name": "lever", "linked": {"a": [1, 0], "b": [-1, 0]},
             "displacement": TOUGHNESS * 10 / STEADY_MOMENT}
    return model(bodies, {name: [name, "lower"] for name in faces},
                 [{"edge": "wall", "ux": 0, "uy": 0}, lever], glue, **solve)


def cracked_plate(*conditions, **solve):
    """Half of a wide plate, with a crack of half length 1."""
    bodies = {
        "upper": outline((0, 0), (1, 0, "ligament"), (400, 0), (400, 800, "top"), (0, 800, "axis")),
        "lower": outline((0, -800, "base"), (400, -800), (400, 0), (0, 0, "axis")),
    }
    return model(bodies, {"joint": ["ligament", "lower"]},
                 [{"edge": "axis", "ux": 0}, {"edge": "base", "uy": 0}, *conditions], **solve)


class Fronts(ProgramTest):
    def assert_grows_steadily(self, case):
        history = self.solve(case)
        growing = [force for force, time in zip(history["lever.force"], history["time"])
                   if time > 0.65]
        self.assertTrue(growing)
        self.assert_close(growing, [4 * STEADY_MOMENT] * len(growing), 1e-3)
        self.assertLess(abs(history["energy.lost"][-1]), 0.003 * history["energy.work"][-1])
        return history

    def test_any_bond_gives_the_force_of_fracture_mechanics(self):
        for stiffness in (1e4, 1e13):
            springs = {**PERFECT, "normal_stiffness": stiffness, "tangential_stiffness": stiffness}
            with self.subTest(stiffness):
                self.assert_grows_steadily(turned_arms(springs, {"joint": 10}, steps=30))
        cohesive = {**springs, "law": "bilinear", "normal_strength": 90, "shear_strength": 90}
        self.assert_grows_steadily(turned_arms(cohesive, {"joint": 10}, steps=30))

    def test_one_step_keeps_the_energy_balance(self):
        self.assert_grows_steadily(turned_arms(PERFECT, {"joint": 10}, steps=1))

    def test_a_front_crosses_into_the_next_interface(self):
        history = self.assert_grows_steadily(
            turned_arms(PERFECT, {"first": 10, "second": 14}, steps=60))
        self.assertAlmostEqual(history["first.debonded"][-1], 4, 6)
        self.assertGreater(history["second.debonded"][-1], 4)

    def test_a_tougher_adhesive_stops_a_front_where_it_starts(self):
        """With the tip at rest the arms are linear, so the force rises in proportion."""
        case = json.loads(turned_arms(PERFECT, {"first": 10, "second": 14}, steps=10))
        case["adhesives"]["tough"] = {**PERFECT, "fracture_energy": 9 * TOUGHNESS}
        case["interfaces"]["second"]["adhesive"] = "tough"
        history = self.solve(json.dumps(case))
        self.assertAlmostEqual(history["first.debonded"][-1], 4, 6)
        self.assertEqual(history["second.debonded"][-1], 0)
        self.assert_close([history["lever.force"][-2]], [0.9 * history["lever.force"][-1]], 1e-6)
        self.assertGreater(history["lever.force"][-1], 1.2 * 4 * STEADY_MOMENT)

    def test_release_rates_at_a_tip(self):
        history = self.solve(cracked_plate({"edge": "top", "ty": 10}, steps=1))
        griffith = math.pi * 10**2 / MODULUS
        self.assert_close([history["joint.g1"][-1], history["joint.g2"][-1]], [griffith, 0], 2e-3)
        (tip,) = (row for row in read_rows(self.out / "tips.csv") if row["step"] == "1")
        self.assert_close([float(tip[key]) for key in ("x", "y", "direction", "toughness")],
                          [1, 0, 1, TOUGHNESS])
        self.assert_close([float(tip["g1"])], [griffith], 2e-3)

    def test_a_path_follows_a_snap_back(self):
        critical = math.sqrt(TOUGHNESS * MODULUS / math.pi)
        history = self.solve(cracked_plate({"edge": "top", "ty": 2 * critical}, follow="path",
                                           tolerance=0.003))
        falling = [(2 * time, 1 + grown) for time, grown in
                   zip(history["time"], history["joint.debonded"]) if 0.1 < grown < 15]
        self.assertGreater(len(falling), 5)
        self.assert_close([self.summary()["debonding"]["joint"]["began"]], [0.5], 0.003)
        self.assert_close([stress * math.sqrt(length) for stress, length in falling],
                          [1] * len(falling), 0.006)

    def test_without_steps_the_rows_hold_both_sides_of_a_jump(self):
        history = self.solve(block("end: 1, steps: 4", "end: 1"))
        top = history["top.fy"].index(max(history["top.fy"]))
        self.assert_close(history["top.fy"][top:top + 2], [200, 0], 1e-3)
        self.assert_close(history["time"][top:top + 2], [0.8, 0.8], 1e-3)

    def test_a_limit_load_is_found_between_rows(self):
        self.run_case(block("ux: 0, uy: 0.1", "ty: 24"), status=3)
        self.assert_close([self.summary()["peaks"]["top.fy"]["force"]], [200], 1e-3)

    def test_a_last_ligament_does_not_hide_the_loss_of_equilibrium(self):
        cohesive = {**PERFECT, "law": "bilinear", "normal_strength": 30, "shear_strength": 30,
                    "normal_stiffness": 1e6, "tangential_stiffness": 1e6}
        case = json.loads(turned_arms(cohesive, {"joint": 10}, steps=3, end=2, tolerance=0.003))
        case["conditions"][1:] = [{"edge": "a", "tx": 4 * STEADY_MOMENT},
                                  {"edge": "b", "tx": -4 * STEADY_MOMENT}]
        self.run_case(json.dumps(case), status=3)
        self.assert_close([self.summary()["peaks"]["a.fx"]["time"]], [1], 0.003)

    def test_a_zone_that_meets_the_end_of_its_path_holds_nothing(self):
        """The count is a regression value. Last nodes that held on would raise it far."""
        self.run_case(Path(__file__).with_name("running-zone.yaml"), status=3)
        self.assert_close([self.summary()["peaks"]["upper-outer.fx"]["time"]], [1], 0.001)
        self.assertLess(self.summary()["counts"]["elements"], 1000)

    def test_a_cut_ahead_of_a_sharp_tip_does_not_arrest_it(self):
        """The tip is sharp in the middle of the sheet, where elements are long, and the body is in
        pieces towards both ends."""
        self.run_case(Path(__file__).with_name("pulled-sheet.yaml"), status=3)
        self.assert_close([self.summary()["peaks"]["grip.fx"]["time"]], [1], 5e-4)

    def test_a_narrow_load_by_formula_is_not_missed(self):
        history = self.solve(block("ux: 0, uy: 0.1", "pressure: 30 * (x > 4.31) * (x < 4.33)"))
        self.assert_close(history["top.fy"][-1:], [-0.6], 1e-3)

    def test_a_path_goes_on_from_one_adhesive_into_another(self):
        """No step may stand still at the boundary."""
        glue = {"law": "brittle", "normal_stiffness": 4e4, "tangential_stiffness": 3e4}
        bodies = {"slab": box(0, -6, 21, 0, "metal", ("base", None, None, None)),
                  "low": box(3, 0, 9, 2, "metal", [None] * 4),
                  "high": box(9, 0, 19, 5, "metal", (None, None, "grip", None))}
        history = self.solve(case(
            bodies, [{"edge": "base", "ux": 0, "uy": 0}, {"edge": "grip", "ux": -3e-3, "uy": 5e-3}],
            adhesives={"one": {**glue, "fracture_energy": 0.012},
                       "two": {**glue, "fracture_energy": 0.014}},
            interfaces={"left": {"between": ["low", "slab"], "adhesive": "one"},
                        "right": {"between": ["high", "slab"], "adhesive": "two",
                                  "initial_damage": "x > 17"},
                        "side": {"between": ["low", "high"]}},
            solve={"follow": "path", "tolerance": 0.003}), timeout=60)
        self.assertLess(len(history["time"]), 500)
        self.assert_close(history["right.debonded"][-1:], [10], 1e-6)
