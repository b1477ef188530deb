"""Stop a question that takes too long, or that the user no longer wants."""

import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from inspect import CO_GENERATOR
from types import FrameType

from treebank.errors import EnrichError

MOST_SECONDS = 20
_STOPPABLE = ("treebank.query.", "enrich.exploring.found")  # they hold no lock, and leave nothing half-made


class Stopper:
    """A page gives each question a ticket, by which it can stop it, even before the question has arrived."""

    def __init__(self) -> None:
        self._stopped: deque[str] = deque(maxlen=50)

    def stop(self, ticket: str) -> None:
        self._stopped.append(ticket)

    @contextmanager
    def watching(self, ticket: str) -> Iterator[None]:
        """A thread cannot be ended from outside. So this one looks up whenever it enters a function of the matcher."""
        deadline = time.monotonic() + MOST_SECONDS

        def look_up(frame: FrameType, event: str, _: object) -> None:
            if event != "call" or not frame.f_globals.get("__name__", "").startswith(_STOPPABLE):
                return
            if frame.f_code.co_name.startswith("<") or frame.f_code.co_flags & CO_GENERATOR:
                return  # an error in a generator that is being discarded would be lost
            if ticket and ticket in self._stopped:
                raise EnrichError("this query was stopped.")
            if time.monotonic() > deadline:
                raise EnrichError(
                    f"this query was stopped after {MOST_SECONDS} seconds, which is the limit. "
                    "Give its nodes narrower labels, or run it with `enrich query`, which has no time limit."
                )

        before = sys.getprofile()
        sys.setprofile(look_up)
        try:
            yield
        finally:
            sys.setprofile(before)
