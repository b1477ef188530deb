"""Repairs as edits of bracket text. None adds, drops or moves a word, and all else in the text stays as it is."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from treebank.errors import EnrichError
from treebank.tagsets.labels import is_note, without_indices

RELABEL, ADD, REMOVE, ATTACH, REINDEX = ACTIONS = "relabel", "add", "remove", "attach", "reindex"
Splice = tuple[int, int, str]  # the text between two offsets, and what takes its place
_PLAIN, _ESCAPED = r"[^() \t\r\n]", r"(?:\\[\\()]|[^() \t\r\n])"


class Edit(NamedTuple):
    """Nodes are numbered from 1 in the order in which a tree's brackets open.

    | `relabel N X` | node N gets the label X, and keeps its indices |
    | `add N M X`   | the sisters from N to M get a bracket X |
    | `remove N`    | the phrase N loses its bracket |
    | `attach N M`  | N moves into its neighbour M, or out of its parent M |
    | `reindex N X` | the trace or the label of N gets the index X |
    """

    action: str
    node: int
    other: int = 0
    value: str = ""

    def __str__(self) -> str:
        return " ".join(str(part) for part in self if part)

    def results(self) -> list[int]:
        """The indices, in the edited tree, of the nodes that show the change."""
        return [min(self.node, self.other) - 1 if self.action == ATTACH else self.node - 1]

    @classmethod
    def read(cls, text: str) -> "Edit":
        """
        >>> Edit.read("add 3 5 NP")
        Edit(action='add', node=3, other=5, value='NP')
        """
        forms = {
            RELABEL: r"()([^()\s]+)",
            ADD: r"(\d+) ([^()\s]+)",
            REMOVE: "()()",
            ATTACH: r"(\d+)()",
            REINDEX: r"()(\d+)",
        }
        action, _, rest = " ".join(text.split()).partition(" ")
        found = re.fullmatch(rf"([1-9]\d*)(?: |$){forms[action]}", rest) if action in forms else None
        if found is None:
            raise EnrichError(f"{text!r} is no edit")
        return cls(action, int(found[1]), int(found[2] or 0), found[3])


@dataclass
class Written:
    """Where a node stands in a text. A word without a tag has no brackets, and an empty label."""

    parent: int
    start: int
    label_start: int
    label_end: int
    end: int = 0
    is_leaf: bool = True


def locate(text: str, start: int = 0, escapes: bool = False) -> list[Written]:
    """The nodes of the tree that opens at `start`; none if no balanced tree does."""
    letter = _ESCAPED if escapes else _PLAIN
    piece = re.compile(rf"\([ \t\r\n]*+({letter}*+)((?:{letter}|[ \t\r\n])*+\))?|({letter}++)|\)")
    nodes: list[Written] = []
    above = [-1]
    for found in piece.finditer(text, start) if text.startswith("(", start) else ():
        if found[3]:
            nodes.append(Written(above[-1], found.start(), found.start(), found.start(), found.end()))
        elif found[1] is None:
            nodes[above.pop()].end = found.end()
        else:
            nodes.append(Written(above[-1], found.start(), *found.span(1), found.end(), is_leaf=bool(found[2])))
            above += [] if found[2] else [len(nodes) - 1]
        if len(above) == 1:
            return nodes
    return []


def touched(edit: Edit, nodes: list[Written]) -> set[int]:
    """The indices of the nodes that an edit changes or relies on. Two edits that share one clash."""
    named = {number - 1 for number in (edit.node, edit.other) if number}
    if max(named) >= len(nodes):
        raise EnrichError(f"the tree has no node {max(named) + 1}")
    return named if edit.action in (RELABEL, REINDEX) else named | {nodes[index].parent for index in named}


def splices(edit: Edit, nodes: list[Written], text: str) -> list[Splice]:
    node, other = nodes[edit.node - 1], nodes[(edit.other or edit.node) - 1]
    label = text[node.label_start : node.label_end]
    if edit.action == RELABEL and label:
        return [(node.label_start, node.label_end, edit.value + _indices(label))]
    if edit.action == RELABEL and node.start == node.label_start:
        return [(node.start, node.start, f"({edit.value} "), (node.end, node.end, ")")]
    if edit.action == REINDEX:
        return [_reindexed(node, text, edit.value)]
    if edit.action == ADD and node.parent == other.parent >= 0 and node.start <= other.start:
        return [(node.start, node.start, f"({edit.value} "), (other.end, other.end, ")")]
    if edit.action == REMOVE and not node.is_leaf and node.parent >= 0:
        return [(node.start, nodes[edit.node].start, ""), (node.end - 1, node.end, "")]
    if edit.action == ATTACH and not other.is_leaf:
        return _attached(edit, nodes, text)
    raise EnrichError(f"`{edit}` does not fit the tree")


def _indices(label: str) -> str:
    return "".join(re.findall(r"(?<=.)[-=][0-9]+(?=[-=]|$)", label)) if without_indices(label) != label else ""


def _reindexed(node: Written, text: str, index: str) -> Splice:
    on_trace = re.compile(r"[ \t\r\n]+\*[^\s()]*-(\d+)\s*\)").match(text, node.label_end) if node.is_leaf else None
    found = on_trace or re.compile(r"-(\d+)(?=[-=;]|$)").search(text, node.label_start + 1, node.label_end)
    return (*found.span(1), index) if found else (node.label_end, node.label_end, f"-{index}")


def _attached(edit: Edit, nodes: list[Written], text: str) -> list[Splice]:
    """Only a bracket of the other phrase moves."""
    node, other = nodes[edit.node - 1], nodes[edit.other - 1]
    opening, closing = (other.start, nodes[edit.other].start, ""), (other.end - 1, other.end, "")
    reopened = f"({text[other.label_start : other.label_end]} "
    sisters = [each for each in nodes if each.parent == node.parent]
    place = sisters.index(node)
    if node.parent == edit.other - 1 and other.parent >= 0 and len(sisters) > 1:
        if all(map(is_note, (text[each.label_start : each.label_end] for each in sisters[:place]))):
            return [opening, (sisters[place + 1].start, sisters[place + 1].start, reopened)]
        return [(sisters[place - 1].end, sisters[place - 1].end, ")"), closing]
    if other.parent == node.parent and other.start < node.start:
        return [closing, (node.end, node.end, ")")]
    if other.parent == node.parent and other.start > node.start:
        return [(node.start, node.start, reopened), opening]
    raise EnrichError(f"`{edit}` does not fit the tree")


def fingerprint(tree: str) -> str:
    """The same whatever the layout. It starts with a letter, so that no spreadsheet takes it for a number."""
    tokens = re.findall(r"[()]|[^()\s]+", tree)
    return "t" + hashlib.sha256(" ".join(tokens).encode()).hexdigest()[:12]


def spliced(text: str, changes: Iterable[Splice]) -> str:
    parts: list[str] = []
    done = 0
    for start, end, new in sorted(changes, key=lambda change: change[:2]):
        parts += text[done:start], new
        done = end
    return "".join(parts) + text[done:]


def edited(tree: str, edit: Edit) -> str:
    """
    >>> edited("(VP (VB see) (NP-1 (NN Ann) (RB now)))", Edit(ATTACH, 5, 3))
    '(VP (VB see) (NP-1 (NN Ann)) (RB now))'
    """
    return spliced(tree, splices(edit, locate(tree), tree))
