"""`enrich run` on craft/train, beside NLTK merely reading the trees and counting their productions."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import ENRICH, data, measure, seconds

ROUNDS = 5
PEER = """
import collections, pathlib, sys, time, nltk
start = time.perf_counter()
counts = collections.Counter()
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    for line in path.read_text(encoding="utf-8").split("\\n"):
        if line.strip():
            counts.update(nltk.Tree.fromstring(line).productions())
print(time.perf_counter() - start)
"""


def main() -> None:
    corpus = data("craft/train")
    variants = {"--no-report": ["--no-report"], "--no-report --jobs 1": ["--no-report", "-j1"], "with report": []}
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out"
        peer, costs = [], {name: [] for name in variants}
        for _ in range(ROUNDS):
            peer.append(float(subprocess.check_output([sys.executable, "-c", PEER, corpus])))
            for name, options in variants.items():
                costs[name].append(seconds(*ENRICH, "run", corpus, "-o", out, *options))
        print(f"NLTK, without its import: {median(peer):.1f} s (medians of {ROUNDS})")
        for name, each in costs.items():
            memory = measure(*ENRICH, "run", corpus, "-o", out, *variants[name]).megabytes
            print(f"{name}: {median(each):.1f} s, {median(each) / median(peer):.2f} of NLTK, {memory:.0f} MB")
        text = sum(path.stat().st_size for path in corpus.iterdir())
        print(f"enriched.xml: {(out / 'enriched.xml').stat().st_size / text:.1f} times the bracket text")
        for report in out.glob("report.html"):
            print(f"report.html: {report.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
