"""Models whose code is instrumented with -fsanitize-coverage."""
import os
import shutil
import subprocess
import unittest
from statistics import median

from harness import BUILD, SOURCE, AtestCase
from ode_fmu import ODE, OdeCase

SAFE = SOURCE / "tests/model/fixtures/safe.c"
PLANTS = SOURCE / "tests/bench/plants/opaque_tuning"
FLAG = "-fsanitize-coverage=trace-pc,trace-cmp"
SIGNALS = """horizon 40 s
input int {0}code in [0, 65535]
input float {0}push in [0, 1]
output bool {0}open
output float {0}level
"""
SHUT = SIGNALS + "shut = always (not {0}open)"
LOW = SIGNALS.format("") + "low = always (level <= 2)\nrests = always (push < 0.1 implies level <= 0.9)"


def line_of(mark):
    return next(number for number, line in enumerate(SAFE.read_text().splitlines(), 1)
                if line.endswith(f"{mark} */"))


class CodeCase(AtestCase):
    def build(self, *flags, compiler="cc", source=SAFE, name="model.so"):
        subprocess.run([compiler, "-shared", "-fPIC", f"-I{SOURCE / 'include'}", *flags, source, "-o", name],
                       cwd=self.dir, check=True)
        return name

    def run_on(self, command, spec, model, *options, **checks):
        done = self.atest(command, self.write("x.stl", spec), "--model", model, "--out", "out", *options,
                          **checks)
        return self.read_json("out/report.json"), done


class Search(CodeCase):
    def test_codes_fall_only_with_instrumentation(self):
        report, _ = self.run_on("falsify", SHUT.format(""), self.build("-O2"), "--budget", 500)
        self.assertNotIn("code", report)
        self.run_on("falsify", SHUT.format(""), BUILD / "tests/model/safe.so", "--budget", 500, status=1)
        self.atest("replay", "x.stl", "out/suite.json", "--model", "model.so", "--out", "plain", status=1)

    @unittest.skipUnless(shutil.which("clang"), "clang is not installed")
    def test_the_forms_of_clang(self):
        for flag in (FLAG, "-fsanitize-coverage=trace-pc-guard,trace-cmp", "-fsanitize=fuzzer-no-link"):
            with self.subTest(flag):
                model = self.build("-O1", "-g", flag, compiler="clang")
                report, _ = self.run_on("falsify", SHUT.format(""), model, "--budget", 500, status=1)
                self.assertEqual(report["code"]["branches"] is None, "fuzzer" in flag)

    def test_a_count_bands_a_register_and_a_table_of_codes(self):
        for plant in ("starter", "resonance", "centrifuge", "sniffer", "solar_inverter", "pasteuriser"):
            with self.subTest(plant):
                model = self.build("-O2", FLAG, compiler="c++", source=PLANTS / f"{plant}.cpp")
                self.run_on("falsify", (PLANTS / f"{plant}.stl").read_text(), model, "--budget", 5000,
                            "--shrink-budget", 0, status=1)

    def test_workers_and_snapshots_change_nothing(self):
        model, suites = self.build("-O2", FLAG), []
        for options in ([], [], ["--no-snapshots"]):
            report, _ = self.run_on("gen", LOW, model, "--budget", 200, "--jobs", 2, *options)
            suites.append(((self.dir / "out/suite.json").read_text(), report["steps"]))
        self.assertEqual({text for text, _ in suites}, {suites[0][0]})
        self.assertLess(suites[0][1], suites[2][1])

    def test_a_part_of_a_system(self):
        self.build("-O2", "-g", FLAG)
        self.build("-O2", name="plain.so")
        system = self.write("x.system", 'model a = "plain.so"\nmodel b = "model.so"\nmodel c = "model.so"\n'
                                        "set a.code = 0\nset a.push = 0\nset b.code = 0\nset b.push = 0")
        report, _ = self.run_on("falsify", SHUT.format("c."), system, "--budget", 1000, status=1)
        self.assertIn(line_of("dead"), report["code"]["unreached_lines"][str(SAFE)])


class StaticVariables(CodeCase):
    """Few inputs change them, so the self-check sees nothing."""

    def recording(self, name, hits):
        rows = (f"{time},{0x2BAD if 2 <= time < 2 + hits else 0},0\n" for time in range(9))
        return self.write(name, "time,code,push\n" + "".join(rows))

    def assert_the_core_fails(self):
        self.atest("replay", "x.stl", "out/core.json", "--model", "model.so", "--out", "again", status=1)

    def test_a_latch_does_not_shrink_its_cause_away(self):
        model = self.build("-O2", "-DHITS_TO_OPEN=1")
        recording = self.recording("a.csv", 1)
        _, done = self.run_on("falsify", SHUT.format(""), model, "--from", recording, status=1)
        self.assertIn("--fresh-process", done.stdout)
        self.assert_the_core_fails()

    def test_with_fresh_processes_nothing_carries_over(self):
        model = self.build("-O2", "-DHITS_TO_OPEN=1", FLAG)
        _, done = self.run_on("falsify", SHUT.format(""), model, "--fresh-process", status=1)
        self.assertNotIn("repeat", done.stdout + done.stderr)
        witness = self.read_json("out/core.json")["tests"][0]
        self.assertEqual(witness["inputs"]["code"], [0x2BAD])
        self.assert_the_core_fails()

    def test_a_replay_says_if_a_test_fails_only_after_others(self):
        model = self.build("-O2", "-DHITS_TO_OPEN=3")
        tests = [self.recording(f"{number}.csv", hits) for number, hits in enumerate((0, 2, 1, 0))]
        replay = ("replay", self.write("x.stl", SHUT.format("")), *tests, "--model", model)
        self.assertIn("a replay may pass", self.atest(*replay, status=1).stdout)
        self.atest(*replay, "--fresh-process")


class Report(CodeCase):
    def test_the_core_reaches_all_but_the_dead_line(self):
        for level in ("-O0", "-O2"):
            model = self.build(level, "-g", "-DLAZY", FLAG)
            report, done = self.run_on("gen", LOW, model, "--budget", 400)
            code = report["code"]
            self.assertEqual(code["unreached_lines"], {str(SAFE): [line_of("dead")]})
            self.assertLess(code["branches_reached"], code["branches"])
            self.assertLessEqual(len(report["core"]), 6)
            for view in (done.stdout, self.atest("report", "out").stdout,
                         *((self.dir / "out" / name).read_text() for name in ("report.html", "summary.md"))):
                self.assertIn(f"{code['branches_reached']} of {code['branches']} branches", view)
                self.assertIn("no certified structural coverage", view)
                self.assertIn(f"line {line_of('dead')}", view)

            self.atest("replay", "x.stl", "out/core.json", "--model", model, "--out", "again")
            self.assertEqual(self.read_json("again/report.json")["code"], code)

    def test_dead_lines_are_named_in_their_own_file(self):
        self.write("first.h", "static int limited(int code) {\n    if (code > 70000)\n        return 70000;\n"
                              "    return code;\n}\n"
                              "static void note(int code, int* large) {\n    if (code < 70000)\n"
                              "        return;\n    *large = 1;\n}\n")
        text = SAFE.read_text().replace("(int)inputs[0];", "limited(inputs[0]); note(code, &safe->stage);")
        source = self.write("main.c", f'#include "first.h"\n{text}')
        builds = [("cc", "-gdwarf-4", FLAG), ("cc", "-gdwarf-5", FLAG)]
        if shutil.which("clang"):
            builds.append(("clang", "-g", "-fsanitize-coverage=trace-pc-guard,trace-cmp"))
        for compiler, *flags in builds:
            with self.subTest(flags):
                model = self.build(*flags, compiler=compiler, source=source)
                report, _ = self.run_on("gen", LOW, model, "--budget", 400)
                self.assertEqual(report["code"]["unreached_lines"],
                                 {"first.h": [3, 9], "main.c": [line_of("dead") + 1]})

    def distance_from_the_threshold(self, model, seed):
        """Of the core's nearest samples, on the side where it is larger."""
        self.run_on("gen", LOW, model, "--budget", 400, "--seed", seed)
        gaps = []
        for test in self.read_json("out/core.json")["tests"]:
            before = [0, *test["outputs"]["level"]]
            gaps += [(level + push) / 2 - 0.7 for level, push in zip(before, test["inputs"]["push"])]
        return max(min(gap for gap in gaps if gap > 0), min(-gap for gap in gaps if gap < 0))

    def test_the_core_tests_a_threshold_that_no_requirement_names(self):
        instrumented, plain = (median(self.distance_from_the_threshold(model, seed) for seed in range(1, 8))
                               for model in (self.build("-O2", FLAG), self.build("-O2", name="plain.so")))
        self.assertLess(instrumented, 0.002)
        self.assertGreater(plain, 0.002)

    def test_a_crash_keeps_its_branches(self):
        report, _ = self.run_on("gen", LOW, self.build("-O0", "-g", "-DCRASHES", FLAG), "--budget", 300,
                                status=4)
        self.assertEqual(report["code"]["unreached_lines"], {str(SAFE): [line_of("dead")]})
        name = next(test["name"] for test in report["tests"] if test["fault"])
        self.assertIn(name, report["core"])

    def test_without_debug_information_or_tools(self):
        model = self.build("-O2", "-s", FLAG)
        report, done = self.run_on("gen", LOW, model, "--budget", 5)
        self.assertGreater(report["code"]["branches"], report["code"]["branches_reached"])
        self.assertIn("Build with -g", done.stdout)
        report, done = self.run_on("gen", LOW, model, "--budget", 5, env={**os.environ, "PATH": "/none"})
        self.assertIsNone(report["code"]["branches"])
        self.assertIn("cannot run 'objdump'", done.stdout)

    def test_the_option_is_for_fmus(self):
        _, done = self.run_on("gen", LOW, self.build("-O2"), "--budget", 5, "--instrument")
        self.assertIn("--instrument found no FMU with sources", done.stderr)


class Fmus(OdeCase):
    def test_sources_are_compiled_with_instrumentation(self):
        self.ode(2, interfaces="CoSimulation",
                 files={"sources/ode.c": ODE, "binaries/linux64/ode.so": "no library"})
        spec = self.write("x.stl", "period 0.1 s\nhorizon 1 s\ninput float u in [0, 1]\noutput float x\n"
                                   "always (x < 5)")
        for first in (True, False):
            done = self.atest("gen", spec, "--model", "ode.fmu", "--instrument", "--budget", 10)
            self.assertEqual("the FMU is to be instrumented; compiling" in done.stderr, first)
            code = self.read_json("atest-out/report.json")["code"]
            self.assertGreater(code["branches_reached"], 0)
            self.assertEqual(list(code["unreached_lines"]), ["ode.fmu/sources/ode.c"])
