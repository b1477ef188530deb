"""What a scheme and a head table add to the node table: head children, head words, lemmas and features."""

from collections.abc import Sequence

import numpy as np

from treebank.arrays import Coded, Ints
from treebank.memo import Memo, lazy
from treebank.scripts import VOWEL_MARKS
from treebank.shapes import Shapes
from treebank.table import Kind, NodeTable
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadTable, find_head
from treebank.tagsets.labels import is_empty_tag, is_punctuation

_NOMINAL = r"^W?N[PX]\b"


class Lens:
    """Serves all batches of a corpus, and finds the head of each distinct shape once."""

    def __init__(self, granularity: Granularity, heads: HeadTable) -> None:
        self.granularity, self.heads = granularity, heads
        self.category: Memo[str, str] = Memo(granularity.category)
        self.base: Memo[str, str] = Memo(self._base)
        self.head: Memo[str, int] = Memo(self._head_of_shape)
        self.features = Memo(granularity.scheme.features)

    def _base(self, label: str) -> str:
        return self.granularity.base(self.category[label])

    def _head_of_shape(self, spelled: str) -> int:
        parent, *children = map(self.base.__getitem__, spelled.split(" "))
        return self.head_among(parent, children) if children else -1

    def head_among(self, parent: str, children: Sequence[str]) -> int:
        """Where the table finds no head, it is the first child that is neither punctuation nor empty."""
        head = find_head(self.heads.get(parent, ()), children)
        if head is None:
            telling = (at for at, child in enumerate(children) if not is_punctuation(child) and not is_empty_tag(child))
            return next(telling, 0)
        return head


class Headed:
    """One table seen through a lens. In each column, a phrase has the value of its head word."""

    def __init__(self, shapes: Shapes, lens: Lens) -> None:
        self.shapes, self.table, self.lens = shapes, shapes.table, lens
        self._features: dict[str, Coded] = {}

    @classmethod
    def of(cls, table: NodeTable, lens: Lens) -> "Headed":
        return cls(Shapes(table), lens)

    @lazy
    def head_child(self) -> Ints:
        """-1 where there is none."""
        shapes = self.shapes
        place = np.array(list(map(self.lens.head.__getitem__, shapes.spelled.names)), np.int32)[shapes.codes]
        child = np.full(len(self.table), -1, np.int32)
        child[self.table.phrases[place >= 0]] = shapes.children[(shapes.first_child[:-1] + place)[place >= 0]]
        return child

    @lazy
    def head_leaf(self) -> Ints:
        """Where the chain of head children ends."""
        leaf = np.where(self.head_child < 0, np.arange(len(self.table), dtype=np.int32), self.head_child)
        while (leaf != (further := leaf[leaf])).any():
            leaf = further
        return np.asarray(leaf)

    def _of_head(self, column: Coded) -> Coded:
        return column.where(self.table.kind == Kind.WORD, "")[self.head_leaf]

    @lazy
    def word(self) -> Coded:
        return self._of_head(self.table.form)

    @lazy
    def lemma(self) -> Coded:
        """A word without one stands for itself, in lower case and without vowel marks. In the ATB, case is kept."""
        lemma = self.table.lemma
        return self._of_head(lemma.where(lemma.search("."), self.table.form.map(self._fold)))

    def _fold(self, word: str) -> str:
        scheme = self.lens.granularity.scheme
        if scheme.name == "atb":
            word = word.replace("+", "").strip("-") or word
        return VOWEL_MARKS.sub("", word if scheme.name == "atb" else word.lower()) or word

    def own_feature(self, name: str) -> Coded:
        """What each word's tag says; empty on all other nodes."""
        return self.table.tag.map(lambda tag: self.lens.features[tag].get(name, "")).where(
            self.table.kind == Kind.WORD, ""
        )

    def feature(self, name: str) -> Coded:
        """A noun phrase whose head lacks the feature has the value that its words share, if they do."""
        if name not in self._features:
            own = self.own_feature(name)
            own = own.with_values(own.values)
            marked = np.flatnonzero(own.search(".") & (self.table.parent >= 0))
            lowest, highest = np.full(len(self.table), len(own.values)), np.full(len(self.table), -1)
            np.minimum.at(lowest, self.table.parent[marked], own.codes[marked])
            np.maximum.at(highest, self.table.parent[marked], own.codes[marked])
            inherited = own[self.head_leaf]
            shares = (lowest == highest) & ~inherited.search(".") & self.table.label.search(_NOMINAL)
            self._features[name] = Coded(np.where(shares, lowest, inherited.codes), own.values)
        return self._features[name]
