import gc
import os
import shutil

import pytest
from commands import run_command
from hypothesis import HealthCheck, settings
from places import DATA
from playwright.sync_api import sync_playwright

import enrich

settings.register_profile(
    "quick", derandomize=True, max_examples=60, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers take every core already
gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()  # or each full collection would go through all imported modules


@pytest.fixture(scope="session")
def data():
    if not (DATA / "craft").is_dir():
        pytest.skip("no real treebanks: set TREEBANK_DATA (see docs/treebanks.md)")
    return DATA


@pytest.fixture
def cli(tmp_path):
    """Runs the command in `tmp_path`, and checks its exit status and that it shows no traceback."""

    def call(*arguments, status=0, stdin=None):
        done = run_command(tmp_path, arguments, stdin or "")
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


@pytest.fixture(scope="session")
def large_file(tmp_path_factory):
    """One file of several batches."""
    path = tmp_path_factory.mktemp("large") / "one.mrg"
    path.write_bytes(enrich.sample().read_bytes() * 130)
    return path


@pytest.fixture(scope="session")
def browser():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("google-chrome")
    if not program:
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-background-networking"])


@pytest.fixture
def page(browser):
    """A browser tab. A console error, a dialog or a request to the network fails the test."""
    tab, faults = browser.new_page(), []
    tab.set_default_timeout(10_000)
    tab.on("pageerror", faults.append)
    tab.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
    tab.route("http*://**", lambda route: (faults.append(route.request.url), route.abort()))
    yield tab
    tab.close()
    assert not faults
