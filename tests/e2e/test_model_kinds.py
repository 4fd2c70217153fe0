"""The same system through every kind of model, and what keeps a model from being used."""
import shutil
import subprocess

from harness import SOURCE, example_model, example_spec
from model_case import FIXTURES, TANK, TANK_SPEC, ModelCase, command, needs


class SameSystem(ModelCase):
    def assert_like_the_library(self, model, as_command=False):
        """The model is copied to a path with spaces, accents and characters that a shell would read."""
        copy = self.dir / "mes modèles $x" / f"l'été {model.name}"
        copy.parent.mkdir()
        shutil.copy(model, copy)
        suites = []
        for chosen in (example_model("tank"), command(copy) if as_command else copy):
            self.gen(chosen, "--set", "cutoff=0.25", "--horizon", "4", "--jobs", "2", budget=12)
            suites.append(self.suite())
        self.assertEqual(suites[0], suites[1])
        self.assertTrue(any(max(test["outputs"]["level"]) > 0.1 for test in suites[0]))

    def test_library(self):
        self.assert_like_the_library(example_model("tank"))

    def test_fmi2(self):
        self.assert_like_the_library(FIXTURES / "tank2.fmu")

    def test_fmi3(self):
        self.assert_like_the_library(FIXTURES / "tank3.fmu")

    def test_python(self):
        self.assert_like_the_library(TANK / "tank.py")

    @needs("octave")
    def test_octave(self):
        self.assert_like_the_library(TANK / "tank.m")

    def test_program(self):
        self.assert_like_the_library(TANK / "tank.sh", as_command=True)


class Unusable(ModelCase):
    def test_a_refusal_leaves_earlier_results_alone(self):
        self.gen(example_model("tank"))
        before = {path: path.read_bytes() for path in (self.dir / "atest-out").rglob("*") if path.is_file()}
        self.assertIn("missing.so: error: cannot read the model", self.refusal("missing.so"))
        self.assertIn("atest_model_v1", self.refusal(FIXTURES / "fmu_library.so"))
        self.assertIn("text.so", self.refusal(self.write("text.so", "no library")))
        self.assertIn("export the model as an FMU", self.refusal(self.write("plant.slx", "")))
        self.assertIn("X.so, X.fmu", self.refusal(self.write("plant.txt", "")))
        self.assertIn("parameters: cutoff", self.refusal(example_model("tank"), "--set", "cutof=1"))
        self.assertIn("outputs: level", self.refusal(example_model("tank"), spec=example_spec("paper")))
        spec = self.write("open.stl", TANK_SPEC.read_text().replace("valve in [0, 1]", "valve"))
        self.assertIn("open.stl:5:13: error: the input 'valve' has no range",
                      self.refusal(example_model("tank"), spec=spec))
        self.assertEqual(before, {path: path.read_bytes() for path in before})


class Binding(ModelCase):
    def test_breach_dialect_takes_directions_from_the_model_and_ranges_from_the_flags(self):
        spec = self.write("breach.stl", "low := alw_[0,10] (level[t] < 0.5)")
        self.gen(example_model("tank"), "--period", "0.5", "--range", "valve=0:1", spec=spec, status=1)
        self.assertEqual(set(self.suite()[0]["inputs"]), {"valve"})
        self.atest("replay", spec, "atest-out/suite.json", "--model", example_model("tank"),
                   "--period", "0.5", "--out", "again", status=1)

    def test_breach_dialect_takes_ranges_from_an_fmu(self):
        spec = self.write("breach.stl", "low := alw_[0,10] (level[t] < 0.5)")
        self.gen(FIXTURES / "tank2.fmu", "--period", "0.5", spec=spec, status=1)
        self.assertLessEqual({mode for test in self.suite() for mode in test["inputs"]["mode"]}, {1, 2, 5})

    def test_parameters_without_inputs(self):
        spec = self.write("cutoff.stl", "period 0.5 s\nhorizon 9 s\nparameter float cutoff in [0, 2]\n"
                                        "output float level\nsafe = always (level < 1.5)")
        self.gen(example_model("tank"), "--set", "valve=1", spec=spec, budget=50, status=1)
        failing = [test for test in self.suite() if test["verdicts"]["safe"] == "fail"]
        self.assertGreater(failing[0]["parameters"]["cutoff"], 1.4)


class Init(ModelCase):
    @needs("c++")
    def test_the_printed_commands_build_and_run_the_cpp_starter(self):
        build, gen = self.atest("init").stdout.split("next:\n")[1].splitlines()
        subprocess.run(build, shell=True, cwd=self.dir, check=True)
        self.atest(*gen.split()[1:], "--budget", "30")

    def test_python_starter(self):
        self.atest("init", "--language", "python", "--out", "new folder")
        self.gen("new folder/tank.py", spec="new folder/tank.stl")
        self.gen("new folder/tank.py", "--set", "cutoff=1.2", spec="new folder/tank.stl", status=1)

    def test_specification_from_a_model(self):
        self.atest("init", "--model", FIXTURES / "tank3.fmu")
        text = (self.dir / "tank3.stl").read_text()
        self.assertIn("input float valve in [0, 1]\n", text)
        self.assertIn("input float `matrix[1,2]` in [2, 3]    // TODO", text)
        self.gen(FIXTURES / "tank3.fmu", spec="tank3.stl")

    def test_nothing_is_overwritten(self):
        mine = self.write("tank.cpp", "mine")
        self.assertIn("tank.cpp: error: the file exists", self.atest("init", status=2).stderr)
        self.assertEqual(mine.read_text(), "mine")
        self.assertFalse((self.dir / "tank.stl").exists())


class ThirdPartySimulator(ModelCase):
    @needs("ngspice")
    def test_the_filter_overshoots_only_at_resonance(self):
        def replay(supply, status):
            test = f'{{"name": "t", "inputs": {{"supply": {supply}, "load": {[0] * 30}}}}}'
            suite = self.write("suite.json", f'{{"format": 1, "period": 0.001, "tests": [{test}]}}')
            self.atest("replay", example_spec("filter"), suite, "--model", model, status=status)

        model = SOURCE / "examples" / "filter" / "filter.py"
        replay([9] + [16] * 29, status=0)
        replay([9, 9, 9, 16, 16, 16] * 5, status=1)
        self.gen(model, spec=example_spec("filter"), budget=10, status=(0, 1))
