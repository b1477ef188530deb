"""The nodes that a query sees. Unlike in the node table, a word is a node of its own below its tag."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from treebank.arrays import Bools, Coded, Ints, offsets, to_numpy
from treebank.memo import lazy
from treebank.outline import Outline
from treebank.query.canonical import canonical_column
from treebank.sentence import CONVERTED
from treebank.table import Kind, NodeTable


class Geometry(Outline):
    """The orders in which each relation's partners lie side by side."""

    @lazy
    def width(self) -> Ints:
        """The number of children."""
        return np.bincount(self.parent + 1, minlength=len(self) + 1)[1:].astype(np.int32)

    @lazy
    def among_sisters(self) -> Ints:
        """Each node's place in `by_depth`."""
        place = np.empty(len(self), np.int32)
        place[self.by_depth] = np.arange(len(self))
        return place

    def brood(self, mothers: Ints) -> tuple[Ints, Ints]:
        """The stretch of `by_depth` that holds the children."""
        first = self.among_sisters[np.minimum(mothers + 1, len(self) - 1)]
        return first, first + self.width[mothers]

    def sisterhood(self, nodes: Ints) -> tuple[Ints, Ints]:
        """The stretch of `by_depth` that holds a node and its sisters."""
        first, beyond = self.brood(self.parent[nodes])
        own, is_top = self.among_sisters[nodes], self.parent[nodes] < 0
        return np.where(is_top, own, first), np.where(is_top, own + 1, beyond)

    def closed_before(self, nodes: Ints) -> Ints:
        """How many brackets close before each opens. The node after the last is allowed."""
        return np.asarray(nodes - np.where(nodes < len(self), self.depth[np.minimum(nodes, len(self) - 1)], 0))

    def closing(self, nodes: Ints) -> Ints:
        """Each node's place in `by_closing`."""
        return np.asarray(self.last[nodes] - self.depth[nodes])

    @lazy
    def by_closing(self) -> Ints:
        """The nodes in the order in which their brackets close."""
        order = np.empty(len(self), np.int32)
        order[self.last - self.depth] = np.arange(len(self))
        return order

    @lazy
    def _leaves(self) -> tuple[Ints, Ints]:
        """The leaves, after a -1; and how many come before each node."""
        return np.append(-1, np.flatnonzero(self.is_leaf)), offsets(self.is_leaf)

    def first_leaf(self, nodes: Ints) -> Ints:
        leaves, before = self._leaves
        return leaves[np.minimum(before[nodes] + 1, len(leaves) - 1)]

    def leaf_before(self, nodes: Ints) -> Ints:
        """-1 at the start. It may belong to the sentence before."""
        leaves, before = self._leaves
        return leaves[before[nodes]]

    def sentence_end(self, nodes: Ints) -> Ints:
        return self.last[self.top_of(nodes)] + 1


class Nodes(Geometry):
    """`row` leads back to the table. As in both Java tools, a word with spaces is several nodes.

    The ID note of a converted tree is none, since the file has only a comment there.
    """

    def __init__(self, table: NodeTable) -> None:
        self.table = table
        tokens = pc.split_pattern(table.word.values, " ")
        first_token = to_numpy(tokens.offsets)
        is_converted = np.array([sentence.dialect == CONVERTED for sentence in table.sentences], np.bool_)
        is_shown = ~(is_converted[table.sentence] & (table.kind == Kind.NOTE)) if is_converted.any() else True
        sizes = np.diff(first_token)[table.word.codes] * (table.word.is_filled() & is_shown)
        has_tag = (table.label.is_filled() | (sizes == 0)) & is_shown
        self.row: Ints = np.repeat(np.arange(len(table), dtype=np.int32), has_tag + sizes)
        self.of_row = offsets(has_tag + sizes)[:-1]
        token = np.arange(len(self.row), dtype=np.int32) - (self.of_row + has_tag)[self.row]
        self.is_word: Bools = token >= 0
        names = Coded.of(pa.concat_arrays([table.label.values, tokens.values]))
        of_word = len(table.label.values) + first_token[table.word.codes][self.row] + token
        self.label = names[np.where(self.is_word, of_word, table.label.codes[self.row])]
        super().__init__(table.depth[self.row] + (self.is_word & has_tag[self.row]))

    @lazy
    def canonical_label(self) -> Coded:
        """What patterns are matched against. `label` is what users are shown."""
        return canonical_column(self.label)

    def pieces(self, nodes: Ints) -> list[tuple[int, int]]:
        """Those that are a piece of a word with spaces: each one's place in `nodes`, and in its word."""
        places = np.flatnonzero(self.is_word[nodes])
        if len(places):
            places = places[self.table.word.search(" ")[self.row[nodes[places]]]]
        first = self.of_row[self.row[nodes[places]]]
        within = nodes[places] - first - ~self.is_word[first]
        return list(zip(places.tolist(), within.tolist(), strict=True))

    @lazy
    def is_tag(self) -> Bools:
        """Whether the first child is a word."""
        return ~self.is_leaf & np.roll(self.is_word, -1)
