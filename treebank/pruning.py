"""A tree as parsers and chunkers see it: without wrapper, notes and empty elements."""

from collections.abc import Sequence

from treebank.tagsets.labels import UNTAGGED, without_indices
from treebank.tree import Tree


def overt_roots(tree: Tree) -> list[Tree]:
    """The trees under the wrapper. Phrase labels lose their co-indices.

    >>> from enrich import Tree
    >>> overt_roots(Tree.parse("( (S (NP-1 (-NONE- *)) (VP=2 (VB go))) (ID 7))"))
    [Tree.parse('(S (VP (VB go)))')]
    """
    pruned = {id(node): Tree(node.label or UNTAGGED, word=node._text) for node in tree._overt()}

    def kept(nodes: list[Tree]) -> list[Tree]:
        return [pruned[id(node)] for node in nodes if id(node) in pruned]

    for phrase in reversed(tree.phrases()):
        if children := kept(phrase.children):
            pruned[id(phrase)] = Tree(without_indices(phrase.label), children)
    return kept(tree._roots())


def spans(tree: Tree, start: int = 0) -> list[tuple[Tree, int, int]]:
    """Every node of a pruned tree with the words that it covers, children before their parent."""
    found: list[tuple[Tree, int, int]] = []
    pending: list[tuple[Tree, int | None]] = [(tree, None)]
    while pending:
        node, opened = pending.pop()
        if opened is not None:
            found.append((node, opened, start))
        elif node.children:
            pending.append((node, start))
            pending.extend((child, None) for child in reversed(node.children))
        else:
            found.append((node, start, start + 1))
            start += 1
    return found


def leaves(roots: Sequence[Tree]) -> list[Tree]:
    return [node for root in roots for node in root.subtrees() if not node.children]
