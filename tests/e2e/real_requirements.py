"""The real requirements of the reference folder, as specifications."""
import re
from pathlib import Path
from typing import Iterator


def real_requirements(shared: Path) -> Iterator[tuple[str, str]]:
    """Each requirement's name, and a specification that holds it with its period."""
    for section in (shared / "benchmarks" / "requirements.md").read_text().split("\n## ")[1:]:
        step = re.search(r"step ([\d.]+) s", section)
        block = section.split("```")[1]
        for name in re.findall(r"^([A-Z]\w*) =", block, re.MULTILINE):
            yield name, f"period {step.group(1) if step else 1} s\n{block}"
