"""The tree as an object, for users and for tools that work a sentence at a time. Nothing here recurses."""

import re
from collections.abc import Iterable, Iterator
from typing import Self

from treebank.tagsets.dialects import WORD_TEXT, Dialect
from treebank.tagsets.labels import is_blank, is_wrapper

_SPACE = re.compile(r"[ \t\r\n]+")
_PLAIN = Dialect()


def escape(text: str) -> str:
    """Spell brackets the Penn way, so that any token reads back as one word.

    >>> escape(":)")
    ':-RRB-'
    """
    return _SPACE.sub(" ", text).strip(" ").replace("(", "-LRB-").replace(")", "-RRB-")


class Tree:
    """A node and all below it. A word has text in `word` and no children; any other node has children.

    But a word with brackets inside, `(N löndum (lemma land))`, has these and its text as children.
    """

    __slots__ = ("_dialect", "children", "label", "word")

    def __init__(self, label: str, children: Iterable[Self] = (), word: str | None = None) -> None:
        self.label, self.children, self.word = label, list(children), word
        self._dialect = _PLAIN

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

    def _set_dialect(self, dialect: Dialect) -> None:
        if dialect != _PLAIN:
            for node in self.subtrees():
                node._dialect = dialect

    @property
    def _is_branch(self) -> bool:
        """Whether it has children, and is no word with brackets inside."""
        if self._dialect.glossed and any(child.word and child.label in WORD_TEXT for child in self.children):
            return False
        return bool(self.children)

    @property
    def _text(self) -> str:
        """That of a word, whether or not it has brackets inside."""
        if not self.children:
            return self.word or ""
        return " ".join(child.word for child in self.children if child.word and child.label in WORD_TEXT)

    def _analysis(self) -> Iterator[Self]:
        """The subtrees without the wrapper and the notes."""
        pending = self._roots()[::-1]
        while pending:
            tree = pending.pop()
            if tree._dialect.is_note(tree.label) or (not tree.children and is_blank(tree.label, tree._text)):
                continue
            yield tree
            if tree._is_branch:
                pending.extend(reversed(tree.children))

    def _overt(self) -> list[Self]:
        """The nodes of the words, without notes and empty elements."""
        words = (node for node in self._analysis() if not node._is_branch)
        return [node for node in words if not node._dialect.is_empty(node.label, node._text)]

    def phrases(self) -> list[Self]:
        """The phrases in order, so phrase number `n` of a sentence is `phrases()[n - 1]`."""
        return [node for node in self._analysis() if node._is_branch]

    def pos(self) -> list[tuple[str, str]]:
        """Each word with its tag, without notes and empty elements."""
        return [(node._text, node.label) for node in self._overt()]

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
