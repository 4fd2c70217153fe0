"""report.html and the other views."""
import csv
import os
import shutil
import subprocess
import unittest
import xml.etree.ElementTree as xml
from html.parser import HTMLParser

from runs import S1, S2, RunCase

CHROMIUM = shutil.which("chromium")
needs_graphviz = unittest.skipUnless(shutil.which("dot"), "Graphviz is absent")

INPUT = '=1+<img src=x onerror="a()">,\\N'
OUTPUT = "</svg><script>a()</script>&lt;"
REQUIREMENT = '<b>"r"|]]>'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements = []
        self.text = ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def count(self, tag, style):
        return sum(name == tag and style in attributes.get("class", "").split()
                   for name, attributes in self.elements)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]


class Views(RunCase):
    def page(self):
        return Page((self.dir / "atest-out/report.html").read_text())

    def gen_with_markup(self):
        self.write("odd.stl", f"// </pre><script>a()</script>\nhorizon 3\ninput float `{INPUT}` in [0, 9]\n"
                   f"output float `{OUTPUT}`\n`{REQUIREMENT}` = always (`{INPUT}` > 2 -> `{OUTPUT}` < 5)\n")
        self.write("odd.py", f"class Model:\n  inputs = [{INPUT!r}]\n  outputs = [{OUTPUT!r}]\n"
                   "  def reset(self, period, parameters): pass\n"
                   f"  def step(self, inputs): return {{{OUTPUT!r}: inputs[{INPUT!r}]}}\n")
        self.gen("odd.py", "--budget", 30, spec="odd.stl", status=1)

    def assert_markup_is_text(self, page):
        self.assertFalse({"script", "img", "b"} & {tag for tag, _ in page.elements})
        for name in (INPUT, OUTPUT, REQUIREMENT):
            self.assertIn(name, page.text)

    def test_the_page_is_whole_and_loads_nothing(self):
        self.gen(S2, status=1)
        page = self.page()
        self.assertEqual(page.values("src"), [])
        self.assertLessEqual(set(page.values("href")), {"#" + name for name in page.values("id")})
        self.assertEqual(page.count("details", "test"), len(self.suite()["tests"]))
        for tag, style in (("mark", "covered"), ("mark", "fail"), ("rect", "window"), ("path", "level"),
                           ("path", "series-0")):
            self.assertGreater(page.count(tag, style), 0, style)

    @needs_graphviz
    def test_the_automaton_is_drawn(self):
        self.gen(S1)
        self.assertEqual((self.page().count("g", "node"), self.page().count("g", "edge")), (5 + 1, 15 + 1))

    def test_without_graphviz(self):
        self.gen(S1, env={"PATH": str(self.dir)})
        self.assertEqual(self.page().count("g", "node"), 0)
        self.assertGreater(self.page().count("rect", "unreached"), 0)
        self.assertIn("5 locations, 15 transitions", self.page().text)

    def test_report_makes_the_same_views_from_the_json_alone(self):
        self.gen(S2, status=1)
        written = self.files()
        for path in written:
            if path.suffix != ".json":
                path.unlink()
        self.atest("report", "atest-out")
        self.assertEqual(self.files(), written)

    def test_users_text_stays_text(self):
        self.gen_with_markup()
        self.assert_markup_is_text(self.page())
        case = xml.parse(self.dir / "atest-out/junit.xml").find("testsuite/testcase")
        self.assertEqual(case.get("name"), REQUIREMENT)
        self.assertNotRegex((self.dir / "atest-out/summary.md").read_text(), "<(script|img|b)")
        witness = f"atest-out/tests/{self.report()['requirements'][0]['violations'][0]['test']}.csv"
        header = next(csv.reader((self.dir / witness).read_text().splitlines()))
        self.assertEqual(header, ["time", " " + INPUT, OUTPUT])
        self.atest("check", "odd.stl", witness, status=1)

    @unittest.skipUnless(CHROMIUM, "Chromium is absent")
    def test_in_a_browser(self):
        self.gen_with_markup()
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update",
                 f"--user-data-dir={self.dir / 'profile'}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        address = (self.dir / "atest-out/report.html").as_uri()
        shown = subprocess.run([CHROMIUM, *flags, "--dump-dom", address],
                               capture_output=True, text=True, timeout=120, check=True)
        page = Page(shown.stdout)
        self.assert_markup_is_text(page)
        self.assertEqual([tag for tag, _ in page.elements if tag != "tbody"],
                         [tag for tag, _ in self.page().elements])
