"""The trees before and after a rewrite, side by side."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reports.pages.drawing import tree_html
from treebank.editing.drafts import Drafts
from treebank.editing.nodes import Node
from treebank.formats.scanner import read_table
from treebank.sentence import Sentence
from treebank.tree import Tree

WHOLE = 16  # nodes; a larger tree is drawn from the phrase that holds its changes


class Shown(NamedTuple):
    sentence: Sentence
    old: str  # HTML
    new: str


def shown_pair(drafts: Drafts, index: int) -> Shown:
    """What is new, gone, relabelled or under another parent is marked."""
    old, new = drafts.originals[index], drafts.current[index]
    if new is None:
        return Shown(old, _drawn(old, [0]), "")
    before, after = drafts.rows_before[index], drafts.tops[index].rows()
    kept = {id(node) for node in after if _is_unchanged(node)}
    changed = [[row for row, node in enumerate(nodes) if id(node) not in kept] for nodes in (before, after)]
    return Shown(old, _drawn(old, changed[0]), _drawn(new, changed[1]))


def _is_unchanged(node: Node) -> bool:
    own = [node, *node.children] if node.is_tag else [node]
    return all(each.written and (each.written.label, each.written.parent) == (each.label, each.parent) for each in own)


def _drawn(sentence: Sentence, rows: Sequence[int]) -> str:
    table = read_table([sentence])
    (tree,) = table.trees(table.tops, Tree, plain=True)
    nodes, root = list(tree.subtrees()), 0
    if len(table) > WHOLE and rows:
        above = np.flatnonzero((np.arange(len(table)) < min(rows)) & (table.last >= max(rows)))
        root = int(above[-1]) if len(above) else 0
    depth = 200 if table.last[root] - root < WHOLE else 1
    return tree_html(tree, [(nodes[row], "named") for row in rows], nodes[root], depth)
