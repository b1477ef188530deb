"""What the routes that ask share: answers that are remembered until the treebank changes, and tables to save."""

import threading
from collections.abc import Callable, Hashable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from flask import Blueprint, Response, current_app, g
from flask.blueprints import BlueprintSetupState

from enrich.exploring.hits import ON_PAGE, Counted, write_hits
from enrich.workbench.asking.results import Only, Result
from enrich.workbench.routes.common import given, workspace
from treebank.errors import choose

T = TypeVar("T")
MOST_REMEMBERED = 16

routes = Blueprint("answers", __name__)
_lock = threading.Lock()


@routes.record_once
def _start(state: BlueprintSetupState) -> None:
    state.app.extensions["answers"] = {}


def remembered(question: Hashable, answer: Callable[[], T]) -> T:
    """With the warnings that came with it. Those that were asked for last are kept."""
    known: dict[tuple[int, Hashable], tuple[Any, list[Any]]] = current_app.extensions["answers"]
    key, messages = (workspace().version, question), g.setdefault("messages", [])
    entry = known.get(key)
    if entry is None:
        before = len(messages)
        entry = answer(), messages[before:]
    else:
        messages.extend(message for message in entry[1] if message not in messages)
    with _lock:
        known.pop(key, None)
        known[key] = entry
        for place, old in enumerate(reversed(list(known))):
            if old[0] != workspace().version or place >= MOST_REMEMBERED:
                del known[old]
    found: T = entry[0]
    return found


def saved(name: str, write: Callable[[Path], object]) -> Response:
    """A download, written as a command would write it."""
    with TemporaryDirectory() as folder:
        write(Path(folder) / name)
        content = (Path(folder) / name).read_bytes()
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, mimetype="application/octet-stream", headers=headers)


def saved_hits(result: Result, only: Only, title: str) -> Response:
    ending = given("ending", str, "csv")
    choose(
        "ending", ending, ("csv", "parquet", "html", "conllu" if result.view.sentences.keeps_dependencies else "mrg")
    )
    hits = Counted(result.narrowed(only), ON_PAGE if ending == "html" else None)
    return saved(f"hits.{ending}", lambda path: write_hits(hits, path, title))
