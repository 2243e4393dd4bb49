"""Case files as people save and write them. Expected values are closed forms."""
import math

from program import BLOCK, BLOCK_FORCES, ProgramTest, block, read_rows, settings

ACCENTED = "# Éprouvette à 20 °C\n" + block("top", "tête")


class AsSaved(ProgramTest):
    def test_encodings_and_line_ends(self):
        self.run_case(ACCENTED)
        self.assert_close(self.history()["tête.fy"], BLOCK_FORCES)
        clean = self.files()["history.csv"]
        forms = {name: ACCENTED.encode(name) for name in
                 ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")}
        forms["CRLF"] = ACCENTED.replace("\n", "\r\n").encode()
        forms["CR"] = ACCENTED.replace("\n", "\r").encode()
        forms["UTF-16, CRLF"] = ACCENTED.replace("\n", "\r\n").encode("utf-16")
        forms["no last line end"] = ACCENTED.rstrip().encode()
        forms["no-break spaces"] = ACCENTED.replace(" ", "\u00a0").encode()
        forms["document marks"] = f"---\n{ACCENTED}...\n".encode()
        for name, contents in forms.items():
            with self.subTest(name):
                self.run_case(contents)
                self.assertEqual(self.files()["history.csv"], clean)

    def test_other_spellings(self):
        for changes in [
            ("1000", "1e3", "500", "5.0E+2", "0.4", ".4", "0.1}", "+1e-1}"),
            ("1000", '"1000"', "steps: 4", "steps: 4.0"),
            ("strain", "Strain", "brittle", "BRITTLE", "rigid", "Rigid", "young", "Young",
             "solve", "SOLVE"),
            ("uy: 0.1", "uy: \u22120.1 * \u22121"),
        ]:
            with self.subTest(changes):
                self.assert_close(self.solve(block(*changes))["top.fy"], BLOCK_FORCES)

    def test_accents_and_spaces_in_paths(self):
        self.out = self.folder / "mes résultats" / "nº 1"
        case = self.write(BLOCK, "études 1/pièce.yaml")
        self.assert_close(self.solve(case)["top.fy"], BLOCK_FORCES)


class AsWritten(ProgramTest):
    def test_parameters_and_formulas(self):
        case = block("materials:", "parameters: {side: 5, long: 2 * side}\nmaterials:",
                     "[10, ", "[long, ", "1000", '"-2^2 + 1004 * max(1, cos(pi)) / sqrt(1)"')
        self.assert_close(self.solve(case)["top.fy"], BLOCK_FORCES)
        doubled = self.solve(case, "--set", "parameters.side=10")
        self.assert_close(doubled["top.fy"], [2 * force for force in BLOCK_FORCES])

    def test_anchors_and_merges(self):
        case = block("  resin: {young: 1000, poisson: 0}",
                     "  soft: &soft {young: 1, poisson: 0}\n  resin: {<<: *soft, young: 1000}")
        self.assertIn("case.yaml:5: materials.soft: nothing uses this", self.run_case(case).stderr)
        self.assert_close(self.history()["top.fy"], BLOCK_FORCES)

    def test_set_changes_adds_and_removes(self):
        history = self.solve(BLOCK, *settings("solve.steps=2", "conditions[0].uy=0.02", "width=3",
                                              "probes.core=null", "probes.skin=[5, 2]"))
        self.assert_close(history["top.fy"], [0, 75, 150])
        self.assert_close(history["skin.uy"], [0, 0.01, 0.02])
        self.assertNotIn("core.uy", history)

    def test_histories_and_unequal_steps(self):
        case = block("  - {edge: top, ux: 0, uy: 0.1}",
                     "  - {edge: top, ux: 0, uy: 0.01}\n"
                     "  - {edge: top, uy: 0.02, history: [[0, 0], [1, 1]]}\n"
                     "  - {edge: top, uy: 0.001, history: {sine: 2}}",
                     "end: 1, steps: 4", "times: [0.1, 0.5, 2]")
        history = self.solve(case)
        times = [0, 0.1, 0.5, 2]
        self.assertEqual(history["time"], times)
        self.assert_close(history["top.fy"],
                          [25 * t + 50 * min(t, 1) + 2.5 * math.sin(2 * t) for t in times])

    def test_conditions_with_one_history_add_up(self):
        pull = "  - {edge: top, ty: 3, history: [[0, 0], [1, 1]]}"
        history = self.solve(block("  - {edge: top, ux: 0, uy: 0.1}", f"{pull}\n{pull}"))
        self.assert_close(history["top.fy"], [0, 15, 30, 45, 60])

    def test_a_traction_and_a_damage_that_vary(self):
        history = self.solve(block("ux: 0, uy: 0.1", "ty: 0.003 * x^2",
                                   "adhesive: glue", "adhesive: glue, initial_damage: x / 20"))
        self.assert_close(history["top.fy"], [0, 0.25, 0.5, 0.75, 1])
        start = [row for row in read_rows(self.out / "interfaces.csv") if row["step"] == "0"]
        self.assert_close([float(row["damage"]) for row in start],
                          [float(row["x"]) / 20 for row in start])

    def test_a_layer_gives_the_stiffness(self):
        case = block("normal_stiffness: 500", "layer: {young: 50, poisson: 0, thickness: 0.1}",
                     "    tangential_stiffness: 250\n", "")
        self.assert_close(self.solve(case)["top.fy"], BLOCK_FORCES)

    def test_an_orthotropic_material_at_an_angle(self):
        case = block("young: 1000, poisson: 0",
                     "young_1: 1000, young_2: 70, young_3: 70, shear_12: 30, angle: 90, "
                     "poisson_12: 0, poisson_13: 0, poisson_23: 0")
        self.assert_close(self.solve(case)["top.fy"], BLOCK_FORCES, 1e-5)

    def test_heating_along_one_axis(self):
        case = block("poisson: 0", "poisson: 0, expansion_1: 0, expansion_2: 1e-3, expansion_3: 0",
                     "uy: 0.1}", "uy: 0}\n  - {heating: -10}")
        self.assert_close(self.solve(case)["top.fy"], [0, 12.5, 25, 37.5, 50])

    def test_a_linked_load(self):
        case = block("{edge: top, ux: 0, uy: 0.1}",
                     "{name: jack, linked: {top: [0, 2]}, displacement: 0.08}")
        history = self.solve(case, "--set", "solve.steps=1")
        self.assert_close(history["jack.force"] + history["top.fy"], [0, 50, 0, 100])
        self.assert_close(history["jack.displacement"] + history["top.uy"], [0, 0.08, 0, 0.04])

    def test_every_minimiser_and_discretisation(self):
        for choice in ("solve.minimiser=mprgp", "solve.minimiser=gradient-projection",
                       "solve.damage_minimiser=glpk", "solve.vector_path=scalar",
                       "mesh={discretisation: paper}", "mesh={order: 2, refinement: 2}",
                       "adhesives.glue.damage_space=constant"):
            with self.subTest(choice):
                history = self.solve(BLOCK, "--set", choice)
                self.assert_close(history["top.fy"], BLOCK_FORCES, 1e-5)
                self.assert_close(history["joint.debonded"], [0, 0, 0, 0, 10])

    def test_holes_pieces_and_curves(self):
        self.write(block("      - {from: [0, 2]}\n",
                         "      - {from: [0, 2], through: [-1.5, 1]}\n"
                         "    holes: [{centre: [2, 1], radius: 0.5}]\n"
                         "    pieces: [[{from: [20, 0], name: top}, {from: [22, 0]},"
                         " {from: [22, 3]}]]\n"))
        area = 20 + 2 / 3 * 2 * 1.5 - math.pi / 4 + 3
        self.assertIn(f"block: area {area:.6g}", self.ecbem("check", "case.yaml").stdout)
