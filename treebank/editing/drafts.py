"""Trees while rules work on them. A rule matches on columns, and only trees that it changes become objects."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from treebank.arrays import Ints
from treebank.editing.nodes import Node
from treebank.memo import Memo
from treebank.query.descriptions import Annotation
from treebank.query.nodes import Nodes
from treebank.sentence import Sentence

Prepare = Callable[[list[Sentence]], tuple[Nodes, Annotation]]  # makes sentences ready for the matcher


@dataclass
class Tally:
    """What a rule did. `refusals` say where and why it did not make a change."""

    changes: int = 0
    trees: int = 0
    refusals: list[str] = field(default_factory=list)

    def add(self, other: "Tally") -> None:
        self.changes += other.changes
        self.trees += other.trees
        self.refusals += other.refusals


class Rule(Protocol):
    """A Tsurgeon rule, or a CorpusSearch revision or coding query."""

    @property
    def name(self) -> str:
        """For messages, such as `retag.tsurgeon:3`."""

    def apply(self, drafts: "Drafts") -> Tally: ...


class Drafts:
    """A batch of sentences, which are named by their index in it. `build` gives the tree of one as it was read.

    With `may_leave_out` the trees go to a new file, so a rule may leave some out, as CorpusSearch does.
    """

    def __init__(
        self, sentences: Sequence[Sentence], build: Callable[[int], Node], prepare: Prepare, may_leave_out: bool
    ) -> None:
        self.originals, self.may_leave_out = sentences, may_leave_out
        self.current: list[Sentence | None] = list(sentences)  # None once a tree is gone
        self.unwanted: set[int] = set()
        self.tops: dict[int, Node] = {}
        first_walks: dict[int, list[Node]] = {}
        self._first_walks = first_walks
        self.rows_before: Memo[int, list[Node]] = Memo(lambda index: _rows_as_read(first_walks[index]))
        self._build, self._prepare = build, prepare
        self._whole: Look | None = None

    def top(self, index: int) -> Node:
        """The tree as an object. After changing it, call `changed`."""
        if index not in self.tops:
            self.tops[index] = self._build(index)
            self._first_walks[index] = list(self.tops[index].walk())
        return self.tops[index]

    def walk(self, index: int) -> list[Node]:
        """The nodes of the tree as it is now."""
        top = self.top(index)
        return self._first_walks[index] if self.current[index] is self.originals[index] else list(top.walk())

    def text(self, index: int) -> str:
        """The tree as it is now; or nothing, once it is gone."""
        sentence = self.current[index]
        return sentence.text if sentence else ""

    def changed(self, index: int, top: Node | None = None) -> None:
        """`top` is given if the tree has a new one."""
        self.tops[index] = top or self.top(index)
        self.current[index] = self.originals[index]._replace(text=str(self.tops[index]))
        self._whole = None

    def remove(self, index: int) -> None:
        self.current[index], self._whole = None, None

    def leave_out(self, indices: Iterable[int]) -> None:
        """Of a new file. In the user's own file the trees stay."""
        for index in indices:
            self.unwanted.add(index)
            if self.may_leave_out:
                self.remove(index)

    def look(self, indices: Iterable[int] | None = None) -> "Look":
        """The trees as they are now, ready to be matched: these, or else all."""
        if indices is None and self._whole:
            return self._whole
        chosen = range(len(self.current)) if indices is None else indices
        present = {index: sentence for index in chosen if (sentence := self.current[index])}
        look = Look(self, list(present), *self._prepare(list(present.values())))
        if indices is None:
            self._whole = look
        return look

    def close(self) -> None:
        """Take the trees apart, so that they are freed at once. Left to the garbage collector, they cost much more."""
        self._whole = None
        for walk in self._first_walks.values():
            for node in walk:
                node.parent = node.written = None

    def place(self, index: int) -> str:
        """For messages."""
        sentence = self.originals[index]
        return f"{sentence.shown}:{sentence.line} (sentence {sentence.number})"


def _rows_as_read(walk: list[Node]) -> list[Node]:
    """What `Node.rows` gave before any change."""
    phrases = {node.written.parent for node in walk if node.written and not node.is_word}
    return [node for node in walk if not node.is_word or (node.written and node.written.parent in phrases)]


class Look:
    """From the numbers that the matcher gives to the nodes that can be changed."""

    def __init__(self, drafts: Drafts, indices: list[int], nodes: Nodes, annotation: Annotation) -> None:
        self.nodes, self.annotation = nodes, annotation
        self._drafts, self._indices = drafts, np.array(indices, np.int64)
        self._walks: dict[int, list[Node]] = {}

    def index_of(self, numbers: Ints) -> Ints:
        """The sentence of each."""
        return self._indices[self.nodes.sentence[numbers]]

    def index(self, number: int) -> int:
        return int(self._indices[self.nodes.sentence[number]])

    def node(self, number: int) -> Node:
        """Ask for one node of a tree before changing that tree. Its other numbers then stay good."""
        place = int(self.nodes.sentence[number])
        if place not in self._walks:
            self._walks[place] = self._drafts.walk(int(self._indices[place]))
        return self._walks[place][number - int(self.nodes.tops[place])]
