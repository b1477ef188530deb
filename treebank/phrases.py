"""Which nodes are phrases, and which children each has: the one definition of a tree's rules."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from treebank.labels import WRAPPERS
from treebank.nodes import BRANCH, EMPTY, NOTE, WORD, Node

Shape = tuple[str, ...]
"""A phrase's label and then its children's, without co-indices: a rule before granularity applies."""


class Phrases(NamedTuple):
    """A sentence's phrases as parallel lists, in the order in which their brackets open."""

    places: list[int]  # indices into the nodes
    shapes: list[Shape]  # () for a phrase dropped as empty
    starts: list[int]  # a phrase covers words[start:end]
    ends: list[int]
    words: list[str]  # without notes and empty elements
    roots: list[str]


def is_wrapped(nodes: Sequence[Node]) -> bool:
    return nodes[0].word is None and nodes[0].label in WRAPPERS


def find_phrases(nodes: Sequence[Node], drop_empty: bool = False) -> Phrases:
    """With `drop_empty`, empty elements are no children, nor are phrases that hold nothing else.

    >>> from treebank.nodes import read_nodes
    >>> nodes = read_nodes("( (S (NP-1 (-NONE- *)) (VP (VB go))) (ID 7))")
    >>> find_phrases(nodes).shapes
    [('S', 'NP', 'VP'), ('NP', '-NONE-'), ('VP', 'VB')]
    >>> find_phrases(nodes, drop_empty=True).shapes
    [('S', 'VP'), (), ('VP', 'VB')]
    """
    found = places, shapes, starts, ends, words, labels = Phrases([], [], [], [], [], [])
    above: list[tuple[int, list[str]]] = []
    walk = enumerate(nodes)
    if is_wrapped(nodes):
        next(walk)
    for place, node in walk:
        kind = node.kind
        if kind == BRANCH:
            above.append((len(places), labels))
            labels = [node.tag]
            places.append(place)
            shapes.append(())
            starts.append(len(words))
            ends.append(0)
            continue
        closes = node.closes
        if kind == WORD:
            labels.append(node.tag)
            words.append(node.word or "")
        elif kind == NOTE:
            closes = pass_over(node, walk)
        elif not drop_empty:
            labels.append(node.tag)
        while closes and above:
            closes -= 1
            index, parent = above.pop()
            ends[index] = len(words)
            if not drop_empty or len(labels) > 1:
                shapes[index] = tuple(labels)
                parent.append(labels[0])
            labels = parent
    return found


def find_parents(nodes: Sequence[Node]) -> list[int]:
    """For each node, the index of its parent; -1 for the outermost."""
    parents: list[int] = []
    above = [-1]
    for place, node in enumerate(nodes):
        parents.append(above[-1])
        if node.word is None:
            above.append(place)
        elif node.closes:
            del above[-node.closes :]
    return parents


def find_children(nodes: Sequence[Node], phrases: Phrases, drop_empty: bool = False) -> list[list[int]]:
    """For each phrase, the indices of the nodes that its shape lists as children."""
    children: dict[int, list[int]] = {place: [] for place in phrases.places}
    dropped = {place for place, shape in zip(phrases.places, phrases.shapes, strict=True) if not shape}
    kinds = (BRANCH, WORD) if drop_empty else (BRANCH, WORD, EMPTY)
    for place, parent in enumerate(find_parents(nodes)):
        if parent in children and nodes[place].kind in kinds and place not in dropped:
            children[parent].append(place)
    return list(children.values())


def tagged_words(nodes: Sequence[Node]) -> Iterator[tuple[int, Node]]:
    """The words that are neither empty nor part of a note, with their indices."""
    walk = enumerate(nodes)
    for place, node in walk:
        if node.kind == NOTE:
            pass_over(node, walk)
        elif node.kind == WORD:
            yield place, node


def pass_over(node: Node, walk: Iterator[tuple[int, Node]]) -> int:
    """Take all that is below `node` from `walk`. Returns how many branches above it end with it."""
    depth = (node.word is None) - node.closes
    while depth > 0:
        _, node = next(walk)
        depth += (node.word is None) - node.closes
    return -depth
