"""`enrich query` on craft/train, beside NLTK reading and counting it, and beside `nltk.tgrep` on loaded trees."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from common import ENRICH, data, measure, seconds
from enrichment import PEER
from nltk import ParentedTree, tgrep

import enrich

ROUNDS = 5
PATTERNS = [
    "NP < (PP < NP)",
    "VP << (SBAR < (IN < that))",
    "/^VB/ $. NP",
    "NP !< /^NN/ >> PP",
    "DT . JJ",
    "NP < (NN=a $.. NN=b)",
]


def timed(work):
    start = time.perf_counter()
    found = work()
    return time.perf_counter() - start, found


def main():
    corpus = data("craft/train")
    with tempfile.TemporaryDirectory() as folder:
        endings = {"--count": ["--count"], "-o hits.csv": ["-o", Path(folder) / "hits.csv"]}
        peer, costs = [], {name: [] for name in endings}
        for _ in range(ROUNDS):
            peer.append(float(subprocess.check_output([sys.executable, "-c", PEER, corpus])))
            for name, options in endings.items():
                costs[name].append(seconds(*ENRICH, "query", PATTERNS[0], corpus, *options))
        unit = median(peer)
        print(f"NLTK, reading and counting: {unit:.1f} s (medians of {ROUNDS})")
        for name, each in costs.items():
            print(f"the whole command, {name}: {median(each):.2f} s, {median(each) / unit:.2f} of NLTK")
        text, large = b"\n".join(path.read_bytes() for path in sorted(corpus.iterdir())), Path(folder) / "large.mrg"
        for times in (1, 10):
            large.write_bytes(text * times)
            cost = measure(*ENRICH, "query", PATTERNS[0], large, *endings["-o hits.csv"])
            print(f"{times}×: {cost.megabytes:.0f} MB")
    treebank = enrich.read(corpus)
    treebank.query("S")
    trees = [ParentedTree.fromstring(line) for line in text.decode().split("\n") if line.strip()]
    for pattern in PATTERNS:
        runs = [timed(lambda pattern=pattern: treebank.query(pattern)) for _ in range(ROUNDS)]
        ours = median(cost for cost, _ in runs)
        plain = pattern.replace("=a", "").replace("=b", "")
        theirs, count = timed(lambda plain=plain: sum(map(len, tgrep.tgrep_positions(plain, trees[::10]))))
        print(f"{pattern}: {len(runs[0][1]):,} hits, {ours:.3f} s, {ours / unit:.3f} of NLTK", end="; ")
        print(
            f"nltk.tgrep takes {10 * theirs / ours:.0f} times as long (from a tenth of the trees, with {count:,} hits)"
        )


if __name__ == "__main__":
    main()
