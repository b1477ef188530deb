"""The revisions that add, move or delete brackets. None changes the order of the words, or leaves a phrase empty.

Each raises, and then has changed nothing, where CorpusSearch leaves the tree as it is.
"""

from treebank.editing import operations
from treebank.editing.nodes import Node
from treebank.errors import EnrichError

_CROSSING = "brackets would cross"


def add_beside(node: Node, leaf: Node, after: bool) -> None:
    """Beside a word means beside its tag."""
    node = _bracket_of(node)
    operations.insert(leaf, _mother(node), node.place + after)


def add_internal_node(first: Node, last: Node, label: str) -> None:
    """`last` may lie deeper, at the right edge of one of the sisters."""
    while last.parent is not first.parent:
        if last.parent is None or not _is_at_edge(last, right=True):
            raise EnrichError(_CROSSING)
        last = last.parent
    operations.wrap(first, last, label)


def delete_leaf(node: Node) -> None:
    node = _bracket_of(node)
    if not node.is_tag:
        raise EnrichError("it is a phrase, for which there is delete_subtree")
    _leave_some(node, node)
    operations.detach(node)


def delete_node(node: Node) -> None:
    _need_phrase(node)
    operations.unwrap(node)


def delete_subtree(node: Node) -> None:
    _need_phrase(node)
    _leave_some(node, node)
    operations.detach(node)


def move_up_nodes(first: Node, last: Node) -> None:
    """If they are not sisters, the lowest node that holds both moves."""
    if first.parent is not last.parent:
        first = last = _holding(first, last)
    _leave_some(first, last)
    mother, to_right = _mother(first), _is_at_edge(last, right=True)
    if not (to_right or _is_at_edge(first, right=False)):
        raise EnrichError(_CROSSING)
    grandmother, start = _mother(mother), mother.place + to_right
    for place, node in enumerate(mother.children[first.place : last.place + 1], start):
        operations.move(node, grandmother, place)


def move_to(node: Node, target: Node) -> None:
    """Out through the edges of the brackets around the node, and in through those around the target."""
    _need_phrase(target)
    _leave_some(node, node)
    if node.dominates(target):
        raise EnrichError(f"{node.label} cannot go below itself")
    if node.parent is target:
        raise EnrichError("it is there already")
    common = _holding(node, target)
    ways_out = _way_up(node, common)
    if target is common:
        to_right = _is_at_edge(node, right=True)
        is_open, place = True, ways_out[-1].place + to_right
    else:
        ways_in = _way_up(target, common)
        step = ways_in[-1].place - ways_out[-1].place
        to_right = step > 0
        is_open = abs(step) == 1 and all(_is_at_edge(each, not to_right) for each in ways_in[:-1])
        place = 0 if to_right else len(target.children)
    if not (is_open and all(_is_at_edge(each, to_right) for each in ways_out[:-1])):
        raise EnrichError(_CROSSING)
    operations.move(node, target, place)


def extend_span(phrase: Node, sister: Node) -> None:
    """The phrase takes in its sister, and all between them."""
    _need_phrase(phrase)
    if sister is phrase or sister.parent is not phrase.parent:
        raise EnrichError("they are not sisters")
    sisters = _mother(phrase).children
    if sister.place > phrase.place:
        taken, start = sisters[phrase.place + 1 : sister.place + 1], len(phrase.children)
    else:
        taken, start = sisters[sister.place : phrase.place], 0
    for place, node in enumerate(taken, start):
        operations.move(node, phrase, place)


def _mother(node: Node) -> Node:
    if node.parent is None:
        raise EnrichError("this cannot be done at the top of a tree")
    return node.parent


def _bracket_of(node: Node) -> Node:
    return _mother(node) if node.is_bare else node


def _is_at_edge(node: Node, right: bool) -> bool:
    return _mother(node).children[-1 if right else 0] is node


def _holding(one: Node, other: Node) -> Node:
    return next(node for node in (one, *one.ancestors()) if node.dominates(other))


def _way_up(node: Node, above: Node) -> list[Node]:
    """From the node to the child of `above` that holds it."""
    way = [node, *node.ancestors()]
    return way[: way.index(above)]


def _need_phrase(node: Node) -> None:
    if node.is_bare or node.is_tag:
        raise EnrichError(f"{node.label} is a leaf, not a phrase")


def _leave_some(first: Node, last: Node) -> None:
    if _is_at_edge(first, right=False) and _is_at_edge(last, right=True):
        raise EnrichError(f"{_mother(first).label or 'the tree'} would be left empty")
