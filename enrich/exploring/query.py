"""Run a query over a corpus, and describe its hits."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from enrich.exploring.annotation import Misses, PieceAnnotation
from enrich.exploring.view import Piece, View
from enrich.job.threads import on_threads
from reports.pages.drawing import DrawnHit, tree_html
from reports.spreadsheet import versioned
from treebank.arrays import Coded, Ints, strings, to_arrow
from treebank.errors import log
from treebank.query.matches import HIT, PATTERN, UNBOUND, Matches, Pattern, take
from treebank.query.pattern_files import NamedPatterns
from treebank.serializing import bracket_text
from treebank.table import Kind
from treebank.tree import Tree


class Found:
    """The hits in one batch. `names` are those of nodes, and `patterns` those of a file's patterns."""

    def __init__(self, piece: Piece, matches: Matches, names: list[str], patterns: Sequence[str] = ()) -> None:
        self.piece, self.matches, self.names, self.patterns = piece, matches, names, patterns
        self.rows = piece.table.owner[piece.nodes.row[matches[HIT]]]

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, places: Ints | slice) -> "Found":
        return Found(self.piece, take(self.matches, places), self.names, self.patterns)

    @property
    def phrase(self) -> Ints:
        """The hit's own number; for a word, that of the phrase that it is in; 0 if there is none."""
        table = self.piece.table
        inside = (table.kind[self.rows] != Kind.PHRASE) & (table.parent[self.rows] >= 0)
        return table.phrase_number[np.where(inside, table.parent[self.rows], self.rows)]

    def table(self, whole_sentence: bool = False) -> pa.Table:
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
        if self.patterns:
            columns["pattern"] = Coded(self.matches[PATTERN], strings(self.patterns)).to_arrow()
        if whole_sentence:
            tops, inverse = np.unique(table.top_of(self.rows), return_inverse=True)
            columns["sentence_tree"] = bracket_text(table, tops).take(to_arrow(inverse))
        columns |= self.piece.view.fields.columns(table.sentences, sentence, [*columns, "variant", "count"])
        return versioned(pa.Table.from_arrays(list(columns.values()), list(columns)))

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
            sentence = table.sentences[table.sentence[row]]
            where = f"{sentence.file}, sentence {sentence.number}, line {table.line[row]}"
            if self.patterns:
                where = f"{self.patterns[self.matches[PATTERN][place]]}: {where}"
            name = table.ids.at(table.sentence[row])
            yield DrawnHit(
                f"{where} ({name})" if name else where, left, text, right, tree_html(tree, marks, node_at[root], depth)
            )


def _cut_to_pieces(column: pa.Array, pieces: list[tuple[int, int]]) -> pa.Array:
    """Of a word with spaces, only the piece that matched. A lemma without spaces belongs to each piece."""
    values = column.to_pylist()
    for place, within in pieces:
        words = (values[place] or "").split(" ")
        if len(words) > max(1, within):
            values[place] = words[within]
    return pa.array(values, column.type)


def find(view: View, pattern: Pattern, jobs: int | None = 1, every_binding: bool = False) -> Iterator[Found]:
    """A batch at a time. At the end, labels that matched nothing get a warning."""
    misses = Misses()
    patterns = list(pattern.patterns) if isinstance(pattern, NamedPatterns) else []
    unmatched = dict(enumerate(patterns))

    def match(piece: Piece) -> Found:
        matches = pattern.match(piece.nodes, PieceAnnotation(piece, misses), every_binding)
        for number in np.unique(matches.get(PATTERN, [])).tolist():
            unmatched.pop(number, None)
        return Found(piece, matches, list(pattern.names), patterns)

    yield from on_threads(jobs)(match, view)
    misses.warn()
    if unmatched:
        log.info("patterns without a hit: %s.", "; ".join(unmatched.values()))
