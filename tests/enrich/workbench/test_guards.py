import re
import signal
import subprocess
import sys
import urllib.request

import pytest

import enrich
from enrich.workbench.guards import LARGEST_REQUEST


@pytest.fixture
def opened(workbench, write):
    return workbench(write("( (S (NP (N <b>)) (VP (V sits))))\n"))


def test_every_route_wants_the_token(opened):
    rules = list(opened.server.app.url_map.iter_rules())
    assert len(rules) > 8
    for rule in rules:
        path = rule.rule.replace("<name>", "app.js")
        for wrong in {path.replace(opened.token, "0" * 40), path.replace(f"/{opened.token}", ""), "/?token=é"}:
            assert (
                opened.client.open(
                    wrong, method=max(rule.methods - {"OPTIONS", "HEAD"}), base_url=opened.base
                ).status_code
                == 403
            )


@pytest.mark.parametrize(
    "headers",
    [{"Host": "example.test"}, {"Host": "127.0.0.1:1"}, {"Origin": "http://example.test"}, {"Origin": "null"}],
)
def test_other_hosts_and_origins_are_refused(opened, headers):
    for request, status in (
        (urllib.request.Request(opened.address), 200),
        (urllib.request.Request(opened.address, headers=headers), 403),
    ):
        try:
            answer = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
        except urllib.error.HTTPError as refusal:
            answer = refusal
        assert answer.status == status
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]


def test_no_other_file_is_reached(opened, write):
    write("( (S (N secret)))", "other.mrg")
    assert "no sentence" in opened.get("editor/sentence", 400, file="other.mrg", sentence=1)["error"]
    assert "no file" in opened.post("editor/read-again", 400, file="../other.mrg")["error"].replace("not a", "no")
    for name in ("..%2Fapp.py", "index.html", "../app.py"):
        assert opened.client.get(f"/{opened.token}/web/{name}", base_url=opened.base).status_code == 404


def test_an_oversized_request_is_refused_with_the_limit(opened):
    assert "1,000,000 bytes" in opened.post("editor/steps", 413, text="x" * LARGEST_REQUEST)["error"]


def test_read_only_refuses_all_writes(workbench, write, tmp_path):
    path = write("( (S (N a)))\n")
    opened = workbench(path, read_only=True)
    seen = {
        "file": "in.mrg",
        "sentence": 1,
        "revision": opened.get("editor/sentence", file="in.mrg", sentence=1)["revision"],
    }
    for route in ("steps", "save", "undo"):
        assert (
            "--read-only"
            in opened.post(f"editor/{route}", 403, **seen, steps=[{"do": "relabel", "node": 1, "label": "X"}])["error"]
        )
    assert list(tmp_path.iterdir()) == [path]


def test_the_command_prints_its_address_and_stops_quietly(tmp_path):
    command = [sys.executable, "-m", "enrich", "open", enrich.sample(), "--no-browser", "--read-only"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as server:
        address = server.stdout.readline().strip()
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=\w{40}", address)
        assert b"app.js" in urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address).read()
        server.send_signal(signal.SIGTERM)
        assert "Traceback" not in server.communicate()[1]
