"""Runs clang-tidy on each translation unit of a build tree, but not again on one that has passed."""
import argparse
import hashlib
import json
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CONFIG = ROOT / ".clang-tidy"

Unit = dict[str, str]


def fingerprint(unit: Unit, tool: bytes) -> str:
    """Covers the tool, the flags and every file that the unit includes, but not the clone's place."""
    command = shlex.split(unit["command"])
    flags = command[:command.index("-o")]
    source = subprocess.run([*flags, "-E", "-frewrite-includes", unit["file"]], cwd=unit["directory"],
                            capture_output=True, check=False).stdout
    text = tool + shlex.join(flags).encode() + source
    return hashlib.sha256(text.replace(bytes(ROOT), b"")).hexdigest()


def passes(unit: Unit, tree: Path, cache: Path, tool: bytes) -> bool:
    stamp = cache / fingerprint(unit, tool)
    if stamp.exists():
        return True
    done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={CONFIG}", f"-p={tree}", unit["file"]],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout, flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tree", type=Path)
    parser.add_argument("--cache", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()

    arguments.cache.mkdir(parents=True, exist_ok=True)
    tool = subprocess.check_output(["clang-tidy", "--version"]) + CONFIG.read_bytes()
    commands = json.loads((arguments.tree / "compile_commands.json").read_text())
    units = {unit["file"]: unit for unit in commands}
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(lambda unit: passes(unit, arguments.tree, arguments.cache, tool),
                                units.values()))
    print(f"clang-tidy: {sum(results)} of {len(results)} translation units are clean")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
