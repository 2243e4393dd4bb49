"""Press fits, bond lines that are elastic in compression, and the warning of yield. Expected
values are closed forms."""
import math
import re

from models import COHESIVE, MATERIALS, YOUNG, Models, box, case, cracked_plate, stack

BRITTLE = {"law": "brittle", "normal_stiffness": 250, "tangential_stiffness": 100,
           "fracture_energy": 0.01}


def circle(radius, name):
    return {"centre": [0, 0], "radius": radius, "name": name}


def fitted(overlap, rim, conditions, friction=0.2, **sections):
    return case({"shaft": {"material": "metal", "outline": circle(10 + overlap, "seat"),
                           "holes": [circle(0.5, "axis")]},
                 "hub": {"material": "metal", "outline": circle(rim, "rim"),
                         "holes": [circle(10, "bore")]}}, conditions, plane="stress", **sections,
                interfaces={"fit": {"between": ["seat", "bore"], "gap": True,
                                    "friction": friction}})


def lame_pressure(overlap, rim):
    return YOUNG * overlap / 10 / ((rim**2 + 100) / (rim**2 - 100) + 100.25 / 99.75)


class PressFit(Models):
    def test_blocks_are_pressed_apart_in_step_0(self):
        history = self.solve(stack(-0.01, {"gap": True}, [{"edge": "top", "ux": 0, "uy": 0.02}],
                                   solve={"steps": 4}))
        self.assert_close(history["top.fy"], [-20, -10, 0, 0, 0])
        self.assert_close(history["energy.lost"], [1e-9] * 5, 1e3)

    def test_a_hub_slips_at_the_torque_of_its_pressure(self):
        last = self.last(fitted(1e-3, 20, [{"edge": "axis", "mean_rz": 0},
                                           {"edge": "rim", "mean_rz": 0.03}]))
        self.assert_near(last["rim.mz"], 0.2 * lame_pressure(1e-3, 20) * 2 * math.pi * 100)

    def test_a_sleeve_that_is_thinner_than_the_overlap(self):
        last = self.last(fitted(0.05, 10.04, [{"edge": "rim", "pressure": 0}]))
        self.assert_near(last["energy.bulk"],
                         lame_pressure(0.05, 10.04) * math.pi * 10 * 0.05, 5e-3)

    def test_any_other_overlap_is_refused(self):
        held = [{"edge": "top", "ux": 0, "uy": 0}]
        for interface in ({}, {"gap": True, "adhesive": "glue"}):
            done = self.run_case(stack(-0.01, interface, held, adhesives={"glue": COHESIVE}),
                                 status=2)
            self.assertRegex(done.stderr, "overlap|do not")
        hooked = {"material": "resin", "outline": [
            {"from": [0, -0.01], "name": "above"}, {"from": [3, -0.01]}, {"from": [3.5, -0.5]},
            {"from": [4, 1], "name": "top"}, {"from": [0, 1]}]}
        done = self.run_case(case(
            {"lower": box(0, -1, 4, 0, names=("base", None, "below", None)), "upper": hooked}, held,
            interfaces={"joint": {"between": ["above", "below"], "gap": True}}), status=2)
        self.assertIn("'lower' and 'upper' overlap", done.stderr)


class Compression(Models):
    def cycled(self, glue, **sections):
        """Pressed, broken, and pressed again."""
        history = [[0, 0], [1, -0.01], [2, 0.1], [3, -0.02]]
        return self.solve(stack(
            0, {"adhesive": "glue"}, [{"edge": "top", "ux": 0, "uy": 1, "history": history}],
            adhesives={"glue": {**glue, "compression": "elastic"}}, solve={"end": 3, "steps": 3},
            **sections))

    def test_it_is_as_stiff_broken_as_sound(self):
        for glue in (BRITTLE, {**COHESIVE, "normal_stiffness": 2000}):
            for rotations in ("small", "large"):
                history = self.cycled(glue, rotations=rotations)
                stiffness = 4 / (1 / 500 + 1 / glue["normal_stiffness"])
                self.assert_close(history["top.fy"], [0, -0.01 * stiffness, 0, -0.02 * stiffness],
                                  1e-6 if rotations == "small" else 1e-3)
                self.assert_close(history["joint.debonded"], [0, 0, 4, 4])

    def test_friction_takes_its_pressure(self):
        history = self.solve(stack(
            0, {"adhesive": "glue", "friction": 0.3, "initial_damage": 1},
            [{"edge": "top", "uy": -0.01}, {"edge": "top", "ux": 0.05}],
            adhesives={"glue": {**BRITTLE, "compression": "elastic"}}))
        self.assert_near(history["top.fx"][-1], -0.3 * history["top.fy"][-1], 1e-6)
        self.assert_near(history["top.fy"][-1], -0.04 / (1 / 500 + 1 / 250), 0.02)


class Yield(Models):
    METAL = {"metal": {**MATERIALS["metal"], "yield_strength": 300}}

    def warned(self, text):
        """The place, the time and the force."""
        error = self.run_case(text).stderr
        found = re.search(r"would yield near \((\S+), (\S+)\) at time ([^:,]+)"
                          r"(?:, where \S+ = (\S+))?:", error)
        self.assertIsNotNone(found, error)
        return [number and float(number) for number in found.groups()]

    def bar(self, stress, *more, **sections):
        return case({"bar": box(0, 0, 10, 2, "metal", width=3)},
                    [{"edge": "left", "ux": 0}, {"edge": "right", "tx": stress}, *more], self.METAL,
                    width=5, **sections)

    def test_a_bar(self):
        for plane, stress in (("stress", 300), ("strain", 300 / math.sqrt(1 - 0.3 + 0.3**2))):
            # Large rotations err by up to twice the strain at a corner.
            for rotations, error in (("small", 1e-3), ("large", 1000 / YOUNG)):
                self.last(self.bar(0.98 * stress, plane=plane, rotations=rotations))
                *_, time, force = self.warned(self.bar(500, plane=plane, rotations=rotations))
                self.assert_close([time, force / 3000], [stress / 500] * 2, error)

    def test_a_load_on_top_of_another(self):
        """Under -200 across it, s^2 + 200 s + 200^2 = 300^2."""
        text = self.bar(500, {"edge": "top", "ty": -200, "history": [[0, 1]]},
                        {"edge": "bottom", "uy": 0}, plane="stress")
        self.assert_near(self.warned(text)[2], (math.sqrt(60000) - 100) / 500, 1e-3)

    def test_a_beam_under_a_uniform_load(self):
        ends = [{"edge": edge, "mean_uy": 0} for edge in ("left", "right")]
        x, _, time, _ = self.warned(case({"beam": box(0, 0, 100, 1, "metal")},
                                         [*ends, {"edge": "top", "ty": -0.05}], self.METAL,
                                         plane="stress"))
        self.assert_near(time, 300 / (6 * 0.05 * 100**2 / 8), 0.015)
        self.assertAlmostEqual(x, 50, delta=3)

    def test_a_hole(self):
        """By Kirsch."""
        plate = box(-200, -200, 200, 200, "metal", holes=[circle(1, "hole")])
        x, y, time, _ = self.warned(case(
            {"plate": plate}, [{"edge": "bottom", "ty": -200}, {"edge": "top", "ty": 200}],
            self.METAL, plane="stress"))
        self.assert_near(time, 0.5, 0.01)
        self.assert_close([abs(x), y], [1, 0], 0.1)

    def test_a_tip_that_yields_on_a_small_scale_does_not_count(self):
        text = cracked_plate({"crack": [[-1, 0], [1, 0]]}, 20)
        self.last(text, "--set", "materials.metal.yield_strength=300")
