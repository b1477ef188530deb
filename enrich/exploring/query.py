"""Run a query over a corpus, and describe its hits."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

from enrich.exploring.annotation import Misses, PieceAnnotation
from enrich.exploring.view import Piece, View
from enrich.job.threads import on_threads
from reports.pages.drawing import DrawnHit, tree_html
from reports.spreadsheet import versioned
from treebank.arrays import Ints, to_arrow
from treebank.errors import InputError
from treebank.files import PathLike
from treebank.query.corpussearch import read_corpussearch
from treebank.query.matches import HIT, UNBOUND, Matches, Pattern
from treebank.query.tregex import read_tregex
from treebank.table import Kind
from treebank.tree import Tree


def read_pattern(pattern: PathLike, encoding: str | None = None) -> Pattern:
    """Tregex text, or the name of a CorpusSearch file."""
    is_file = isinstance(pattern, os.PathLike) or re.search(r"\.[qQ]$", pattern)
    if not is_file or (isinstance(pattern, str) and " " in pattern and not os.path.isfile(pattern)):
        return read_tregex(str(pattern))
    if not Path(pattern).is_file():
        raise InputError("no such query file.", str(pattern))
    return read_corpussearch(Path(pattern), encoding)


class Found:
    """The hits in one batch."""

    def __init__(self, piece: Piece, matches: Matches, names: list[str]) -> None:
        self.piece, self.matches, self.names = piece, matches, names
        self.rows = piece.nodes.row[matches[HIT]]

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, places: Ints | slice) -> "Found":
        return Found(self.piece, {name: column[places] for name, column in self.matches.items()}, self.names)

    @property
    def phrase(self) -> Ints:
        """The hit's own number; for a word, that of the phrase that it is in; 0 if there is none."""
        table = self.piece.table
        inside = (table.kind[self.rows] != Kind.PHRASE) & (table.parent[self.rows] >= 0)
        return table.phrase_number[np.where(inside, table.parent[self.rows], self.rows)]

    def table(self) -> pa.Table:
        table = self.piece.table
        sentence = table.sentence[self.rows]
        columns = {
            "file": table.files[sentence].to_arrow(),
            "sentence": to_arrow(table.numbers[sentence]),
            "id": table.ids[sentence].or_null().to_arrow(),
            "line": to_arrow(table.line[self.rows]),
            "phrase": to_arrow(self.phrase.astype(np.int64)),
            **self._described(self.matches[HIT], ""),
        }
        for name in self.names:
            columns |= self._described(self.matches[name], f"{name}_")
        columns |= self.piece.view.fields.columns(table.sentences, sentence, [*columns, "variant", "count"])
        return versioned(pa.Table.from_arrays(list(columns.values()), list(columns)))

    def _described(self, nodes: Ints, prefix: str) -> dict[str, pa.Array]:
        """Null where a name is not bound."""
        table, headed, bound = self.piece.table, self.piece.headed, nodes[nodes != UNBOUND]
        rows = self.piece.nodes.row[bound]
        start, end = table.span(rows)
        columns = {
            "label": self.piece.nodes.label[bound].to_arrow(),
            "text": table.text_between(start, end),
            "head": headed.word[rows].or_null().to_arrow(),
            "lemma": headed.lemma_of(rows).or_null().to_arrow(),
            "length": to_arrow((end - start).astype(np.int64)),
        }
        if len(bound) < len(nodes):
            places = to_arrow(np.where(nodes != UNBOUND, np.cumsum(nodes != UNBOUND) - 1, np.nan)).cast(pa.int64())
            columns = {name: column.take(places) for name, column in columns.items()}
        return {prefix + name: column for name, column in columns.items()}

    def drawn(self) -> Iterator[DrawnHit]:
        """Each hit in its sentence, with the named nodes marked. A long sentence is drawn from the hit's mother."""
        table, row_of = self.piece.table, self.piece.nodes.row
        contexts = zip(*(column.to_pylist() for column in table.in_context(self.rows)), strict=True)
        for place, (row, (left, text, right)) in enumerate(zip(self.rows.tolist(), contexts, strict=True)):
            top = table.top_of(self.rows[place : place + 1])
            (tree,) = table.trees(top, Tree, plain=True)
            node_at = dict(enumerate(tree.subtrees(), top[0]))
            named = [row_of[node] for name in self.names if (node := self.matches[name][place]) != UNBOUND]
            root = top[0] if len(node_at) <= 40 else row
            while any(not root <= each <= table.last[root] for each in named):
                root = table.parent[root]
            marks = [*((node_at[each], "named") for each in named), (node_at[row], "focus")]
            depth = 200 if table.last[root] - root < 40 else max(2, *(table.depth[[row, *named]] - table.depth[root]))
            sentence = table.sentences[table.sentence[row]]
            where = f"{sentence.file}, sentence {sentence.number}, line {table.line[row]}"
            name = table.ids.at(table.sentence[row])
            yield DrawnHit(
                f"{where} ({name})" if name else where, left, text, right, tree_html(tree, marks, node_at[root], depth)
            )


def find(view: View, pattern: Pattern, jobs: int | None = 1) -> Iterator[Found]:
    """A batch at a time. At the end, labels that matched nothing get a warning."""
    misses = Misses()

    def match(piece: Piece) -> Found:
        return Found(piece, pattern.match(piece.nodes, PieceAnnotation(piece, misses)), list(pattern.names))

    yield from on_threads(jobs)(match, view)
    misses.warn()
