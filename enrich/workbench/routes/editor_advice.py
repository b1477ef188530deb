"""What the editor offers for a node: likely labels, empty elements, usual forms and repairs."""

from collections import Counter

from flask import Blueprint, current_app

from enrich.workbench.editor.repairing import Repairing
from enrich.workbench.editor.verdicts import families
from enrich.workbench.routes.common import Json, given, workspace
from enrich.workbench.routes.editor import drafts, habits
from solvers.repair import Repairer
from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError
from treebank.formats.scanner import read_table
from treebank.table import NodeTable

routes = Blueprint("editor_advice", __name__)


def _table() -> NodeTable:
    """The sentence with its unsaved edits."""
    with workspace().lock:
        return read_table(drafts().outcome(drafts().of(given("file", str), given("sentence", int))).sentences)


def _likely_for_words(table: DependencyTable, kind: str, ids: list[int]) -> Counter[str]:
    """A second ID names the head that the word is about to get."""
    words, word = table.columns, ids[0] - 1
    if kind == "tag":
        return habits().tags_of(words.cells["FORM"].at(word))
    head = ids[1] - 1 if ids[1:] else int(words.head[word])
    return habits().relations(words.tag.at(word), words.tag.at(head), head < word) if head >= 0 else Counter()


@routes.get("/editor/likely")
def likely() -> Json:
    """`nodes` are the children of a phrase, or else one word."""
    table, kind = _table(), given("kind", str)
    known = range(1, len(table.columns) + 1) if isinstance(table, DependencyTable) else range(len(table))
    names = {str(node): node for node in known}
    try:
        nodes = [names[name] for name in given("nodes", str).split(" ")]
    except KeyError:
        raise EnrichError("this sentence has no such node.") from None
    if isinstance(table, DependencyTable):
        found = _likely_for_words(table, kind, nodes)
    elif kind == "tag":
        found = habits().tags_of(table.form.at(nodes[0]))
    else:
        found = habits().labels_over([table.tag.at(node) for node in nodes])
    return {"likely": [(label, count) for label, count in found.most_common(10) if label]}


@routes.get("/editor/empties")
def empties() -> Json:
    if workspace().has_dependencies:
        raise EnrichError("a dependency tree has no empty elements to edit.")
    return {"empties": habits().empties().most_common(500)}


@routes.get("/editor/usual")
def usual() -> Json:
    family = families(workspace(), _table()).get(given("node", int))
    return {"usual": habits().usual(family.rule) if family else []}


@routes.get("/editor/repairs")
def repairs() -> Json:
    with workspace().lock:
        draft = drafts().of(given("file", str), given("sentence", int))
        covered = drafts().covered(draft)
    if "repairer" not in current_app.extensions:
        current_app.extensions["repairer"] = Repairer(workspace().judge.grammar)
    repairing = Repairing(workspace(), habits(), covered, draft.made)
    return repairing.of(given("node", int), current_app.extensions["repairer"])
