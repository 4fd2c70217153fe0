"""What the tests of the kinds of model share."""
import os
import shlex
import shutil
import time
import unittest
from pathlib import Path

from harness import BUILD, SOURCE, AtestCase, example_spec

TANK = SOURCE / "examples" / "tank"
TANK_SPEC = example_spec("tank")
FIXTURES = BUILD / "tests" / "model"
QUIRKY = FIXTURES / "quirky.so"


def needs(program):
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


def command(*words):
    return "exec:" + shlex.join(map(str, words))


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


class ModelCase(AtestCase):
    """Runs get a temporary folder of their own, which also marks their processes. Nothing may be left."""

    def setUp(self):
        super().setUp()
        self.temporary = self.dir / "temporary files é"
        self.temporary.mkdir()
        self.environment = {**os.environ, "TMPDIR": str(self.temporary), "RUN_MARK": str(self.dir)}

    def atest(self, *arguments, **options):
        done = super().atest(*arguments, env=self.environment, errors="replace", **options)
        self.assertEqual(self.leftovers(), [])
        return done

    def processes(self):
        mark = os.fsencode(f"RUN_MARK={self.dir}\0")
        found = []
        for folder in Path("/proc").glob("[0-9]*"):
            try:
                if mark in (folder / "environ").read_bytes():
                    found.append((folder / "comm").read_text().strip())
            except OSError:
                pass
        return found

    def leftovers(self):
        return self.processes() + os.listdir(self.temporary)

    def gen(self, model, *options, spec=TANK_SPEC, budget=20, status=0):
        return self.atest("gen", spec, "--model", model, "--budget", budget, *options, status=status)

    def refusal(self, model, *options, spec=TANK_SPEC):
        done = self.gen(model, *options, spec=spec, status=2)
        self.assertEqual(done.stderr.count("error:"), 1, done.stderr)
        return done.stderr

    def suite(self):
        return self.read_json("atest-out/suite.json")["tests"]

    def faults(self):
        return [test["fault"] for test in self.suite() if "fault" in test]
