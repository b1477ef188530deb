"""`enrich rewrite -o` on craft/train, beside NLTK reading and counting it. The rule changes a tenth of it."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from common import ENRICH, data
from enrichment import PEER

ROUNDS = 5
PATTERN, OPERATION = "IN=t > @SBAR < that", "relabel t COMP"
CPU_PEER = PEER.replace("perf_counter", "process_time")


def cost(*command):
    """Seconds of the processor and of the clock, and what the command printed."""
    before, start = os.times(), time.perf_counter()
    printed = subprocess.check_output([str(part) for part in command], text=True)
    after = os.times()
    busy = after.children_user + after.children_system - before.children_user - before.children_system
    return busy, time.perf_counter() - start, printed


def main():
    corpus = data("craft/train")
    peer, costs = [], []
    for _ in range(ROUNDS):
        peer.append(float(cost(sys.executable, "-c", CPU_PEER, corpus)[2]))
        with tempfile.TemporaryDirectory() as folder:
            costs.append(cost(*ENRICH, "rewrite", PATTERN, corpus, "--do", OPERATION, "-o", Path(folder) / "out"))
    unit = median(peer)
    print(f"NLTK, reading and counting: {unit:.1f} s of processor time (medians of {ROUNDS})")
    busy, clock, printed = zip(*costs, strict=True)
    print(printed[0].splitlines()[0])
    print(f"the whole command: {median(busy):.2f} s, {median(busy) / unit:.2f} of NLTK", end=" ")
    print(f"({median(clock):.2f} s by the clock)")


if __name__ == "__main__":
    main()
