"""Queries. Each route takes the typed pattern as `q`, and as `only` the values that hits must have, in JSON."""

import json
from contextlib import AbstractContextManager
from importlib import import_module

from flask import Blueprint, Response, current_app
from flask.blueprints import BlueprintSetupState

from enrich.exploring.query import find
from enrich.exploring.tables.tabled import Tabled
from enrich.workbench.asking import charts, commands, examples, trees
from enrich.workbench.asking.likeness import pattern_like
from enrich.workbench.asking.results import Only, Result
from enrich.workbench.asking.stopping import MOST_SECONDS, Stopper
from enrich.workbench.asking.typed import Typed, read_typed
from enrich.workbench.asking.verdicts import violations_at
from enrich.workbench.routes.answers import remembered, saved, saved_hits
from enrich.workbench.routes.common import Json, given, workspace
from treebank.errors import EnrichError
from treebank.table import NodeTable

routes = Blueprint("ask", __name__)


@routes.record_once
def _start(state: BlueprintSetupState) -> None:
    state.app.extensions["stopper"] = Stopper()


def _watched() -> AbstractContextManager[None]:
    stopper: Stopper = current_app.extensions["stopper"]
    return stopper.watching(given("ticket", str, ""))


def asked(text: str) -> tuple[Typed, Result]:
    """All hits of a typed pattern."""

    def answer() -> tuple[Typed, Result]:
        typed = read_typed(text)
        view = workspace().view_for(typed.pattern)
        with _watched():
            return typed, Result(list(find(view, typed.pattern)))

    return remembered(("query", text), answer)


def only() -> Only:
    try:
        values = json.loads(given("only", str, "") or "{}")
    except (ValueError, RecursionError):
        values = None
    if not isinstance(values, dict) or not all(isinstance(value, str) for value in values.values()):
        raise EnrichError("the `only` of this address is damaged. Search again.")
    return values


@routes.get("/ask/hits")
def hits() -> Json:
    typed, result = asked(given("q", str))
    with _watched():
        page = result.page(only(), given("page", int, 1))
    about = {"language": typed.language, "columns": list(result.types), "names": list(typed.pattern.names)}
    return page | about | {"command": commands.hits_command(workspace(), typed, result, only())}


def _counted(text: str, by: str) -> tuple[Tabled, Only]:
    """With what narrows it. A chosen bar does not narrow its own chart."""
    _, result = asked(text)
    others = {name: value for name, value in only().items() if name != by}

    def answer() -> Tabled:
        if charts.has_rates(result, by):
            import_module("reports.stats.rates")  # which would be slow while it is watched
        with _watched():
            return charts.counted(result, by, others)

    return remembered(("counts", text, by, *others.items()), answer), others


@routes.get("/ask/counts")
def counts() -> Json:
    (typed, result), by = asked(given("q", str)), given("by", str)
    made, others = _counted(given("q", str), by)
    command = commands.counts_command(workspace(), typed, result, by, others)
    return charts.chart(made, result.is_numeric(by)) | {"by": by} | command


@routes.get("/ask/save-hits")
def save_hits() -> Response:
    typed, result = asked(given("q", str))
    return saved_hits(result, only(), typed.text)


@routes.get("/ask/save-counts")
def save_counts() -> Response:
    made, _ = _counted(given("q", str), given("by", str))
    return saved("counts.csv", lambda path: made.save(path, ""))


@routes.post("/ask/stop")
def stop() -> Json:
    current_app.extensions["stopper"].stop(given("ticket", str))
    return {}


@routes.get("/ask/examples")
def offered() -> Json:
    piece = next(iter(workspace().view))
    found = remembered("examples", lambda: examples.examples(piece))
    return {"examples": found, "sample": examples.sample(piece), "seconds": MOST_SECONDS}


def _table() -> NodeTable:
    return trees.table_of(workspace(), given("file", str), given("sentence", int), given("as_phrases", bool, False))


def _nodes(name: str) -> list[int]:
    nodes = given(name, list, [])
    if not all(type(node) is int for node in nodes):
        raise EnrichError(f"`{name}` is not of the right kind.")
    return nodes


@routes.post("/ask/tree")
def tree() -> Json:
    """With `judged`, also what the hit violates: that `property`, or any."""
    table, node = _table(), given("node", int, -1)
    violations: list[str] = []
    offenders: list[int] = []
    if given("judged", bool, False):
        violations, offenders = violations_at(workspace().view, table, node, given("property", str, ""))
    marks = dict.fromkeys(_nodes("named"), "named") | dict.fromkeys(offenders, "offender") | {node: "focus"}
    around = trees.surroundings(workspace(), given("file", str), given("sentence", int))
    return around | {"drawing": trees.drawn(table, marks), "violations": violations}


@routes.post("/ask/like")
def like() -> Json:
    """Of the nodes in `with_words`, the word counts too."""
    picked = dict.fromkeys(_nodes("nodes"), False) | dict.fromkeys(_nodes("with_words"), True)
    return {"q": pattern_like(_table(), picked)}
