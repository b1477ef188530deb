"""From one correction of a tree with phrases to the other places where it would apply.

One example cannot tell which conditions matter. So there are a few rules, from the closest to the widest.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from enrich.cleaning.diff import Diff
from enrich.cleaning.learning.contexts import AFTER, BEFORE, CHILD, LABEL, PARENT, SELF, WORD, Condition, Contexts
from enrich.cleaning.learning.corrections import Correction, Move, homes, mine
from enrich.cleaning.learning.rules import Learned, lacks
from enrich.cleaning.steps import as_edit
from treebank.editing.repairs import RELABEL, edited, spelled
from treebank.errors import EnrichError
from treebank.formats.scanner import read_table
from treebank.sentence import Sentence


class Place(NamedTuple):
    """`edit` is as in a list of suspects. `node` is the row of its tree that the rule is about."""

    sentence: int
    phrase: int
    edit: str
    node: int = 0


class Like(NamedTuple):
    """It is nested lists in JSON."""

    correction: Correction
    conditions: tuple[Condition, ...]

    @classmethod
    def read(cls, stored: Any) -> "Like":
        (label, moves), conditions = stored
        read = [
            Move(str(action), _condition(node), _condition(other), str(value), tuple(map(_condition, needs)))
            for action, node, other, value, needs in moves
        ]
        return cls(Correction(str(label), tuple(read)), tuple(map(_condition, conditions)))

    @property
    def _rule(self) -> Learned:
        return Learned(self.correction, self.conditions, 1, 1)

    @property
    def change(self) -> str:
        return str(self.correction)

    @property
    def where(self) -> str:
        return self._rule.places

    def count(self, contexts: Contexts) -> int:
        """At most."""
        return len(self._rule.anchors(contexts))

    def places(self, contexts: Contexts) -> Iterator[Place]:
        """Only those where it is clear which nodes are meant, and where the edit fits."""
        table = contexts.table
        for anchor in self._rule.anchors(contexts).tolist():
            steps = self.correction.steps(contexts, anchor)
            phrases = homes(contexts, steps[0]) if steps else []
            if steps and phrases:
                sentence, repair = (
                    table.sentences[table.sentence[anchor]],
                    tuple(as_edit(table, each) for each in steps),
                )
                with suppress(EnrichError):
                    edited(sentence.text, *repair, dialect=sentence.dialect)
                    node = anchor - int(table.tops[table.sentence[anchor]])
                    yield Place(sentence.number, int(table.phrase_number[phrases[0]]), spelled(repair), node)


def _condition(stored: Any) -> Condition:
    relation, value, column, is_denied = stored
    return Condition(str(relation), str(value), str(column), bool(is_denied))


def like_phrases(before: Sentence, after: Sentence) -> Iterator[list[Like]]:
    """The rules for each correction that was made. Steps that were taken in one phrase count as one."""
    diff = Diff(read_table([before]), read_table([after]))
    contexts = Contexts(diff.old)
    made = mine(contexts, (pair.changes for pair in diff.pairs))
    covered: set[Any] = set()
    for correction in sorted(made, key=lambda each: -len(each.moves)):
        anchor = min(made[correction])
        steps = set(correction.steps(contexts, anchor) or ())
        if steps and not steps <= covered:
            covered |= steps
            yield [Like(correction, each) for each in _widening(contexts, correction, anchor)]


def _widening(contexts: Contexts, correction: Correction, anchor: int) -> Iterator[tuple[Condition, ...]]:
    rows = np.array([anchor])
    true = [each for each in contexts.shared_by(rows, 1) if not each.is_denied and each not in correction.needs]

    def having(column: str, *relations: str) -> list[Condition]:
        return [each for each in true if each.column == column and each.relation in relations]

    nodes = contexts.nodes_with[correction.label]
    missing = [each for each in lacks(correction) if anchor in nodes.rows_in(nodes.meeting[each])]
    parent, neighbours = having(LABEL, PARENT), having(LABEL, BEFORE, AFTER)
    content = having(WORD, SELF) or having(LABEL, CHILD)
    anywhere = content if all(move.action == RELABEL for move in correction.moves) else []  # brackets need a place
    for conditions in ([*parent, *content, *neighbours], [*parent, *content], anywhere, [*parent, *neighbours]):
        if conditions:
            yield (*conditions, *missing)
