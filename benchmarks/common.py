"""What the benchmarks share: where the real data is, and how a command is timed."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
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


@contextmanager
def _quietly(command: Sequence[object]) -> Iterator[psutil.Popen]:
    """Start a command. Its messages are shown only if it fails."""
    words = [str(part) for part in command]
    with tempfile.TemporaryFile() as messages:
        process = psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=messages)
        yield process
        if process.wait():
            messages.seek(0)
            sys.exit(f"{messages.read().decode(errors='replace')}failed: {' '.join(words)}")


def seconds(*command: object) -> float:
    start = time.perf_counter()
    with _quietly(command) as process:
        process.wait()
    return time.perf_counter() - start


def measure(*command: object) -> Cost:
    """Wall time, and peak memory with all workers (shared pages count once). Watching memory costs some time."""
    start = time.perf_counter()
    peak = 0
    with _quietly(command) as process:
        while True:
            with suppress(psutil.Error):  # a process ended meanwhile
                usage = [member.memory_full_info() for member in (process, *process.children(recursive=True))]
                peak = max(peak, sum(getattr(each, "pss", each.rss) for each in usage))
            with suppress(psutil.TimeoutExpired):
                process.wait(0.25)
                break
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
