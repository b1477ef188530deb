"""A tree that can be changed, and remembers how it was written. Nothing here recurses.

As in queries, each word is a node below its tag, so `list(top.walk())` is in the order of a sentence's `Nodes`.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from treebank.errors import EnrichError
from treebank.tree import escape

TAB = 8
_PLAIN, _ESCAPED = r"[^() \t\r\n]", r"(?:\\[\\()]|[^() \t\r\n])"
_PIECES = {  # a gap, and then: a bracket with its label, or a whole `(tag word)`; a bare word; or a closer
    escapes: re.compile(rf"([ \t\r\n]*+)(?:\(([ \t\r\n]*+(?=[^()]))?({letter}*+)(?: ({letter}++)\))?|({letter}++)|\))")
    for escapes, letter in ((False, _PLAIN), (True, _ESCAPED))
}
_ESCAPE = re.compile(r"\\[\\()]")
_UNESCAPED = {r"\(": "-LRB-", r"\)": "-RRB-"}


@dataclass(slots=True)
class Written:
    """How a node stood in its text. Gaps are the white space before it, after its bracket, and before its closer."""

    parent: "Node | None"
    is_first: bool
    column: int
    label: str
    spelling: str
    gap: str
    inner_gap: str = ""
    closing_gap: str = ""
    first_gap: str = " "  # before its first child
    indent: int | None = None  # of its children that start a line


class Node:
    """A bracket with its label, or with `is_word` a bare word. Change it with the functions of `operations`."""

    __slots__ = ("children", "is_word", "label", "parent", "written")

    def __init__(self, label: str, children: Iterable["Node"] = (), is_word: bool = False) -> None:
        self.label, self.is_word, self.children = label, is_word, [*children]
        self.parent: Node | None = None
        self.written: Written | None = None
        for child in self.children:
            child.parent = self

    @classmethod
    def tagged(cls, tag: str, word: str) -> "Node":
        return cls(tag, [cls(word, is_word=True)])

    @property
    def is_bare(self) -> bool:
        """Whether it is written without brackets. A word that is given children gets them."""
        return self.is_word and not self.children

    @property
    def is_tag(self) -> bool:
        """Whether it holds words and nothing else."""
        return bool(self.children) and all(child.is_bare for child in self.children)

    @property
    def place(self) -> int:
        """Among its sisters."""
        return self.parent.children.index(self) if self.parent else 0

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, in the order of the text."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            if node.children:
                pending += node.children[::-1]

    def rows(self) -> list["Node"]:
        """Those that have a row in the node table, in which a word shares that of its tag."""
        return [node for node in self.walk() if not (node.is_bare and node.parent and node.parent.is_tag)]

    def ancestors(self) -> Iterator["Node"]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def dominates(self, other: "Node") -> bool:
        """Whether `other` is this node or below it."""
        return other is self or any(above is self for above in other.ancestors())

    def copy(self) -> "Node":
        """A new subtree, which stands nowhere."""
        twins = {id(node): Node(node.label, is_word=node.is_word) for node in self.walk()}
        for node in self.walk():
            twin = twins[id(node)]
            twin.children = [twins[id(child)] for child in node.children]
            for child in twin.children:
                child.parent = twin
        return twins[id(self)]

    def __str__(self) -> str:
        """On one line."""
        parts: list[str] = []
        pending: list[Node | None] = [self]  # None closes a bracket
        while pending:
            node = pending.pop()
            if node is None:
                parts.append(")")
            elif node.children or not node.is_word:
                parts.append(f" ({as_token(node.label)}")
                pending.append(None)
                pending += node.children[::-1]
            else:
                parts.append(f" {as_token(node.label)}")
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"<Node {self}>"


@lru_cache(maxsize=1 << 16)
def as_token(label: str) -> str:
    """So that it reads back as one label or word."""
    return escape(label).replace(" ", "_")


class Read(NamedTuple):
    top: Node
    end: int


def column_of(text: str, offset: int) -> int:
    """From 0, as an editor shows it."""
    line_start = max(text.rfind("\n", 0, offset), text.rfind("\r", max(0, offset - 1_000), offset)) + 1
    return len(text[line_start:offset].expandtabs(TAB))


def indent_of(gap: str) -> int | None:
    """The column at which a gap ends, if it starts a new line."""
    if "\n" not in gap and "\r" not in gap:
        return None
    last_line = gap[max(gap.rfind("\n"), gap.rfind("\r")) + 1 :]
    return len(last_line.expandtabs(TAB))


def read_nodes(text: str, start: int = 0, escapes: bool = False) -> Read:
    r"""The tree that opens at `start`. With `escapes`, `\(` is a word.

    >>> read_nodes("(NP (DT a)\n  (NN cat)) (VP)")
    Read(top=<Node (NP (DT a) (NN cat))>, end=22)
    """
    origin = start - column_of(text, start)  # where this line would start if it had no tabs
    above: Node | None = None
    its = Written(None, True, 0, "", "", "")  # how `above` is written
    for piece in _PIECES[escapes].finditer(text, start) if text.startswith("(", start) else ():
        gap, inner_gap, label, own_word, word = piece.groups()
        indent = None
        if gap and gap != " " and (indent := indent_of(gap)) is not None:
            origin = piece.end(1) - indent
        if label is None and word is None and above:
            its.closing_gap = gap
            if above.parent is None:
                return Read(above, piece.end())
            above = above.parent
            its = above.written or its
            continue
        spelling = word or label
        plain = _unescaped(spelling) if escapes else spelling
        node = Node(plain, (), word is not None)
        is_first = not (above and above.children)
        written = Written(above, is_first, piece.end(1) - origin, plain, spelling, gap, inner_gap or "")
        node.parent, node.written = above, written
        if above:
            above.children.append(node)
            if is_first:
                its.first_gap = gap
            if its.indent is None:
                its.indent = indent
        if own_word:
            leaf = Node(_unescaped(own_word) if escapes else own_word, (), True)
            leaf.parent, leaf.written = node, Written(node, True, piece.start(4) - origin, leaf.label, own_word, " ")
            node.children.append(leaf)
            if above is None:
                return Read(node, piece.end())
        elif not word:
            above, its = node, written
    raise EnrichError("no balanced tree starts here")


def _unescaped(spelling: str) -> str:
    return _ESCAPE.sub(lambda found: _UNESCAPED.get(found[0], found[0]), spelling)
