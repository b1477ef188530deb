"""`enrich rewrite -o` on craft/train, beside NLTK reading and counting it. The first rule changes a tenth of it."""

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
RULES = [("IN=t > @SBAR < that", "relabel t COMP")]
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
    peer, costs = [], {rule: [] for rule in RULES}
    for _ in range(ROUNDS):
        peer.append(float(cost(sys.executable, "-c", CPU_PEER, corpus)[2]))
        for (pattern, operation), each in costs.items():
            with tempfile.TemporaryDirectory() as folder:
                out = Path(folder) / "out"
                each.append(cost(*ENRICH, "rewrite", "--do", operation, "-o", out, "--", pattern, corpus))
    unit = median(peer)
    print(f"NLTK, reading and counting: {unit:.1f} s of processor time (medians of {ROUNDS})")
    for each in costs.values():
        busy, clock, printed = zip(*each, strict=True)
        print(printed[0].splitlines()[0])
        print(f"  {median(busy):.2f} s, {median(busy) / unit:.2f} of NLTK ({median(clock):.2f} s by the clock)")


if __name__ == "__main__":
    main()
