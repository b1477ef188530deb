"""Where co-indices stand in a tree."""

import re
from collections.abc import Container

from treebank.editing import operations
from treebank.editing.nodes import Node
from treebank.tagsets.labels import is_empty_tag

INDEX = re.compile(r"(?<=.)[-=]([0-9]+)(?=[-=;]|$)")
_PRONOUN = re.compile(r"\*(pro|PRO|exp|con|arb)\*")


def _labels_and_traces(top: Node) -> list[Node]:
    return [node for node in top.walk() if not node.is_bare or node.label.startswith("*")]


def indices_in(top: Node) -> set[int]:
    return {int(index) for node in _labels_and_traces(top) for index in INDEX.findall(node.label)}


def shift_indices(top: Node, by: int) -> None:
    for node in _labels_and_traces(top):
        operations.relabel(node, INDEX.sub(lambda found: f"{found[0][0]}{int(found[1]) + by}", node.label))


def bearer(node: Node, on_labels: Container[str] = ()) -> Node:
    """Where a node's index is written: where it has one; else on its trace if it holds nothing else, as in `*T*-1`.

    `on_labels` are the traces that a corpus indexes on their phrase, as in `(NP-1 (-NONE- *T*))`.
    """
    inner = node
    while len(inner.children) == 1:
        inner = inner.children[0]
    is_trace = inner.is_bare and inner.label.startswith("*")
    phrase = node.parent if is_empty_tag(node.label) and node.parent and len(node.parent.children) == 1 else node
    if is_trace and INDEX.search(inner.label):
        return phrase if INDEX.search(node.label) else inner
    if not is_trace or INDEX.search(phrase.label) or inner.label in on_labels or _PRONOUN.match(inner.label):
        return phrase
    return inner
