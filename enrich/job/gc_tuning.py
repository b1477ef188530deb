"""How often Python's garbage collector runs."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_RARELY = 1_000_000  # allocations between two collections


@contextmanager
def rare_collection() -> Iterator[None]:
    """Counting makes millions of small tuples and no cycles, on which the collector would spend a third of the time."""
    before = gc.get_threshold()
    gc.set_threshold(_RARELY)
    try:
        yield
    finally:
        gc.set_threshold(*before)
