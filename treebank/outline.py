"""The shape of trees, from nothing but each node's depth in the order in which brackets open."""

import numpy as np

from treebank.arrays import Bools, Ints, ranges
from treebank.memo import lazy


class Outline:
    """A subtree is a stretch of rows, from its top to `last`."""

    def __init__(self, depth: Ints) -> None:
        self.depth = depth

    def __len__(self) -> int:
        return len(self.depth)

    @lazy
    def tops(self) -> Ints:
        """The outermost node of each sentence."""
        return np.flatnonzero(self.depth == 0)

    @lazy
    def sentence(self) -> Ints:
        """Counted from 0."""
        return np.cumsum(self.depth == 0, dtype=np.int32) - 1

    @lazy
    def closers(self) -> Ints:
        """How many brackets close right after each node, its own included."""
        return np.asarray(1 - np.diff(self.depth, append=np.int16(0)))

    @lazy
    def is_leaf(self) -> Bools:
        return self.closers > 0

    @lazy
    def by_depth(self) -> Ints:
        """The rows level by level, which puts sisters side by side."""
        return np.argsort(self.depth.astype(np.int16), kind="stable")

    @lazy
    def parent(self) -> Ints:
        """-1 for the outermost. An eldest child follows its parent directly, and its sisters follow it by depth."""
        is_eldest = np.roll(~self.is_leaf, 1)[self.by_depth]
        eldest = np.maximum.accumulate(np.arange(len(self)) * is_eldest)
        parent = np.empty(len(self), np.int32)
        parent[self.by_depth] = self.by_depth[eldest] - 1
        return parent

    @lazy
    def last(self) -> Ints:
        """The last descendant, or the node itself. On each level, brackets close in the order in which they open."""
        leaves = np.flatnonzero(self.is_leaf)
        closers = self.closers[leaves]
        levels = ranges(self.depth[leaves] - closers + 1, closers)
        last = np.empty(len(self), np.int32)
        last[self.by_depth] = np.repeat(leaves, closers)[np.argsort(levels.astype(np.int16), kind="stable")]
        return last

    def subtree_rows(self, rows: Ints) -> Ints:
        """Each of `rows` followed by its descendants."""
        return ranges(rows, self.last[rows] - rows + 1)

    def top_of(self, rows: Ints) -> Ints:
        return self.tops[self.sentence[rows]]
