"""report.html, opened from its file in headless Chromium. Expected values are closed forms."""
import html
import json
import os
import re

from program import BLOCK, BLOCK_FORCES, HERE, ProgramTest, block

CHROMIUM = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
            *(["--no-sandbox"] if os.geteuid() == 0 else [])]


def heights(points):
    return [point["y"] for point in points]


class Report(ProgramTest):
    def visit(self):
        """What visitor.js sees in the report."""
        self.need("chromium")
        page = (self.out / "report.html").read_text(encoding="utf-8")
        visitor = f"<script>{(HERE / 'visitor.js').read_text()}</script>"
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
        seen = self.visit()
        self.assertEqual(seen["title"], name)
        self.assertEqual(seen["options"], [f"{name}.fy", f"{name}.fx", name])
        self.assertEqual(seen["images"], 0)
        frames = seen["frames"]
        self.assertEqual(frames[2]["moment"], "step 2, time 0.5")
        self.assert_close(heights(frames[0]["force"][f"{name}.fy"]), BLOCK_FORCES)
        self.assert_close([frame["force"][""][0]["y"] for frame in frames], BLOCK_FORCES)
        self.assert_close(heights(frames[0]["energy"]["total"]), [0, 0.78125, 3.125, 7.03125, 4])
        tractions = heights(frames[2]["tractions"]["normal traction"])
        self.assert_close(tractions, [12.5] * len(tractions), 1e-4)
        self.assertEqual([set(heights(frame["damage"]["damage"])) for frame in frames],
                         [{0}, {0}, {0}, {0}, {1}])
        self.assertEqual([frame["redPixels"] > 100 for frame in frames], [False] * 4 + [True])

    def test_a_model_without_an_interface(self):
        self.run_case(block("interfaces:\n  joint: {between: [sole, rigid], adhesive: glue}\n", "",
                            "conditions:", "conditions:\n  - {edge: sole, ux: 0, uy: 0}"))
        last = self.visit()["frames"][-1]
        self.assert_close(heights(last["force"]["top.fy"]), [0, 125, 250, 375, 500])
        self.assertNotIn("tractions", last)

    def test_a_long_run_keeps_its_peak_and_its_size(self):
        sizes = []
        for steps in (1001, 10001):
            history = self.solve(BLOCK, "--set", f"solve.steps={steps}",
                                 "--set", "mesh={order: 1, size: 5}")
            page = (self.out / "report.html").read_text(encoding="utf-8")
            (data,) = re.findall(r'type="application/json">(.*?)</script>', page)
            self.assertEqual(max(json.loads(data)["curves"][0]["force"]), max(history["top.fy"]))
            sizes.append(len(page))
        self.assertLess(sizes[1], 1.1 * sizes[0])

    def test_the_page_needs_no_other_file(self):
        self.run_case(BLOCK)
        page = (self.out / "report.html").read_text(encoding="utf-8")
        self.assertIn("Chart.js v", page)
        self.assertNotRegex(page, r"<(script|img|link|iframe)[^>]* (src|href)=")
