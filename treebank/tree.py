"""The tree as an object, for users and for tools that work a sentence at a time. Nothing here recurses."""

import re
from collections.abc import Iterable, Iterator
from typing import Self

from treebank.tagsets.labels import is_blank, is_empty, is_note, is_wrapper

_SPACE = re.compile(r"[ \t\r\n]+")


def escape(text: str) -> str:
    """Spell brackets the Penn way, so that any token reads back as one word.

    >>> escape(":)")
    ':-RRB-'
    """
    return _SPACE.sub(" ", text).strip(" ").replace("(", "-LRB-").replace(")", "-RRB-")


class Tree:
    """A node and all below it. A word has text in `word` and no children; any other node has children."""

    __slots__ = ("children", "label", "word")

    def __init__(self, label: str, children: Iterable[Self] = (), word: str | None = None) -> None:
        self.label, self.children, self.word = label, list(children), word

    def subtrees(self) -> Iterator[Self]:
        """This node and all below it, in the order in which their brackets open."""
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending.extend(reversed(tree.children))

    def _roots(self) -> list[Self]:
        """What stands under the wrapper, or else this tree."""
        return self.children if self.children and is_wrapper(self.label) else [self]

    def _analysis(self) -> Iterator[Self]:
        """The subtrees without the wrapper and the notes."""
        pending = self._roots()[::-1]
        while pending:
            tree = pending.pop()
            if not is_note(tree.label) and (tree.children or not is_blank(tree.label, tree.word or "")):
                yield tree
                pending.extend(reversed(tree.children))

    def _overt(self) -> list[Self]:
        """The nodes of the words, without notes and empty elements."""
        return [node for node in self._analysis() if not node.children and not is_empty(node.label, node.word or "")]

    def phrases(self) -> list[Self]:
        """The phrases in order, so phrase number `n` of a sentence is `phrases()[n - 1]`."""
        return [node for node in self._analysis() if node.children]

    def pos(self) -> list[tuple[str, str]]:
        """Each word with its tag, without notes and empty elements."""
        return [(node.word or "", node.label) for node in self._overt()]

    def leaves(self) -> list[str]:
        """The words, without notes and empty elements."""
        return [word for word, _ in self.pos()]

    def _content(self) -> list[tuple[str, str | int]]:
        return [(node.label, len(node.children) or node.word or "") for node in self.subtrees()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and self._content() == other._content()

    def __str__(self) -> str:
        parts: list[str] = []
        pending: list[Tree | None] = [self]  # None closes a bracket
        while pending:
            tree = pending.pop()
            if tree is None:
                parts.append(")")
                continue
            label, word = escape(tree.label).replace(" ", "_"), escape(tree.word or "")
            if tree.children:
                parts.append(f" ({label}")
                pending += None, *reversed(tree.children)
            elif label and word:
                parts.append(f" ({label} {word})")
            else:
                parts.append(f" {word}" if word else f" ({label})")
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"Tree.parse({str(self)!r})"
