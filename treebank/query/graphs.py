"""Dependency trees as Grew sees them: the words of each sentence, after an anchor node that heads its root."""

import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from treebank.arrays import Bools, Coded, Ints, offsets
from treebank.formats.dependencies import checked_rows, read_comments
from treebank.memo import lazy
from treebank.query.canonical import canonical_column
from treebank.tagsets.ud import read_pairs
from treebank.words import Words

NODE, EDGE, META = "node", "edge", "meta"
ANCHOR_FORM = "__0__"
_IN_COLUMNS = ("form", "lemma", "upos", "xpos")
_LABEL = re.compile(r"(?P<main>[^:@]*):?(?P<subtype>[^@]*)@?(?P<deep>.*)", re.S)
_LABEL_PARTS = {"label": 0, "1": 1, "2": 2, "deep": 3}
_MULTIWORD = re.compile(r"^\s*\d+-\d+\s", re.M)


class Feature(NamedTuple):
    """Of a node, of the edge that leads to it, or of its sentence."""

    owner: str
    name: str


def grew_name(name: str) -> str:
    """
    >>> grew_name("Number[psor]")
    'Number__psor'
    """
    return name.replace("[", "__").replace("]", "")


@cache
def _belonging_in_feats() -> frozenset[str]:
    text = (files("treebank.tagsets") / "data" / "feats-names.txt").read_text(encoding="utf-8")
    return frozenset(re.sub("#.*", "", text).split())


def _read_feats(cell: str) -> dict[str, str]:
    return {grew_name(name): value for name, value in read_pairs(cell).items()}


def _read_misc(cell: str) -> dict[str, str]:
    """
    >>> _read_misc("Case=Gen|Gloss=of"), _read_misc("a remark")
    ({'__MISC__Case': 'Gen', 'Gloss': 'of'}, {'__RAW_MISC__': 'a remark'})
    """
    if cell != "_" and not all("=" in entry for entry in cell.split("|")):
        return {"__RAW_MISC__": cell}
    found = {}
    for name, value in read_pairs(cell).items():
        prefix = "__MISC__" if name.partition("[")[0] in _belonging_in_feats() else ""
        found[prefix + grew_name(name)] = value
    return found


class Graph:
    """A tree has one edge into each word, so an edge goes by the node that it leads to.

    `written(feature)` has each node's value, or the empty string; `column(feature)` has it in canonical spelling.
    """

    def __init__(self, words: Words) -> None:
        self.words = words
        self.bounds: Ints = offsets(np.diff(words.first) + 1)
        self.anchors = self.bounds[:-1]
        self.of_word: Ints = np.arange(1, len(words) + 1, dtype=np.int32) + words.sentence
        self._written: dict[Feature, Coded] = {}
        self._canonical: dict[Feature, Coded] = {}

    def __len__(self) -> int:
        return int(self.bounds[-1])

    def _by_node(self, of_anchor: Ints | int, of_word: Ints) -> Ints:
        values = np.empty(len(self), np.int32)
        values[self.anchors], values[self.of_word] = of_anchor, of_word
        return values

    @lazy
    def word(self) -> Ints:
        """Each node's row in `words`; -1 for an anchor."""
        return self._by_node(-1, np.arange(len(self.words)))

    @lazy
    def sentence(self) -> Ints:
        return self._by_node(np.arange(len(self.anchors)), self.words.sentence)

    @lazy
    def id(self) -> Ints:
        return self._by_node(0, self.words.id)

    @lazy
    def head(self) -> Ints:
        """-1 for an anchor."""
        return self._by_node(-1, self.anchors[self.words.sentence] + self.words.head_id)

    @lazy
    def by_head(self) -> tuple[Ints, Ints]:
        """The words with sisters side by side, and where the dependents of each node start."""
        heads = self.head[self.of_word]
        return self.of_word[np.argsort(heads, kind="stable")], offsets(np.bincount(heads, minlength=len(self)))

    @lazy
    def size(self) -> Ints:
        """The number of nodes in each subtree."""
        return self._by_node(np.diff(self.bounds), self.words.size)

    @lazy
    def rank(self) -> Ints:
        """Each node's place if heads are listed before their dependents."""
        return self._by_node(self.anchors, self.words.rank + self.words.sentence + 1)

    @lazy
    def by_rank(self) -> Ints:
        return np.argsort(self.rank).astype(np.int32)

    @lazy
    def is_projective(self) -> Bools:
        """For each sentence. No two edges cross, the anchor's included, if no subtree has a gap."""
        start, end = self.words.span
        with_gaps = self.words.sentence[end - start != self.words.size]
        return np.asarray(np.bincount(with_gaps, minlength=len(self.anchors)) == 0)

    def written(self, feature: Feature) -> Coded:
        if feature not in self._written:
            self._written[feature] = self._read(feature)
        return self._written[feature]

    def column(self, feature: Feature) -> Coded:
        if feature not in self._canonical:
            self._canonical[feature] = canonical_column(self.written(feature))
        return self._canonical[feature]

    def names_of(self, owner: str) -> set[str]:
        """The features that some node, edge or sentence has."""
        if owner == META:
            return {name for comments in self._comments for name in comments}
        in_cells = {name for pairs in (*self._feats, *self._misc) for name in pairs} if owner == NODE else set()
        usual = (*_IN_COLUMNS, "textform", "wordform") if owner == NODE else _LABEL_PARTS
        return in_cells | {name for name in usual if self.written(Feature(owner, name)).is_filled().any()}

    @lazy
    def _comments(self) -> list[dict[str, str]]:
        return [read_comments(sentence.text) for sentence in self.words.sentences]

    @lazy
    def _feats(self) -> list[dict[str, str]]:
        return list(map(_read_feats, self.words.cells["FEATS"].names))

    @lazy
    def _misc(self) -> list[dict[str, str]]:
        return list(map(_read_misc, self.words.cells["MISC"].names))

    def _read(self, feature: Feature) -> Coded:
        owner, name = feature
        if owner == META:
            return Coded.of(comments.get(name, "") for comments in self._comments)[self.sentence]
        if name == "__id__":
            return _spelled(self.id)
        if owner == EDGE and name in ("length", "delta"):
            delta = np.arange(len(self)) - self.head
            return _spelled(np.where(self.head < 0, 0, delta if name == "delta" else abs(delta)))
        of_words = self._of_edges(name) if owner == EDGE else self._of_words(name)
        return of_words[self.word].where(self.word >= 0, ANCHOR_FORM if feature == (NODE, "form") else "")

    def _of_edges(self, name: str) -> Coded:
        def part(label: str) -> str:
            found = _LABEL.fullmatch(label)
            return found[_LABEL_PARTS[name]] if found and name in _LABEL_PARTS else ""

        return self.words.cells["DEPREL"].map(part)

    def _of_words(self, name: str) -> Coded:
        cells = self.words.cells
        if name == "form":
            return cells["FORM"]
        if name in _IN_COLUMNS:
            column = cells[name.upper()]
            is_missing = column.search("^_$")
            if name == "lemma" and is_missing.any():
                is_missing &= ~cells["FORM"].search("^_$")
            return column.where(~is_missing, "")
        found = cells["FEATS"].with_values([pairs.get(name, "") for pairs in self._feats])
        if name not in _belonging_in_feats():
            in_misc = cells["MISC"].with_values([pairs.get(name, "") for pairs in self._misc])
            found = found.where(found.is_filled(), in_misc)
        if name in ("textform", "wordform"):
            found = found.where(found.is_filled(), self._tokens() if name == "textform" else cells["FORM"])
        return found

    def _tokens(self) -> Coded:
        """The first word of a multiword token has its spelling, and the others `_`."""
        forms = self.words.cells["FORM"].tolist()
        starts = self.words.first.tolist()
        for sentence, start, end in zip(self.words.sentences, starts, starts[1:], strict=False):
            for _, cells in checked_rows(sentence) if _MULTIWORD.search(sentence.text) else ():
                first, _, last = cells["ID"].partition("-")
                rows = range(start + int(first) - 1, min(end, start + int(last))) if last else range(0)
                for row in rows:
                    forms[row] = cells["FORM"] if row == rows.start else "_"
        return Coded.of(forms)


def _spelled(numbers: Ints) -> Coded:
    values, codes = np.unique(numbers, return_inverse=True)
    return Coded.of(map(str, values.tolist()))[codes]
