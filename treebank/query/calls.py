"""A CorpusSearch query as it was read: calls of search functions, joined by AND, OR and NOT."""

from collections.abc import Iterator
from dataclasses import dataclass

from treebank.query.descriptions import Text


@dataclass(frozen=True)
class Argument:
    """Arguments with one `variable` are the same node. Those that differ only in `prefix` are different nodes."""

    labels: Text
    variable: str = ""
    prefix: str = ""
    negated: bool = False
    root: bool = False
    metaroot: bool = False


@dataclass(frozen=True)
class Call:
    function: str
    x: Argument
    y: Argument | None = None
    through: Argument | None = None
    number: int = 0


@dataclass(frozen=True)
class Logic:
    operator: str
    parts: tuple["Call | Logic", ...]


def calls_in(query: Call | Logic, under_not: bool = True) -> Iterator[Call]:
    if isinstance(query, Call):
        yield query
    elif under_not or query.operator != "NOT":
        for part in query.parts:
            yield from calls_in(part, under_not)


def arguments(query: Call | Logic, under_not: bool = True) -> Iterator[Argument]:
    for call in calls_in(query, under_not):
        yield from filter(None, (call.x, call.y))
