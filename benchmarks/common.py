"""What the benchmarks share: where the real data is, and how a command is timed."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil

DATA = Path(os.environ.get("TREEBANK_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
ENRICH = [sys.executable, "-m", "enrich"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def data(name: str) -> Path:
    if not (DATA / name).exists():
        sys.exit(f"{DATA / name} is missing. Set TREEBANK_DATA; docs/treebanks.md says where to get the data.")
    return DATA / name


def measure(*command: object) -> Cost:
    """Wall time, and the peak memory of the process with its workers (shared pages counted once, on Linux)."""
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
