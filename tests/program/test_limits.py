"""The program under the limits and bindings that a cluster sets."""
import os
import resource
import subprocess
import time
from pathlib import Path

from program import ECBEM, EXAMPLES, ProgramTest

HUNG_AFTER_SECONDS = 60
MAPPINGS = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
# Large enough for two threads.
CASE = (EXAMPLES / "pull-push.yaml", "--set", "mesh.refinement=2", "--set", "solve.steps=2")


def limit(kind, megabytes):
    return lambda: resource.setrlimit(kind, (megabytes * 10**6,) * 2)


def symbols(*options):
    return subprocess.check_output(["nm", "--dynamic", *options, ECBEM], text=True)


class Memory(ProgramTest):
    def setUp(self):
        super().setUp()
        if "__asan_" in symbols():
            self.skipTest("the sanitizer's shadow memory exceeds these limits")

    def test_it_solves_or_refuses(self):
        expected = self.solve(*CASE)["energy.total"]
        for kind in MAPPINGS:
            statuses = []
            for megabytes in (100, 150, 200, 250, 300, 450, 700):
                done = subprocess.run(
                    [ECBEM, "run", *CASE, "--out", self.out], capture_output=True, text=True,
                    timeout=HUNG_AFTER_SECONDS, preexec_fn=limit(kind, megabytes))
                statuses.append(done.returncode)
                if done.returncode == 0:
                    self.assert_close(self.history()["energy.total"], expected, 1e-9)
                else:
                    self.assertEqual(done.returncode, 1, done.stderr)
                    self.assertRegex(done.stderr, "(?i)memory")
            self.assertEqual(statuses[-2:], [0, 0])

    def test_either_limit_is_the_default_memory_limit(self):
        for kind in MAPPINGS:
            done = self.run_case(EXAMPLES / "dcb.yaml", "--set", "mesh.size=0.35",
                                 "--set", "solve.back_end=dense", status=2,
                                 preexec_fn=limit(kind, 400))
            self.assertIn("the limit is 0.4 GB", done.stderr)

    def test_it_solves_where_no_thread_can_start(self):
        def leave_no_room_for_a_stack():
            limit(resource.RLIMIT_STACK, 4000)()
            limit(resource.RLIMIT_AS, 3000)()

        if resource.getrlimit(resource.RLIMIT_STACK)[1] != resource.RLIM_INFINITY:
            self.skipTest("the stack has a hard limit")
        self.run_case(*CASE, timeout=HUNG_AFTER_SECONDS, preexec_fn=leave_no_room_for_a_stack)


class Cores(ProgramTest):
    def test_no_private_symbol_of_openblas_is_used(self):
        self.assertNotRegex(symbols("--undefined-only"), r" (blas|goto)\w+")

    def test_binding_leaves_every_thread_all_cores(self):
        cores = os.sched_getaffinity(0)
        if len(cores) == 1:
            self.skipTest("there is only one core")
        environment = {name: value for name, value in os.environ.items()
                       if not name.endswith("_NUM_THREADS")}
        process = subprocess.Popen(
            [ECBEM, "run", EXAMPLES / "dcb.yaml", "--quiet", "--out", self.out,
             "--set", "mesh.size=0.4"],
            env={**environment, "OMP_PROC_BIND": "true"})
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        while process.poll() is None:
            time.sleep(0.05)
            try:
                threads = [int(task.name) for task in Path(f"/proc/{process.pid}/task").iterdir()]
                if len(threads) > 1 and all(os.sched_getaffinity(one) == cores for one in threads):
                    return
            except ProcessLookupError:
                continue
        self.fail("its threads never had all cores")
