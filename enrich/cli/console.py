"""What commands show on the terminal: messages, errors and progress bars."""

import io
import logging
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from enrich.job import progress
from treebank.errors import log

FINDINGS = 3  # the exit status for findings, apart from 1 for bad input and 2 for bad usage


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
    """Show the library's progress while the block runs, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    # Redrawn on each report, and not by a thread that would compete with those that work.
    with Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bars:

        def show(stage: str, done: int, total: int | None) -> None:
            if not bars.tasks or bars.tasks[0].description != stage:
                for task in bars.task_ids:
                    bars.remove_task(task)
                bars.add_task(stage, total=total)
            bars.update(bars.task_ids[0], completed=done, total=total, refresh=True)

        token = progress.listener.set(show)
        try:
            yield
        finally:
            progress.listener.reset(token)


def place_of(row: Mapping[Any, Any]) -> str:
    return f"{row['file']}:{row['sentence']}:{row['phrase']} {row['id'] or ''}".rstrip(" ")


def concordance_lines(rows: Sequence[Mapping[Any, Any]]) -> Iterator[str]:
    width = max((len(place_of(row)) for row in rows), default=0)
    for row in rows:
        text = row["text"] if len(row["text"]) <= 60 else f"{row['text'][:40]}…{row['text'][-19:]}"
        violations = f"  ✗ {row['violations']}" if row.get("violations") else ""
        context = f"{row['left'][-24:]:>24} [{row['label']} {text}] {row['right'][:24]}"
        yield f"{place_of(row):<{width}} {context}{violations}"
