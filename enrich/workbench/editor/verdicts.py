"""A draft as the page draws it, with what the solvers say of it."""

from typing import Any, NamedTuple

import numpy as np

from enrich.workbench.workspace import Workspace
from induction.grammar import Property, Rule
from reports.pages.arcs import draw_arcs, drawn_words
from solvers.registry import SOLVERS, explain, show
from treebank.dependency_table import DependencyTable
from treebank.formats.scanner import read_table
from treebank.scripts import is_right_to_left
from treebank.sentence import Sentence
from treebank.shapes import Shapes
from treebank.table import Kind, NodeTable


def judged(workspace: Workspace, sentences: list[Sentence]) -> dict[str, Any]:
    """In a dependency tree a node is named by its word's ID; in others by its row, as in steps."""
    table = read_table(sentences)
    text = " ".join(table.text(table.tops).to_pylist())
    drawn = _words(table) if isinstance(table, DependencyTable) else {"nodes": _nodes(table)}
    direction = "rtl" if is_right_to_left(text) else "ltr"
    return {**drawn, "text": text, "direction": direction, "violations": violations(workspace, table)}


def _words(table: DependencyTable) -> dict[str, Any]:
    words = drawn_words(table.columns, 0)
    return {"words": [word._asdict() for word in words], "arcs": draw_arcs(words, {})}


def _nodes(table: NodeTable) -> list[dict[str, Any]]:
    columns = table.label.tolist(), table.form.tolist(), table.kind.tolist(), table.parent.tolist()
    return [
        {"label": label, "word": word, "kind": Kind(kind).name.lower(), "parent": parent, "phrase": phrase}
        for label, word, kind, parent, phrase in zip(*columns, table.phrase_number.tolist(), strict=True)
    ]


class Family(NamedTuple):
    """A phrase or a head word, with the nodes that its rule lists."""

    node: int
    rule: Rule
    children: list[int]


def families(workspace: Workspace, table: NodeTable) -> dict[int, Family]:
    rules, codes = workspace.view.rules.of_table(table)
    shapes = Shapes(table, workspace.judge.grammar.settings.drop_empty)
    names = table.word_index + 1 if isinstance(table, DependencyTable) else np.arange(len(table))
    found = {}
    for phrase, node in enumerate(names[table.phrases].tolist()):
        if rule := rules[codes[phrase]]:
            found[node] = Family(node, rule, names[shapes.children_of(phrase)].tolist())
    return found


def violations(workspace: Workspace, table: NodeTable) -> list[dict[str, Any]]:
    judge, of_words = workspace.judge, isinstance(table, DependencyTable)
    listed = []
    for node, rule, children in families(workspace, table).values():
        place = {"node": node, "category": rule.lhs, "rule": str(rule)}
        if not judge(rule).known:
            unknown = {"type": "unknown", "description": f"The grammar has no {rule.lhs}.", "offenders": []}
            listed.append(place | unknown)
        for prop in judge(rule).violated:
            places = SOLVERS[prop.type].offenders(prop, rule)
            named = {"type": prop.type, "a": prop.a, "b": prop.b, "property": show(prop)}
            evidence = {"support": prop.support, "exceptions": prop.exceptions}
            said = {"description": _wording(prop, rule, of_words), "offenders": [children[each] for each in places]}
            listed.append(place | named | evidence | said)
    return listed


def _wording(prop: Property, rule: Rule, of_words: bool) -> str:
    """Constituency is one property for all children, so its own wording does not name the child at fault."""
    if prop.type != "constituency":
        return explain(prop, of_words)
    unseen = " or ".join(dict.fromkeys(child for child in rule.rhs if child not in prop.values))
    return f"No {rule.lhs} has {'a dependent' if of_words else 'a child'} {unseen}."
