"""A learned rule in Tsurgeon, which applies a rule again and again until its pattern no longer matches."""

import re

from enrich.cleaning.learning.contexts import (
    AFTER,
    BEFORE,
    FIRST,
    PARENT,
    SELF,
    Condition,
    escaped,
    label_pattern,
    word_pattern,
)
from enrich.cleaning.learning.corrections import IS_FIRST, ITSELF, Correction, Move
from enrich.cleaning.learning.rules import Learned
from treebank.editing.repairs import ADD, ATTACH, DELETE, INSERT, PREPEND, RELABEL, REMOVE, REPLACE

_GUARDS = {ADD: PARENT, INSERT: AFTER, PREPEND: FIRST}  # where the anchor finds the node that such a move makes


def that_ends(rule: Learned) -> Learned | None:
    """The rule with any condition that it needs to end on every tree. None if we know of none.

    It ends if each use takes an anchor away and makes no new one, or only moves a node one way.
    """
    label, moves = rule.correction
    if any(re.search(r"[\\%]", move.value) for move in moves):
        return None  # a script would read these signs in its own way
    if any(move.action in (DELETE, REPLACE) and not move.needs for move in moves):
        return None  # the pattern could not tell that the node is empty
    if any(label in _labels_made(move) and not _renews(move) for move in moves):
        return None
    if any(move.node == ITSELF and move.action in (RELABEL, REMOVE, DELETE, REPLACE) for move in moves):
        return rule
    if len(moves) > 1:
        return None
    if moves[0].action == ATTACH:
        return rule
    guard = Condition(_GUARDS[moves[0].action], _labels_made(moves[0])[0], is_denied=True)
    return rule._replace(conditions=tuple(dict.fromkeys((*rule.conditions, guard))))


def _labels_made(move: Move) -> list[str]:
    return re.findall(r"\((\S+)", move.value) or [move.value]


def _renews(move: Move) -> bool:
    """Whether it puts an empty element with another word in the anchor's place."""
    return move.action == REPLACE and move.node == ITSELF and f" {move.needs[0].value})" not in move.value


def in_tsurgeon(rule: Learned) -> tuple[str, list[str]]:
    """The pattern and the operations."""
    correction = rule.correction
    nodes = dict.fromkeys((ITSELF, *(node for move in correction.moves for node in (move.node, move.other))))
    names = {node: f"n{number}" for number, node in enumerate(nodes, 1)}
    emptied = {move.node: move.needs[0] for move in correction.moves if move.action in (DELETE, REPLACE)}
    parts = []
    for node, name in names.items():
        described = f"{label_pattern(node.value or correction.label)}={name}"
        if node in emptied:
            described += f" <<: {word_pattern(emptied[node].value)}"
        if node.relation == SELF:
            parts.append(described)
        else:
            parts.append(f"{node.relation} ({described})" if node in emptied else f"{node.relation} {described}")
    parts += [each.tregex() for each in rule.all_conditions if each not in names and each not in emptied.values()]
    return " ".join(parts), [_operation(correction, move, names) for move in correction.moves]


def _operation(correction: Correction, move: Move, names: dict[Condition, str]) -> str:
    node, other = names[move.node], names[move.other]
    if move.action == RELABEL:
        return f"relabel {node} /^{escaped(move.node.value or correction.label)}/{move.value}/"  # indices stay
    if move.action == ATTACH:
        place = {BEFORE: ">-1", AFTER: ">1", PARENT: "$+" if IS_FIRST in move.needs else "$-"}[move.other.relation]
        return f"move {node} {place} {other}"
    return {
        REMOVE: f"excise {node} {node}",
        ADD: f"createSubtree {move.value} {node} {other}",
        INSERT: f"insert {move.value} $- {node}",
        PREPEND: f"insert {move.value} >1 {node}",
        REPLACE: f"replace {node} {move.value}",
        DELETE: f"delete {node}",
    }[move.action]
