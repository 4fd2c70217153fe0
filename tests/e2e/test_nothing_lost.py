"""Interrupts, kills and full disks."""
import random
import resource
import signal
import subprocess
import time
import xml.etree.ElementTree as xml

from harness import ATEST, example_model, example_spec
from runs import S1, S2, RunCase

ENDLESS = ("--strategy", "random", "--budget", 10**9)


class NothingLost(RunCase):
    def start(self, spec, model, *options):
        process = subprocess.Popen([ATEST, "gen", spec, "--model", model, "-q", *map(str, options)],
                                   cwd=self.dir, stderr=subprocess.DEVNULL)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, name, process):
        while not (self.dir / name).exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)

    def test_an_interrupt_writes_everything(self):
        spec, model = self.gain()
        for stop in (signal.SIGINT, signal.SIGTERM):
            process = self.start(spec, model, *ENDLESS, "--out", stop.name)
            self.wait_for(f"{stop.name}/summary.md", process)
            process.send_signal(stop)
            self.assertEqual(process.wait(), 130)
            self.assertEqual(self.report(stop.name)["stop_reason"], "interrupted")
            self.assertEqual(len(list((self.dir / stop.name / "tests").iterdir())),
                             len(self.suite(stop.name)["tests"]))

    def test_an_interrupt_before_any_result_keeps_the_earlier_ones(self):
        spec, model = self.gain()
        self.gen(model, "--budget", 20, spec=spec)
        earlier = self.files()
        _, stuck = self.gain(before="open('started', 'w').close(); time.sleep(100)", name="stuck.py")
        process = self.start(spec, stuck, "--from", "atest-out")
        self.wait_for("started", process)
        process.terminate()
        self.assertEqual(process.wait(), 130)
        self.assertEqual(self.files(), earlier)

    def test_an_interrupt_before_any_result_still_writes_a_first_report(self):
        spec, stuck = self.gain(before="open('started', 'w').close(); time.sleep(100)")
        process = self.start(spec, stuck)
        self.wait_for("started", process)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertEqual(self.report()["requirements"][0]["verdict"], "inconclusive")

    def test_from_picks_up_after_a_kill(self):
        spec, model = self.gain()
        process = self.start(spec, model, *ENDLESS)
        self.wait_for("atest-out/summary.md", process)
        process.kill()
        process.wait()
        self.assertIsNone(self.report()["stop_reason"])
        saved = self.coverage()
        self.atest("report")
        self.assertTrue((self.dir / "atest-out/tests/t001.csv").exists())
        self.gen(model, "--from", "atest-out/suite.json", "--budget", 0, spec=spec)
        self.assertEqual(self.coverage(), saved)

    def test_kills_at_random_moments_leave_readable_files(self):
        spec, model = example_spec("elevator"), example_model("elevator")
        options = ("--strategy", "random", "--budget", 100)
        began = time.monotonic()
        self.gen(model, *options, spec=spec, status=(0, 1))
        duration = min(time.monotonic() - began, 1)
        moments = random.Random(1)
        for seed in range(20):
            process = self.start(spec, model, *options, "--seed", seed)
            time.sleep(duration * moments.uniform(0.5, 1.1))
            process.kill()
            process.wait()
            self.assertTrue(self.suite()["tests"] and self.report()["requirements"])
            xml.parse(self.dir / "atest-out/junit.xml")
            self.assertTrue((self.dir / "atest-out/report.html").read_text().endswith("</html>\n"))
        self.gen(model, *options, spec=spec, status=(0, 1))
        self.assertEqual([path for path in self.files() if path.name.startswith(".")], [])

    def test_an_unwritable_folder_is_noticed_before_the_first_simulation(self):
        spec, model = self.gain(before="open('simulated', 'w').close()")
        self.write("file", "")
        (self.dir / "taken/report.json").mkdir(parents=True)
        self.write("blocked/tests", "")
        for folder in ("file", "file/below", "taken", "blocked"):
            self.assertIn("cannot write", self.gen(model, "--out", folder, spec=spec, status=2).stderr)
        self.assertFalse((self.dir / "simulated").exists())

    def test_a_full_disk_leaves_earlier_results_whole(self):
        self.gen(S1, "--budget", 20)
        earlier = self.files()

        def room_for_the_suite_alone():
            resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

        done = self.gen(S2, "--strategy", "random", "--budget", 20, status=2,
                        preexec_fn=room_for_the_suite_alone)
        self.assertIn("cannot write", done.stderr)
        self.assertEqual(self.files(), earlier)
