"""The hits of a query in one batch, as columns, in context, and drawn."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
import pyarrow as pa

from enrich.exploring.view import Piece
from reports.pages.drawing import DrawnHit, tree_html, tree_text
from treebank.arrays import Coded, Ints, strings, to_arrow
from treebank.memo import lazy
from treebank.query.matches import HIT, PATTERN, UNBOUND, Matches, take
from treebank.serializing import bracket_text
from treebank.table import Kind
from treebank.tree import Tree

if TYPE_CHECKING:  # a Grew request needs no codes, so they are imported where they are used
    from treebank.query.coding import Coding

_PLACES = ("file", "sentence", "id", "line", "phrase")
_OF_HITS = ("label", "text", "head", "lemma", "length")


class Slot(NamedTuple):
    """Every word of a batch, spelled as a column of hits spells it, with its class; and which of them the hits have."""

    words: Coded
    classes: Coded
    fillers: Ints


class Found:
    """`names` are those of nodes, and `patterns` those of a file's patterns."""

    def __init__(
        self,
        piece: Piece,
        matches: Matches,
        names: list[str],
        patterns: Sequence[str] = (),
        coding: "Coding | None" = None,
    ) -> None:
        self.piece, self.matches, self.names, self.patterns, self.coding = piece, matches, names, patterns, coding

    @lazy
    def rows(self) -> Ints:
        """Those of the hits in the node table."""
        return self.piece.table.owner[self.piece.nodes.row[self.matches[HIT]]]

    def __len__(self) -> int:
        return len(self.matches[HIT])

    def take(self, places: Ints | slice) -> Self:
        some = copy(self)
        some.matches = take(self.matches, places)
        vars(some).pop("rows", None)
        return some

    @property
    def phrase(self) -> Ints:
        """The hit's own number; for a word, that of the phrase that it is in; 0 if there is none."""
        table = self.piece.table
        inside = (table.kind[self.rows] != Kind.PHRASE) & (table.parent[self.rows] >= 0)
        return table.phrase_number[np.where(inside, table.parent[self.rows], self.rows)]

    def places(self) -> dict[str, pa.Array]:
        table = self.piece.table
        sentence = table.sentence[self.rows]
        return {
            "file": table.files[sentence].to_arrow(),
            "sentence": to_arrow(table.numbers[sentence]),
            "id": table.ids[sentence].or_null().to_arrow(),
            "line": to_arrow(table.line[self.rows]),
            "phrase": to_arrow(self.phrase.astype(np.int64)),
        }

    def labels(self) -> pa.Array:
        return self.piece.nodes.label[self.matches[HIT]].to_arrow()

    def table(self, whole_sentence: bool = False) -> pa.Table:
        from reports.spreadsheet import versioned

        view, sentence = self.piece.view, self.piece.table.sentence[self.rows]
        columns = self.places() | self._of_hits() | self._of_names() | self._codes()
        if self.patterns:
            columns["pattern"] = self._pattern_names()
        if whole_sentence:
            columns["sentence_tree"] = self._sentence_texts()
        if view.is_converted:
            columns["lifted"] = to_arrow(self.piece.is_lifted[sentence])
        columns |= view.fields.columns(self.piece.sentences, sentence, [*columns, "variant", "count"])
        return versioned(pa.Table.from_arrays(list(columns.values()), list(columns)))

    def columns(self, names: Sequence[str]) -> dict[str, pa.Array]:
        """These at least, if hits have them; else all that they have."""
        found = {name: self._column(name) for name in names}
        known = {name: column for name, column in found.items() if column is not None}
        if len(known) == len(found):
            return known
        table = self.table()
        return dict(zip(table.column_names, table.columns, strict=True)) | known

    def _column(self, column: str) -> pa.Array | None:
        """One that can be had without the whole table, for which the corpus may be read once more."""
        if column == "pattern" and self.patterns:
            return self._pattern_names()
        if column == "coding" or column.startswith("column_"):
            return self._codes().get(column)
        if column in _PLACES:
            return self.places()[column]
        name, _, part = column.rpartition("_")
        if name in self.names and part in _OF_HITS:
            return self._described(self.matches[name], "")[part]
        return self._of_hits()[column] if column in _OF_HITS else None

    def of_sentences(self, column: str) -> pa.Array | None:
        """A value for each sentence of the batch, with or without hits. None unless the column describes sentences."""
        piece = self.piece
        if column == "file":
            return piece.table.files.to_arrow()
        if column == "sentence":
            return to_arrow(piece.table.numbers)
        if column == "id":
            return piece.table.ids.or_null().to_arrow()
        if column == "lifted" and piece.view.is_converted:
            return to_arrow(piece.is_lifted)
        if self._is_of_hits(column):
            return None
        fields = piece.view.fields.columns(piece.sentences, np.arange(len(piece.sentences)))
        return fields.get(column, fields.get(column.removesuffix("_field")))

    def _is_of_hits(self, column: str) -> bool:
        return self.take(slice(0))._column(column) is not None

    def slot(self, column: str) -> Slot | None:
        """None unless the column holds a word's form or lemma."""
        name, _, part = column.rpartition("_")
        if part not in ("head", "lemma") or (name and name not in self.names):
            return None
        table, headed, nodes = self.piece.table, self.piece.headed, self.matches[name or HIT]
        leaves = headed.head_leaf[table.owner[self.piece.nodes.row[nodes[nodes != UNBOUND]]]]
        fillers = np.searchsorted(table.words, leaves[table.kind[leaves] == Kind.WORD])
        words = headed.lemma_of(table.words) if part == "lemma" else table.form[table.words]
        return Slot(words, table.tag[table.words].map(headed.conventions.base.__getitem__), fillers)

    def lacking(self, column: str) -> set[str] | None:
        """If a column is for a feature that this batch never has: the like columns that it has."""
        return None

    def _of_hits(self) -> dict[str, pa.Array]:
        return self._described(self.matches[HIT], "")

    def _of_names(self) -> dict[str, pa.Array]:
        columns: dict[str, pa.Array] = {}
        for name in self.names:
            columns |= self._described(self.matches[name], f"{name}_")
        return columns

    def _codes(self) -> dict[str, pa.Array]:
        if self.piece.view.sentences.keeps_dependencies:
            return {}
        from enrich.exploring.codes import code_columns

        return code_columns(self.piece, self.matches, self.coding)

    def _code_remarks(self) -> list[str]:
        if self.piece.view.sentences.keeps_dependencies:
            return [""] * len(self)
        from enrich.exploring.codes import coding_strings

        return [f"  {string}" if string else "" for string in coding_strings(self.piece, self.matches, self.coding)]

    def _pattern_names(self) -> pa.Array:
        return Coded(self.matches[PATTERN], strings(self.patterns)).to_arrow()

    def _sentence_texts(self) -> pa.Array:
        tops, inverse = np.unique(self.piece.table.top_of(self.rows), return_inverse=True)
        return bracket_text(self.piece.table, tops).take(to_arrow(inverse))

    def _described(self, nodes: Ints, prefix: str) -> dict[str, pa.Array]:
        """Null where a name is not bound."""
        table, headed, bound = self.piece.table, self.piece.headed, nodes[nodes != UNBOUND]
        rows = table.owner[self.piece.nodes.row[bound]]
        start, end = table.span(rows)
        columns = {
            "label": self.piece.nodes.label[bound].to_arrow(),
            "text": table.text_between(start, end),
            "head": headed.word[rows].or_null().to_arrow(),
            "lemma": headed.lemma_of(rows).or_null().to_arrow(),
            "length": to_arrow((end - start).astype(np.int64)),
        }
        if pieces := self.piece.nodes.pieces(bound):
            columns |= {name: _cut_to_pieces(columns[name], pieces) for name in ("text", "head", "lemma")}
        if len(bound) < len(nodes):
            places = to_arrow(np.where(nodes != UNBOUND, np.cumsum(nodes != UNBOUND) - 1, np.nan)).cast(pa.int64())
            columns = {name: column.take(places) for name, column in columns.items()}
        return {prefix + name: column for name, column in columns.items()}

    def in_context(self) -> list[tuple[str, str, str]]:
        """The words before each hit, its own, and those after it."""
        columns = (column.to_pylist() for column in self.piece.table.in_context(self.rows))
        contexts = list(zip(*columns, strict=True))
        for place, within in self.piece.nodes.pieces(self.matches[HIT]):
            left, text, right = contexts[place]
            words = text.split(" ")
            if within < len(words):
                before, after = " ".join([left, *words[:within]]), " ".join([*words[within + 1 :], right])
                contexts[place] = before.strip(), words[within], after.strip()
        return contexts

    def drawn(self, whole_sentence: bool = False) -> Iterator[DrawnHit]:
        """Each hit in its sentence, with the named nodes marked. A long sentence is drawn from the hit's mother."""
        table, row_of = self.piece.table, self.piece.nodes.row
        contexts = self.in_context()
        for place, (row, (left, text, right)) in enumerate(zip(self.rows.tolist(), contexts, strict=True)):
            top = table.top_of(self.rows[place : place + 1])
            (tree,) = table.trees(top, Tree, plain=True)
            node_at = dict(enumerate(tree.subtrees(), top[0]))
            named = [row_of[node] for name in self.names if (node := self.matches[name][place]) != UNBOUND]
            root = top[0] if whole_sentence or len(node_at) <= 40 else row
            while any(not root <= each <= table.last[root] for each in named):
                root = table.parent[root]
            marks = [*((node_at[each], "named") for each in named), (node_at[row], "focus")]
            in_full = whole_sentence or table.last[root] - root < 40
            depth = 200 if in_full else max(2, *(table.depth[[row, *named]] - table.depth[root]))
            yield DrawnHit(self._where(place), left, text, right, tree_html(tree, marks, node_at[root], depth))

    def _where(self, place: int) -> str:
        table, row = self.piece.table, self.rows[place]
        sentence, name = table.sentences[table.sentence[row]], table.ids.at(table.sentence[row])
        where = f"{sentence.file}, sentence {sentence.number}, line {table.line[row]}"
        if self.patterns:
            where = f"{self.patterns[self.matches[PATTERN][place]]}: {where}"
        where = f"{where} ({name})" if name else where
        return f"{where}, with a lifted arc" if sentence.lifted else where

    def _pattern_remark(self, place: int) -> str:
        return f"  ({self.patterns[self.matches[PATTERN][place]]})" if self.patterns else ""

    def remarks(self) -> list[str]:
        """What the terminal shows after each hit."""
        is_lifted = self.piece.is_lifted[self.piece.table.sentence[self.rows]].tolist()
        codes = self._code_remarks()
        return [
            codes[place] + self._pattern_remark(place) + "  (lifted)" * lifted for place, lifted in enumerate(is_lifted)
        ]

    def as_text(self, whole_sentence: bool = False) -> Iterator[str]:
        """Each hit's tree, for the terminal."""
        table = self.piece.table
        return map(tree_text, table.trees(table.top_of(self.rows) if whole_sentence else self.rows, Tree, plain=True))


def _cut_to_pieces(column: pa.Array, pieces: list[tuple[int, int]]) -> pa.Array:
    """Of a word with spaces, only the piece that matched. A lemma without spaces belongs to each piece."""
    values = column.to_pylist()
    for place, within in pieces:
        words = (values[place] or "").split(" ")
        if len(words) > max(1, within):
            values[place] = words[within]
    return pa.array(values, column.type)
