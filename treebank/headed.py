"""What a scheme and a head table add to the node table: head children, head words, lemmas and features."""

from collections.abc import Callable, Mapping

import numpy as np

from treebank.arrays import Coded, Ints
from treebank.conventions import Conventions
from treebank.memo import lazy
from treebank.shapes import Shapes
from treebank.table import Kind, NodeTable

Features = Callable[[str], Mapping[str, str]]  # those of a tag
_NOMINAL = r"^W?N[PX]\b|^(NOUN|PROPN|PRON)$"
_CONJUNCTION = r"^(CC|C?CONJP?|NP-CONJ|conj)\b"
_RESOLVED = ("gender", "number", "person")  # a coordination does not take these from its head


def _ends(step: Ints) -> Ints:
    """From each row, where a chain of steps ends. -1 is no step."""
    end = np.where(step < 0, np.arange(len(step), dtype=np.int32), step)
    while (end != (further := end.take(end))).any():
        end = further
    return np.asarray(end)


class Headed:
    """One table under a corpus's conventions. In each column, a phrase has the value of its head word."""

    def __init__(self, shapes: Shapes, conventions: Conventions) -> None:
        self.shapes, self.table, self.conventions = shapes, shapes.table, conventions
        self._features: dict[tuple[str, Features | None], Coded] = {}

    @classmethod
    def of(cls, table: NodeTable, conventions: Conventions) -> "Headed":
        return cls(Shapes(table), conventions)

    @lazy
    def head_child(self) -> Ints:
        """-1 where there is none."""
        shapes = self.shapes
        place = np.array(list(map(self.conventions.head.__getitem__, shapes.spelled.names)), np.int32)[shapes.codes]
        child = np.full(len(self.table), -1, np.int32)
        child[self.table.phrases[place >= 0]] = shapes.children[(shapes.first_child[:-1] + place)[place >= 0]]
        if self.conventions.granularity.revision > 2:
            self._pass_over_elided(child)
        return child

    def _pass_over_elided(self, head_child: Ints) -> None:
        """In `(MD will) (VB 0)` the word that is there heads the clause."""
        table, conventions = self.table, self.conventions
        heads = head_child[table.phrases]
        for phrase in np.flatnonzero((heads >= 0) & (table.kind[heads] == Kind.EMPTY) & (self.shapes.widths > 1)):
            words = [row for row in self.shapes.children_of(int(phrase)) if table.kind[row] == Kind.WORD]
            parent, *tags = (conventions.base[table.tag.at(row)] for row in (table.phrases[phrase], *words))
            place = conventions.named_head(parent, tags)
            if place is not None:
                head_child[table.phrases[phrase]] = words[place]

    @lazy
    def head_leaf(self) -> Ints:
        """Where the chain of head children ends."""
        return _ends(self.head_child)

    @lazy
    def _agreeing_leaf(self) -> Ints:
        """The same, but a chain ends at a coordinated noun phrase: `Ann and Bob` is not singular."""
        table = self.table
        joining = np.flatnonzero(table.as_child.search(_CONJUNCTION) & (table.parent >= 0))
        is_coordinated = np.isin(np.arange(len(table)), table.parent[joining]) & table.label.search(_NOMINAL)
        return _ends(np.where(is_coordinated, -1, self.head_child))

    @lazy
    def role(self) -> Coded:
        """A word's coarse category; any other node's with its first function tag, at every granularity.

        A word with its dependents has its relation.
        """
        tags = self.table.tag
        role = tags.map(self.conventions.base.__getitem__).where(
            self.table.kind == Kind.WORD, self.table.as_child.map(self.conventions.role.__getitem__)
        )
        return role.with_values(role.values)

    def _of_head(self, column: Coded) -> Coded:
        return column.where(self.table.kind == Kind.WORD, "")[self.head_leaf]

    @lazy
    def word(self) -> Coded:
        return self._of_head(self.table.form)

    @lazy
    def lemma(self) -> Coded:
        return self.lemma_of(np.arange(len(self.table)))

    def lemma_of(self, rows: Ints) -> Coded:
        """A word without one stands for itself, in lower case and without vowel marks. In the ATB, case is kept."""
        leaves = self.head_leaf[rows]
        lemma, form = self.table.lemma[leaves], self.table.form[leaves].compact()
        lemma = lemma.where(lemma.is_filled(), form.map(self.conventions.folded.__getitem__))
        return lemma.where(self.table.kind[leaves] == Kind.WORD, "")

    def own_feature(self, name: str, features_of: Features | None = None) -> Coded:
        """What each word's tag says; empty on all other nodes."""
        features_of = features_of or self.conventions.features.__getitem__
        said = self.table.tag.map(lambda tag: features_of(tag).get(name, ""))
        return said.where(self.table.kind == Kind.WORD, "")

    def feature(self, name: str, features_of: Features | None = None) -> Coded:
        """A noun phrase whose head lacks the feature has the value that its words share, if they do."""
        if (name, features_of) not in self._features:
            own = self.own_feature(name, features_of)
            own = own.with_values(own.values)
            marked = np.flatnonzero(own.is_filled() & (self.table.parent >= 0))
            lowest, highest = np.full(len(self.table), len(own.values)), np.full(len(self.table), -1)
            np.minimum.at(lowest, self.table.parent[marked], own.codes[marked])
            np.maximum.at(highest, self.table.parent[marked], own.codes[marked])
            leaf = self._agreeing_leaf if name in _RESOLVED else self.head_leaf
            inherited = own[leaf]
            shares = (lowest == highest) & ~inherited.is_filled() & self.table.label.search(_NOMINAL)
            shares &= leaf == self.head_leaf
            self._features[name, features_of] = Coded(np.where(shares, lowest, inherited.codes), own.values)
        return self._features[name, features_of]
