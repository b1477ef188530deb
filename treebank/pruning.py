"""A tree as parsers and chunkers see it: without wrapper, notes and empty elements."""

from collections.abc import Sequence

from treebank.labels import UNTAGGED
from treebank.nodes import Node
from treebank.phrases import find_children, find_parents, find_phrases, is_wrapped, tagged_words
from treebank.tree import Tree


def overt_roots(nodes: Sequence[Node]) -> list[Tree]:
    """The trees under the wrapper. Phrase labels lose their co-indices.

    >>> from treebank.nodes import read_nodes
    >>> overt_roots(read_nodes("( (S (NP-1 (-NONE- *)) (VP=2 (VB go))) (ID 7))"))
    [Tree.parse('(S (VP (VB go)))')]
    """
    phrases = find_phrases(nodes, drop_empty=True)
    trees = {place: Tree(node.label or UNTAGGED, word=node.word) for place, node in tagged_words(nodes)}
    for place, children in reversed(list(zip(phrases.places, find_children(nodes, phrases, True), strict=True))):
        if children:
            trees[place] = Tree(nodes[place].tag, [trees[child] for child in children])
    top = 0 if is_wrapped(nodes) else -1
    return [trees[place] for place, parent in enumerate(find_parents(nodes)) if parent == top and place in trees]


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
