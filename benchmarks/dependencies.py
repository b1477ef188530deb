"""Grew requests and `run --dependencies` on ewt/2.16, beside the conllu library reading it."""

import gzip
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import ENRICH, data, measure, seconds

ROUNDS = 5
REQUEST = "pattern { V [upos=VERB]; O [upos=NOUN]; V -[obj]-> O }"
PEER = """
import gzip, pathlib, sys, time
import conllu
start = time.perf_counter()
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    with gzip.open(path, "rt", encoding="utf-8") as file:
        for sentence in conllu.parse_incr(file):
            pass
print(time.perf_counter() - start)
"""


def commands(corpus, folder):
    return {
        "query --count": ["query", REQUEST, corpus, "--count"],
        "query": ["query", REQUEST, corpus],
        "query --by O.lemma": ["query", REQUEST, corpus, "--by", "O.lemma"],
        "run --dependencies --no-report": ["run", corpus, "--dependencies", "--no-report", "-o", folder / "run"],
    }


def speed(corpus, folder):
    peer, costs = [], {}
    for _ in range(ROUNDS):
        peer.append(float(subprocess.check_output([sys.executable, "-c", PEER, corpus])))
        for name, arguments in commands(corpus, folder).items():
            costs.setdefault(name, []).append(seconds(*ENRICH, *arguments))
    unit = median(peer)
    print(f"conllu, reading without its import: {unit:.2f} s (medians of {ROUNDS})")
    for name, each in costs.items():
        print(f"{name}: {median(each):.2f} s, {median(each) / unit:.2f} of conllu")


def memory(corpus, folder):
    text = b"".join(gzip.decompress(path.read_bytes()) for path in sorted(corpus.iterdir()))
    large = folder / "large.conllu"
    for times in (3, 30):  # once is over too soon to be watched
        with large.open("wb") as file:
            file.writelines([text] * times)
        for name in ("query --count", "run --dependencies --no-report"):
            cost = measure(*ENRICH, *commands(large, folder)[name])
            print(f"{times}×, {name}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")


def main():
    with tempfile.TemporaryDirectory() as folder:
        speed(data("ewt/2.16"), Path(folder))
        memory(data("ewt/2.16"), Path(folder))


if __name__ == "__main__":
    main()
