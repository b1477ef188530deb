"""The one set of changes to a tree. Repairs, rules and the editor are all made of these.

Each leaves a tree: it raises rather than put a node below itself or in two places. Whether the words keep their order
is for the caller to ask, with `words`.
"""

import re
from collections.abc import Sequence

from treebank.editing.nodes import Node
from treebank.errors import EnrichError

_INDEX = re.compile(r"(?<=.)[-=]([0-9]+)(?=[-=;]|$)")


def relabel(node: Node, label: str) -> None:
    if not label.strip() and node.is_bare:
        raise EnrichError("a word cannot be left without letters")
    node.label = label


def insert(node: Node, parent: Node, place: int) -> None:
    """A node that stands nowhere becomes the child at `place`."""
    if node.parent is not None:
        raise EnrichError(f"{node.label} stands in the tree already")
    if node.dominates(parent):
        raise EnrichError(f"{node.label} cannot go below itself")
    if not 0 <= place <= len(parent.children):
        raise EnrichError(f"{parent.label} has no place {place + 1} for a child")
    parent.children.insert(place, node)
    node.parent = parent


def detach(node: Node) -> None:
    """Take a node out of its tree, with all below it."""
    _parent(node).children.remove(node)
    node.parent = None


def move(node: Node, parent: Node, place: int) -> None:
    """`place` counts the children that `parent` has once the node is out."""
    if node.dominates(parent):
        raise EnrichError(f"{node.label} cannot go below itself")
    if not 0 <= place <= len(parent.children) - (node.parent is parent):
        raise EnrichError(f"{parent.label} has no place {place + 1} for a child")
    detach(node)
    insert(node, parent, place)


def replace(node: Node, others: Sequence[Node]) -> None:
    """The others, which stand nowhere or are taken from below the node, come in its place."""
    parent, place = _parent(node), node.place
    for other in others:
        if other.dominates(node) or (other.parent is not None and not node.dominates(other)):
            raise EnrichError(f"{other.label} stands in the tree already")
    detach(node)
    for offset, other in enumerate(others):
        if other.parent is not None:
            detach(other)
        insert(other, parent, place + offset)


def wrap(first: Node, last: Node, label: str) -> Node:
    """Put a new bracket around the sisters from `first` to `last`."""
    parent = _parent(first)
    if last.parent is not parent or first.place > last.place:
        raise EnrichError("a new bracket needs a run of sisters")
    start, end = first.place, last.place + 1
    bracket = Node(label, parent.children[start:end])
    parent.children[start:end] = [bracket]
    bracket.parent = parent
    return bracket


def unwrap(node: Node) -> None:
    """Remove a bracket, and leave its children in its place."""
    replace(node, list(node.children))


def words(top: Node) -> list[Node]:
    """Every bare word, of notes and empty elements too."""
    return [node for node in top.walk() if node.is_bare]


def indices(label: str) -> str:
    """
    >>> indices("NP-SBJ-1=2"), indices("-1")
    ('-1=2', '')
    """
    return "".join(found[0] for found in _INDEX.finditer(label))


def free_index(top: Node) -> int:
    """One above the highest that a label or a trace has."""
    bearers = (node for node in top.walk() if not node.is_bare or node.label.startswith("*"))
    return 1 + max((int(index) for node in bearers for index in _INDEX.findall(node.label)), default=0)


def set_index(node: Node, index: int) -> None:
    """On the node's trace, if that has an index; else on its label."""
    traces = [child for child in node.children if child.is_bare and re.fullmatch(r"\*.*-\d+", child.label)]
    if traces:
        relabel(traces[0], re.sub(r"\d+$", str(index), traces[0].label))
        return
    label, count = re.subn(r"(?<=.-)\d+(?=[-=;]|$)", str(index), node.label, count=1)
    relabel(node, label if count else f"{node.label}-{index}")


def _parent(node: Node) -> Node:
    if node.parent is None:
        raise EnrichError("this cannot be done to the top of a tree")
    return node.parent
