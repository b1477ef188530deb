"""One sentence, drawn, with those around it. A node goes by its row in the sentence, and a dependency by its ID."""

from collections.abc import Mapping
from typing import Any

from enrich.workbench.workspace import Workspace
from reports.pages.arcs import arcs_html
from reports.pages.drawing import tree_html
from treebank.dependency_table import DependencyTable
from treebank.formats.scanner import read_table
from treebank.scripts import is_right_to_left
from treebank.table import Kind, NodeTable
from treebank.tree import Tree

AROUND = 2  # sentences on either side


def table_of(workspace: Workspace, file: str, number: int, as_phrases: bool) -> NodeTable:
    sentences = [workspace.sentence(file, number)]
    return read_table(list(workspace.as_phrases(sentences)) if as_phrases and workspace.has_dependencies else sentences)


def drawn(table: NodeTable, marks: Mapping[int, str]) -> str:
    """Each node of a phrase tree that a pattern can be made from has the class `node-N`."""
    if isinstance(table, DependencyTable):
        return arcs_html(table.columns, 0, marks)
    (tree,) = table.trees(table.tops, Tree, plain=True)
    nodes = list(tree.subtrees())
    classes = [(node, f"node-{row} {marks.get(row, '')}".strip()) for row, node in enumerate(nodes)]
    content = [
        row for row in range(len(table)) if table.parent[row] == 0 and (table.kind[row] != Kind.NOTE or row in marks)
    ]
    is_bare = table.kind[0] == Kind.WRAPPER and len(content) == 1 and 0 not in marks
    return tree_html(tree, classes, nodes[content[0]] if is_bare else None)


def surroundings(workspace: Workspace, file: str, number: int) -> dict[str, Any]:
    """The words of the sentence, and of those before and after it in its file."""
    place = workspace.place(file, number)
    first = max(0, place - AROUND)
    table = read_table(workspace.files[file][first : place + AROUND + 1])
    texts = table.text(table.tops).to_pylist()
    own = place - first
    direction = "rtl" if is_right_to_left(" ".join(texts)) else "ltr"
    return {"before": texts[:own], "text": texts[own], "after": texts[own + 1 :], "direction": direction}
