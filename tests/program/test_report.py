"""report.html, opened from its file in headless Chromium. Expected values are closed forms."""
import html
import json
import math
import os
import re

from program import BLOCK, BLOCK_FORCES, EXAMPLES, HERE, ProgramTest, block, settings

CHROMIUM = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            *(["--no-sandbox"] if os.geteuid() == 0 else [])]
BROKEN = "#e01b0e"
# The eleven bands of stress, from the lowest.
BANDS = re.findall(r"#\w{6}", (HERE.parents[1] / "lib/output/page/contours.js").read_text())


def heights(points):
    return [point["y"] for point in points]


class Report(ProgramTest):
    def visit(self, *actions):
        """What visitor.js sees in the report, as it opens and after each action."""
        self.need("chromium")
        page = (self.out / "report.html").read_text(encoding="utf-8")
        script = (HERE / "visitor.js").read_text()
        visitor = f"<script>const ACTIONS = {json.dumps(actions)};{script}</script>"
        copy = self.write(page.replace("</head>", visitor + "</head>", 1), "visited.html")
        shown = self.call(*CHROMIUM, f"--user-data-dir={self.folder}/browser",
                          "--window-size=1280,1100", "--dump-dom", copy.as_uri()).stdout
        (note,) = re.findall(r'<pre id="seen">(.*?)</pre>', shown)
        seen = json.loads(html.unescape(note))
        self.assertEqual(seen["errors"], [])
        return seen

    def test_charts_and_shape_follow_the_slider_and_names_stay_text(self):
        name = "</script><!--<img src=x>&amp;"
        self.run_case(block(*(word for old in ("Block", "top", "joint")
                              for word in (old, f"'{name}'"))))
        seen = self.visit(["frame", 2], ["frame", 99], "peak")
        self.assertEqual((seen["title"], seen["curves"], seen["images"]), (name, [f"{name}.fy"], 0))
        first, half, last, again = seen["views"]
        self.assertEqual((half["moment"], last["moment"]), ("step 2, time 0.5", "step 4, time 1"))
        self.assert_close([view["force"][""][0]["y"] for view in (half, last)], BLOCK_FORCES[2::2])
        self.assert_close(heights(half["energy"][""]), [3.125])
        tractions = heights(half["tractions"]["normal traction"])
        self.assert_close(tractions, [12.5] * len(tractions), 1e-4)
        self.assertEqual([set(heights(view["damage"]["damage"])) for view in (half, last)],
                         [{0}, {1}])
        self.assertEqual([BROKEN in view["colours"] for view in (half, last)], [False, True])
        self.assertEqual(again, first)

    def test_it_opens_at_the_peak_between_two_steps_and_explains_the_loss(self):
        self.run_case(BLOCK, "--set", "units={force: kN, length: m}")
        seen = self.visit()
        (view,) = seen["views"]
        self.assertRegex(view["moment"], r"^peak, onset, time 0\.(799|8)")
        self.assert_close([view["force"][mark][0]["y"] for mark in ("", "peak", "onset")],
                          [200] * 3, 1e-3)
        self.assertEqual(view["axes"]["force"], ["top.uy (m)", "top.fy (kN)"])
        self.assertEqual(view["scale"], ["0", "20", "kN/m²"])
        self.assert_close(heights(view["energy"]["lost"])[-1:], [4], 1e-3)
        self.assertRegex(seen["text"], r"(?s)error\s+about .*An unstable jump of a crack releases")

    def test_contours_follow_the_component_the_scale_and_the_zoom(self):
        """In pure bending the stress is linear in y, so all bands have the same area."""
        self.run_case(block(
            "interfaces:\n  joint: {between: [sole, rigid], adhesive: glue}\n", "",
            "[10, 0]}", "[10, 0], name: right}", "[0, 2]}", "[0, 2], name: left}",
            "{edge: top, ux: 0, uy: 0.1}",
            "{edge: left, tx: (1 - y) / 100}\n  - {edge: right, tx: (y - 1) / 100}"))
        views = self.visit(["magnification", 0], ["component", "xx"], ["greatest", 0.1], "closer",
                           "whole")["views"]
        self.assertEqual(views[2]["scale"][:2], ["-0.01", "0.01"])
        areas = [views[2]["colours"][band] for band in BANDS]
        self.assert_close(areas, [sum(areas) / 11] * 11, 0.1)
        self.assertEqual(set(views[3]["colours"]) & set(BANDS), set(BANDS[:2]))
        self.assertGreater(views[4]["colours"][BANDS[0]], 1.1 * views[3]["colours"][BANDS[0]])
        self.assertEqual(views[5], views[3])

    def test_a_growing_crack_releases_its_toughness(self):
        self.run_case(EXAMPLES / "mmb.yaml", *settings("solve={tolerance: 0.01}"))
        (view,) = self.visit()["views"]
        self.assertEqual(view["axes"]["rate"], ["crack growth (mm)", "release rate (N/mm)"])
        self.assert_close(heights(view["length"]["joint"])[-1:],
                          self.history()["joint.debonded"][-1:])
        modes = zip(view["rate"]["mode I"], view["rate"]["mode II"])
        growing = [(one["y"], two["y"]) for one, two in modes if one["x"] > 1]
        self.assertTrue(growing)
        self.assert_close([one + two for one, two in growing],
                          [0.212 + 0.562 * (two / (one + two))**2.1 for one, two in growing], 0.01)

    def test_heating_alone_charts_stress_and_no_force_of_rounding(self):
        """Between smooth walls in plane strain, sxx = szz = -young expansion heating."""
        self.run_case(block(
            "poisson: 0}", "poisson: 0, expansion: 1e-4}", "[10, 0]}", "[10, 0], name: right}",
            "[0, 2]}", "[0, 2], name: left}", "probes:\n  core: [5, 1]\n", "",
            "tangential_stiffness: 250", "tangential_stiffness: 1", "{edge: top, ux: 0, uy: 0.1}",
            "{heating: 50}\n  - {edge: left, ux: 0}\n  - {edge: right, ux: 0}"))
        seen = self.visit()
        self.assertEqual(seen["curves"], ["mean von Mises stress", "left.fx", "right.fx"])
        self.assert_close(heights(seen["views"][0]["force"]["mean von Mises stress"]),
                          [0, 1.25, 2.5, 3.75, 5], 1e-3)
        self.assertIn("joint", seen["views"][0]["length"])

    def test_the_report_of_a_fit_has_the_data_the_fit_and_the_residuals(self):
        noise = [math.cos(2.4 * k) for k in range(1, 21)]
        self.write("".join(f"{k / 400},{6.25 * k + error}\n" for k, error in enumerate(noise, 1)),
                   "test.csv")
        self.ecbem("fit", self.write(BLOCK), "test.csv", "--x", "top.uy", "--y", "top.fy",
                   "--vary", "materials.resin.young", "--out", self.out)
        seen = self.visit()
        (view,) = seen["views"]
        self.assertIn("standard error", seen["text"])
        self.assertEqual(len(view["data0"]["measured"]), 20)
        self.assert_close(heights(view["data0"]["fit"])[-1:], [125], 3e-3)
        self.assert_close(heights(view["residuals0"]["measured less fit"]), noise, 0.3)

    def test_a_long_run_keeps_its_peak_and_its_size(self):
        sizes = []
        for steps in (1001, 10001):
            self.run_case(BLOCK, *settings(f"solve.steps={steps}", "mesh={order: 1, size: 5}"))
            page = (self.out / "report.html").read_text(encoding="utf-8")
            (data,) = re.findall(r'type="application/json">(.*?)</script>', page)
            self.assert_close([max(json.loads(data)["curves"][0]["y"]["values"])], [200], 1e-3)
            sizes.append(len(page))
        self.assertLess(sizes[1], 1.1 * sizes[0])

    def test_the_page_needs_no_other_file(self):
        self.run_case(BLOCK)
        page = (self.out / "report.html").read_text(encoding="utf-8")
        self.assertIn("Chart.js v", page)
        self.assertNotRegex(page, r"<(script|img|link|iframe)[^>]* (src|href)=")
