"""`enrich open` on craft/train: until it is ready, until a query's first hits, and until an edit's verdicts.

Each round starts a new server, on a copy of the corpus. NLTK, reading and counting the same trees, is the unit.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from common import ENRICH, data
from enrichment import PEER

ROUNDS = 3
PATTERNS = [
    "NP < (PP < NP)",
    "VP << (SBAR < (IN < that))",
    "/^VB/ $. NP",
    "NP !< /^NN/ >> PP",
    "NP < (NN=a $.. NN=b)",
    "(NP* iDoms PP*) AND (PP* iDoms IN)",
]
EDITS = 10


def ask(api, route, body=None, **values):
    """The seconds that it takes, and the answer."""
    sent = json.dumps(body).encode() if body else None
    request = Request(f"{api}/{route}?{urlencode(values)}", sent, {"Content-Type": "application/json"})
    start = time.perf_counter()
    with build_opener(ProxyHandler({})).open(request) as response:
        answer = json.load(response)
    return time.perf_counter() - start, answer


def relabel(api, line):
    place = {"file": line["file"], "sentence": line["sentence"]}
    _, state = ask(api, "editor/sentence", **place)
    step = {"do": "relabel", "node": line["node"], "label": "ADJP"}
    return ask(api, "editor/steps", place | {"revision": state["revision"], "steps": [step]})[0]


def one_round(corpus, costs):
    with tempfile.TemporaryDirectory() as state:
        start = time.perf_counter()
        command, environment = [*ENRICH, "open", corpus, "--no-browser"], os.environ | {"XDG_STATE_HOME": state}
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment) as server:
            try:
                api = server.stdout.readline().decode().strip().replace("?token=", "") + "/api"
                ask(api, "about")
                costs["ready"].append(time.perf_counter() - start)
                cost, hits = ask(api, "ask/hits", q=PATTERNS[0])
                costs[f"at once, the first hits of {PATTERNS[0]}"].append(cost)
                for pattern in PATTERNS[1:]:
                    costs[f"the first hits of {pattern}"].append(ask(api, "ask/hits", q=pattern)[0])
                lines = {line["sentence"]: line for line in hits["lines"]}
                edits = [relabel(api, line) for line in list(lines.values())[:EDITS]]
                costs["the first edit's verdicts"].append(edits[0])
                costs["a later edit's verdicts"] += edits[1:]
            finally:
                server.terminate()


def main():
    costs, peer = defaultdict(list), []
    with tempfile.TemporaryDirectory() as folder:
        corpus = shutil.copytree(data("craft/train"), Path(folder) / "train", copy_function=shutil.copyfile)
        for _ in range(ROUNDS):
            peer.append(float(subprocess.check_output([sys.executable, "-c", PEER, corpus])))
            one_round(corpus, costs)
    unit = median(peer)
    print(f"NLTK, reading and counting: {unit:.1f} s (medians)")
    for name, each in costs.items():
        print(f"{name}: {median(each):.3f} s (at most {max(each):.3f}), {median(each) / unit:.3f} of NLTK")


if __name__ == "__main__":
    main()
