"""Split one tree into two, and join two into one."""

from collections.abc import Sequence
from itertools import count, pairwise

from enrich.workbench.editor.indices import indices_in, shift_indices
from treebank.editing import operations
from treebank.editing.nodes import Node
from treebank.tagsets.labels import is_wrapper


def _ids(top: Node) -> list[Node]:
    return [child for child in top.children if child.label == "ID" and child.is_tag]


def split_off(first: Node, tops: Sequence[Node]) -> Node:
    """All from `first` on, under copies of the brackets above it. Its ID gets a `b`, or more if `tops` have that."""
    line = [first, *first.ancestors()]
    ids = _ids(line[-1])
    moved: list[Node] = []
    for edge, above in pairwise(line):
        later = [each for each in above.children[edge.place + (edge is not first) :] if each not in ids]
        for each in later:
            operations.detach(each)
        inside = [*moved, *later]
        is_same = len(inside) == 1 and not is_wrapper(above.label) and inside[0].label == above.label
        moved = inside if is_same else [Node(above.label, inside)]
    [second] = moved
    if ids:
        taken = {note.children[0].label for top in tops for note in _ids(top)}
        names = (ids[0].children[0].label + "b" * times for times in count(1))
        name = next(name for name in names if name not in taken)
        operations.insert(Node.tagged("ID", name), second, len(second.children))
    return second


def joined(first: Node, second: Node) -> Node:
    """The two become sisters under one wrapper. The second's ID stays as a CODE note.

    If they share an index, those of the second are counted on from the first's.
    """
    if indices_in(first) & indices_in(second):
        shift_indices(second, max(indices_in(first)))
    if not is_wrapper(first.label):
        first = Node("", [first])
    for note in _ids(second):
        operations.replace(note, [Node.tagged("CODE", f"{{ID:{note.children[0].label}}}")])
    place = min((note.place for note in _ids(first) if note.place), default=len(first.children))
    for offset, node in enumerate(list(second.children) if is_wrapper(second.label) else [second]):
        if node.parent:
            operations.detach(node)
        operations.insert(node, first, place + offset)
    return first
