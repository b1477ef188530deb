"""The node table: whole sentences as columns, with a row for each node in the order in which brackets open.

A word and its tag share a row. `Outline` has the columns of structure, and `treebank.headed` those that need a scheme.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import TypeVar

import numpy as np
import pyarrow as pa

from treebank.arrays import Bools, Coded, Ints, join_groups, offsets, ranges, strings
from treebank.memo import lazy
from treebank.outline import Outline
from treebank.sentence import Sentence
from treebank.tagsets.dialects import WORD_TEXT, Dialect
from treebank.tagsets.labels import MAYBE_EMPTY, bare, is_empty_tag, is_wrapper, without_indices
from treebank.tagsets.lemmas import split_lemma
from treebank.tagsets.schemes import Scheme
from treebank.tree import Tree

T = TypeVar("T", bound=Tree)


class Kind(IntEnum):
    PHRASE = 0
    WORD = 1
    EMPTY = 2
    NOTE = 3  # with all below it; and all inside a word
    WRAPPER = 4


class NodeTable(Outline):
    """A reader gives `label`, `word` (empty on a branch), `depth` and `line`. All else is derived when first used."""

    def __init__(self, sentences: Sequence[Sentence], label: Coded, word: Coded, depth: Ints, line: Ints) -> None:
        super().__init__(depth)
        self.sentences, self.label, self.word, self.line = sentences, label, word, line

    @lazy
    def tag(self) -> Coded:
        """The label without co-indices."""
        return self.label.map(without_indices)

    @lazy
    def as_child(self) -> Coded:
        """What each node is called in the rule of its parent."""
        return self.tag

    @lazy
    def _dialects(self) -> Coded:
        """That of each node."""
        return Coded.of(sentence.dialect for sentence in self.sentences)[self.sentence]

    def _where(self, holds: Callable[[Dialect], bool]) -> Bools:
        """The nodes whose file has such a dialect."""
        return self._dialects.test(lambda name: holds(Dialect.named(name)))

    @lazy
    def _is_word_text(self) -> Bools:
        """The text of the words that have brackets inside."""
        is_glossed = self._where(lambda dialect: dialect.glossed)
        if not is_glossed.any():
            return is_glossed
        is_text = self.label.test(WORD_TEXT.__contains__) & self.word.is_filled() & (self.parent >= 0)
        return is_glossed & is_text & self.label.is_filled()[self.parent]

    @lazy
    def _glossed(self) -> Ints:
        """The rows of those words."""
        texts = np.flatnonzero(self._is_word_text)
        return np.unique(self.parent[texts]) if len(texts) else texts

    @lazy
    def owner(self) -> Ints:
        """Each row itself; but for a row inside a word, that word."""
        owner = np.arange(len(self), dtype=np.int32)
        hosts = self._glossed
        owner[self.subtree_rows(hosts)] = np.repeat(hosts, self.last[hosts] - hosts + 1)
        return owner

    def _inside_words(self, wanted: Bools, otherwise: Coded) -> Coded:
        """For each word with `wanted` rows inside it, their text."""
        rows = np.flatnonzero(wanted & (self.owner != np.arange(len(self))))
        hosts, sizes = np.unique(self.owner[rows], return_counts=True)
        if not len(hosts):
            return otherwise
        place = np.full(len(self), -1)
        place[hosts] = np.arange(len(hosts))
        return Coded.of(join_groups(self.word[rows].to_arrow(), sizes))[place].where(place >= 0, otherwise)

    @lazy
    def written(self) -> Coded:
        """As `word`, and also on the words that have brackets inside."""
        return self._inside_words(self._is_word_text, self.word) if len(self._glossed) else self.word

    @lazy
    def kind(self) -> Ints:
        kind = np.where(self.is_leaf, np.int8(Kind.WORD), np.int8(Kind.PHRASE))
        kind[self._glossed] = Kind.WORD
        kind[self.is_leaf & self.label.test(is_empty_tag)] = Kind.EMPTY
        kind[self._empty_by_word(np.flatnonzero((kind == Kind.WORD) & self.written.search(MAYBE_EMPTY)))] = Kind.EMPTY
        branching_tops = self.tops[kind[self.tops] == Kind.PHRASE]
        kind[branching_tops[self.label[branching_tops].test(is_wrapper)]] = Kind.WRAPPER
        kind[self.is_blank] = Kind.NOTE
        kind[self.subtree_rows(self._notes)] = Kind.NOTE
        kind[ranges(self._glossed + 1, self.last[self._glossed] - self._glossed)] = Kind.NOTE
        return kind

    def _empty_by_word(self, rows: Ints) -> Ints:
        dialects = map(Dialect.named, self._dialects[rows].tolist())
        found = map(Dialect.is_empty, dialects, self.label[rows].tolist(), self.written[rows].tolist())
        return rows[np.fromiter(found, np.bool_, len(rows))]

    @lazy
    def is_blank(self) -> Bools:
        """What parsers write for a failure: `(())` or `(ROOT)`."""
        return self.is_leaf & ~self.word.is_filled() & self.label.test(is_wrapper)

    @lazy
    def _notes(self) -> Ints:
        is_note = np.zeros(len(self), np.bool_)
        for code, name in enumerate(self._dialects.names):
            is_note |= (self._dialects.codes == code) & self.label.test(Dialect.named(name).is_note)
        return np.flatnonzero(is_note)

    @lazy
    def is_sentence(self) -> Bools:
        """For each tree: whether it has more than notes. A failed parse is a sentence without words."""
        is_content = (self.kind <= Kind.EMPTY) | self.is_blank
        return np.bincount(self.sentence[is_content], minlength=len(self.sentences)) > 0

    @lazy
    def words(self) -> Ints:
        """The rows of the words, without notes and empty elements."""
        return np.flatnonzero(self.kind == Kind.WORD)

    @lazy
    def _dashed(self) -> tuple[Coded, Coded]:
        """Forms and lemmas, as far as the words themselves hold both."""
        is_dashed = self._where(lambda dialect: dialect.dashed)
        if not is_dashed.any():
            return self.written, Coded(np.zeros(len(self), np.int32), strings([""]))
        splits = is_dashed & (self.kind == Kind.WORD)
        written = self.written
        forms, lemmas = zip(*map(split_lemma, written.names), strict=True)
        return written.with_values(forms).where(splits, written), written.with_values(lemmas).where(splits, "")

    @property
    def form(self) -> Coded:
        """The plain word, without a lemma that is written into it."""
        return self._dashed[0]

    @lazy
    def lemma(self) -> Coded:
        """Empty where none is known."""
        lemma = self._dashed[1]
        in_label = self.label.search("##")
        if in_label.any():
            lemma = self.label.map(Scheme("spmrl").lemma).where(in_label, lemma)
        if len(self._glossed):
            lemma = self._inside_words(self.label.test(lambda label: label.lower() == "lemma"), lemma)
        start, end = self.span(self.tops)
        listed = [""] * len(self.words)
        for sentence, first, beyond in zip(self.sentences, start.tolist(), end.tolist(), strict=True):
            if sentence.lemmas and sentence.lemmas.count("\t") + 1 == beyond - first:
                listed[first:beyond] = sentence.lemmas.split("\t")
        if any(listed):
            given = Coded.of([*listed, ""])[np.where(self.kind == Kind.WORD, self._words_before[:-1], -1)]
            lemma = given.where(given.is_filled(), lemma)
        return lemma

    @lazy
    def _words_before(self) -> Ints:
        return offsets(self.kind == Kind.WORD)

    def span(self, rows: Ints) -> tuple[Ints, Ints]:
        """A node covers `words[start:end]`."""
        return self._words_before[rows], self._words_before[self.last[rows] + 1]

    def length(self, rows: Ints) -> Ints:
        """In words."""
        start, end = self.span(rows)
        return np.asarray(end - start)

    def text_between(self, start: Ints, end: Ints, as_written: bool = False) -> pa.Array:
        """The plain words of spans, with spaces between them."""
        column = self.written if as_written else self.form
        return join_groups(column[self.words[ranges(start, end - start)]].to_arrow(), end - start)

    def text(self, rows: Ints, as_written: bool = False) -> pa.Array:
        return self.text_between(*self.span(rows), as_written)

    def in_context(self, rows: Ints, as_written: bool = False) -> list[pa.Array]:
        """The words of the sentence before each node, under it, and after it."""
        start, end = self.span(rows)
        first, final = self.span(self.top_of(rows))
        return [self.text_between(*span, as_written) for span in ((first, start), (start, end), (end, final))]

    @lazy
    def phrases(self) -> Ints:
        return np.flatnonzero(self.kind == Kind.PHRASE)

    @lazy
    def _phrases_before(self) -> Ints:
        return offsets(self.kind == Kind.PHRASE)

    @lazy
    def phrase_number(self) -> Ints:
        """From 1 in each sentence; 0 for a node that is no phrase."""
        numbers = self._phrases_before[1:] - self._phrases_before[self.tops][self.sentence]
        return np.asarray(numbers * (self.kind == Kind.PHRASE))

    def phrase_rows(self, sentences: Ints, numbers: Ints) -> Ints:
        """The rows of phrases, given their sentences' indices and their own numbers."""
        return self.phrases[self._phrases_before[self.tops[sentences]] + numbers - 1]

    @lazy
    def files(self) -> Coded:
        """The file of each sentence."""
        return Coded.of(sentence.file for sentence in self.sentences)

    @lazy
    def numbers(self) -> Ints:
        """The number of each sentence in its file."""
        return np.array([sentence.number for sentence in self.sentences], np.int64)

    @lazy
    def ids(self) -> Coded:
        """The ID of each sentence: that of its first ID note, or one from outside its brackets."""
        ids = [sentence.id for sentence in self.sentences]
        notes = np.flatnonzero(self.is_leaf & self.label.test(lambda label: bare(label) == "ID"))[::-1]
        for sentence, word in zip(self.sentence[notes].tolist(), self.word[notes].tolist(), strict=True):
            ids[sentence] = word
        return Coded.of(ids)

    def trees(self, rows: Ints, make: type[T], plain: bool = False) -> list[T]:
        """The subtrees at `rows` as objects; with `plain`, as they are drawn."""
        below = self.subtree_rows(rows)
        levels = self.depth[below] - np.repeat(self.depth[rows], self.last[rows] - rows + 1)
        words = (self.form if plain else self.word)[below].tolist()
        columns = self.label[below].tolist(), words, self.is_leaf[below].tolist(), levels.tolist()
        above = [make("")]
        for label, word, is_leaf, level in zip(*columns, strict=True):
            node = make(label, (), word if is_leaf else None)
            above[level].children.append(node)
            above[level + 1 :] = [node]
        for tree, dialect in zip(above[0].children, self._dialects[rows].tolist(), strict=True):
            tree._set_dialect(Dialect.named(dialect))
        return above[0].children
