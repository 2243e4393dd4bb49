"""Measured files as machines save them. The curve is a spring of 10 x 200 N/mm, so the expected
stiffness of the adhesive is 200."""
import json

from program import ProgramTest

CASE = """\
ecbem: 1
units: {force: N, length: mm}
materials: {m: {young: 1e9, poisson: 0}}
adhesives: {glue: {law: elastic, normal_stiffness: 150, tangential_stiffness: 150}}
bodies:
  block:
    material: m
    outline: [{from: [0, 0], name: base}, {from: [10, 0]}, {from: [10, 1], name: top},
              {from: [0, 1]}]
interfaces: {joint: {between: [base, rigid], adhesive: glue}}
conditions: [{edge: top, ux: 0, uy: 0.1}]
"""
KEY = "adhesives.glue.normal_stiffness"


def rows(form, numbers=range(1, 9)):
    return "".join(form.format(k=k, t=k / 2, u=k / 100, f=20.0 * k, kn=k / 50, um=10 * k) + "\n"
                   for k in numbers)


class Curves(ProgramTest):
    def fit(self, text, *options, status=0):
        self.write(CASE, "case.yaml")
        self.write(text, "data.csv")
        return self.ecbem("fit", "case.yaml", "data.csv", "--x", "top.uy", "--y", "top.fy",
                          "--vary", KEY, "--out", "fitted", *options, status=status).stderr

    def check(self, text, *options, warning=None):
        said = self.fit(text, *options)
        found = json.loads((self.folder / "fitted" / "fit.json").read_text())
        self.assert_close([found["parameters"][KEY]["value"]], [200], 1e-3)
        self.assertEqual(len((self.folder / "fitted" / "fit.csv").read_text().splitlines()), 9)
        self.assertRegex(said, warning) if warning else self.assertNotIn("data.csv:", said)

    def test_names_and_units_choose_the_columns(self):
        self.check("Time,Force,Stroke\n" + rows("{t},{f},{u}"))
        self.check("t;P;d\ns;N;mm\n" + rows("{k};{f};{u}"))
        self.check("d,P,Crack length (mm)\n" + rows("{u},{f},{k}"))
        self.check("No.,Load,Load point displacement\n" + rows("{k},{f},{u}"),
                   warning="columns 3 and 2 are read")

    def test_columns_that_suit_alike_are_listed(self):
        text = "Time,Stroke,Extension,Load\n" + rows("{t},{k},{u},{f}")
        self.assertIn("2 'Stroke', 3 'Extension'", self.fit(text, status=2))
        self.check(text, "--columns", "3,4")

    def test_units_are_converted(self):
        self.check("Displacement,Force\n(MM),(KN)\n" + rows("{u},{kn}"))
        self.check("変位（mm）,試験力（kN）\n" + rows("{u},{kn}"))
        self.check("Weg [µm]\tF/kN\n" + rows("{um}\t{kn}"))

    def test_headings_that_return_join_buffers_but_not_tests(self):
        head = "\nData Acquisition\t\t\tTime:\t1.5\ts\nTime\tStroke\tForce\ns\tmm\tN\n"
        form = "{t}\t{u}\t{f}"
        self.check(head + rows(form, range(1, 5)) + head + rows(form, range(5, 9)))
        self.assertIn("one curve in each file", self.fit(2 * (head + rows(form)), status=2))

    def test_comments_and_blanks_after_commas(self):
        self.check(rows("{u},{f}", range(1, 4)) + rows("{u},{f} # a crack, 2", range(4, 9)))
        self.check("Point, Stroke, Force\n" + rows("{k}, {u}, {f}"), "--columns", "2,3")

    def test_no_row_is_left_out_in_silence(self):
        data = "Time,Stroke,Force\n" + rows("{t},{u},{f}")
        for last in ("Maximum,0.09,999", "5,0.09,NaN", "5,0.09,", "5,#DIV/0!,180"):
            with self.subTest(last):
                self.check(data + last, warning="1 row is left out.* line 10")
        self.check(data.replace("Force\n", "Force\nstart,0,0\n"), warning="left out.* line 2")
        broken = rows("{u},{f}", range(1, 5)) + "#DIV/0!,90\n" + rows("{u},{f}", range(5, 9))
        self.assertIn("5: '#DIV/0!' is not a number", self.fit(broken, status=2))
