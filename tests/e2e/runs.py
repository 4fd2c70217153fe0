"""Small systems for the tests of gen, replay and report."""
from harness import AtestCase, example_model, example_spec

PAPER = example_spec("paper")
S1 = example_model("paper", "s1")
S2 = example_model("paper", "s2")

GAIN_SPEC = """\
horizon 5
input float u in [0, 10]
output float y
bounded = always (y <= 15)
follows = always (u >= 5 implies eventually[0, 2] (y >= 4))
"""


def gain_model(expression="u", before=""):
    """Python source of a model with y = expression; `before` is a statement that runs in each step."""
    return f"""\
import os, time
class Model:
    inputs = ["u"]
    outputs = ["y"]
    def reset(self, period, parameters):
        pass
    def step(self, inputs):
        u = inputs["u"]
        {before}
        return {{"y": {expression}}}
"""


class RunCase(AtestCase):
    def gen(self, model, *options, spec=PAPER, status=0, **process):
        return self.atest("gen", spec, "--model", model, *options, status=status, **process)

    def gain(self, expression="u", before="", name="gain.py"):
        """Writes the gain system, and returns the paths of its specification and its model."""
        return self.write("gain.stl", GAIN_SPEC), self.write(name, gain_model(expression, before))

    def report(self, folder="atest-out"):
        return self.read_json(f"{folder}/report.json")

    def suite(self, folder="atest-out"):
        return self.read_json(f"{folder}/suite.json")

    def coverage(self, folder="atest-out"):
        return {one["name"]: one["coverage"] for one in self.report(folder)["requirements"]}

    def files(self, folder="atest-out"):
        """The content of every file in a folder, hidden ones too."""
        return {path: path.read_bytes() for path in (self.dir / folder).rglob("*") if path.is_file()}
