"""Large rotations. Expected values are closed forms of the elastica, or J-integrals."""
import math

from models import COHESIVE, MATERIALS, YOUNG, Models, box, case, stack
from program import settings

BENDING = 1000 / 12  # of a strip of resin, 1 thick
CLAMP = {"edge": "left", "ux": 0, "uy": 0}
PERFECT = {"law": "brittle", "fracture_energy": 0.02}
SPRINGS = {**PERFECT, "normal_stiffness": 3000, "tangential_stiffness": 3000}
SOFTENING = {**COHESIVE, "fracture_energy": 0.02, "normal_strength": 4, "shear_strength": 4}


def turning(bodies, conditions, materials=MATERIALS, **sections):
    return case(bodies, conditions, materials, **{"rotations": "large", **sections})


def strip(length, conditions, **sections):
    return turning({"strip": box(0, -0.5, length, 0.5)}, conditions, **sections)


def elliptic(modulus):
    """The complete integrals K and E."""
    roots = [math.sqrt(1 - (modulus * math.sin((k + 0.5) * math.pi / 128))**2) for k in range(64)]
    return [sum(root**power for root in roots) * math.pi / 128 for power in (-1, 1)]


def peel_force(angle, toughness=0.02):
    """Kendall's: G = F (1 - cos angle) + F^2 / (2 E h)."""
    fold = 1 - math.cos(angle)
    return 1000 * (math.sqrt(fold**2 + toughness / 500) - fold)


def peeled(glue, arm, pull, **sections):
    corners = ([0, 0], [40, 0], [40 + arm, 0], [40 + arm, 1], [0, 1])
    outline = [{"from": corner, **({"name": name} if name else {})}
               for corner, name in zip(corners, ("face", None, "end", None, None))]
    return turning({"strip": {"material": "resin", "outline": outline}}, [{"edge": "end", **pull}],
                   adhesives={"glue": glue}, **sections,
                   interfaces={"joint": {"between": ["face", "rigid"], "adhesive": "glue"}})


class Bodies(Models):
    def test_a_rigid_turn_leaves_no_stress(self):
        bodies = {"plate": box(0, 0, 4, 2, "metal", holes=[{"centre": [1, 1], "radius": 0.4}]),
                  "cap": box(1, 2, 5, 3, names=(None,) * 4)}
        for angle in (0.5, -math.pi, 7):
            last = self.last(turning(
                bodies, [{"edge": "left", "mean_ux": 0, "mean_uy": 0, "mean_rz": angle}],
                adhesives={"glue": COHESIVE}, probes={"far": [4.5, 2.5]},
                interfaces={"joint": {"between": ["plate", "cap"], "adhesive": "glue"}}))
            moved = complex(4.5, 1.5) * (complex(math.cos(angle), math.sin(angle)) - 1)
            self.assert_close([last["far.ux"], last["far.uy"]], [moved.real, moved.imag], 1e-6)
            self.assertLess(abs(last["far.sxx"]) + abs(last["left.mz"]), 1e-8 * YOUNG)

    def test_a_moment_rolls_a_strip_into_a_circle(self):
        moment = 2 * math.pi * BENDING / 200
        last = self.last(strip(200, [CLAMP, {"edge": "right", "mz": moment}],
                               probes={"a": [50, 0.25], "b": [100, 0]}))
        self.assert_close([last["right.ux"], last["right.uy"], last["b.uy"]],
                          [-200, 0, 200 / math.pi], 1e-3)
        self.assert_near(last["right.rz"], 2 * math.pi, 1e-3)
        self.assert_close([last["a.sxx"], last["a.syy"], last["a.sxy"]], [0, -3 * moment, 0], 0.01)

    def test_a_perfect_column_buckles(self):
        first, second = elliptic(math.sin(0.6))
        last = self.last(strip(200, [CLAMP, {"edge": "right", "fx": -BENDING * (first / 200)**2}]))
        self.assert_close([last["right.ux"], abs(last["right.uy"])],
                          [400 * (second / first - 1), 400 * math.sin(0.6) / first], 1e-3)

    def test_a_column_buckles_under_its_own_weight(self):
        """Greenhill's load is 7.837 E I / L^3."""
        for share, is_straight in ((0.99, True), (1.01, False)):
            last = self.last(strip(100, [CLAMP, {"edge": "right", "fx": 0},
                                         {"body_force": [-share * 7.837 * BENDING / 1e6, 0]}]))
            self.assertEqual(abs(last["right.uy"]) < 1, is_straight)

    def test_a_pressure_follows_its_face(self):
        """A ring buckles under 3 E I / R^3. It would take 4 if the pressure kept its direction."""
        ring = {"material": "resin", "outline": {"centre": [0, 0], "radius": 50.5, "name": "rim"},
                "holes": [{"centre": [0, 0], "radius": 49.5}]}
        for share, is_round in ((0.98, True), (1.02, False)):
            last = self.last(turning(
                {"ring": ring}, [{"edge": "rim", "pressure": share * 3 * BENDING / 50**2 / 50.5}],
                probes={"a": [50, 0], "b": [35.355, 35.355]}, mesh={"size": 5}))
            self.assertEqual(math.hypot(last["a.ux"], last["b.ux"], last["b.uy"]) < 0.1, is_round)

    def test_a_ring_is_pulled_flat(self):
        """Against its two halves, drawn as bodies and tied."""
        def arc(radius, degrees, **more):
            angle = math.radians(degrees)
            return {"from": [radius * math.cos(angle), radius * math.sin(angle)], **more}

        def outer(start):
            return [arc(30.5, start + turn, centre=[0, 0], **more) for turn, more in (
                (0, {}), (89, {"name": "top" if start == 0 else "bottom"}), (91, {}))]

        def half(start):
            return {"material": "resin", "outline": [
                *outer(start), arc(30.5, start + 180), arc(29.5, start + 180, centre=[0, 0]),
                arc(29.5, start + 90, centre=[0, 0]), arc(29.5, start)]}
        pull = [{"edge": "top", "mean_uy": 18}, {"edge": "bottom", "mean_uy": 0}]
        whole = self.last(turning({"ring": {"material": "resin", "outline": outer(0) + outer(180),
                                            "holes": [{"centre": [0, 0], "radius": 29.5}]}}, pull))
        halves = self.last(turning({"upper": half(0), "lower": half(180)}, pull, interfaces={
            "seam": {"between": ["upper", "lower"], "tied": True}}))
        self.assert_near(whole["top.fy"], halves["top.fy"])

    def test_a_bimetal_curls(self):
        """Timoshenko's curvature is 1.5 times the mismatch over the thickness."""
        materials = {**MATERIALS, "hot": {"young": 1000, "poisson": 0, "expansion": 1e-4}}
        last = self.last(turning(
            {"under": box(0, -0.5, 300, 0, "hot"), "over": box(0, 0, 300, 0.5)},
            [CLAMP, {"heating": 50}], materials, plane="stress", probes={"end": [200, 0]},
            interfaces={"seam": {"between": ["under", "over"], "tied": True}}))
        radius = (1 + 0.0025) / 0.0075
        self.assert_close([200 + last["end.ux"], last["end.uy"]],
                          [radius * math.sin(1.5), radius * (1 - math.cos(1.5))], 3e-3)

    def test_small_loads_give_what_small_rotations_do(self):
        for interface in ({"adhesive": "glue"}, {"adhesive": "glue", "gap": True},
                          {"friction": 0.3}):
            text = stack(0.1 * ("gap" in interface), interface,
                         [{"edge": "top", "ux": 3e-6, "uy": -1e-6}],
                         **({"adhesives": {"glue": COHESIVE}} if "adhesive" in interface else {}))
            small, large = (self.last(text, *settings(f"rotations={kind}"))
                            for kind in ("small", "large"))
            for column in ("top.fx", "top.fy", "top.mz", "energy.total"):
                self.assert_near(large[column], small[column], 1e-3)

    def test_a_large_strain_is_warned_of(self):
        for stress, count in ((45, 0), (55, 1)):
            error = self.run_case(strip(5, [CLAMP, {"edge": "right", "tx": stress}])).stderr
            self.assertEqual(error.count("has a strain of 5.5%"), count, error)


class Cracks(Models):
    def test_a_force_peels_a_strip(self):
        for glue, angle in ((SPRINGS, 0.5), (SOFTENING, 2.2)):
            force = peel_force(angle)
            pull = {"fx": force * math.cos(angle), "fy": force * math.sin(angle)}
            self.run_case(peeled(glue, 8 * math.sqrt(BENDING / force), pull, solve={"end": 1.2}),
                          status=3)
            self.assert_near(self.summary()["peaks"]["end.fy"]["force"], pull["fy"])

    def test_a_steady_peel_is_level_and_balances(self):
        times = [490 + k / 2 for k in range(13)]
        for glue in (PERFECT, SOFTENING):
            history = self.solve(peeled(glue, 520, {"mean_uy": 1}, solve={"times": times}))
            self.assert_close(history["end.fy"][1:], [peel_force(math.pi / 2)] * 13, 1e-3)
            spent = [history[f"energy.{name}"][-1] - history[f"energy.{name}"][1]
                     for name in ("dissipated_damage", "work")]
            self.assert_close(spent, [0.02 * 6] * 2, 3e-3)

    def test_the_arms_of_a_thin_beam(self):
        """G = 2 P sin(angle), for the angle of an arm at its load."""
        def arm(low, name):
            return box(0, low, 120, low + 1, names=(None, None, None, name))
        history = self.solve(turning(
            {"upper": arm(0, "up"), "lower": arm(-1, "down")},
            [{"edge": "up", "mean_uy": 50}, {"edge": "down", "mean_uy": -50}],
            adhesives={"glue": {**PERFECT, "fracture_energy": 0.06}}, solve={"steps": 5},
            interfaces={"joint": {"between": ["upper", "lower"], "adhesive": "glue",
                                  "initial_damage": "x < 55"}}))
        self.assertGreater(history["joint.debonded"][-1], 65)
        self.assert_near(2 * history["up.fy"][-1] * math.sin(-history["up.rz"][-1]), 0.06)
        self.assertLess(abs(history["energy.lost"][-1]), 3e-3 * history["energy.work"][-1])


class Refusals(Models):
    def test_what_it_cannot_be_combined_with(self):
        for setting, words in (("solve.scheme=energetic", "energetic"),
                               ("plane=generalised-strain", "generalised"),
                               ("solve.back_end=dense", "dense"),
                               ("mesh.discretisation=paper", "paper")):
            text = strip(10, [CLAMP, {"edge": "right", "fy": 0.1}])
            error = self.run_case(text, *settings(setting), status=2).stderr
            self.assertRegex(error, f"large rotations cannot be combined with .*{words}")
