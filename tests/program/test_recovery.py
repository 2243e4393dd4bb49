"""Interrupted runs and failing disks. The reference is the run that nothing disturbed."""
import os
import pty
import resource
import signal
import subprocess
import time

from program import BLOCK, ECBEM, EXAMPLES, ProgramTest, settings

CASE = EXAMPLES / "pull-push.yaml"
STEPS = 6000
LONG = settings(f"solve.steps={STEPS}", "mesh.size=12")


class Recovery(ProgramTest):
    def launch(self, *arguments):
        """Starts a run on a terminal, and freezes it as soon as its progress bar shows a step."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process = subprocess.Popen([ECBEM, "run", CASE, "--out", self.out, *LONG, *arguments],
                                   stdout=terminal, stderr=terminal)
        os.close(terminal)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        shown = b""
        while f" of {STEPS}".encode() not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGSTOP)
        return process

    def interrupt(self, number, *arguments):
        process = self.launch(*arguments)
        process.send_signal(number)
        process.send_signal(signal.SIGCONT)
        self.assertEqual(process.wait(), 1)

    def kill_after_a_checkpoint(self, *arguments):
        process = self.launch(*arguments)
        time.sleep(2)  # makes a checkpoint due, however fast the steps are
        process.send_signal(signal.SIGCONT)
        while not (self.out / "checkpoint").exists() and process.poll() is None:
            time.sleep(0.001)
        process.kill()
        self.assertEqual(process.wait(), -signal.SIGKILL)

    def assert_resumes(self, whole, *arguments):
        printed = self.run_case(CASE, *LONG, *arguments, "--resume").stdout
        resumed = self.history()
        for name in ("time", "grip.fx", "grip.fy", "joint.debonded", "energy.total",
                     "energy.lower_estimate", "energy.upper_estimate", "energy.work"):
            self.assert_close(resumed[name], whole[name], 1e-8, name)
        return printed

    def test_ctrl_c_writes_the_results_so_far(self):
        whole = self.solve(CASE, *LONG)
        self.interrupt(signal.SIGINT)
        forces = self.history()["grip.fx"]
        self.assertLess(len(forces), STEPS)
        self.assert_close(forces, whole["grip.fx"][:len(forces)], 1e-8)
        self.assertEqual(self.summary()["outcome"], "interrupted")
        self.assertIn(f"resumed at step {len(forces) - 1}\n", self.assert_resumes(whole))

    def test_a_killed_run_resumes(self):
        whole = self.solve(CASE, *LONG)
        earlier = self.files()["history.csv"]
        self.kill_after_a_checkpoint()
        self.assertEqual(self.files()["history.csv"], earlier)
        self.assertIn("resumed at step", self.assert_resumes(whole))

    def test_a_run_killed_before_its_first_checkpoint_resumes(self):
        whole = self.solve(CASE, *LONG)
        self.interrupt(signal.SIGTERM, "--set", "width=2")  # leaves another model's checkpoint
        process = self.launch()
        process.kill()
        process.wait()
        (self.out / "report.html.part").write_text("cut short")
        self.assertNotIn("resumed", self.assert_resumes(whole))
        self.assertEqual([name for name in self.files() if name.endswith((".part", ".earlier"))],
                         [])

    def test_a_checkpoint_that_does_not_fit_is_refused(self):
        self.interrupt(signal.SIGTERM)
        earlier = self.files()
        for setting, cause in (("materials.aluminium.young=1e5", "model"),
                               ("solve.end=2", "other steps")):
            done = self.run_case(CASE, *LONG, "--resume", "--set", setting, status=2)
            self.assertRegex(done.stderr, f"cannot restore .*{cause}.*without --resume")
            self.assertEqual(self.files(), earlier)
        (self.out / "checkpoint").write_bytes(earlier["checkpoint"][:-9])
        self.assertIn("cannot restore", self.run_case(CASE, *LONG, "--resume", status=2).stderr)

    def test_two_runs_cannot_share_a_folder(self):
        self.launch()
        self.assertIn("another run is writing", self.run_case(BLOCK, status=1).stderr)


class Disks(ProgramTest):
    def setUp(self):
        super().setUp()
        self.run_case(BLOCK, "--vtk")
        self.earlier = self.files()

    def test_a_full_disk_leaves_the_earlier_results(self):
        # The first limit stops the run before it solves, and the second only at the report.
        for room in (0, 150000):
            done = self.run_case(
                BLOCK, "--set", "width=2", status=1,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
            self.assertRegex(done.stderr, "cannot write .*out/.*make room")
            self.assertEqual(self.files(), self.earlier)

    def test_a_folder_that_cannot_be_written(self):
        as_user = []
        if os.geteuid() == 0:
            self.need("setpriv")
            as_user = ["setpriv", "--bounding-set=-dac_override"]
        self.out.chmod(0o555)
        self.addCleanup(self.out.chmod, 0o755)
        done = self.call(*as_user, ECBEM, "run", "case.yaml", "--out", "out", status=1)
        self.assertIn("cannot write 'out/history.csv': Permission denied", done.stderr)
        self.assertEqual(self.files(), self.earlier)

    def test_a_file_in_place_of_the_folder(self):
        for path in ("case.yaml", "case.yaml/below"):
            done = self.ecbem("run", "case.yaml", "--out", path, status=1)
            self.assertIn("Not a directory; choose another --out", done.stderr)
