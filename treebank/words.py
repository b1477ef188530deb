"""Dependency sentences as CoNLL-U has them: a row for each word, in the order of the text."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from treebank.arrays import Bools, Coded, Ints, offsets
from treebank.memo import Memo, lazy
from treebank.sentence import Sentence
from treebank.tagsets.ud import read_pairs


def _pairs_in(cells: Mapping[str, Coded], column: str) -> list[dict[str, str]]:
    """No method of `Words`, which would then refer to itself and outlive its batch."""
    return list(map(read_pairs, cells[column].names))


class Words:
    """`cells["FORM"]` and so on are the columns as written, each read when it is first used.

    `id` and `head_id` count from 1 in each sentence, and `head_id` is 0 for a root. `line` is the word's in its file.
    Multiword tokens and empty nodes have no row, and comments no column: they stay in the text of each sentence.
    """

    def __init__(
        self, sentences: Sequence[Sentence], sizes: Ints, head_id: Ints, line: Ints, column: Callable[[str], Coded]
    ) -> None:
        self.sentences, self.head_id, self.line = sentences, head_id, line
        self.first = offsets(sizes)  # the row at which each sentence starts, and then the end
        self.cells: Memo[str, Coded] = Memo(column)
        self._pairs: Memo[str, list[dict[str, str]]] = Memo(partial(_pairs_in, self.cells))

    def __len__(self) -> int:
        return len(self.head_id)

    @lazy
    def sentence(self) -> Ints:
        """Counted from 0."""
        return np.repeat(np.arange(len(self.sentences), dtype=np.int32), np.diff(self.first))

    @lazy
    def id(self) -> Ints:
        return np.asarray(np.arange(1, len(self) + 1, dtype=np.int32) - self.first[self.sentence])

    @lazy
    def head(self) -> Ints:
        """The row of the head; -1 for a root."""
        return np.where(self.head_id > 0, self.first[self.sentence] + self.head_id - 1, -1).astype(np.int32)

    @lazy
    def tag(self) -> Coded:
        """UPOS; or where there is none, XPOS."""
        upos = self.cells["UPOS"]
        is_given = upos.test(lambda tag: tag != "_")
        return upos if is_given.all() else upos.where(is_given, self.cells["XPOS"]).map(str)

    def names_in(self, column: str) -> set[str]:
        """Those of the entries in FEATS or MISC."""
        return {name for pairs in self._pairs[column] for name in pairs}

    def feature(self, name: str, column: str = "FEATS") -> Coded:
        """The value of an entry in FEATS or MISC; empty where a word lacks it."""
        return self.cells[column].with_values([pairs.get(name, "") for pairs in self._pairs[column]])

    @lazy
    def depth(self) -> Ints:
        """How many heads are above each word; -1 for a word in or under a cycle."""
        above, depth = self.head, (self.head >= 0).astype(np.int64)
        for _ in range(int(np.diff(self.first).max(initial=1)).bit_length()):  # each round doubles the reach
            has_more = above >= 0
            depth = depth + np.where(has_more, depth[above], 0)
            above = np.where(has_more, above[above], -1)
        return np.where(above >= 0, -1, depth).astype(np.int32)

    @lazy
    def _levels(self) -> list[Ints]:
        """The words at each depth from 1 on."""
        order = np.argsort(self.depth, kind="stable")
        return np.split(order, np.cumsum(np.bincount(self.depth))[:-1])[1:]

    def _from_below(self, combine: np.ufunc, own: Ints) -> Ints:
        total = own.copy()
        for level in reversed(self._levels):
            combine.at(total, self.head[level], total[level])
        return total

    @lazy
    def size(self) -> Ints:
        """The number of words in each subtree."""
        return self._from_below(np.add, np.ones(len(self), np.int32))

    @lazy
    def span(self) -> tuple[Ints, Ints]:
        """Each subtree lies within the rows from the start up to the end. Other words may stand in its gaps."""
        rows = np.arange(len(self), dtype=np.int32)
        return self._from_below(np.minimum, rows), self._from_below(np.maximum, rows) + 1

    @lazy
    def rank(self) -> Ints:
        """Each word's place if heads are listed before their dependents. A subtree has `size` ranks from there on."""
        sisters = np.argsort(self.head, kind="stable")
        before = offsets(self.size[sisters])[:-1]
        eldest = np.searchsorted(self.head[sisters], self.head[sisters])
        rank = np.empty(len(self), np.int32)
        rank[sisters] = before - before[eldest]
        for level in self._levels:
            rank[level] += rank[self.head[level]] + 1
        return rank

    def dominates(self, upper: Ints, lower: Ints) -> Bools:
        """For each pair: whether the lower word is the upper one, or in its subtree."""
        below = self.rank[lower] - self.rank[upper]
        return np.asarray((below >= 0) & (below < self.size[upper]))
