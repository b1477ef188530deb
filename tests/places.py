import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STORED = ROOT / "tests" / "stored"
DATA = Path(os.environ.get("TREEBANK_DATA", ROOT.parent / "shared" / "data"))
CASES = ROOT / "tests" / "cases"
