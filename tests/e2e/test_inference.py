"""The tightened requirement that `gen` reports."""
from harness import AtestCase, example_model, example_spec


class InferenceTest(AtestCase):
    def test_s1_responds_at_once(self):
        spec = example_spec("paper")
        self.atest("gen", spec, "--model", example_model("paper", "s1"), "--strategy", "random",
                   "--budget", 200)
        formula = self.read_json("atest-out/report.json")["requirements"][0]["tightened"]["formula"]
        self.assertNotIn("eventually", formula)

        tightened = self.write("tightened.stl", f"{spec.read_text()}\ntight = {formula}\n")
        recorded = self.atest("check", tightened, "atest-out/tests/t001.csv", "--requirement", "tight")
        self.assertRegex(recorded.stdout, r"tight +pass")
        late = self.write("late.csv", "a,b,c,d\n5,0,0,0\n0,0,5,0\n")
        self.atest("check", spec, late, status=0)
        self.atest("check", tightened, late, status=1)
