"""The installed program and the .deb, used from outside the checkout."""
import os
import shutil
import subprocess
import unittest

from harness import BUILD, AtestCase

CONSUMER = """
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)
find_package(atest 0.1 REQUIRED)
atest_model(tank tank.cpp)
enable_testing()
add_test(NAME tank COMMAND atest::atest gen ${CMAKE_SOURCE_DIR}/tank.stl --model $<TARGET_FILE:tank>
                           --budget 20)
"""


class Install(AtestCase):
    def shell(self, script, prefix="prefix"):
        """Runs with the prefix's programs on the PATH, which is also how CMake finds the package."""
        path = f"{self.dir / prefix / 'bin'}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(["sh", "-ec", script], cwd=self.dir, text=True, capture_output=True,
                              env={**os.environ, "PATH": path, "BUILD": str(BUILD)})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done

    def install(self):
        self.shell('cmake --install "$BUILD" --prefix staged && mv staged prefix')

    def test_a_project_builds_and_tests_its_model_with_the_cmake_package(self):
        self.install()
        self.write("CMakeLists.txt", CONSUMER)
        self.shell("atest init && rm -r include && cmake -S . -B b && cmake --build b && ctest --test-dir b")
        self.assertTrue(self.read_json("b/atest-out/suite.json")["tests"])

    def test_the_installed_examples_run_and_build(self):
        self.install()
        self.shell("""examples=prefix/share/atest/examples
                      cmake -S $examples -B b && cmake --build b --target s1
                      atest gen $examples/paper/paper.stl --model $examples/paper/s1.so --budget 20 --out one
                      atest replay $examples/paper/paper.stl one/suite.json --model b/paper/s1.so""")
        self.assertEqual(self.read_json("atest-out/report.json")["requirements"][0]["verdict"], "pass")

    @unittest.skipUnless(shutil.which("groff"), "groff is absent")
    def test_the_man_page_has_every_command(self):
        self.install()
        done = self.shell("groff -k -man -ww -Tutf8 -P-cbou prefix/share/man/man1/atest.1")
        self.assertEqual(done.stderr, "")
        for command in ("gen", "falsify", "check", "inspect", "replay", "report", "sweep", "merge", "init"):
            self.assertIn(f"Usage: atest {command}", done.stdout)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "dpkg-dev is absent")
    def test_from_the_deb_to_a_suite(self):
        self.shell('cpack --config "$BUILD/CPackConfig.cmake" && dpkg-deb --extract atest_*.deb root')
        self.assertIn("libz3", self.shell("dpkg-deb --field atest_*.deb Depends").stdout)
        self.shell("""atest init
                      c++ -std=c++17 -shared -fPIC -Iroot/usr/include tank.cpp -o tank.so
                      atest gen tank.stl --model tank.so --budget 20""", prefix="root/usr")
        self.assertTrue(self.read_json("atest-out/suite.json")["tests"])
