"""Obligation coverage and suites, through the binary."""
from harness import AtestCase, example_model, example_spec

RESPONSE = """
input bool request
input int delay in [0, 6]
output bool grant
horizon 30 s
responds = always (request implies eventually[0, 3] grant)
"""

# Grants each request after its delay, but never later than LONGEST.
SERVER = """
class Model:
    inputs = ["request", "delay"]
    outputs = ["grant"]

    def reset(self, period, parameters):
        self.due = []

    def step(self, inputs):
        if inputs["request"]:
            self.due.append(min(inputs["delay"], LONGEST))
        grant = 0 in self.due
        self.due = [] if grant else [left - 1 for left in self.due]
        return {"grant": grant}
"""


class CoverageTest(AtestCase):
    def serve(self, longest, *options, status):
        self.write("server.stl", RESPONSE)
        self.write("server.py", f"LONGEST = {longest}\n{SERVER}")
        self.atest("gen", "server.stl", "--model", "server.py", "--budget", 200, *options, status=status)
        return self.read_json("atest-out/report.json")["requirements"][0]

    def test_a_correct_system_can_meet_every_obligation_that_counts(self):
        requirement = self.serve(3, "--min-coverage", "obligation=100", status=0)
        self.assertEqual(requirement["coverage"]["obligation"]["covered"], 4)
        self.assertEqual(requirement["coverage"]["obligation"]["violating"], 1)

    def test_a_system_that_is_never_late_leaves_the_last_sample_uncovered(self):
        requirement = self.serve(2, "--min-coverage", "obligation=100", status=3)
        last = next(goal for goal in requirement["goals"] if goal["id"] == "last.1")
        self.assertEqual(last["status"], "not reached")
        self.assertIn("blocked_by", last["closest"])

    def test_a_late_grant_is_shrunk_to_the_samples_that_show_it(self):
        requirement = self.serve(6, status=1)
        self.assertEqual(len(requirement["violations"]), 1)
        witness = self.read_json("atest-out/suite.json")["tests"][0]
        self.assertEqual(witness["verdicts"]["responds"], "fail")
        self.assertLessEqual(len(witness["inputs"]["request"]), 5)

    def test_a_replay_has_the_coverage_of_the_report(self):
        spec, model = example_spec("elevator"), example_model("elevator")
        self.atest("gen", spec, "--model", model, "--budget", 100, "--out", "made", status=(0, 1))
        self.atest("replay", spec, "made/suite.json", "--model", model, "--out", "again", status=(0, 1))
        made, again = (self.read_json(f"{out}/report.json")["requirements"] for out in ("made", "again"))
        self.assertEqual([r["coverage"] for r in made], [r["coverage"] for r in again])
        self.assertEqual([r["verdict"] for r in made], [r["verdict"] for r in again])
