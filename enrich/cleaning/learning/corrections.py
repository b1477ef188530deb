"""The corrections that a team made, each in a form that fits other trees too."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from enrich.cleaning.changes import Change
from enrich.cleaning.learning.contexts import (
    AFTER,
    BEFORE,
    CHILD,
    LATER,
    PARENT,
    SELF,
    SISTER,
    WORD,
    Condition,
    Contexts,
)
from enrich.cleaning.steps import Step, steps_of
from treebank.editing.repairs import ADD, ATTACH, DELETE, INSERT, PREPEND, RELABEL, REMOVE, REPLACE, THEN
from treebank.table import Kind

MOST_STEPS = 4
ITSELF = Condition(SELF)
IS_FIRST, IS_LAST = Condition(BEFORE, is_denied=True), Condition(AFTER, is_denied=True)


class Move(NamedTuple):
    """A step whose nodes are known by how they stand to one node, the anchor.

    `needs` is what must be true of the anchor besides.
    """

    action: str
    node: Condition
    other: Condition
    value: str
    needs: tuple[Condition, ...] = ()


class Correction(NamedTuple):
    """One and the same change, wherever it is made. `label` is the anchor's."""

    label: str
    moves: tuple[Move, ...]

    @property
    def needs(self) -> tuple[Condition, ...]:
        named = (each for move in self.moves for each in (move.node, move.other, *move.needs))
        return tuple(dict.fromkeys(each for each in named if each != ITSELF))

    def steps(self, contexts: Contexts, anchor: int) -> list[Step] | None:
        """None if it is not clear which nodes are meant."""
        steps = []
        for move in self.moves:
            row, other = contexts.only(move.node, anchor), contexts.only(move.other, anchor)
            if row is None or other is None:
                return None
            steps.append(Step(move.action, row, other, move.value))
        return steps

    def __str__(self) -> str:
        return THEN.join(map(self._said, self.moves))

    def _said(self, move: Move) -> str:
        node, other = (self.label if each == ITSELF else str(each) for each in (move.node, move.other))
        if move.action == ATTACH:
            return f"attach {node} {'higher, out of' if move.other.relation == PARENT else 'lower, in'} {other}"
        return {
            RELABEL: f"relabel {node} as {move.value}",
            REMOVE: f"remove the bracket of {node}",
            ADD: f"put a bracket {move.value} around {node}" + f" up to {other}" * (move.other != move.node),
            INSERT: f"insert {move.value} after {node}",
            PREPEND: f"insert {move.value} at the start of {node}",
            REPLACE: f"replace the empty {node.removeprefix('a ')} with {move.value}",
            DELETE: f"delete the empty {node.removeprefix('a ')}",
        }[move.action]


Made = dict[Correction, set[int]]  # the anchors at which each was made


def mine(contexts: Contexts, sentences: Iterable[list[Change]]) -> Made:
    """Each step counts alone, and together with the few others that were made in the same phrase."""
    made: Made = defaultdict(set)
    for changes in sentences:
        steps = list(dict.fromkeys(step for change in changes for step in steps_of(change)))
        by_phrase: dict[int, list[Step]] = defaultdict(list)
        for step in steps:
            for phrase in homes(contexts, step):
                by_phrase[phrase].append(step)
        together = [group for group in by_phrase.values() if 1 < len(group) <= MOST_STEPS]
        for group in [*([step] for step in steps), *together]:
            for anchor, correction in islice(_described(contexts, group), 1):
                made[correction].add(anchor)
    return made


def homes(contexts: Contexts, step: Step) -> list[int]:
    """The phrases in whose row of a list a step can be said."""
    table = contexts.table
    parent = int(table.parent[step.row])
    if step.action == ATTACH and step.other == parent:
        rows = [int(table.parent[parent])]
    else:
        rows = {RELABEL: [step.row, parent], REMOVE: [parent, step.row], PREPEND: [step.row]}.get(step.action, [parent])
    return [row for row in rows if row >= 0 and table.kind[row] == Kind.PHRASE]


def _described(contexts: Contexts, steps: list[Step]) -> Iterator[tuple[int, Correction]]:
    """From each node that could be the anchor. The order does not depend on that of the nodes in the tree."""
    steps = sorted(steps, key=lambda step: (step.action != RELABEL, step.action, contexts.label(step.row), step.value))
    for anchor in (step.row for step in steps if contexts.label(step.row)):
        moves = [move for step in steps if (move := _move(contexts, anchor, step))]
        if len(moves) == len(steps):
            yield anchor, Correction(contexts.label(anchor), tuple(moves))


def _move(contexts: Contexts, anchor: int, step: Step) -> Move | None:
    def seen(row: int, *relations: str) -> Condition | None:
        ways = [ITSELF, *(Condition(relation, contexts.label(row)) for relation in relations if contexts.label(row))]
        return next((way for way in ways if contexts.only(way, anchor) == row), None)

    node = other = seen(step.row, PARENT, CHILD, SISTER)
    needs: list[Condition] = []
    if step.action == ADD and step.other != step.row:
        other = seen(step.other, AFTER, LATER) if node == ITSELF else seen(step.other, CHILD, SISTER)
    elif step.action == ATTACH:
        other = seen(step.other, BEFORE, AFTER, PARENT) if node == ITSELF else None
        if other and other.relation == PARENT:
            is_first = contexts.only(Condition(BEFORE), anchor) is None
            if is_first == (contexts.only(Condition(AFTER), anchor) is None):
                return None
            needs = [IS_FIRST, Condition(AFTER)] if is_first else [IS_LAST, Condition(BEFORE)]
    elif step.action in (REPLACE, DELETE) and node:
        needs = _emptiness(contexts, step.row, node)
    if node is None or other is None:
        return None
    return Move(step.action, node, other, step.value, tuple(needs))


def _emptiness(contexts: Contexts, row: int, node: Condition) -> list[Condition]:
    """What shows that a node is this empty element, as far as a condition can."""
    words = contexts.columns[WORD]
    if contexts.table.is_leaf[row]:
        return [Condition(node.relation, words.at(row), WORD)]
    return [Condition(CHILD, words.at(row + 1), WORD)] if node == ITSELF and words.at(row + 1) else []
