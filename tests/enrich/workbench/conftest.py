import threading

import pytest

from enrich.workbench.server import listen, start
from enrich.workbench.workspace import Workspace
from treebank.formats.corpus import Corpus
from treebank.formats.fields import FieldReader


class Opened:
    """A workbench on a port of its own. `get` and `post` call its routes directly, and check the status."""

    def __init__(self, path, read_only, fields):
        self.workspace = Workspace(Corpus([path], fields=FieldReader(fields)), None, read_only, [str(path)])
        with listen(0) as listener:
            self.server, self.address = start(self.workspace, listener)
        self.base, _, self.token = self.address.partition("/?token=")
        self.client = self.server.app.test_client()
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()

    def get(self, route, status=200, **values):
        return self._checked(
            self.client.get(f"/{self.token}/api/{route}", base_url=self.base, query_string=values), status
        )

    def post(self, route, status=200, **values):
        return self._checked(self.client.post(f"/{self.token}/api/{route}", base_url=self.base, json=values), status)

    def _checked(self, response, status):
        assert response.status_code == status, response.text
        return response.json if response.is_json else response.data


@pytest.fixture
def workbench(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    running = []

    def open_one(path, read_only=False, fields=None):
        running.append(Opened(path, read_only, fields))
        return running[-1]

    yield open_one
    for each in running:
        each.server.shutdown()


@pytest.fixture
def tabs(browser):
    """Opens browser tabs. A script error, a breach of the content policy or a request elsewhere fails the test."""
    context, faults = browser.new_context(viewport={"width": 1400, "height": 900}), []
    context.set_default_timeout(15_000)

    def open_tab(address):
        tab = context.new_page()
        tab.on("pageerror", faults.append)
        tab.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        tab.on(
            "request",
            lambda request: (
                request.url.startswith(("http://127.0.0.1:", "data:", "blob:")) or faults.append(request.url)
            ),
        )
        tab.goto(address)
        return tab

    yield open_tab
    context.close()
    assert not faults
