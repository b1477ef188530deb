"""The tree as an object. Nothing here recurses, so depth is safe."""

from collections.abc import Iterable, Iterator
from typing import Self

from treebank.errors import EnrichError
from treebank.nodes import Node, make_node, read_nodes, write_nodes
from treebank.phrases import find_phrases, tagged_words
from treebank.splitter import split_trees


class Tree:
    """A node and all below it. A word has text in `word` and no children; any other node has children."""

    __slots__ = ("children", "label", "word")

    def __init__(self, label: str, children: Iterable[Self] = (), word: str | None = None) -> None:
        self.label, self.children, self.word = label, list(children), word

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read one tree from bracket text.

        >>> Tree.parse("(NP (DT the)  (NN tea))").leaves()
        ['the', 'tea']
        """
        trees = list(split_trees([text.replace("\r", "\n")], "<text>"))
        if len(trees) != 1:
            raise EnrichError(f"expected one tree, but the text holds {len(trees)}.")
        return cls._from_nodes(read_nodes(trees[0].text))

    @classmethod
    def _from_nodes(cls, nodes: Iterable[Node]) -> Self:
        above = [cls("")]
        for node in nodes:
            tree = cls(node.label, word=node.word)
            above[-1].children.append(tree)
            if node.word is None:
                above.append(tree)
            elif node.closes:
                del above[-node.closes :]
        return above[0].children[0]

    def _nodes(self) -> list[Node]:
        nodes = []
        pending = [(self, 0)]
        while pending:
            tree, closes = pending.pop()
            if tree.children:
                nodes.append(make_node(tree.label, None))
                pending.append((tree.children[-1], closes + 1))
                pending.extend((child, 0) for child in reversed(tree.children[:-1]))
            else:
                nodes.append(make_node(tree.label, tree.word or "", closes))
        return nodes

    def subtrees(self) -> Iterator[Self]:
        """This node and all below it, in the order in which their brackets open."""
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending.extend(reversed(tree.children))

    def phrases(self) -> list[Self]:
        """The phrases in order, so phrase number `n` of a sentence is `phrases()[n - 1]`."""
        subtrees = list(self.subtrees())
        return [subtrees[place] for place in find_phrases(self._nodes()).places]

    def pos(self) -> list[tuple[str, str]]:
        """Each word with its tag, without notes and empty elements."""
        return [(node.word or "", node.label) for _, node in tagged_words(self._nodes())]

    def leaves(self) -> list[str]:
        """The words, without notes and empty elements."""
        return [word for word, _ in self.pos()]

    def _content(self) -> list[tuple[str, str | None, int]]:
        return [(node.label, node.word, node.closes) for node in self._nodes()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and self._content() == other._content()

    def __str__(self) -> str:
        return write_nodes(self._nodes())

    def __repr__(self) -> str:
        return f"Tree.parse({str(self)!r})"
