"""Map a function over the batches of a corpus, in order, with few batches in memory at a time.

Threads serve, because the work on a batch is done by NumPy and Arrow, which do not hold Python's lock.
"""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Protocol, TypeVar

from treebank.errors import EnrichError

T = TypeVar("T")
R = TypeVar("R")
MOST_THREADS = 8  # more only wait for the one that reads and writes, and take memory
TURN = 0.0002  # seconds. After each NumPy call a thread waits this long for the lock, if another runs pure Python.


class Mapper(Protocol):
    """Like `map`, and lazy and in order like it, wherever the work is done."""

    def __call__(self, work: Callable[[T], R], items: Iterable[T], /) -> Iterator[R]: ...


def count_jobs(jobs: int | None) -> int:
    """None stands for every core."""
    if jobs is not None and jobs < 1:
        raise EnrichError(f"--jobs is at least 1, not {jobs}.")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return jobs or cores or 1


def on_threads(jobs: int | None) -> Mapper:
    return partial(map_in_order, jobs=min(count_jobs(jobs), MOST_THREADS))


def map_in_order(work: Callable[[T], R], items: Iterable[T], jobs: int) -> Iterator[R]:
    if jobs == 1:
        yield from map(work, items)
        return
    threads, usual_turn = ThreadPoolExecutor(jobs), sys.getswitchinterval()
    sys.setswitchinterval(TURN)
    try:
        yield from windowed(lambda item: threads.submit(work, item), items, jobs + 4)
    finally:
        sys.setswitchinterval(usual_turn)
        threads.shutdown(cancel_futures=True)


def windowed(submit: Callable[[T], "Future[R]"], items: Iterable[T], window: int) -> Iterator[R]:
    pending: deque[Future[R]] = deque()
    for item in items:
        pending.append(submit(item))
        if len(pending) >= window:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
