import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import enrich

settings.register_profile(
    "quick", derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
DATA = Path(os.environ.get("TREEBANK_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))


@pytest.fixture(scope="session")
def data():
    if not (DATA / "craft").is_dir():
        pytest.skip("no real treebanks: set TREEBANK_DATA (see docs/treebanks.md)")
    return DATA


@pytest.fixture
def cli(tmp_path):
    """Runs the command in `tmp_path`, and checks its exit status and that it shows no traceback."""

    def call(*arguments, status=0, stdin=None):
        command = [sys.executable, "-m", "enrich", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", input=stdin or "")
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return call


@pytest.fixture
def write(tmp_path):
    def make(content, name="in.mrg"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make


@pytest.fixture(scope="session")
def sample_run(tmp_path_factory):
    return enrich.run(enrich.sample(), tmp_path_factory.mktemp("sample") / "out")
