"""Hits as the lines of a concordance."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

import numpy as np

from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from treebank.arrays import offsets
from treebank.formats.corpus import Listed
from treebank.query.matches import HIT, UNBOUND

SIDES = ("left", "text", "right")
Runs = list[tuple[str, bool]]  # stretches of text, and whether each belongs to a named node


def lines_of(found: Found) -> Iterator[dict[str, Any]]:
    """`node` is the hit and `named` are the named nodes, as `trees.py` numbers them."""
    places = {name: column.to_pylist() for name, column in found.places().items()}
    labels, in_editor = found.labels().to_pylist(), _in_editor(found)
    for place, context in enumerate(found.in_context()):
        hit = int(found.matches[HIT][place])
        bound = {name: int(node) for name in found.names if (node := found.matches[name][place]) != UNBOUND}
        line = {name: places[name][place] for name in ("file", "sentence", "id")}
        line |= {"phrase": in_editor[place], "label": labels[place], "node": _number(found, hit)}
        line["named"] = {name: _number(found, node) for name, node in bound.items()}
        yield line | dict(zip(SIDES, _in_runs(context, _named_characters(found, hit, bound.values())), strict=True))


def _row(found: Found, node: int) -> int:
    """Of a dependency tree's word, the row of the word itself; of its anchor, that of the sentence."""
    table = found.piece.table
    if not isinstance(found, FoundWords):
        return int(table.owner[found.piece.nodes.row[node]])
    graph = found.piece.graph
    return int(table.words[graph.word[node]] if graph.id[node] else table.tops[graph.sentence[node]])


def _named_characters(found: Found, hit: int, named: Iterable[int]) -> set[int]:
    """Their places in the sentence. A node that holds the whole hit tells nothing by being marked."""
    table = found.piece.table
    rows = np.array([_row(found, node) for node in (hit, *named)])
    (first,), (beyond,) = table.span(table.top_of(rows[:1]))
    lengths = [len(word) + 1 for word in table.form[table.words[first:beyond]].tolist()]
    starts, ends = (offsets(np.array(lengths, np.int64))[words - first].tolist() for words in table.span(rows))
    spans = [(start, end) for start, end in zip(starts, ends, strict=True) if start > starts[0] or end < ends[0]]
    return {place for start, end in spans for place in range(start, end - 1)}


def _in_runs(context: Iterable[str], named: set[int]) -> Iterator[Runs]:
    start = 0
    for text in context:
        runs = groupby(enumerate(text, start), lambda each: each[0] in named)
        yield [("".join(letter for _, letter in run), is_named) for is_named, run in runs]
        start += len(text) + bool(text)


def _number(found: Found, node: int) -> int:
    if isinstance(found, FoundWords):
        return int(found.piece.graph.id[node])
    table = found.piece.table
    row = _row(found, node)
    return int(row - table.tops[table.sentence[row]])


def _in_editor(found: Found) -> list[int]:
    """The editor shows dependencies as they are, so a converted phrase leads to its head word."""
    table = found.piece.table
    if not isinstance(found.piece.view.sentences, Listed):  # as only the workspace's converted view is
        return list(found.phrase.tolist())
    word, _ = table.span(found.piece.headed.head_leaf[found.rows])
    first, _ = table.span(table.top_of(found.rows))
    return list((word - first + 1).tolist())
