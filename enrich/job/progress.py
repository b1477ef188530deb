"""How long jobs tell of their progress. The library stays silent; the command line installs a listener."""

from collections.abc import Callable
from contextvars import ContextVar

Listener = Callable[[str, int, int | None], None]
listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(stage: str, done: int = 0, total: int | None = None) -> None:
    if (tell := listener.get()) is not None:
        tell(stage, done, total)
