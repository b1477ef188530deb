"""What each of Tsurgeon's operations does to a tree, given the nodes of one match."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from treebank.editing import operations
from treebank.editing.nodes import Node
from treebank.editing.tsurgeon.templates import NewTree, Substitution
from treebank.errors import EnrichError

_INDEXED = re.compile(r".-([0-9]+)$")
Step = Callable[["Surgery"], None]
Source = str | NewTree  # the name of a node that is copied, or a tree that is spelled out


class Position(NamedTuple):
    """`$+` is before the named node and `$-` after it; `>2` is as its second child, and `>-1` as its last."""

    sign: str
    name: str


class Surgery:
    """While it lasts, the tree hangs from a holder, so that its top can be changed like any other node.

    `nodes` and `variables` are what the match has bound. `copied` are the names whose nodes some operation copies.
    """

    def __init__(self, top: Node, nodes: dict[str, Node], variables: dict[str, str], copied: set[str]) -> None:
        self._holder = Node("", [top])
        self._nodes, self._variables, self._copied = nodes, variables, copied
        self._may_be_empty: list[Node | None] = []
        self.emptied: list[str] = []  # the labels of brackets that were left with nothing in them

    def run(self, steps: Sequence[Step]) -> None:
        for step in steps:
            if self._holder.children:
                step(self)

    def finish(self) -> Node | None:
        """The top of the tree, if anything is left of it."""
        if not self._holder.children:
            return None
        self._drop_empty_brackets()
        top, *others = self._holder.children
        if others:
            raise EnrichError("the top of a tree cannot have a sister")
        if top.is_bare:
            raise EnrichError("a word alone is no tree")
        operations.detach(top)
        return top

    def if_exists(self, name: str, wanted: bool, steps: Sequence[Step]) -> None:
        if (name in self._nodes) == wanted:
            self.run(steps)

    def delete(self, names: Sequence[str]) -> None:
        for node in map(self._node, names):
            if node.parent:
                self._may_be_empty.append(node.parent)
                operations.detach(node)

    def prune(self, names: Sequence[str]) -> None:
        for name in names:
            parent = self._node(name).parent
            self.delete([name])
            _drop_if_empty(parent)

    def excise(self, upper: str, lower: str) -> None:
        top, bottom = self._standing(upper), self._node(lower)
        if not top.dominates(bottom):
            raise EnrichError(f"{upper} does not dominate {lower}")
        self._keep_for_copying(top, bottom)
        self._may_be_empty.append(top.parent)
        ends_tree = top.parent is self._holder and len(bottom.children) != 1
        operations.replace(top, [] if ends_tree else list(bottom.children))

    def relabel(self, name: str, label: str | Substitution) -> None:
        node = self._node(name)
        if isinstance(label, Substitution):
            label = label(node.label, {each: self._text(each) for each in label.names})
        if not label and node.children and node.children[0].is_bare:
            raise EnrichError("a word cannot be left without its tag")
        operations.relabel(node, label)

    def relabel_with_brackets(self, name: str, label: Node) -> None:
        """A label such as `A(B)` that is written as it stands reads back as `A` with a first child `(B)`."""
        operations.relabel(self._node(name), label.label)
        for place, child in enumerate(label.children):
            operations.insert(child.copy(), self._node(name), place)

    def insert(self, source: Source, position: Position) -> None:
        operations.insert(self._made(source), *self._place(position))

    def move(self, name: str, position: Position) -> None:
        node = self._node(name)
        if node.dominates(self._node(position.name)):
            raise EnrichError(f"{name} cannot go to {position.name}, which is the same node or below it")
        self.delete([name])
        operations.insert(node, *self._place(position))

    def move_and_prune(self, name: str, position: Position) -> None:
        parent = self._node(name).parent
        self.move(name, position)
        _drop_if_empty(parent)

    def replace(self, name: str, sources: Sequence[Source]) -> None:
        node, first = self._standing(name), sources[0]
        if node.parent is self._holder and isinstance(first, str) and self._node(first) is not node:
            operations.replace(node, [self._node(first)])  # no copy, so later operations still reach it
        else:
            operations.replace(node, [self._made(source) for source in sources])

    def create_subtree(self, tree: NewTree, names: Sequence[str]) -> None:
        ends = sorted(map(self._standing, names), key=lambda node: node.place)
        if ends[0].parent is not ends[-1].parent:
            raise EnrichError(f"{' and '.join(names)} are not sisters")
        self._adjoin(tree, operations.wrap(ends[0], ends[-1], ""))

    def adjoin(self, tree: NewTree, name: str) -> None:
        node = self._standing(name)
        self._keep_for_copying(node, node)
        self._adjoin(tree, node)

    def adjoin_to_head(self, tree: NewTree, name: str) -> None:
        node = self._node(name)
        top, foot = self._with_foot(tree)
        _hand_over(node, foot)
        _hand_over(top, node)

    def adjoin_to_foot(self, tree: NewTree, name: str) -> None:
        node = self._standing(name)
        top, foot = self._with_foot(tree)
        if foot is not top:
            operations.replace(node, [top])
            operations.replace(foot, [node])

    def coindex(self, names: Sequence[str]) -> None:
        """As in Tsurgeon, the number that ends a word such as `IL-2` counts as taken."""
        endings = (_INDEXED.search(node.label) for node in self._holder.walk())
        index = 1 + max((int(found[1]) for found in endings if found), default=0)
        for node in map(self._node, names):
            operations.relabel(node, f"{node.label}-{index}")

    def _drop_empty_brackets(self) -> None:
        """To Tsurgeon a node without children is a word. After a bracket without a label, none can be written."""
        for node in self._may_be_empty:
            if not node or node.children or node.is_word or not self._holder.dominates(node):
                continue
            self.emptied.append(node.label)
            if node.label and node.parent and node.parent.label:
                operations.replace(node, [Node(node.label, is_word=True)])

    def _adjoin(self, tree: NewTree, node: Node) -> None:
        top, foot = self._with_foot(tree)
        operations.replace(node, [top])
        _hand_over(node, foot)

    def _node(self, name: str) -> Node:
        if name not in self._nodes:
            raise EnrichError(f"this match has no node {name}. Put `if exists {name}` before the operation")
        return self._nodes[name]

    def _standing(self, name: str) -> Node:
        if self._node(name).parent is None:
            raise EnrichError(f"an earlier operation has taken {name} out of the tree")
        return self._node(name)

    def _text(self, name: str) -> str:
        if not name.startswith("%"):
            return self._node(name).label
        if name not in self._variables:
            raise EnrichError(f"this match has no variable {name}")
        return self._variables[name]

    def _made(self, source: Source) -> Node:
        return self._node(source).copy() if isinstance(source, str) else self._with_foot(source)[0]

    def _with_foot(self, tree: NewTree) -> tuple[Node, Node]:
        """A copy, whose names hold from now on."""
        made = tree.copy()
        self._nodes.update(made.names)
        self._may_be_empty += made.top.walk()
        return made.top, made.foot or made.top

    def _keep_for_copying(self, top: Node, bottom: Node) -> None:
        """These nodes and those between are about to lose what is below them, which a later copy must have."""
        for name in self._copied & self._nodes.keys():
            if top.dominates(self._nodes[name]) and self._nodes[name].dominates(bottom):
                self._nodes[name] = self._nodes[name].copy()

    def _place(self, position: Position) -> tuple[Node, int]:
        if position.sign.startswith("$"):
            sister = self._standing(position.name)
            assert sister.parent
            return sister.parent, sister.place + (position.sign == "$-")
        parent, number = self._node(position.name), int(position.sign[1:])
        if number < 0:
            return parent, max(0, len(parent.children) + 1 + number)
        return parent, max(0, number - 1)


def _hand_over(giver: Node, taker: Node) -> None:
    for child in list(giver.children):
        operations.move(child, taker, len(taker.children))


def _drop_if_empty(node: Node | None) -> None:
    while node and node.parent and not node.children:
        emptied, node = node, node.parent
        operations.detach(emptied)
