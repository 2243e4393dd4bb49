"""Laws by callback. Expected values are closed forms, unless a test names another source."""
import re
import threading
import unittest
import warnings

import numpy as np
from numpy.testing import assert_allclose

import ecbem
from specimens import CASES, COHESIVE, ROOT, YOUNG, bilinear, block, strip

USER = {"law": "user", "state_count": 1, **COHESIVE}
SPRINGS = {"law": "user", "normal_stiffness": 5000, "tangential_stiffness": 5000}
BLOCK = YOUNG / 2


def springs(points):
    points.traction = 5000 * points.separation
    points.tangent = 5000 * np.eye(2)


def run(case, law, changes=None):
    with warnings.catch_warnings():
        warnings.simplefilter("error", ecbem.Warning)
        return ecbem.run(case, changes, laws={"joint": law} if law else None)


class LikeOurs(unittest.TestCase):
    """The expected values are those of the bilinear law that is built in."""

    def assert_alike(self, make, columns, changes=None, share=1e-3):
        ours = run(make({"law": "bilinear", **COHESIVE}), None, changes)
        users = run(make(USER), bilinear, changes)
        for column in columns:
            expected = ours.history[column]
            assert_allclose(users.history[column], expected, err_msg=column,
                            atol=share * np.abs(expected).max())
        return ours, users

    def test_a_peel_with_an_unloading(self):
        history = [[0, 0], [0.4, 0.6], [0.6, 0.1], [1, 1]]
        ours, users = self.assert_alike(
            lambda glue: strip(glue, {"mean_ux": 0, "mean_uy": 1.2, "history": history}, steps=10),
            ["end.fy", "joint.debonded", "energy.dissipated_damage"], share=2e-3)
        assert_allclose(users.summary["peaks"]["end.fy"]["force"],
                        ours.summary["peaks"]["end.fy"]["force"], rtol=1e-3)
        assert_allclose(users.history["joint.g1"][-1] + users.history["joint.g2"][-1], 0.1,
                        rtol=0.01)
        self.assertEqual(bool(users.report), bool(ours.report))

    def test_contact_and_friction_where_it_has_broken(self):
        def pressed(glue):
            return block(glue, {"mean_ux": 0.033}, {"ty": -20, "history": [[0, 1]]},
                         {"mean_rz": 0}, steps=6)
        _, users = self.assert_alike(pressed, ["top.fx"], {"interfaces.joint.friction": 0.3})
        assert_allclose(users.history["top.fx"][-1], 0.3 * 20 * 4, rtol=1e-6)

    def test_a_body_of_another_width(self):
        self.assert_alike(lambda glue: block(glue, {"ux": 0, "uy": 0.015}, steps=3),
                          ["top.fy", "energy.total"], {"bodies.block.width": 3})

    def test_a_snap_back(self):
        """The strip is so long that it gives back more than the adhesive stretches."""
        tall = block(USER, {"ux": 0, "uy": 0.06}, solve={"follow": "path"})
        tall["bodies"]["block"]["outline"][2]["from"][1] = 350
        tall["bodies"]["block"]["outline"][3]["from"][1] = 350
        tall["conditions"].append({"edge": "side", "ux": 0})
        for corner in (1, 3):
            tall["bodies"]["block"]["outline"][corner]["name"] = "side"
        history = run(tall, bilinear).history
        falling = (history["energy.dissipated_damage"] > 0) & (history["top.fy"] > 1e-6)
        stress = history["top.fy"][falling] / 4
        self.assertLess(history["top.uy"][-1], 0.025)
        assert_allclose(history["top.uy"][falling], 0.02 - 0.0019 * stress + stress / 200,
                        atol=1e-5)


class OfTheirOwn(unittest.TestCase):
    def test_a_dashpot_by_backward_euler(self):
        """A Maxwell layer relaxes. The law is of the first order, so it needs many steps."""
        def maxwell(points):
            modulus = 5000 / (1 + points.time_step / 0.3)
            points.state += 5000 * (points.separation - points.old_separation)
            points.state *= modulus / 5000
            points.traction, points.tangent = points.state, modulus * np.eye(2)

        result = run(block({**SPRINGS, "state_count": 2},
                           {"ux": 0, "uy": 0.01, "history": [[0, 1]]},
                           steps=4), maxwell, {"solve.tolerance": 0.003})
        first = 4 * 0.01 / (1 / BLOCK + 1 / 5000)
        exact = first * np.exp(-result.history["time"] / (0.3 * (1 + 5000 / BLOCK)))
        assert_allclose(result.history["top.fy"], exact, atol=0.003 * first)

    def test_a_toughness_that_rises_with_the_rate(self):
        """A viscous term raises the moment above that of the toughness. A run with a tighter
        tolerance is the reference."""
        def viscous(points):
            bilinear(points)
            share = 20 * (1 - points.state[:, 0] / 0.02).clip(0) / (points.time_step or np.inf)
            points.traction += share[:, None] * (points.separation - points.old_separation)
            points.tangent += share[:, None, None] * np.eye(2)

        moments = []
        for tolerance in (0.03, 0.01):
            history = run(strip(USER, {"mean_rz": 0.13}, steps=2), viscous,
                          {"solve.tolerance": tolerance}).history
            moments.append(history["end.mz"][-1])
        self.assertGreater(moments[1], 1.05 * np.sqrt(2 * 0.1 * YOUNG / 12))
        assert_allclose(*moments, rtol=0.03)

    def test_plastic_slip_keeps_its_state_through_a_checkpoint_and_a_step_back(self):
        def plastic(points):
            springs(points)
            trial = 5000 * (points.separation[:, 1] - points.state[:, 0])
            excess = np.maximum(0, np.abs(trial - 1000 * points.state[:, 0]) - 10)
            points.state[:, 0] += np.sign(trial - 1000 * points.state[:, 0]) * excess / 6000
            points.traction[:, 1] = 5000 * (points.separation[:, 1] - points.state[:, 0])
            points.tangent = np.array([np.diag([5000, 5000 / 6 if each else 5000])
                                       for each in excess])

        shear = {"tx": 16, "uy": 0}
        case = block({**SPRINGS, "state_count": 1}, shear)
        outline = case["bodies"]["block"]["outline"]
        outline[1]["name"] = outline[3]["name"] = "side"
        case["conditions"].append({"edge": "side", "uy": 0})
        with ecbem.Solver(case, laws={"joint": plastic}) as solver:
            solver.step(1)
            saved = solver.save_bytes()
        with ecbem.Solver(case, laws={"joint": plastic}) as solver:
            solver.restore_bytes(saved)
            solver.set_amplitude(2)
            solver.step(1)
            solver.take_back()
            solver.set_amplitude(0)
            solver.step(1)
            assert_allclose(solver.law_state("joint", 0), (16 - 10) / 1000, rtol=1e-4)
            assert_allclose(solver.interface("joint")["sliding"], (16 - 10) / 1000, rtol=1e-4)

    def test_it_runs_on_the_thread_that_calls_and_sees_each_place(self):
        seen = []

        def watching(points):
            seen.append((threading.get_ident(), points.position))
            springs(points)

        history = run(block(SPRINGS, {"ux": 0, "uy": 0.01}), watching).history
        assert_allclose(history["top.fy"][-1], 4 * 0.01 / (1 / BLOCK + 1 / 5000), rtol=1e-6)
        self.assertEqual({ident for ident, _ in seen}, {threading.get_ident()})
        assert_allclose([seen[0][1].min(axis=0), seen[0][1].max(axis=0)], [[0, 0], [4, 0]],
                        atol=0.1)


class Manual(unittest.TestCase):
    def test_its_law_stiffens_the_joint(self):
        page = (ROOT / "doc" / "coupling.md").read_text(encoding="utf-8")
        (code,) = re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)
        made = {}
        exec(code.replace('"lap-joint.yaml"', repr(str(CASES / "lap-joint.yaml"))), made)
        joint = made["result"].interfaces
        last = joint["step"] == joint["step"].max()
        sliding = joint["sliding"][last]
        assert_allclose(joint["adhesive_shear_traction"][last], 1e4 * sliding + 1e8 * sliding**3,
                        rtol=0.01)


class Faults(unittest.TestCase):
    def step(self, law, glue=SPRINGS, lift=0.01):
        with ecbem.Solver(block(glue, {"ux": 0, "uy": lift}),
                          laws=law and {"joint": law}) as solver:
            solver.step(1)

    def test_a_nan_names_its_point(self):
        def holed(points):
            springs(points)
            failing = (points.position[:, 0] > 3) & (points.separation[:, 0] > 0.004)
            points.traction[failing] = np.nan

        with self.assertRaisesRegex(ecbem.Error, r"at \(3\.\d+, 0\), with an opening of 0\.004.*"
                                    "'joint' gave no finite traction"):
            self.step(holed)

    def test_an_exception_reaches_the_caller(self):
        with self.assertRaises(ZeroDivisionError):
            self.step(lambda points: 1 / points.time_step)

    def test_a_law_must_be_given(self):
        with self.assertRaisesRegex(ecbem.Error, "'joint' has a user law, but no callback"):
            self.step(None)
        with self.assertRaisesRegex(ecbem.Error, "bilinear law takes no callback"):
            self.step(springs, {"law": "bilinear", **COHESIVE})

    def test_damage_needs_the_constants_that_size_its_zone(self):
        with self.assertRaisesRegex(ecbem.Error, "raised the damage, but has no fracture energy"):
            self.step(bilinear, {**SPRINGS, "state_count": 1})
        with self.assertRaisesRegex(ecbem.Error, "give all three"):
            self.step(bilinear, {**SPRINGS, "fracture_energy": 1})

    def test_a_slope_steeper_than_stated_gets_a_warning(self):
        def steep(points):
            bilinear(points, breaking=0.005)

        with self.assertWarnsRegex(ecbem.Warning, r"softens with a slope of 2\.5e\+03"):
            self.step(steep, USER, 0.004)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.step(steep, {**USER, "softening_slope": 2500}, 0.004)

    def test_a_law_cannot_advance_or_close_its_solver(self):
        for meddle in (lambda: solver.step(1), lambda: solver.close(), lambda: solver.copy()):
            solver = ecbem.Solver(block(SPRINGS, {"ux": 0, "uy": 0.01}),
                                  laws={"joint": lambda points: meddle()})
            with self.assertRaises(ecbem.Error):
                solver.start()
            self.assertEqual(solver.step_count, 0)
