"""`atest sweep`, and `atest merge` on its shards."""
import csv
import json
import os
import shutil
import signal
import statistics
import subprocess
import time
import unittest

from harness import ATEST, SOURCE, AtestCase, example_model, example_spec

S2 = [example_spec("paper"), "--model", example_model("paper", "s2")]
GRID = ["--strategies", "random,pso", "--budgets", "2,20", "--seeds", "3"]

SLOW_MODEL = """
import time
class Model:
    inputs, outputs = ["a", "b"], ["c", "d"]
    def reset(self, period, parameters):
        time.sleep(0.01)
    def step(self, inputs):
        return {"c": inputs["a"], "d": inputs["a"] + inputs["b"] + 2}
"""


def without_timings(value):
    if isinstance(value, dict):
        return {key: without_timings(item) for key, item in value.items() if not key.startswith("seconds")}
    return [without_timings(item) for item in value] if isinstance(value, list) else value


class SweepCase(AtestCase):
    def read_csv(self, name):
        with open(self.dir / name, newline="") as file:
            return list(csv.DictReader(file))

    def results(self, folder):
        return without_timings([self.read_json(f"{folder}/sweep.json"), self.read_csv(f"{folder}/sweep.csv"),
                                self.read_csv(f"{folder}/runs.csv")])


class Sweep(SweepCase):
    def test_a_run_is_what_gen_gives(self):
        self.atest("sweep", *S2, "--strategy", "pso", "--budget", 9, "--seed", 4, "--swarm-size", 3)
        self.atest("gen", *S2, "--strategy", "pso", "--budget", 9, "--seed", 4, "--swarm-size", 3,
                   "--shrink-budget", 0, status=(0, 1))
        [run] = self.read_json("atest-out/sweep.json")["runs"]
        report = self.read_json("atest-out/report.json")
        self.assertEqual((run["simulations"], run["steps"]), (report["simulations"], report["steps"]))
        [ours], [theirs] = run["requirements"], report["requirements"]
        self.assertEqual(ours["first_violation"], theirs["first_violation"])
        for criterion, count in theirs["coverage"].items():
            self.assertEqual(ours["coverage"][criterion], {key: count[key] for key in ("covered", "total")})

    def test_the_summary_has_the_medians_and_quartiles_of_the_runs(self):
        self.atest("sweep", *S2, *GRID)
        runs, groups = self.read_csv("atest-out/runs.csv"), self.read_csv("atest-out/sweep.csv")
        self.assertEqual((len(runs), len(groups)), (12, 4))
        for group in groups:
            covered = [int(run["transition"]) for run in runs
                       if (run["strategy"], run["budget"]) == (group["strategy"], group["budget"])]
            self.assertEqual([float(group[f"transition_{name}"]) for name in ("q1", "median", "q3")],
                             statistics.quantiles(covered, method="inclusive"))
        self.assertIn("Coverage of 15 transitions", (self.dir / "atest-out/sweep.html").read_text())

    def test_jobs_do_not_change_the_results(self):
        self.atest("sweep", *S2, *GRID, "--out", "one")
        self.atest("sweep", *S2, *GRID, "--out", "three", "--jobs", 3)
        self.assertEqual(self.results("one"), self.results("three"))

    def test_falsification_takes_each_requirement_in_turn(self):
        spec = self.write("two.stl", "input float a in [0, 1]\ninput float b in [0, 1]\noutput float c\n"
                                     "`<b>,x` = always (c < 0)\nsafe = always (c < 9)\n")
        done = self.atest("sweep", spec, *S2[1:], "--falsify", "--strategy", "random", "--budget", 16,
                          "--seeds", 2)
        self.assertEqual([(group["requirement"], group["violations"], group["to_violation_mean"])
                          for group in self.read_csv("atest-out/sweep.csv")],
                         [("<b>,x", "2", "1"), ("safe", "0", "16")])
        self.assertRegex(done.stdout, r"random +16 +1/2 +4\n")
        self.assertNotIn("<b>", (self.dir / "atest-out/sweep.html").read_text())

    def test_a_larger_grid_reuses_the_finished_runs(self):
        self.atest("sweep", *S2, "--strategy", "random", "--budget", 5, "--seeds", 2)
        before = self.read_json("atest-out/sweep.json")["runs"]
        done = self.atest("sweep", *S2, "--strategy", "random", "--budget", 5, "--seed", "1-2,7")
        self.assertIn("2 of 3 runs", done.stderr)
        after = self.read_json("atest-out/sweep.json")["runs"]
        self.assertEqual((after[:2], after[2]["seed"]), (before, 7))

    def test_runs_of_another_model_or_range_and_damaged_runs_are_not_reused(self):
        options = [example_spec("paper"), "--model", "model.so", "--strategy", "random", "--seeds", 1]
        shutil.copy(example_model("paper", "s2"), self.dir / "model.so")
        self.atest("sweep", *options)
        [stored] = self.dir.glob("atest-out/runs/*/*.json")
        stored.write_text("{")
        self.assertIn("damaged", self.atest("sweep", *options).stderr)
        self.assertIn("not used", self.atest("sweep", *options, "--range", "a=0:1").stderr)
        shutil.copy(example_model("paper", "s1"), self.dir / "model.so")
        self.assertIn("not used", self.atest("sweep", *options).stderr)
        self.assertEqual(self.read_csv("atest-out/runs.csv")[0]["verdict"], "pass")

    def test_it_resumes_after_an_interrupt_and_after_a_kill(self):
        options = [example_spec("paper"), "--model", self.write("slow.py", SLOW_MODEL),
                   "--strategy", "random", "--budget", "10", "--seeds", "6"]
        for finished, stop, status in ((1, signal.SIGTERM, 130), (3, signal.SIGKILL, -signal.SIGKILL)):
            with subprocess.Popen([ATEST, "sweep", *options], cwd=self.dir, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL) as process:
                while process.poll() is None and len(list(self.dir.glob("*/runs/*/[!.]*"))) < finished:
                    time.sleep(0.005)
                process.send_signal(stop)
            self.assertEqual(process.returncode, status)
            self.assertLess(len(self.read_json("atest-out/sweep.json")["runs"]), 6)
        self.assertIn("resuming", self.atest("sweep", *options).stderr)
        self.atest("sweep", *options, "--out", "fresh", "--jobs", 3)
        self.assertEqual(self.results("atest-out"), self.results("fresh"))

    def test_a_failing_model_gives_status_4(self):
        model = self.write("broken.py", SLOW_MODEL.replace('inputs["a"], "d"', '1 / (inputs["a"] < 5), "d"'))
        self.atest("sweep", example_spec("paper"), "--model", model, "--strategy", "random", "--budget", 10,
                   "--seeds", 1, status=4)
        self.assertGreater(int(self.read_csv("atest-out/runs.csv")[0]["faults"]), 0)

    def test_bad_input_gets_one_message_and_writes_nothing(self):
        for options, cause in [(["--shard", "0/2"], "--shard"), (["--shard", "3/2"], "--shard"),
                               (["--shard", "2"], "K/N"), (["--budgets", "10,,20"], "--budget"),
                               (["--strategies", "random,best"], "best"), (["--seed", "5-2"], "--seed"),
                               (["--seeds", "99999999999"], "at most"), (["--requirement", "nope"], "nope"),
                               (["--seeds", "1000000", "--budgets", "1,2"], "limit"),
                               (["--model", "absent.so", "--jobs", 4], "absent.so")]:
            with self.subTest(options):
                message = self.atest("sweep", *S2, *options, status=2).stderr
                self.assertIn(cause, message)
                self.assertEqual(message.count("error:"), 1)
                self.assertEqual(list(self.dir.iterdir()), [])


class Shards(SweepCase):
    def shards(self, *shards, out="parts", options=()):
        for shard in shards:
            self.atest("sweep", *S2, *GRID, *options, "--shard", shard, "--out", out)

    def refusal(self, *inputs):
        message = self.atest("merge", *inputs, status=2).stderr
        self.assertFalse((self.dir / "atest-out").exists())
        return message

    def test_merged_shards_equal_the_whole_sweep(self):
        self.atest("sweep", *S2, *GRID, "--out", "whole")
        self.shards("5/5", "1/5", "2/5")
        self.shards("3/5", "4/5", out="elsewhere")
        self.atest("merge", "elsewhere", "parts", "--out", "merged")
        self.assertEqual(self.results("merged"), self.results("whole"))

    def test_a_shard_may_have_no_runs(self):
        for shard in ("1/2", "2/2"):
            self.atest("sweep", *S2, "--strategy", "random", "--seeds", 1, "--shard", shard)
        self.atest("merge", "atest-out")
        self.assertEqual(len(self.read_csv("atest-out/runs.csv")), 1)

    def test_missing_unfinished_and_repeated_shards(self):
        self.shards("1/3", "3/3")
        self.assertIn("shard 2/3 is missing", self.refusal("parts"))
        self.assertIn("shard 1/3 is repeated", self.refusal("parts", "parts/shard-1-of-3.json"))

        shard = self.read_json("parts/shard-3-of-3.json")
        self.write("parts/shard-3-of-3.json", json.dumps({**shard, "runs": shard["runs"][:1] * 2}))
        self.assertIn("is repeated", self.refusal("parts"))
        self.write("parts/shard-3-of-3.json", json.dumps({**shard, "runs": shard["runs"][:1]}))
        self.assertIn("shard 3/3 is unfinished (1 of 4 runs)", self.refusal("parts"))
        self.assertIn("5 of 12 runs", self.atest("merge", "parts", "--partial").stdout)

    def test_mismatched_shards(self):
        self.shards("1/20")
        for cause, shard, options in [("number of shards", "2/30", []), ("grid", "2/20", ["--budget", 3]),
                                      ("choice of options", "2/20", ["--horizon", 7]),
                                      ("model", "2/20", ["--model", example_model("paper", "s1")])]:
            self.shards(shard, out=cause, options=options)
            self.assertIn(f"a different {cause}", self.refusal("parts", cause))

    @unittest.skipUnless(shutil.which("parallel"), "GNU parallel is absent")
    def test_the_gnu_parallel_example(self):
        spec = shutil.copy(example_spec("paper"), self.dir / "it's {a} $spec {}.stl")
        path = f"{ATEST.parent}{os.pathsep}{os.environ['PATH']}"
        subprocess.run([SOURCE / "examples/cluster/parallel.sh", "3", "in parts", spec, *S2[1:], *GRID],
                       cwd=self.dir, env={**os.environ, "PATH": path, "HOME": str(self.dir)}, check=True,
                       stdout=subprocess.DEVNULL)
        self.atest("sweep", spec, *S2[1:], *GRID, "--out", "whole")
        self.assertEqual(self.results("in parts"), self.results("whole"))
