"""What the benchmarks share: where the real data is, and how a command is timed."""

import compileall
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

DATA = Path(os.environ.get("TREEBANK_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
ENRICH = [sys.executable, "-m", "enrich"]

for package in ("treebank", "induction", "solvers", "reports", "enrich"):  # as pip does when it installs them
    compileall.compile_dir(Path(__file__).resolve().parents[1] / package, quiet=1)


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def data(name: str) -> Path:
    if not (DATA / name).exists():
        sys.exit(f"{DATA / name} is missing. Set TREEBANK_DATA; docs/treebanks.md says where to get the data.")
    return DATA / name


def seconds(*command: object) -> float:
    start = time.perf_counter()
    subprocess.run([str(part) for part in command], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def measure(*command: object) -> Cost:
    """Wall time, and peak memory with all workers (shared pages count once). Watching memory costs some time."""
    start = time.perf_counter()
    process = psutil.Popen([str(part) for part in command], stdout=subprocess.DEVNULL)
    peak = 0
    while True:
        try:
            usage = [member.memory_full_info() for member in (process, *process.children(recursive=True))]
            peak = max(peak, sum(getattr(each, "pss", each.rss) for each in usage))
        except psutil.Error:
            pass  # a process ended meanwhile
        try:
            status = process.wait(0.25)
            break
        except psutil.TimeoutExpired:
            continue
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - start, peak / 1e6)


def interval(counts, baseline=None):
    """F1 with a 95% bootstrap interval, from each sentence's (matched, found, gold); or its gain over `baseline`."""

    def f1(rows, weights):
        matched, found, gold = (weights @ rows).T
        return 200 * matched / (found + gold)

    size = len(counts)
    weights = np.vstack([np.ones(size), np.random.default_rng(0).multinomial(size, [1 / size] * size, 2000)])
    values = f1(counts, weights) - (0 if baseline is None else f1(baseline, weights))
    return f"{values[0]:.2f} ({np.percentile(values[1:], 2.5):.2f} to {np.percentile(values[1:], 97.5):.2f})"
