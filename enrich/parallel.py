"""Map a function over shards of a corpus, in order, with few shards in memory at a time."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from functools import partial
from itertools import chain, islice
from typing import Protocol, TypeVar

from enrich.workers import workers
from treebank.sentence import Sentence

T = TypeVar("T")
R = TypeVar("R")
SHARD_SIZE = 400_000  # characters; fixed, so that outputs do not depend on the number of jobs


class Mapper(Protocol):
    """Like `map`, and lazy and in order like it, wherever the work is done."""

    def __call__(self, work: Callable[[T], R], items: Iterable[T], /) -> Iterator[R]: ...


def on_processes(jobs: int) -> Mapper:
    return partial(map_in_order, jobs=jobs)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def shards(sentences: Iterable[Sentence], limit: int = SHARD_SIZE) -> Iterator[list[Sentence]]:
    """Runs of sentences of about equal size, whether they come from many files or from one."""
    shard: list[Sentence] = []
    size = 0
    for sentence in sentences:
        shard.append(sentence)
        size += len(sentence.text)
        if size >= limit:
            yield shard
            shard, size = [], 0
    if shard:
        yield shard


def map_in_order(work: Callable[[T], R], items: Iterable[T], jobs: int) -> Iterator[R]:
    """`map`, on up to `jobs` processes. `work` is sent to each process once, so it may be large."""
    items = iter(items)
    first = list(islice(items, jobs))
    if len(first) < 2:
        yield from map(work, chain(first, items))
        return
    with workers(work, len(first)) as submit:
        yield from windowed(submit, chain(first, items), jobs + 2)


def windowed(submit: Callable[[T], "Future[R]"], items: Iterable[T], window: int) -> Iterator[R]:
    pending: deque[Future[R]] = deque()
    for item in items:
        pending.append(submit(item))
        if len(pending) >= window:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
