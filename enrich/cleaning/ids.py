"""The id by which stored lists know a phrase: a hash of its rule and of the sentence's words around and in it.

Ids must never change, so what counts as a word or a note here is fixed, whatever the readers learn.
"""

import hashlib
import re
from collections.abc import Iterator

import numpy as np

from treebank.arrays import Coded, Ints
from treebank.memo import lazy
from treebank.shapes import Shapes
from treebank.table import Kind, NodeTable
from treebank.tagsets.labels import bare, is_wrapper

AT_ONCE = 10_000
_NOTES = frozenset({"ID", "CODE", "METADATA", "VERSION"})
_PHRASAL = re.compile(r"W?(NP|PP|VP|ADJP|ADVP|QP|CP|IP|NUMP|NX|ADJX|CONJP)(;.*)?")
_STARRED = re.compile(r"(\*[^*]+\*|\*|0)(-[0-9]+)?")
_TRACE = re.compile(r"\*(ICH|pro|con|exp|arb)\*(-[0-9]+)?|\*T\*-[0-9]+")


def _is_empty(label: str, word: str) -> bool:
    is_sure = _PHRASAL.fullmatch(bare(label)) or _TRACE.fullmatch(word) or (bare(label), word) == ("C", "0")
    return bool(is_sure and _STARRED.fullmatch(word))


class FixedReading(NodeTable):
    """The same rows as another table, with the kinds that ids are made from."""

    def __init__(self, table: NodeTable) -> None:
        super().__init__(table.sentences, table.label, table.word, table.depth, table.line)

    @lazy
    def written(self) -> Coded:
        return self.word

    @lazy
    def kind(self) -> Ints:
        kind = np.where(self.is_leaf, np.int8(Kind.WORD), np.int8(Kind.PHRASE))
        kind[self.is_leaf & self.label.search("^-NONE-")] = Kind.EMPTY
        doubtful = np.flatnonzero((kind == Kind.WORD) & self.word.search(r"^(\*|0$|0-)"))
        are_empty = map(_is_empty, self.label[doubtful].tolist(), self.word[doubtful].tolist())
        kind[doubtful[np.fromiter(are_empty, np.bool_, len(doubtful))]] = Kind.EMPTY
        branching_tops = self.tops[~self.is_leaf[self.tops]]
        kind[branching_tops[self.label[branching_tops].test(is_wrapper)]] = Kind.WRAPPER
        kind[self.is_blank] = Kind.NOTE
        kind[self.subtree_rows(np.flatnonzero(self.label.test(lambda label: bare(label) in _NOTES)))] = Kind.NOTE
        return kind


class PhraseIds:
    """An id survives edits elsewhere in the file, and lapses when the phrase or the sentence's words change."""

    def __init__(self, table: NodeTable, drop_empty: bool) -> None:
        self._phrases, self._table = table.phrases, FixedReading(table)
        self._shapes = Shapes(self._table, drop_empty)
        self._code_at = np.full(len(table), -1, np.int32)
        self._code_at[self._table.phrases] = self._shapes.codes

    def __getitem__(self, phrase: int) -> str:
        return next(self.of(np.array([phrase])))

    def of(self, phrases: Ints) -> Iterator[str]:
        return map(id_of, self.described(phrases))

    def described(self, phrases: Ints) -> Iterator[tuple[str, ...]]:
        """What each id is made of: the words before the phrase, in it and after it, and then its shape."""
        for start in range(0, len(phrases), AT_ONCE):
            rows = self._phrases[phrases[start : start + AT_ONCE]]
            parts = (part.to_pylist() for part in self._table.in_context(rows, as_written=True))
            for code, *written in zip(self._code_at[rows].tolist(), *parts, strict=True):
                shape = self._shapes.distinct[code] if code >= 0 else ()
                yield (*written, *shape)


def id_of(described: tuple[str, ...]) -> str:
    return "s" + hashlib.sha256("\n".join(described).encode()).hexdigest()[:14]
