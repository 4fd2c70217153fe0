"""Each benchmark plant can violate its requirement: NAME.json beside it holds an input that does."""
import json
import math
import re

from harness import BUILD, SOURCE, AtestCase
from library_model import pieces, simulate


def as_setting(description):
    """A constant, or pieces [time, value] that may repeat with a cycle."""
    if not isinstance(description, dict):
        return description
    signal = pieces(*description["pieces"])
    return lambda time: signal(time % description.get("cycle", math.inf))


class PlantedFaults(AtestCase):
    def verdict(self, spec, settings):
        period, horizon = (float(re.search(rf"^{word} (\S+) s", spec.read_text(), re.MULTILINE)[1])
                           for word in ("period", "horizon"))
        trace = simulate(BUILD / "tests/bench/plants" / f"{spec.stem}.so", period, horizon, **settings)
        for name in settings.keys() - trace.keys():
            trace[name] = [settings[name]] * (round(horizon / period) + 1)
        done = self.atest("check", spec, self.write("trace.csv", trace.as_csv()), "--json", status=(0, 1))
        return json.loads(done.stdout)["requirements"][0]["verdict"]

    def test_the_known_input_violates_and_its_first_value_held_does_not(self):
        specs = sorted((SOURCE / "tests/bench/plants").glob("*/*.stl"))
        self.assertTrue(specs)
        for spec in specs:
            with self.subTest(spec.stem):
                known = json.loads(spec.with_suffix(".json").read_text())
                settings = {name: as_setting(description) for name, description in known.items()}
                self.assertEqual(self.verdict(spec, settings), "fail")
                held = {name: value(0) if callable(value) else value for name, value in settings.items()}
                self.assertEqual(self.verdict(spec, held), "pass")
