"""Help, and bad usage or input: exit status 2, one clear message, and earlier results untouched."""
import re

from harness import SOURCE
from runs import PAPER, S1, RunCase


class Help(RunCase):
    def commands(self):
        listing = self.atest("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        return re.findall(r"^  (\w+)", listing, re.MULTILINE)

    def test_version(self):
        self.assertRegex(self.atest("--version").stdout, r"^atest \d+\.\d+\.\d+\n$")

    def test_every_command_has_examples(self):
        self.assertLessEqual({"gen", "falsify", "replay", "report"}, set(self.commands()))
        for command in self.commands():
            text = self.atest(command, "--help").stdout
            self.assertIn(f"atest {command}", text.split("Examples:")[1])
            self.assertEqual(text, self.atest("help", command).stdout)

    def test_the_manual_names_every_option_of_a_run(self):
        manual = (SOURCE / "docs" / "commands.md").read_text()
        for command in ("gen", "falsify", "replay", "report"):
            for option in re.findall(r"--[a-z-]+", self.atest(command, "--help").stdout):
                self.assertIn(option, manual)

    def test_misspellings_get_a_suggestion(self):
        self.assertIn("'replay'?", self.atest("repaly", status=2).stderr)
        self.assertIn("'--model'?", self.atest("gen", PAPER, "--modle", S1, status=2).stderr)
        self.assertIn("Commands:", self.atest(status=2).stderr)


class BadInput(RunCase):
    def setUp(self):
        super().setUp()
        self.gen(S1, "--budget", 20)
        self.earlier = self.files()

    def refused(self, expected, *arguments):
        done = self.atest(*arguments, status=2)
        self.assertIn(expected, done.stderr)
        self.assertEqual(done.stderr.count("error:"), 1, done.stderr)
        self.assertEqual(done.stdout, "")
        self.assertEqual(self.files(), self.earlier)

    def test_values_of_options(self):
        for option, value, expected in [
                ("--budget", "many", "--budget: expected a whole number"),
                ("--budget", "-1", "--budget"),
                ("--jobs", "0", "from 1 to"),
                ("--strategy", "best", "adaptive, paper, random, pso"),
                ("--criterion", "branch", "location, transition, case, obligation"),
                ("--time-limit", "0", "a positive time"),
                ("--min-coverage", "80", "CRITERION=PERCENT"),
                ("--min-coverage", "location=101", "from 0 to 100"),
                ("--requirement", "nothing", "responds"),
                ("--set", "nothing=1", "nothing"),
                ("--range", "nothing=0:1", "nothing"),
                ("--from", "absent.json", "absent.json"),
                ("--baseline", "absent.json", "absent.json")]:
            with self.subTest(option=option, value=value):
                self.refused(expected, "gen", PAPER, "--model", S1, option, value)

    def test_missing_arguments(self):
        self.refused("--model", "gen", PAPER)
        self.refused("SUITE", "replay", PAPER, "--model", S1)

    def test_specifications_and_models(self):
        self.refused("absent.stl", "gen", "absent.stl", "--model", S1)
        self.refused("absent.so", "gen", PAPER, "--model", "absent.so")
        self.write("other.stl", "input float a in [0, 1]\noutput float speed\nalways (speed < a)\n")
        self.refused("outputs: c, d", "gen", "other.stl", "--model", S1)
        self.write("open.stl", "input float a\noutput float c\nalways (c < a)\n")
        self.refused("has no range", "gen", "open.stl", "--model", S1)

    def test_bad_input_creates_no_folder(self):
        self.refused("absent.so", "gen", PAPER, "--model", "absent.so", "--out", "new")
        self.assertFalse((self.dir / "new").exists())
