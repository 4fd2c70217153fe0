"""`atest merge` on suites."""
import json

from harness import AtestCase, example_model, example_spec

S2 = ["--model", example_model("paper", "s2")]


class MergeSuites(AtestCase):
    def generate(self, out, *options):
        self.atest("gen", example_spec("paper"), *S2, "--strategy", "random", "--budget", 3, "--out", out,
                   *options, status=(0, 1))
        return self.read_json(f"{out}/suite.json")

    def covered(self, folder):
        [requirement] = self.read_json(f"{folder}/report.json")["requirements"]
        goals = requirement["goals"]
        return {(goal["criterion"], goal["id"]) for goal in goals if goal["status"] == "covered"}

    def test_the_merged_suite_covers_what_its_parts_do(self):
        self.generate("low", "--range", "b=-10:0")
        self.generate("high", "--range", "b=1:10")
        self.atest("merge", "low", "high/suite.json", "--out", "both")
        self.atest("replay", example_spec("paper"), "both/suite.json", *S2, "--out", "again", status=(0, 1))
        self.assertNotEqual(self.covered("low"), self.covered("high"))
        self.assertEqual(self.covered("again"), self.covered("low") | self.covered("high"))

    def test_repeated_tests_are_left_out(self):
        suite = self.generate("one")
        done = self.atest("merge", "one", "one")
        self.assertIn("repeated test", done.stdout)
        self.assertEqual(self.read_json("atest-out/suite.json"), suite)

    def test_a_repeated_test_with_other_outputs_gets_a_warning(self):
        suite = self.generate("one")
        suite["tests"][0]["outputs"]["c"][0] += 1
        done = self.atest("merge", "one", self.write("two.json", json.dumps(suite)))
        self.assertIn("other results", done.stderr)

    def test_what_does_not_match_is_refused(self):
        suite = self.generate("one")
        self.atest("sweep", example_spec("paper"), *S2, "--strategy", "random", "--seeds", 1, "--out", "s")
        for cause, other in [("period", {**suite, "period": 2}),
                             ("--set", {**suite, "settings": {"gain": 2}}),
                             ("inputs", {**suite, "tests": [{"inputs": {"x": [1]}}]}),
                             ("not a suite", self.read_json("one/report.json")),
                             ("not a suite", self.read_json("s/sweep.json"))]:
            done = self.atest("merge", "one", self.write("other.json", json.dumps(other)), status=2)
            self.assertIn(cause, done.stderr)
        self.assertIn("absent.json", self.atest("merge", "absent.json", status=2).stderr)
        self.assertFalse((self.dir / "atest-out").exists())
