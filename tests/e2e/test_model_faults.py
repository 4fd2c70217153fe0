"""Models that crash, hang, print or keep state, and runs that are stopped from outside."""
import os
import signal
import subprocess

from harness import ATEST
from model_case import FIXTURES, QUIRKY, TANK_SPEC, ModelCase, command, eventually

SPEC = """horizon 5 s
input float u in [0, 1]
output float sum
bounded = always (sum <= 100)
rises = always (u > 0.5 implies eventually[0, 2] (sum > 0.5))
"""


class Faults(ModelCase):
    def quirky(self, *settings, status, options=(), budget=40):
        return self.gen(QUIRKY, *(f"--set={setting}" for setting in settings), *options,
                        spec=self.write("sum.stl", SPEC), budget=budget, status=status)

    def assert_finding(self, quirk, kind, budget=40):
        options = ["--set", f"{quirk}=1", "--sim-timeout", "0.3" if kind == "timeout" else "60"]
        self.quirky(status=4, options=options, budget=budget)
        self.assertEqual({fault["kind"] for fault in self.faults()}, {kind})
        for test in self.suite():
            self.assertEqual("fault" in test, max(test["inputs"]["u"]) > 0.9)
            self.assertFalse("fault" in test and "pass" in test["verdicts"].values())
        self.assertLess(len(self.faults()), len(self.suite()), "the sound tests are kept too")
        replay = ["replay", "sum.stl", "atest-out/suite.json", "--model", QUIRKY, "--out", "again"]
        self.atest(*replay, *options, status=4)
        self.atest(*replay, status=0)

    def test_crash(self):
        self.assert_finding("crash", "crash")

    def test_exit(self):
        self.assert_finding("quit", "exit")

    def test_error_status(self):
        self.assert_finding("error", "error")

    def test_nan(self):
        self.assert_finding("not_a_number", "not finite")

    def test_infinity(self):
        self.assert_finding("infinity", "not finite")

    def test_hang(self):
        self.assert_finding("hang", "timeout", budget=12)

    def test_a_model_that_always_fails_ends_the_run_early(self):
        self.quirky("no_create=1", status=4, budget=10000)
        self.assertLess(self.read_json("atest-out/report.json")["simulations"], 100)

    def test_printing_reaches_the_user_only_on_request(self):
        done = self.quirky("chatter=1", status=0)
        self.assertNotIn("stepping with", done.stdout + done.stderr)
        self.assertIn("stepping with", self.quirky("chatter=1", status=0, options=["--verbose"]).stderr)

    def test_global_state_changes_no_result(self):
        self.quirky(status=0)
        expected = self.suite()
        self.assertIn("from one run to the next", self.quirky("global_sum=1", status=0).stderr)
        self.assertEqual(self.suite(), expected)

    def test_tests_that_do_not_reproduce_are_marked(self):
        self.assertIn("not deterministic", self.quirky("noise=1", status=(0, 1)).stderr)
        self.assertIn(False, [test.get("reproducible") for test in self.suite()])

    def test_daemons_end_with_the_run(self):
        self.quirky("daemonize=1", status=0)


class Stopping(ModelCase):
    def start(self, model, *options, spec=TANK_SPEC, once):
        run = subprocess.Popen([ATEST, "gen", spec, "--model", model, *options], cwd=self.dir,
                               env=self.environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                               start_new_session=True)
        self.addCleanup(run.wait)
        self.addCleanup(run.kill)
        self.assertTrue(eventually(lambda: once in self.processes()))
        return run

    def start_hanging_program(self):
        script = self.write("hang.sh", """exec < "$ATEST_REQUESTS" > "$ATEST_REPLIES"
            echo '{"protocol": 1, "inputs": ["valve"], "outputs": ["level"]}'
            read -r request
            trap '' INT TERM HUP
            touch "$TMPDIR/litter"
            setsid sleep 1000 &
            sleep 1000""")
        return self.start(command("sh", script), once="sleep")

    def test_ctrl_c_ends_the_wait_for_a_hung_model_and_is_no_fault(self):
        run = self.start_hanging_program()
        os.killpg(run.pid, signal.SIGINT)
        self.assertEqual(run.wait(timeout=30), 130)
        self.assertEqual(self.leftovers(), [])
        self.assertEqual(self.read_json("atest-out/report.json")["faults"], 0)

    def test_ctrl_c_while_the_model_starts(self):
        run = self.start("exec:sleep 1000", once="sleep")
        os.killpg(run.pid, signal.SIGINT)
        self.assertEqual(run.wait(timeout=30), 130)
        self.assertEqual(self.leftovers(), [])

    def assert_clean_after_kill(self, run):
        os.killpg(run.pid, signal.SIGKILL)
        self.assertTrue(eventually(lambda: not self.leftovers()), self.leftovers())

    def test_no_grandchild_survives_a_kill(self):
        self.assert_clean_after_kill(self.start_hanging_program())

    def test_no_unpacked_fmu_survives_a_kill(self):
        self.assert_clean_after_kill(self.start(FIXTURES / "tank2.fmu", "--jobs", "2", "--horizon", "50000",
                                                once="atest-worker"))
