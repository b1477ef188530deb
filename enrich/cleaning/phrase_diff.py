"""Two versions of a treebank with phrases: their changes, how far they agree, and their drawings."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from enrich.cleaning.alignment import composed
from enrich.cleaning.changes import KINDS, Change, Node, Version, compare_trees, percent
from reports.pages.drawing import tree_html
from treebank.arrays import Coded, join_groups
from treebank.table import Kind, NodeTable
from treebank.tree import Tree


def _contents(table: NodeTable) -> list[str]:
    """Equal for sentences that differ only in layout, notes, lemmas and the way in which accents are stored."""
    rows = np.flatnonzero(table.kind <= Kind.EMPTY)
    levels = table.depth[rows] - (table.kind[table.top_of(rows)] == Kind.WRAPPER)
    depths = Coded.of(map(str, range(levels.max(initial=0) + 1)))[levels]
    sizes = np.bincount(table.sentence[rows], minlength=len(table.sentences))
    columns = (
        join_groups(column.to_arrow(), sizes).to_pylist() for column in (depths, table.label[rows], table.form[rows])
    )
    return [composed("\n".join(parts)) for parts in zip(*columns, strict=True)]


class PhraseComparison:
    """`touched` are the rows of the old phrases whose label, children or words differ."""

    kinds = KINDS
    spellings = None

    def __init__(self, old: NodeTable, new: NodeTable) -> None:
        self._old, self._new = Version(old), Version(new)
        self.contents = _contents(old), _contents(new)
        self.touched: list[int] = []
        self._missed: Counter[str] = Counter()

    def compare(self, one: int, other: int) -> list[Change]:
        old = self._old.nodes(one)
        changes = compare_trees(old, self._new.nodes(other))
        inside = {change.phrase for change in changes}
        for node in (node for node in old if node.children):
            twin = node.twin
            is_same = twin is not None and (twin.label, twin.shared) == (node.label, node.shared)
            self._missed["brackets"] += bool(node.words) and not is_same
            children = [[child.label for child in each.children] for each in (node, twin or node)]
            if node.phrase in inside or (node.words and not (is_same and children[0] == children[1])):
                self.touched.append(node.row)
        self._missed["tags"] += sum(
            not node.twin or node.twin.label != node.label for node in old if node in node.words
        )
        return changes

    def scores(self, twins: Mapping[int, int]) -> dict[str, Any]:
        """Brackets are those of phrases with words."""
        sizes = []
        for table, kept in ((self._old.table, list(twins)), (self._new.table, list(twins.values()))):
            start, end = table.span(table.phrases)
            is_paired = np.isin(table.sentence, kept)
            sizes.append((int((is_paired[table.phrases] & (start < end)).sum()), int(is_paired[table.words].sum())))
        (brackets, words), (new_brackets, _) = sizes
        return {
            "bracket_f1": percent(2 * (brackets - self._missed["brackets"]), brackets + new_brackets),
            "tag_agreement": percent(words - self._missed["tags"], words),
        }

    def drawings(self, one: int, other: int, changes: list[Change]) -> tuple[str, str]:
        old = [change.old_node or _counterpart(change.new_node) for change in changes]
        new = [change.new_node or _counterpart(change.old_node) for change in changes]
        return _drawing(self._old.table, one, old), _drawing(self._new.table, other, new)


def _counterpart(node: Node | None) -> Node | None:
    """In the other tree, the phrase that a node was taken from or added to."""
    return node and node.holder and node.holder.twin


def _drawing(table: NodeTable, sentence: int, marked: list[Node | None]) -> str:
    """The smallest phrase that holds all marked nodes, with what has none of them folded."""
    top = table.tops[sentence : sentence + 1]
    (tree,) = table.trees(top, Tree, plain=True)
    node_at = dict(enumerate(tree.subtrees(), top[0]))
    rows = [node.row for node in marked if node]
    root = max(top[0], table.parent[min(rows, default=top[0])])
    while table.last[root] < max(rows, default=root):
        root = table.parent[root]
    return tree_html(tree, [(node_at[row], "named") for row in rows], node_at[root], depth=1)
