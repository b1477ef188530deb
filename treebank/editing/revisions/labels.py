"""The revisions that change labels, words and indices."""

import re
from collections.abc import Callable

from treebank.editing import operations
from treebank.editing.nodes import Node
from treebank.errors import EnrichError

_LAST_INDEX = re.compile(r"(?<=.[-=])[0-9]+$")


def _found(text: str, label: str) -> int:
    if text not in label:
        raise EnrichError(f"it has no {text}")
    return label.index(text)


# From the old label and the command's text to the new label.
SPELLINGS: dict[str, Callable[[str, str], str]] = {
    "replace_label": lambda _, text: text,
    "append_label": lambda label, text: label + text,
    "prepend_label": lambda label, text: text + label,
    "pre_crop_label": lambda label, text: label[_found(text, label) + 1 :],
    "post_crop_label": lambda label, text: label[: _found(text, label)],
}


def add_index(node: Node, index: int) -> None:
    operations.relabel(node, f"{node.label}-{index}")


def index_order(top: Node) -> list[str]:
    """The indices that labels end in, each where it first comes."""
    found = (_LAST_INDEX.search(node.label) for node in top.walk() if not node.is_bare)
    return list(dict.fromkeys(index[0] for index in found if index))


def renumber(top: Node) -> None:
    """From 1, in the order of the labels; but not if that would part two nodes, or join two that are apart."""
    numbers = {index: str(number) for number, index in enumerate(index_order(top), 1)}
    moved = {each for pair in numbers.items() if pair[0] != pair[1] for each in pair}
    new_labels = {}
    for node in (node for node in top.walk() if not node.is_bare or node.label.startswith("*")):
        last, fixed = _LAST_INDEX.search(node.label), node.label
        if last and last[0] in numbers:
            fixed = node.label[: last.start()]
            new_labels[node] = fixed + numbers[last[0]]
        if moved.intersection(re.findall("[0-9]+", operations.indices(fixed))):
            return
    for node, label in new_labels.items():
        operations.relabel(node, label)
