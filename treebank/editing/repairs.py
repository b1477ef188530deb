"""The repairs of a list of suspects, each a few `operations`. None adds, drops or moves a word."""

import hashlib
import re
from collections.abc import Sequence
from typing import NamedTuple

from treebank.editing import operations
from treebank.editing.nodes import Node, read_nodes
from treebank.errors import EnrichError
from treebank.tagsets.dialects import Dialect
from treebank.tagsets.labels import is_note

RELABEL, ADD, REMOVE, ATTACH, REINDEX = ACTIONS = "relabel", "add", "remove", "attach", "reindex"
INSERT, PREPEND, REPLACE, DELETE = OF_EMPTIES = "insert", "prepend", "replace", "delete"
THEN = "; "  # between the steps of a repair


class Edit(NamedTuple):
    """Nodes are numbered from 1 in the order in which a tree's brackets open.

    | `relabel N X` | node N gets the label X, and keeps its indices |
    | `add N M X`   | the sisters from N to M get a bracket X |
    | `remove N`    | the phrase N loses its bracket |
    | `attach N M`  | N moves into its neighbour M, or out of its parent M |
    | `reindex N X` | the trace or the label of N gets the index X |
    | `insert N X`  | the empty element X comes after N |
    | `prepend N X` | the empty element X becomes the first child of N |
    | `replace N X` | the empty element N gives way to X |
    | `delete N`    | the empty element N goes |
    """

    action: str
    node: int
    other: int = 0
    value: str = ""

    def __str__(self) -> str:
        return " ".join(str(part) for part in self if part)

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
            DELETE: "()()",
            **dict.fromkeys((INSERT, PREPEND, REPLACE), r"()(\(.+\))"),
        }
        action, _, rest = " ".join(text.split()).partition(" ")
        found = re.fullmatch(rf"([1-9]\d*)(?: |$){forms[action]}", rest) if action in forms else None
        if found is None:
            raise EnrichError(f"{text!r} is no edit")
        return cls(action, int(found[1]), int(found[2] or 0), found[3])


Repair = tuple[Edit, ...]  # all number the nodes as they were before the first


def read_repair(text: str) -> Repair:
    """
    >>> spelled(read_repair("relabel 3 NP ;prepend 2 (NP-SBJ *exp*)"))
    'relabel 3 NP; prepend 2 (NP-SBJ *exp*)'
    """
    return tuple(map(Edit.read, re.split(rf";\s*(?=(?:{'|'.join(ACTIONS + OF_EMPTIES)})\s)", text)))


def spelled(repair: Repair) -> str:
    return THEN.join(map(str, repair))


def touched(edit: Edit, rows: Sequence[Node]) -> list[Node]:
    """The nodes that an edit changes or relies on. Two edits that share one clash. `rows` are `top.rows()`."""
    if max(edit.node, edit.other) > len(rows):
        raise EnrichError(f"the tree has no node {max(edit.node, edit.other)}")
    named = [rows[number - 1] for number in (edit.node, edit.other) if number]
    return named if edit.action in (RELABEL, REINDEX) else [*named, *(node.parent for node in named if node.parent)]


def make(edit: Edit, rows: Sequence[Node], dialect: str = "") -> Node:
    """`rows` are those of the tree before any edit. Returns the node that shows the change.

    An edit that does not fit changes nothing. The file's `dialect` tells what is an empty element.
    """
    node, other = touched(edit, rows)[0], rows[(edit.other or edit.node) - 1]
    if not (rows[0].dominates(node) and rows[0].dominates(other)):
        raise EnrichError(f"`{edit}` names a node that an earlier step took out")
    if edit.action in OF_EMPTIES:
        return _change_empty(edit, node, Dialect.named(dialect))
    if edit.action == RELABEL and node.is_bare:
        return operations.wrap(node, node, edit.value)
    if edit.action == ADD and node.parent and node.parent is other.parent and node.place <= other.place:
        return operations.wrap(node, other, edit.value)
    if edit.action == REMOVE and _is_phrase(node) and node.parent:
        first = node.children[0]
        operations.unwrap(node)
        return first
    if edit.action == RELABEL and node.label:
        operations.relabel(node, edit.value + operations.indices(node.label))
    elif edit.action == REINDEX and not node.is_bare:
        operations.set_index(node, int(edit.value))
    elif not (edit.action == ATTACH and _is_phrase(other) and (_lift(node, other) or _lower(node, other))):
        raise EnrichError(f"`{edit}` does not fit the tree")
    return node


def _change_empty(edit: Edit, node: Node, dialect: Dialect) -> Node:
    parent = node.parent
    if edit.action in (DELETE, REPLACE) and not _is_empty(node, dialect):
        raise EnrichError(f"`{edit}` would drop a word, as node {edit.node} is no empty element")
    if edit.action == DELETE and parent and len(parent.children) > 1:
        operations.detach(node)
        return parent
    if edit.action != DELETE:
        new, end = read_nodes(edit.value)
        if end < len(edit.value) or not _is_empty(new, dialect):
            raise EnrichError(f"{edit.value} is not one empty element")
        new = new.copy()
        if edit.action == PREPEND and _is_phrase(node):
            operations.insert(new, node, 0)
        elif edit.action == INSERT and parent:
            operations.insert(new, parent, node.place + 1)
        elif edit.action == REPLACE and parent:
            operations.replace(node, [new])
        if new.parent:
            return new
    raise EnrichError(f"`{edit}` does not fit the tree")


def _is_empty(node: Node, dialect: Dialect) -> bool:
    leaves = [each for each in node.walk() if not each.children]
    tags = (leaf.parent.label if leaf.is_bare and leaf.parent and leaf.parent.is_tag else "" for leaf in leaves)
    return all(tag and dialect.is_empty(tag, leaf.label) for tag, leaf in zip(tags, leaves, strict=True))


def _is_phrase(node: Node) -> bool:
    return bool(node.children) and not node.is_tag


def _lift(node: Node, phrase: Node) -> bool:
    """Out of the phrase, with what stands between the node and the phrase's edge: at its start, only notes."""
    before, after, above = phrase.children[: node.place], phrase.children[node.place + 1 :], phrase.parent
    if node.parent is not phrase or above is None:
        return False
    if after and all(is_note(each.label) for each in before):
        for each in (*before, node):
            operations.move(each, above, phrase.place)
    elif before:
        for each in reversed((node, *after)):
            operations.move(each, above, phrase.place + 1)
    else:
        return False
    return True


def _lower(node: Node, phrase: Node) -> bool:
    """Into a sister, with whatever stands between the two."""
    if node.parent is None or node.parent is not phrase.parent or node is phrase:
        return False
    sisters = node.parent.children
    if phrase.place < node.place:
        for each in sisters[phrase.place + 1 : node.place + 1]:
            operations.move(each, phrase, len(phrase.children))
    else:
        for each in reversed(sisters[node.place : phrase.place]):
            operations.move(each, phrase, 0)
    return True


def fingerprint(tree: str) -> str:
    """The same whatever the layout. It starts with a letter, so that no spreadsheet takes it for a number."""
    tokens = re.findall(r"[()]|[^()\s]+", tree)
    return "t" + hashlib.sha256(" ".join(tokens).encode()).hexdigest()[:12]


def edited(tree: str, *repair: Edit, dialect: str = "") -> str:
    """
    >>> edited("(VP (VB see) (NP-1 (NN Ann) (RB now)))", Edit(ATTACH, 5, 3))
    '(VP (VB see) (NP-1 (NN Ann)) (RB now))'
    """
    top = read_nodes(tree).top
    rows = top.rows()
    for edit in repair:
        make(edit, rows, dialect)
    return str(top)
