"""A tree as a flat list of nodes in the order in which their brackets open.

Counting and enriching work on this form: it needs no recursion and no object per node, because
equal stretches of text share one `Node`.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from treebank.labels import NOTES, bare, is_empty, without_indices
from treebank.memo import Memo

# What a node's own label and word make it. Its place can still make it a wrapper, or part of a note.
BRANCH, WORD, EMPTY, NOTE = range(4)


@dataclass(slots=True, eq=False)
class Node:
    """Never changed once it is in a tree. It hashes by identity, which makes memos on nodes quick."""

    label: str
    word: str | None
    closes: int  # how many branches end right after this word
    tag: str  # the label without co-indices
    kind: int


def make_node(label: str, word: str | None, closes: int = 0) -> Node:
    if bare(label) in NOTES:
        kind = NOTE
    elif word is None:
        kind = BRANCH
    else:
        kind = EMPTY if is_empty(label, word) else WORD
    return Node(label, word, closes, without_indices(label), kind)


class _IrregularError(Exception):
    """The text needs the plain tokeniser."""


_PIECE = re.compile(r"([^ \t\n)]+)(?:[ \t\n]+([^ \t\n)]+)(\)[ \t\n)]*)|[ \t\n]*)")
_TOKEN = re.compile(r"[()]|[^() \t\n]+")
_UNLABELLED = make_node("", None)


def _read_piece(piece: str) -> Node:
    match = _PIECE.fullmatch(piece)
    if match is None:
        raise _IrregularError
    label, word, closers = match.groups()
    return make_node(label, word, closers.count(")") - 1 if closers else 0)


_PIECES = Memo(_read_piece)


class Oddity(NamedTuple):
    offset: int
    cause: str


def read_nodes(text: str, oddities: list[Oddity] | None = None) -> list[Node]:
    """The nodes of one balanced tree. What is kept although it is odd is added to `oddities`.

    >>> [(node.label, node.word, node.closes) for node in read_nodes("(NP (DT a) (NN cat))")]
    [('NP', None, 0), ('DT', 'a', 0), ('NN', 'cat', 1)]
    """
    pieces = text.split("(")
    try:
        if pieces[1].strip(" \t\n"):
            return list(map(_PIECES.__getitem__, pieces[1:]))
        return [_UNLABELLED, *map(_PIECES.__getitem__, pieces[2:])]
    except _IrregularError:
        return [node for _, node in locate_nodes(text, oddities)]


def locate_nodes(text: str, oddities: list[Oddity] | None = None) -> list[tuple[int, Node]]:
    """The plain version of `read_nodes`, which takes any balanced text and gives each node's offset."""
    found: list[tuple[int, Node]] = []
    odd = [] if oddities is None else oddities
    in_note: list[bool] = []
    opening: int | None = None  # the last bracket, while it is open whether it is a word or a branch
    tokens: list[re.Match[str]] = []

    def add(offset: int, label: str, word: str | None, cause: str = "") -> None:
        found.append((offset, make_node(label, word)))
        if cause and not any(in_note[-1:]) and found[-1][1].kind != NOTE:
            odd.append(Oddity(offset, cause))

    for token in _TOKEN.finditer(text):
        if token[0] not in "()":
            tokens.append(token)
            continue
        label = tokens.pop(0)[0] if opening is not None and tokens else ""
        if opening is not None and token[0] == ")":
            word = " ".join(part[0] for part in tokens)
            add(opening, label, word, "" if word else f"({label}) is a tag without a word, or the reverse")
        else:
            if opening is not None:
                add(opening, label, None, "this phrase has no label" if in_note and not label else "")
                in_note.append(any(in_note[-1:]) or found[-1][1].kind == NOTE)
            for untagged in tokens:
                add(untagged.start(), "", untagged[0], f"the word {untagged[0]!r} has no tag")
            if token[0] == ")":
                found[-1][1].closes += 1
                in_note.pop()
        opening = token.start() if token[0] == "(" else None
        tokens.clear()
    return found


_SPACE = re.compile(r"[ \t\r\n]+")


def escape(text: str) -> str:
    """Spell brackets the Penn way, so that any token reads back as one word.

    >>> escape(":)")
    ':-RRB-'
    """
    return _SPACE.sub(" ", text).strip(" ").replace("(", "-LRB-").replace(")", "-RRB-")


def write_nodes(nodes: Iterable[Node]) -> str:
    """One line of bracket text."""
    return " ".join(_spell(nodes))


def _spell(nodes: Iterable[Node]) -> Iterator[str]:
    for node in nodes:
        label = escape(node.label).replace(" ", "_")
        if node.word is None:
            yield f"({label}"
        elif label and node.word:
            yield f"({label} {escape(node.word)})" + ")" * node.closes
        else:
            yield (escape(node.word) or f"({label})") + ")" * node.closes
