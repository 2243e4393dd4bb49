"""What the program says of its own error."""
from program import BLOCK, EXAMPLES, HERE, ProgramTest, settings

DCB = EXAMPLES / "dcb.yaml"


class Tolerance(ProgramTest):
    def test_a_bad_one_is_refused_by_name(self):
        for value in ("0", "9e-7", "0.11", "-0.001", "tight", ".nan", "[0.01]"):
            with self.subTest(value):
                done = self.run_case(BLOCK, "--set", f"solve.tolerance={value}", status=2)
                self.assertIn("solve.tolerance", done.stderr)

    def test_friction_keeps_the_energy_balance_in_one_row(self):
        self.run_case(HERE / "cases" / "friction.yaml", "--set", "solve.steps=1")
        energy = self.summary()["energy"]
        self.assertLess(abs(energy["lost"]), 0.003 * energy["work"])

    def assert_admits_its_error(self, obstacle, *arguments):
        """The reference is the same case with nothing in its way."""
        exact = self.solve(DCB, *settings("solve.steps=10"))["upper-end.fy"]
        done = self.run_case(DCB, *settings("solve.steps=10"), *arguments)
        self.assertRegex(done.stderr, f"estimated error is above the tolerance.*{obstacle}")
        estimate = self.summary()["error_estimate"]
        self.assertGreater(estimate, 0.001)
        self.assert_close(self.history()["upper-end.fy"], exact, 2 * estimate)

    def test_a_fixed_mesh_is_obeyed_and_its_error_told(self):
        self.assert_admits_its_error("given", *settings("mesh.size=6"))

    def test_a_memory_limit_is_obeyed_and_its_error_told(self):
        self.assert_admits_its_error("memory", *settings("solve.memory_limit=7e6"))

    def test_a_steady_tip_with_plastic_slip_keeps_its_short_elements(self):
        """The reference is the same case at a fifth of the tolerance."""
        case = HERE / "cases" / "strip-debond.yaml"
        exact = self.solve(case, *settings("solve.tolerance=0.0002"))["grip.fx"]
        forces = self.solve(case)["grip.fx"]
        self.assert_close(forces, exact, 2 * self.summary()["error_estimate"])
