"""What commands show on the terminal: messages, errors and progress bars."""

import io
import logging
import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, NoReturn

from enrich.job import progress
from treebank.errors import log

FINDINGS = 3  # the exit status for findings, apart from 1 for bad input and 2 for bad usage
SECONDS_BETWEEN_NOTES = 60


class _ToStandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        kind = "warning" if record.levelno >= logging.WARNING else "note"
        print(f"{kind}: {record.getMessage()}", file=sys.stderr)


def start_console() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    log.handlers = [_ToStandardError()]
    log.setLevel(logging.INFO)


def fail(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(1)


@contextmanager
def progress_bars() -> Iterator[None]:
    """Show the library's progress while the block runs: as a bar on a terminal, and else as a rare note."""
    with _bar() if sys.stderr.isatty() else nullcontext(RareNotes()) as show:
        token = progress.listener.set(show)
        try:
            yield
        finally:
            progress.listener.reset(token)


class RareNotes:
    """Says how long a stage will still take, once it has run for a minute and every minute after that."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._stage, self._done, self._started, self._told = "", 0, 0.0, 0.0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        now = self._clock()
        if stage != self._stage or done < self._done:
            self._stage, self._started, self._told = stage, now, now
        self._done = done
        if total and done and now - self._told >= SECONDS_BETWEEN_NOTES:
            self._told = now
            minutes = (now - self._started) * (total - done) / done / 60
            log.info("%s: %d%% done, about %d min left.", stage.lower(), 100 * done // total, math.ceil(minutes))


@contextmanager
def _bar() -> Iterator[progress.Listener]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

    left = TimeRemainingColumn()
    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), "{task.fields[left]}", left
    # Redrawn on each report, and not by a thread that would compete with those that work.
    with Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bars:

        def show(stage: str, done: int, total: int | None) -> None:
            if not bars.tasks or bars.tasks[0].description != stage:
                for task in bars.task_ids:
                    bars.remove_task(task)
                bars.add_task(stage, total=total, left="left:" if total else "")
            bars.update(bars.task_ids[0], completed=done, total=total, refresh=True)

        yield show


def place_of(row: Mapping[Any, Any]) -> str:
    return f"{row['file']}:{row['sentence']}:{row['phrase']} {row['id'] or ''}".rstrip(" ")


def concordance_lines(rows: Sequence[Mapping[Any, Any]]) -> Iterator[str]:
    width = max((len(place_of(row)) for row in rows), default=0)
    for row in rows:
        text = row["text"] if len(row["text"]) <= 60 else f"{row['text'][:40]}…{row['text'][-19:]}"
        violations = f"  ✗ {row['violations']}" if row.get("violations") else ""
        context = f"{row['left'][-24:]:>24} [{row['label']} {text}] {row['right'][:24]}"
        yield f"{place_of(row):<{width}} {context}{violations}"
