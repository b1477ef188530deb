"""Print each direct dependency pinned to its lower bound, as a requirements file."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in project["dependencies"]:
    bounded = re.match(r"(.+?)>=([\w.]+)", requirement)
    if not bounded:
        sys.exit(f"pyproject.toml: {requirement} has no lower bound.")
    print(f"{bounded[1]}=={bounded[2]}")
