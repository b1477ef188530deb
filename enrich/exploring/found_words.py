"""The matchings of a Grew request in one batch, as columns, in context, and drawn."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from enrich.exploring.found import Found, Slot
from enrich.exploring.view import Piece
from reports.pages.drawing import DrawnHit
from treebank.arrays import Ints, strings, to_arrow
from treebank.memo import lazy
from treebank.query.graphs import EDGE, META, NODE, Feature, grew_name
from treebank.query.matches import HIT, UNBOUND, Matches
from treebank.words import Words

_OF_EACH_WORD = ("form", "lemma", "upos", "xpos", "deprel", "id", "length")
_DISTANCE = re.compile(r"(length|delta)\(\s*(\S+?)\s*,\s*(\S+?)\s*\)")


class FoundWords(Found):
    """`matches` holds nodes of `piece.graph`. The hit is always a word; a named node may be an anchor."""

    def __init__(
        self, piece: Piece, matches: Matches, names: list[str], patterns: Sequence[str] = (), edges: Sequence[str] = ()
    ) -> None:
        super().__init__(piece, matches, names, patterns)
        self.edges = edges

    @lazy
    def rows(self) -> Ints:
        return self.piece.table.phrases[self.piece.graph.word[self.matches[HIT]]]

    def _of_hits(self) -> dict[str, pa.Array]:
        hits = self.matches[HIT]
        return {
            "label": self.labels(),
            "text": self.piece.table.text(self.rows),
            "head": self._of_nodes(hits, "form"),
            "lemma": self._of_nodes(hits, "lemma"),
            "length": self._of_nodes(hits, "length"),
        }

    def labels(self) -> pa.Array:
        graph = self.piece.graph
        return graph.words.tag[graph.word[self.matches[HIT]]].to_arrow()

    def _of_names(self) -> dict[str, pa.Array]:
        parts = [*_OF_EACH_WORD, *self.piece.view.feature_names] if self.names else []
        columns = {f"{name}_{part}": self._of_nodes(self.matches[name], part) for name in self.names for part in parts}
        return columns | {f"{edge}_label": self._of_edges(self.matches[edge], "label") for edge in self.edges}

    def _values(self, nodes: Ints, feature: Feature) -> pa.Array:
        """Null where a name is not bound, or the feature is missing."""
        return self.piece.graph.written(feature)[nodes].where(nodes != UNBOUND, "").or_null().to_arrow()

    def _of_nodes(self, nodes: Ints, part: str) -> pa.Array:
        graph = self.piece.graph
        if part == "id":
            return _numbers(graph.id[nodes], nodes)
        if part == "length":
            return _numbers(graph.size[nodes] - (graph.id[nodes] == 0), nodes)
        return self._values(nodes, Feature(EDGE, "label") if part == "deprel" else Feature(NODE, part))

    def _of_edges(self, targets: Ints, part: str) -> pa.Array:
        if part in ("length", "delta"):
            delta = targets - self.piece.graph.head[targets]
            return _numbers(delta if part == "delta" else abs(delta), targets)
        return self._values(targets, Feature(EDGE, part))

    def _owner(self, column: str) -> tuple[str, str]:
        """The name that a column such as `X_upos` or `X.upos` starts with, if any, and the rest."""
        for name in sorted([*self.names, *self.edges], key=len, reverse=True):
            if column.startswith((f"{name}_", f"{name}.")):
                return name, grew_name(column[len(name) + 1 :])
        return ("meta", column[5:]) if column.startswith("meta.") else ("", column)

    def _column(self, column: str) -> pa.Array | None:
        name, part = self._owner(column)
        if name in self.names:
            return self._of_nodes(self.matches[name], part)
        if name in self.edges:
            return self._of_edges(self.matches[name], part)
        if name:
            return self._values(self.matches[HIT], Feature(META, part))
        distance = _DISTANCE.fullmatch(column)
        if distance and {distance[2], distance[3]} <= set(self.names):
            a, b = self.matches[distance[2]], self.matches[distance[3]]
            return _numbers(b - a if distance[1] == "delta" else abs(b - a), np.minimum(a, b))
        usual = super()._column(column)
        if usual is not None or column in ("variant", "count"):
            return usual
        sentences = self.piece.graph.sentence[self.matches[HIT]]
        return self.piece.view.fields.columns(self.piece.sentences, sentences).get(column)

    def of_sentences(self, column: str) -> pa.Array | None:
        name, part = self._owner(column)
        if name == "meta" and name not in (*self.names, *self.edges):
            return self._values(self.piece.graph.anchors, Feature(META, part))
        return super().of_sentences(column)

    def _is_of_hits(self, column: str) -> bool:
        return bool(self._owner(column)[0]) or Found._column(self.take(slice(0)), column) is not None

    def slot(self, column: str) -> Slot | None:
        name, part = self._owner(column)
        feature = {"form" if name else "head": "form", "lemma": "lemma"}.get(part)
        if feature is None or (name and name not in self.names):
            return None
        graph, nodes = self.piece.graph, self.matches[name or HIT]
        fillers = graph.word[nodes[nodes != UNBOUND]]
        return Slot(graph.written(Feature(NODE, feature))[graph.of_word], graph.words.tag, fillers[fillers >= 0])

    def lacking(self, column: str) -> set[str] | None:
        name, part = self._owner(column)
        if not name:
            return None
        owner = NODE if name in self.names else EDGE if name in self.edges else META
        always = {NODE: _OF_EACH_WORD, EDGE: ("label", "1", "2", "deep", "length", "delta"), META: ()}[owner]
        known = {*always} if part in always else {*always, *self.piece.graph.names_of(owner)}
        return None if part in known else {column[: len(name) + 1] + each for each in known}

    def _sentence_texts(self) -> pa.Array:
        sentences, inverse = np.unique(self.piece.table.sentence[self.rows], return_inverse=True)
        return strings(self.piece.sentences[each].text for each in sentences.tolist()).take(to_arrow(inverse))

    def in_context(self) -> list[tuple[str, str, str]]:
        """Around the word itself."""
        columns = (column.to_pylist() for column in self.piece.table.in_context(self.rows + 1))
        return list(zip(*columns, strict=True))

    def _bound(self, place: int) -> dict[str, int]:
        nodes = {name: int(self.matches[name][place]) for name in self.names}
        return {name: node for name, node in nodes.items() if node != UNBOUND}

    def remarks(self) -> list[str]:
        forms = self.piece.graph.written(Feature(NODE, "form"))
        found = []
        for place, remark in enumerate(super().remarks()):
            named = " ".join(f"{name}={forms.at(node)}" for name, node in self._bound(place).items())
            found.append(f"  {named}{remark}" if named else remark)
        return found

    def as_text(self, whole_sentence: bool = False) -> Iterator[str]:
        """From the lowest word that is above all named ones."""
        graph = self.piece.graph
        for place, hit in enumerate(self.matches[HIT].tolist()):
            names: dict[int, list[str]] = {}
            for name, node in self._bound(place).items():
                names.setdefault(int(graph.id[node]), []).append(name)
            yield _outline(graph.words, int(graph.sentence[hit]), names, whole_sentence)

    def drawn(self, whole_sentence: bool = False) -> Iterator[DrawnHit]:
        from reports.pages.arcs import arcs_html

        graph = self.piece.graph
        for place, (context, remark) in enumerate(zip(self.in_context(), self.remarks(), strict=True)):
            hit = self.matches[HIT][place]
            marks = {int(graph.id[node]): "named" for node in self._bound(place).values()}
            marks[int(graph.id[hit])] = "focus"
            named = remark.removesuffix(self._pattern_remark(place)).strip()
            where = f"{self._where(place)}: {named}" if named else self._where(place)
            yield DrawnHit(where, *context, arcs_html(graph.words, int(graph.sentence[hit]), marks))


def _numbers(values: Ints, nodes: Ints) -> pa.Array:
    return to_arrow(np.where(nodes == UNBOUND, np.nan, values)).cast(pa.int64())


def _outline(words: Words, sentence: int, names: dict[int, list[str]], whole_sentence: bool) -> str:
    """A line for each word, under its head. `names` are by ID."""
    from reports.pages.arcs import drawn_words
    from reports.pages.drawing import tree_text
    from treebank.tree import Tree

    own = dict(enumerate(drawn_words(words, sentence), 1))
    nodes = {0: Tree("")}
    for number, word in own.items():
        marks = f"  ← {', '.join(names[number])}" if number in names else ""
        nodes[number] = Tree(f"{word.relation} {number} {word.form} {word.tag}{marks}")
    for number, word in own.items():
        nodes[word.head].children.append(nodes[number])

    def above(number: int) -> list[int]:
        chain = [number]
        while chain[-1]:
            chain.append(own[chain[-1]].head)
        return chain

    first, *others = map(above, names if names and not whole_sentence else [0])
    top = next(number for number in first if all(number in chain for chain in others))
    return "\n".join(map(tree_text, [nodes[top]] if top else nodes[0].children))
