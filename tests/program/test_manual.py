"""What the manual promises: its examples, its recipes, and that a file of format 1 still solves."""
import os
import re
from pathlib import Path

from program import ECBEM, EXAMPLES, HERE, ROOT, ProgramTest, code_blocks

MAN_PAGE = (ROOT / "examples" / "ecbem" / "ecbem.1").read_text()


class Examples(ProgramTest):
    def test_each_example_is_valid_without_a_warning(self):
        cases = list(EXAMPLES.glob("*.yaml"))
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case.name):
                self.assertEqual(self.ecbem("check", case).stderr, "")

    def test_examples_debond(self):
        """The others are solved in cases/, against references."""
        for name in ("pull-push", "lap-joint", "fibre", "insert"):
            with self.subTest(name):
                self.run_case(EXAMPLES / f"{name}.yaml", "--set", "solve.steps=10")
                (joint,) = self.summary()["debonding"].values()
                self.assertGreater(joint["debonded"], 0.1 * joint["length"])

    def test_the_cases_in_the_manual_solve(self):
        (in_man_page,) = re.findall(r"^\.EX\n(ecbem: 1.*?)^\.EE", MAN_PAGE, re.M | re.S)
        for case in (code_blocks("case-files.md", "yaml")[0], in_man_page.replace(r"\-", "-")):
            # The reference of cases/strip-debond.expect, which is the same problem.
            self.assert_close(self.solve(case)["grip.fx"][-1:], [11814.9], 0.02)

    def test_the_man_page_has_every_option(self):
        options = set(re.findall(r"--\w+", self.ecbem("--help").stdout))
        self.assertEqual(set(re.findall(r"--\w+", MAN_PAGE.replace(r"\-", "-"))), options)

    def test_the_manual_has_every_key_and_column(self):
        page = (ROOT / "doc" / "case-files.md").read_text()
        sources = "".join(path.read_text() for folder in ("case", "case/document", "laws")
                          for path in ROOT.glob(f"lib/{folder}/*.c"))
        # Those are the keys of other programs, which only get a hint.
        sources = re.sub(r"(?s)FOREIGN\[\] = .*?\n};", "", sources)
        lists = re.findall(r"(?:WORDS\(|_KEYS[ \\\n]+)(\"[^)]*?\")[)\n]", sources)
        keys = set(re.findall(r'"([\w-]+)"', "".join(lists)))
        keys |= set(re.findall(r'\.key = "(\w+)"', sources))
        self.assertLessEqual({"young_1", "mean_ux", "snapshots", "hardening"}, keys)
        self.assertEqual({key for key in keys if f"`{key}`" not in page}, set())

        page = (ROOT / "doc" / "outputs.md").read_text()
        self.run_case(HERE / "format-1" / "case.yaml")
        columns = {name.split(".")[-1] for path in self.out.glob("*.csv")
                   for name in path.read_text().splitlines()[0].split(",")}
        self.assertEqual({name for name in columns if f"{name}`" not in page}, set())

    def test_format_1(self):
        history = self.solve(HERE / "format-1" / "case.yaml")
        stress = 0.01 / (1 / 500 + 1 / 1000 + 1 / 1000 + 2 / 2000)
        for name, expected in {
            "top.fy": [0, 8 * stress, 4 * stress],
            "core.syy": [0, stress, stress / 2],
            "skin.uy": [0, 0.008, 0.004],
            "jack.force": [0, 4 * 0.5**0.5, 4],
            "base.fy": [0, 1, 2],
            "head.uy": [0, 0.0005, 0.001],
        }.items():
            self.assert_close(history[name], expected, 1e-4, name)


class Studies(ProgramTest):
    """The scripts of doc/parameter-studies.md, as they stand there."""

    def setUp(self):
        super().setUp()
        case = (EXAMPLES / "pull-push.yaml").read_text()
        self.write(case.replace("steps: 75", "steps: 75, tolerance: 0.01"), "pull-push.yaml")
        self.one_machine, self.gather, self.many_machines, self.slurm = code_blocks(
            "parameter-studies.md", "bash")
        self.tools = self.folder / "tools"
        self.environment = {
            **os.environ, "HOME": str(self.folder), "PARALLEL_HOME": str(self.folder),
            "PATH": os.pathsep.join([str(self.tools), str(Path(ECBEM).parent), os.environ["PATH"]]),
        }

    def shell(self, script, **variables):
        return self.call("bash", "-euc", script, env={**self.environment, **variables})

    def assert_study_is_whole(self):
        self.need("jq")
        rows = [line.split("\t") for line in self.shell(self.gather).stdout.splitlines()]
        peaks = {(int(toughness.split("=")[1]), int(stress.split("=")[1])): float(force)
                 for toughness, stress, force, _ in rows}
        self.assertEqual(set(peaks), {(g, y) for g in (8, 10, 12) for y in (168, 200)})
        self.assert_close([peaks[10, 168]], [11814.9], 0.02)  # cases/strip-debond.expect
        self.assertLess(peaks[8, 168], peaks[12, 168])
        self.assertNotEqual(peaks[10, 168], peaks[10, 200])

    def test_gnu_parallel(self):
        self.need("parallel")
        self.shell(self.one_machine)
        self.assert_study_is_whole()

    def test_gnu_parallel_over_machines(self):
        """The other machine is a folder, reached by a script that stands in for ssh."""
        self.need("parallel")
        self.need("rsync")
        node = self.folder / "node"
        node.mkdir()
        login = self.write(f'#!/bin/sh\nshift\n[ "$1" != -- ] || shift\ncd {node}\n'
                           f'echo >>logins\nHOME={node} SHELL=/bin/sh exec sh -c "$*"\n',
                           "tools/pretend-login")
        login.chmod(0o755)
        self.write(f"2/{login} node\n", "machines")
        self.shell(self.many_machines)
        self.assertTrue((node / "logins").exists())
        self.assert_study_is_whole()

    def test_slurm_array(self):
        """Runs each task as Slurm would: the same script, with its index in the environment."""
        ((first, last),) = re.findall(r"^#SBATCH --array=(\d+)-(\d+)", self.slurm, re.M)
        for task in range(int(first), int(last) + 1):
            self.shell(self.slurm, SLURM_ARRAY_TASK_ID=str(task), SLURM_CPUS_PER_TASK="1")
        self.assert_study_is_whole()
