"""Cracks, gaps, cells, laws with tails, and loads. Expected values are closed forms."""
import json
import math

from models import (COHESIVE, MATERIALS, PLANE_MODULUS, Models, box, case, cracked_plate, slanted,
                    stack)
from program import EXAMPLES, ProgramTest, read_rows, settings


class Cracks(Models):
    def test_a_slanted_crack(self):
        end = self.last(cracked_plate({"slit": slanted(0.7)}))
        whole = 100**2 * math.pi / PLANE_MODULUS * math.cos(0.7)**2
        self.assert_close([end["slit.g1"], end["slit.g2"]],
                          [whole * math.cos(0.7)**2, whole * math.sin(0.7)**2], 2e-3)
        self.assertEqual(len([row for row in read_rows(self.out / "tips.csv")
                              if row["step"] == "1"]), 2)

    def test_an_edge_crack(self):
        """Koiter's factor for a half plane is 1.1215."""
        end = self.last(cracked_plate({"notch": [[-400, 0], [-399, 0]]}))
        self.assert_near(end["notch.g1"], (1.1215 * 100)**2 * math.pi / PLANE_MODULUS)

    def test_a_closed_crack_slides_against_friction(self):
        end = self.last(cracked_plate({"slit": slanted(0.9)}, -100, interfaces={
            "faces": {"between": ["slit", "slit"], "friction": 0.4}}))
        shear = 100 * math.cos(0.9) * (math.sin(0.9) - 0.4 * math.cos(0.9))
        self.assert_close([end["faces.g1"], end["faces.g2"]],
                          [0, shear**2 * math.pi / PLANE_MODULUS], 4e-3)

    def test_a_glued_seam_grows_from_a_flaw_at_griffiths_stress(self):
        self.run_case(cracked_plate(
            {"seam": [[-3, 0], [3, 0]]}, solve={"tolerance": 0.003},
            adhesives={"glue": {"law": "brittle", "fracture_energy": 0.1}},
            interfaces={"joint": {"between": ["seam", "seam"], "adhesive": "glue",
                                  "initial_damage": "abs(x) < 1"}}))
        joint = self.summary()["debonding"]["joint"]
        self.assert_near(100 * joint["began"], math.sqrt(0.1 * PLANE_MODULUS / math.pi), 3e-3)
        self.assert_near(joint["debonded"], 6)

    def test_a_seam_right_through_a_body_parts_it(self):
        cracks = [{"name": "seam", "points": [[0, 0.3], [4, 0.3]]}]
        end = self.last(case(
            {"block": box(0, 0, 4, 1, cracks=cracks)},
            [{"edge": "bottom", "ux": 0, "uy": 0}, {"edge": "top", "ux": 0, "uy": 0.03}],
            adhesives={"glue": COHESIVE}, output={"vtk": True},
            interfaces={"joint": {"between": ["seam", "seam"], "adhesive": "glue"}}))
        self.assert_near(self.summary()["peaks"]["top.fy"]["force"], 40)
        self.assert_near(end["energy.dissipated_damage"], 0.4)

    def test_gmsh_embeds_or_doubles_a_crack(self):
        model = ('SetFactory("OpenCASCADE");\nRectangle(1) = {-400, -400, 0, 800, 800};\n'
                 "Point(11) = {-1, 0, 0, 0.5}; Point(12) = {1, 0, 0, 0.5}; Line(11) = {11, 12};\n"
                 'Curve{11} In Surface{1};\nPhysical Surface("plate") = {1};\n'
                 'Physical Curve("slit", 20) = {11}; Physical Curve("bottom") = {1};\n'
                 'Physical Curve("top") = {3};\nMesh 2;\n')
        doubling = ("Plugin(Crack).Dimension = 1; Plugin(Crack).PhysicalGroup = 20;\n"
                    "Plugin(Crack).Run;\n")
        for plugin in ("", doubling):
            self.mesh(self.write(model + plugin, "plate.geo"), "-save")
            end = self.last(case({"plate": {"material": "metal"}},
                                 [{"edge": "bottom", "ty": -100}, {"edge": "top", "ty": 100}],
                                 mesh={"file": "plate.msh"},
                                 interfaces={"flaw": {"between": ["slit", "slit"]}}))
            self.assert_near(end["flaw.g1"], 100**2 * math.pi / PLANE_MODULUS)


class Gaps(Models):
    def test_faces_meet_when_the_gap_closes_and_then_rub(self):
        history = self.solve(stack(0.01, {"gap": True, "friction": 0.2}, [
            {"edge": "top", "uy": -0.03, "history": [[0, 0], [0.75, 1]]},
            {"edge": "top", "ux": 0.1, "history": [[0.75, 0], [1, 1]]}], solve={"steps": 4}))
        self.assert_close(history["top.fy"][:4], [0, 0, -20, -40], 1e-4)
        self.assert_near(history["top.fx"][4], -0.2 * history["top.fy"][4], 1e-4)

    def test_faces_that_first_touch_between_two_nodes(self):
        """The reference is the same parabola in two halves, which has a node at its lowest."""
        def press(*nose):
            punch = {"material": "metal", "outline": [
                *nose, {"from": [3, 0.09]}, {"from": [3, 3], "name": "top"}, {"from": [-2, 3]}]}
            return self.solve(case(
                {"punch": punch, "block": box(-9, -5, 9, 0, names=("base", None, "seat", None))},
                [{"edge": "base", "ux": 0, "uy": 0}, {"edge": "top", "ux": 0, "uy": -1e-4}],
                interfaces={"touch": {"between": ["nose", "seat"], "gap": True}},
                solve={"steps": 4}))["top.fy"]

        self.assert_close(press({"from": [-2, 0.04], "through": [0.5, 0.0025], "name": "nose"}),
                          press({"from": [-2, 0.04], "through": [-1, 0.01], "name": "nose"},
                                {"from": [0, 0], "through": [1.5, 0.0225], "name": "nose"}), 2e-3)

    def test_an_adhesive_spans_its_gap(self):
        self.last(stack(0.05, {"gap": True, "adhesive": "glue"},
                        [{"edge": "top", "ux": 0, "uy": 0.03}], adhesives={"glue": COHESIVE}))
        peak = self.summary()["peaks"]["top.fy"]
        self.assert_close([peak["force"], 1000 * peak["displacement"]], [40, 21], 2e-3)

    def test_shear_across_a_gap_keeps_the_moments_in_balance(self):
        """The lever of the force is the whole height, gap included."""
        self.last(stack(0.3, {"gap": True, "adhesive": "glue"}, [{"edge": "top", "fx": 1}],
                        adhesives={"glue": COHESIVE}, output={"boundaries": True}))
        base = [(float(row["x"]), float(row["ty"]))
                for row in read_rows(self.out / "boundaries.csv")
                if row["step"] == "1" and float(row["y"]) == -1]
        moment = sum((x1 - x0) * (x0 * t0 + x1 * t1) / 2
                     for (x0, t0), (x1, t1) in zip(base, base[1:]))
        self.assert_near(abs(moment), 2.3, 0.02)

    def roller(self, block, **sections):
        arc = [{"from": [0, 0], "centre": [0, 10], "name": "arc"},
               {"from": [10, 10], "name": "top"}, {"from": [0, 10], "name": "axis"}]
        return case({"roller": {"material": "metal", "outline": arc}, **block},
                    [{"edge": "axis", "ux": 0}, {"edge": "base", "uy": 0},
                     {"edge": "top", "fy": -100}], **sections)

    def test_hertz_and_a_roller_on_a_coating_of_the_same_metal(self):
        touch = {"touch": {"between": ["arc", "flat"], "gap": True}}
        pressure = math.sqrt(200 * PLANE_MODULUS / 2 / (math.pi * 10))
        end = self.last(self.roller(
            {"block": box(0, -20, 20, 0, "metal", ("base", None, "flat", "axis"))},
            interfaces=touch, probes={"centre": {"at": [0, 0], "body": "block"}}),
            "--set", "solve.tolerance=3e-4")  # a stress scatters by several times the tolerance
        self.assert_near(end["centre.syy"], -pressure, 5e-3)
        end = self.last(self.roller(
            {"coating": box(0, -0.1, 20, 0, "metal", (None, None, "flat", "axis")),
             "block": box(0, -20, 20, -0.1, "metal", ("base", None, None, "axis"))},
            adhesives={"glue": {**COHESIVE, "normal_stiffness": 1e9, "tangential_stiffness": 1e9,
                                "normal_strength": 500, "shear_strength": 500}},
            interfaces={**touch, "bond": {"between": ["coating", "block"], "adhesive": "glue"}},
            probes={"centre": {"at": [0, 0], "body": "coating"}}))
        self.assert_near(end["centre.syy"], -pressure, 5e-3)


class Cells(Models):
    SIDES = {"name": "cell", "periodic": [["left", "right"], ["bottom", "top"]]}

    def layers(self, strain, interface, **sections):
        materials = {"soft": {"young": 1000, "poisson": 0}, "hard": {"young": 3000, "poisson": 0}}
        return case({"soft": box(0, 0, 2, 1, "soft", ("bottom", "right", None, "left")),
                     "hard": box(0, 1, 2, 2, "hard", (None, "right", "top", "left"))},
                    [{**self.SIDES, "strain": strain}], materials,
                    interfaces={"joint": {"between": ["soft", "hard"], **interface}}, **sections)

    def test_a_laminate_has_the_means_of_voigt_and_reuss(self):
        end = self.last(self.layers([1e-3, 2e-3, 4e-3], {"tied": True}))
        self.assert_close([end[f"cell.{name}"] for name in ("sxx", "syy", "sxy")], [2, 3, 3])

    def test_an_interface_that_crosses_the_sides_debonds(self):
        end = self.last(self.layers(["free", 0.015, 0], {"adhesive": "glue"},
                                    adhesives={"glue": COHESIVE}))
        self.assert_near(self.summary()["peaks"]["cell.syy"]["force"], 10)
        self.assert_near(end["energy.dissipated_damage"], 0.2)

    def test_a_cooled_cell_debonds_alike_wherever_its_sides_are_drawn(self):
        """The second cell has a quarter of a fibre in each corner."""
        options = settings("solve.steps=10", "solve.tolerance=0.003")
        centred = self.solve(EXAMPLES / "cell.yaml", *options)
        self.assertGreater(centred["bond.debonded"][-1], 5)
        half = 7.5 * math.sqrt(math.pi / 0.4) / 2
        matrix, fibres = [], []
        for (x, y), (dx, dy), side, earlier in zip(
                ((-1, -1), (1, -1), (1, 1), (-1, 1)), ((1, 0), (0, 1), (-1, 0), (0, -1)),
                ("bottom", "right", "top", "left"), ("left", "bottom", "right", "top")):
            corner = [half * x, half * y]
            ahead = [corner[0] + 7.5 * dx, corner[1] + 7.5 * dy]
            behind = [corner[0] - 7.5 * dy, corner[1] + 7.5 * dx]
            matrix += [{"from": behind, "centre": corner}, {"from": ahead, "name": side}]
            fibres.append([{"from": corner, "name": side}, {"from": ahead, "centre": corner},
                           {"from": behind, "name": earlier}])
        bodies = {"matrix": {"material": "epoxy", "outline": matrix},
                  "fibre": {"material": "glass", "outline": fibres[0], "pieces": fibres[1:]}}
        shifted = self.solve(EXAMPLES / "cell.yaml", *options,
                             "--set", f"bodies={json.dumps(bodies)}")
        self.assert_close(shifted["cell.sxx"], centred["cell.sxx"], 0.01)


class Laws(Models):
    def test_a_slider_without_hardening_is_said_never_to_break_in_shear(self):
        glue = {"law": "plastic-slip", "normal_stiffness": 1e4, "tangential_stiffness": 1e4,
                "fracture_energy": 0.1, "yield_stress": 30}
        for hardening, toughness in ((0, "0.1 in mode I; it never breaks"),
                                     (1000, "0.1 in mode I, and 0.65 in mode II")):
            self.write(stack(0, {"adhesive": "glue"}, [{"edge": "top", "ux": 0.1, "uy": 0}],
                             adhesives={"glue": {**glue, "hardening": hardening}}))
            done = self.ecbem("check", "case.yaml")
            self.assertIn(f"toughness {toughness}", done.stdout)
            self.assertEqual("never breaks in shear" in done.stderr, hardening == 0)

    def test_a_loose_body_is_held_by_no_force(self):
        end = self.last(stack(0, {}, [{"edge": "top", "ux": 0.03, "uy": 0.07}]))
        self.assertEqual([end[name] for name in ("top.fx", "top.fy", "base.fx", "base.fy")],
                         [0] * 4)

    def test_a_corner_reports_the_shear_of_its_own_face(self):
        """Bare faces without friction carry none, though they press on the other face there."""
        notched = [[0, 0], [4, 0], [4, 1], [2, 1], [2, 2], [0, 2]]
        self.last(case(
            {"seat": {"material": "resin", "outline": [
                {"from": at, **({"name": "base"} if at == [0, 0] else {})} for at in notched]},
             "block": box(2, 1, 4, 2, names=(None, "right", "top", None))},
            [{"edge": "base", "ux": 0, "uy": 0}, {"edge": "top", "uy": -0.01},
             {"edge": "right", "ux": -0.01}],
            interfaces={"joint": {"between": ["seat", "block"]}}))
        rows = [row for row in read_rows(self.out / "interfaces.csv") if row["step"] == "1"]
        self.assertLess(min(float(row["normal_traction"]) for row in rows), -1)
        self.assertLess(max(abs(float(row["shear_traction"])) for row in rows), 1e-9)

    def pull(self, law, opening, steps):
        history = self.solve(stack(0, {"adhesive": "glue"},
                                   [{"edge": "top", "ux": 0, "uy": opening}],
                                   adhesives={"glue": law}, solve={"steps": steps}))
        stresses = [force / 4 for force in history["top.fy"]]
        return history, stresses, [u - s / 500 for u, s in zip(history["top.uy"], stresses)]

    def test_a_trapezoid(self):
        table = [[0.01, 2], [0.03, 2], [0.05, 0]]
        history, stresses, jumps = self.pull(
            {"law": "tabulated", "opening": table, "sliding": table}, 0.06, 12)
        self.assert_close(stresses, [max(0, min(200 * u, 2, 100 * (0.05 - u))) for u in jumps])
        self.assert_near(history["energy.dissipated_damage"][-1], 4 * 0.07, 1e-6)

    def test_the_exponential_law_takes_its_strength_and_its_toughness(self):
        history, stresses, _ = self.pull(
            {**COHESIVE, "law": "exponential", "normal_strength": 2, "shear_strength": 2}, 0.5, 20)
        self.assert_near(self.summary()["peaks"]["top.fy"]["force"], 8)
        self.assert_near(history["energy.dissipated_damage"][-1], 0.4, 1e-6)
        self.assert_near(stresses[2] / stresses[1], math.exp(-0.025 / 0.05), 0.04)


class Loads(Models):
    def test_a_grip_that_ends_at_an_interface_is_in_balance(self):
        """The reference is the same cantilever, drawn as one body."""
        conditions = [{"edge": "wall", "ux": 0, "uy": 0}, {"edge": "grip", "uy": 0.1}]
        whole = box(0, 0, 25, 4, names=(None, "grip", None, "wall"))
        whole["outline"].insert(2, {"from": [25, 1]})
        force = self.last(case({"beam": whole}, conditions))["grip.fy"]
        for joint in ({"tied": True}, {"adhesive": "glue"}):
            end = self.last(case(
                {"thin": box(0, 0, 25, 1, names=(None, "grip", None, "wall")),
                 "thick": box(0, 1, 25, 4, names=(None, None, None, "wall"))}, conditions,
                interfaces={"joint": {"between": ["thin", "thick"], **joint}},
                adhesives={"glue": {"law": "elastic", "normal_stiffness": 1e7,
                                    "tangential_stiffness": 1e7}} if "adhesive" in joint else {}))
            self.assert_near(end["grip.fy"], force)
            self.assert_near(end["wall.fy"], -end["grip.fy"], 1e-8)

    def test_a_pin_beside_a_loaded_interface_takes_only_its_own_force(self):
        end = self.last(case(
            {"thin": box(0, 0, 25, 1, names=(None, "pin", "face", "wall")),
             "thick": box(0, 1, 25, 4, names=(None, None, None, "wall"))},
            [{"edge": "wall", "ux": 0, "uy": 0}, {"edge": "pin", "mean_uy": 0.1},
             {"edge": "face", "tx": 0.01, "ty": 0.001}],
            interfaces={"joint": {"between": ["thin", "thick"], "tied": True}}))
        self.assert_close([end["pin.fx"], end["pin.fy"] + end["wall.fy"], end["wall.fx"]],
                          [0, -0.025, -0.25], 1e-8)

    def test_a_load_on_a_tiny_share_of_its_edge_is_found(self):
        """Each traction has the integral 10."""
        for traction in ("1e5 * (abs(y - 6.456) < 5e-5)",
                         "1e5 / sqrt(pi) * exp(-((y - 3.21) / 1e-4)^2)",
                         "1e5 * max(0, 1 - abs(y - 0.777) / 1e-4)",
                         "5e4 * (sin(y / 2) > cos(5e-5))"):
            with self.subTest(traction):
                end = self.last(case({"bar": box(0, 0, 10, 10)}, [
                    {"edge": "left", "ux": 0, "uy": 0}, {"edge": "right", "tx": traction}]),
                    "--set", "materials.resin.young=1e6")
                self.assert_near(end["left.fx"], -10, 1e-3)

    def test_a_heated_bar_between_walls_is_free_out_of_the_plane(self):
        materials = {"metal": {**MATERIALS["metal"], "expansion": 1e-5}}
        for plane, across, along in (("generalised-strain", 0, 1), ("strain", 1, 1 / 0.7)):
            end = self.last(case({"bar": box(0, 0, 4, 1, "metal", (None, "wall", None, "wall"))},
                                 [{"edge": "wall", "ux": 0}, {"heating": 100}], materials,
                                 plane=plane, probes={"core": [1, 0.5]}))
            self.assert_close([end["core.sxx"], end["core.szz"]],
                              [-70 * along, -70 * along * across])

    def test_a_bar_stands_under_its_weight_with_no_support(self):
        end = self.last(case({"bar": box(0, 0, 2, 10)},
                             [{"body_force": [0, -0.5]}, {"edge": "bottom", "fy": 30}], width=3,
                             probes={"core": [0.7, 4], "head": [1, 10], "foot": [1, 0]}))
        self.assert_close([end["core.syy"], end["core.sxx"]], [-3, 0], 1e-5)
        self.assert_close([end["head.uy"], end["foot.uy"]], [-0.025 / 3, 0.05 / 3], 1e-5)

    def test_bodies_of_two_widths(self):
        end = self.last(stack(0, {"adhesive": "glue"}, [{"edge": "top", "fy": 24}], width=6,
                              adhesives={"glue": COHESIVE}, probes={"a": [1, 0.5], "b": [1, -0.5]}),
                        "--set", "bodies.upper.width=2")
        self.assert_close([end["a.syy"], end["b.syy"], end["base.fy"] / 24], [3, 1, -1], 1e-5)
        self.assert_near(end["top.uy"], 3 / 1000 + 3 / 1e4 + 1 / 1000, 1e-5)

    def test_a_rubber_sheet(self):
        end = self.last(case({"sheet": box(0, 0, 4, 1)},
                             [{"edge": "left", "tx": -1}, {"edge": "right", "tx": 1}],
                             {"resin": {"young": 10, "poisson": 0.5}}, plane="stress",
                             probes={"corner": [4, 1]}))
        self.assert_close([end["corner.ux"], end["corner.uy"]], [0.2, -0.025])


class Refusals(ProgramTest):
    def test_each_names_the_line_and_the_cause_and_keeps_the_results(self):
        self.run_case(cracked_plate({"slit": slanted(0)}))
        earlier = self.files()
        falling = [[0.02, 2], [0.01, 0]]
        for text, cause in (
            (cracked_plate({"slit": [[0, 0], [500, 0]]}), "leaves"),
            (cracked_plate({"slit": [[0, 0], [2, 0], [1, 1], [1, -1]]}), "crosses"),
            (case({"cell": box(0, 0, 2, 1)}, [{
                "name": "c", "periodic": [["left", "top"], ["bottom", "right"]]}]), "match"),
            (stack(0, {"adhesive": "glue"}, [], adhesives={
                "glue": {"law": "tabulated", "opening": falling, "sliding": falling}}), "rising"),
            (case({"bar": box(0, 0, 2, 1)}, [{"edge": "left", "fx": -3},
                                             {"edge": "right", "fx": 5}]), r"balance.*\(2, 0\)"),
            (case({"bar": box(0, 0, 2, 1)}, [], {"resin": {"young_1": 9, "shear_31": 1}}),
             "shear_31: .*i below j"),
        ):
            with self.subTest(cause):
                self.assertRegex(self.run_case(text, status=2, timeout=60).stderr,
                                 rf"^ecbem: case.yaml:\d+: .*{cause}")
                self.assertEqual(self.files(), earlier)
