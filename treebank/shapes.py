"""Which children each phrase has: the one definition of a treebank's rules."""

import numpy as np

from treebank.arrays import Coded, Ints, join_groups, offsets
from treebank.memo import lazy
from treebank.table import Kind, NodeTable
from treebank.tagsets.labels import Shape


def read_shape(spelled: str) -> Shape:
    return tuple(spelled.split(" ")) if spelled else ()


class Shapes:
    """The shape of each of `table.phrases`.

    With `drop_empty`, empty elements are no children, nor are phrases that hold nothing else. Those get the shape ().

    >>> from treebank.formats.scanner import table_of_text
    >>> table = table_of_text("( (S (NP-1 (-NONE- *)) (VP (VB go))) (ID 7))")
    >>> Shapes(table).distinct
    [('S', 'NP', 'VP'), ('NP', '-NONE-'), ('VP', 'VB')]
    >>> Shapes(table, drop_empty=True).distinct
    [('S', 'VP'), (), ('VP', 'VB')]
    """

    def __init__(self, table: NodeTable, drop_empty: bool = False) -> None:
        self.table = table
        counts = table.kind <= Kind.EMPTY
        if drop_empty:
            start, end = table.span(np.arange(len(table)))
            counts &= start < end
        under_phrase = (table.parent >= 0) & (table.kind[table.parent] == Kind.PHRASE)
        self.roots: Ints = np.flatnonzero(counts & ~under_phrase)
        children = np.flatnonzero(counts & under_phrase)
        self.children: Ints = children[np.argsort(table.parent[children], kind="stable")]
        self.widths: Ints = np.bincount(table.parent[children], minlength=len(table))[table.phrases]
        self.first_child = offsets(self.widths)
        self._kept = counts[table.phrases]

    @lazy
    def spelled(self) -> Coded:
        """Each shape as its labels with spaces between them."""
        kept = self.table.phrases[self._kept]
        places = self.first_child[:-1][self._kept]
        members = np.insert(self.children, places, kept)
        labels = self.table.tag[members]
        if self.table.as_child is not self.table.tag:
            is_child = np.insert(np.ones(len(self.children), np.bool_), places, False)
            labels = self.table.as_child[members].where(is_child, labels)
        return Coded.of(join_groups(labels.to_arrow(), self.widths + self._kept))

    @property
    def codes(self) -> Ints:
        """For each phrase, an index into `distinct`."""
        return self.spelled.codes

    @lazy
    def distinct(self) -> list[Shape]:
        return list(map(read_shape, self.spelled.names))

    def children_of(self, phrase: int) -> list[int]:
        """The rows of the children that the shape lists. `phrase` is an index into `table.phrases`."""
        return list(self.children[self.first_child[phrase] : self.first_child[phrase + 1]].tolist())
