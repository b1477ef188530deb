"""Dependency trees in the node table, so that rules, solvers, statistics and pages serve both kinds of tree.

Each word has two rows. The first is the word with its dependents: a phrase, whose parent is that of its head. The
second is the word itself, the child `HEAD` of the first. Rows keep the order of the sentence and no arc is lifted, so a
subtree is no stretch of rows here. Each sentence starts with a wrapper, the parent of its root.
"""

import re

import numpy as np
import pyarrow as pa

from treebank.arrays import Bools, Coded, Ints, combined, join_groups, ranges
from treebank.memo import lazy
from treebank.table import Kind, NodeTable, T
from treebank.tagsets import ud
from treebank.tagsets.labels import HEAD
from treebank.words import Words

_BLANK = re.compile(r"\s")


def _as_label(cell: str) -> str:
    return _BLANK.sub("_", cell)


def _word_tag(spelled: str) -> str:
    tag, _, features = spelled.partition("\t")
    return ud.write_tag(tag, ud.read_pairs(features)) if tag in ud.UPOS else _as_label(tag)


class DependencyTable(NodeTable):
    """`columns` has the words as the file has them. Word `i` there has the rows `phrases[i]` and `words[i]` here."""

    def __init__(self, columns: Words) -> None:
        self.columns, self.sentences = columns, columns.sentences

    def __len__(self) -> int:
        return 2 * len(self.columns) + len(self.sentences)

    @lazy
    def tops(self) -> Ints:
        return np.asarray(2 * self.columns.first[:-1] + np.arange(len(self.sentences)))

    @lazy
    def phrases(self) -> Ints:
        return np.asarray(2 * np.arange(len(self.columns)) + self.columns.sentence + 1)

    @lazy
    def words(self) -> Ints:
        return np.asarray(self.phrases + 1)

    def _by_row(self, of_top: Ints | int, of_phrase: Ints | int, of_word: Ints | int) -> Ints:
        values = np.empty(len(self), np.int32)
        values[self.tops], values[self.phrases], values[self.words] = of_top, of_phrase, of_word
        return values

    @lazy
    def word_index(self) -> Ints:
        """Each row's word in `columns`; -1 for a wrapper."""
        indices = np.arange(len(self.columns))
        return self._by_row(-1, indices, indices)

    def _coded(self, of_phrase: Coded | None, of_word: Coded) -> Coded:
        """Empty on the rows that get nothing."""
        if not len(self.columns):
            return Coded.of([""])[self.word_index]
        column = of_word[self.word_index].where(self.is_leaf, "")
        return column if of_phrase is None else of_phrase[self.word_index].where(self.kind == Kind.PHRASE, column)

    @lazy
    def sentence(self) -> Ints:
        return self._by_row(np.arange(len(self.sentences)), self.columns.sentence, self.columns.sentence)

    @lazy
    def kind(self) -> Ints:
        return self._by_row(Kind.WRAPPER, Kind.PHRASE, Kind.WORD).astype(np.int8)

    @lazy
    def is_leaf(self) -> Bools:
        return np.asarray(self.kind == Kind.WORD)

    @lazy
    def parent(self) -> Ints:
        head = self.columns.head
        return self._by_row(-1, np.where(head < 0, self.tops[self.columns.sentence], self.phrases[head]), self.phrases)

    @lazy
    def depth(self) -> Ints:
        return self._by_row(0, self.columns.depth + 1, self.columns.depth + 2)

    @lazy
    def line(self) -> Ints:
        return self._by_row(np.array([each.line for each in self.sentences]), self.columns.line, self.columns.line)

    @lazy
    def phrase_number(self) -> Ints:
        """The word's ID."""
        return self._by_row(0, self.columns.id, 0)

    @lazy
    def label(self) -> Coded:
        """UPOS. The word's own row has its features too, as in `NOUN+Case:Nom`."""
        with_features = combined(self.columns.tag, self.columns.cells["FEATS"], separator="\t").map(_word_tag)
        return self._coded(self.columns.tag.map(_as_label), with_features).map(str)

    @lazy
    def tag(self) -> Coded:
        return self.label

    @lazy
    def as_child(self) -> Coded:
        """The relation with the word's UPOS, as in `nsubj:pass/NOUN`; or `HEAD`."""
        dependents = combined(self.columns.cells["DEPREL"], self.columns.tag, separator="/").map(_as_label)
        return self._coded(dependents, Coded.of([HEAD])[np.zeros(len(self.columns), np.int32)])

    @lazy
    def word(self) -> Coded:
        return self._coded(None, self.columns.cells["FORM"])

    @lazy
    def written(self) -> Coded:
        return self.word

    @property
    def form(self) -> Coded:
        return self.word

    @lazy
    def lemma(self) -> Coded:
        return self._coded(None, self.columns.cells["LEMMA"].map(lambda lemma: "" if lemma == "_" else lemma))

    @lazy
    def ids(self) -> Coded:
        return Coded.of(sentence.id for sentence in self.sentences)

    @lazy
    def is_sentence(self) -> Bools:
        return np.ones(len(self.sentences), np.bool_)

    @lazy
    def owner(self) -> Ints:
        return np.arange(len(self))

    @lazy
    def last(self) -> Ints:
        raise TypeError("in a dependency tree, a subtree is no stretch of rows")

    def span(self, rows: Ints) -> tuple[Ints, Ints]:
        """From the first word of a subtree to beyond its last, whatever stands in its gaps."""
        word, sentence, kind = self.word_index[rows], self.sentence[rows], self.kind[rows]
        start, end = self.columns.first[sentence], self.columns.first[sentence + 1]
        if (kind == Kind.PHRASE).any():
            start = np.where(kind == Kind.PHRASE, self.columns.span[0][word], start)
            end = np.where(kind == Kind.PHRASE, self.columns.span[1][word], end)
        return np.where(kind == Kind.WORD, word, start), np.where(kind == Kind.WORD, word + 1, end)

    def length(self, rows: Ints) -> Ints:
        return np.where(self.kind[rows] == Kind.PHRASE, self.columns.size[self.word_index[rows]], super().length(rows))

    def text(self, rows: Ints, as_written: bool = False) -> pa.Array:
        """The words of each subtree, without those in its gaps."""
        start, end = self.span(rows)
        words, above = ranges(start, end - start), np.repeat(rows, end - start)
        is_inside = self.kind[above] != Kind.PHRASE
        if not is_inside.all():
            is_inside |= self.columns.dominates(self.word_index[above], words)
            return join_groups(self.columns.cells["FORM"][words[is_inside]].to_arrow(), self.length(rows))
        return self.text_between(start, end)

    def trees(self, rows: Ints, make: type[T], plain: bool = False) -> list[T]:
        """Nested: each word is a node with its relation, over its dependents and itself. Crossings are lost."""
        found = []
        for row, sentence in zip(rows.tolist(), self.sentence[rows].tolist(), strict=True):
            nodes = {int(self.tops[sentence]): make("")}
            own = np.arange(*self.columns.first[sentence : sentence + 2])
            cells = (
                column[own].tolist()
                for column in (self.columns.cells["DEPREL"], self.columns.tag, self.columns.cells["FORM"])
            )
            for phrase, relation, tag, form in zip(self.phrases[own].tolist(), *cells, strict=True):
                nodes[phrase], nodes[phrase + 1] = make(relation), make(tag, (), form)
            for below in list(nodes)[1:]:
                nodes[int(self.parent[below])].children.append(nodes[below])
            found.append(nodes[row])
        return found

    def text_between(self, start: Ints, end: Ints, as_written: bool = False) -> pa.Array:
        return join_groups(self.columns.cells["FORM"][ranges(start, end - start)].to_arrow(), end - start)
