"""A draft as the page draws it, with what the solvers say of it."""

from typing import Any

import numpy as np

from enrich.workbench.workspace import Workspace
from reports.pages.arcs import draw_arcs, drawn_words
from solvers.base import Solver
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
    return {**drawn, "text": text, "direction": direction, "violations": _violations(workspace, table)}


def _words(table: DependencyTable) -> dict[str, Any]:
    words = drawn_words(table.columns, 0)
    return {"words": [word._asdict() for word in words], "arcs": draw_arcs(words, {})}


def _nodes(table: NodeTable) -> list[dict[str, Any]]:
    columns = table.label.tolist(), table.form.tolist(), table.kind.tolist(), table.parent.tolist()
    return [
        {"label": label, "word": word, "kind": Kind(kind).name.lower(), "parent": parent, "phrase": phrase}
        for label, word, kind, parent, phrase in zip(*columns, table.phrase_number.tolist(), strict=True)
    ]


def _violations(workspace: Workspace, table: NodeTable) -> list[dict[str, Any]]:
    judge, of_words = workspace.judge, isinstance(table, DependencyTable)
    rules, codes = workspace.view.rules.of_table(table)
    shapes = Shapes(table, judge.grammar.settings.drop_empty)
    names = table.word_index + 1 if isinstance(table, DependencyTable) else np.arange(len(table))
    listed = []
    for phrase, rule in enumerate(rules[code] for code in codes.tolist()):
        if rule is None:
            continue
        place = {"node": int(names[table.phrases[phrase]]), "category": rule.lhs, "rule": str(rule)}
        if not judge(rule).known:
            listed.append(
                place | {"type": "unknown", "description": f"The grammar has no {rule.lhs}.", "offenders": []}
            )
        for prop in judge(rule).violated:
            solver: Solver = SOLVERS[prop.type]
            offenders = [int(names[shapes.children_of(phrase)[child]]) for child in solver.offenders(prop, rule)]
            named = {"type": prop.type, "a": prop.a, "b": prop.b, "property": show(prop)}
            evidence = {"support": prop.support, "exceptions": prop.exceptions, "offenders": offenders}
            listed.append(place | named | evidence | {"description": explain(prop, of_words)})
    return listed
