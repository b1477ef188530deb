"""Where a team makes each of its corrections: a few conditions that are true of many such places, and of few others."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from enrich.cleaning.diff import Diff
from enrich.cleaning.learning.contexts import CHILD, SISTER, Condition, Contexts, Population
from enrich.cleaning.learning.corrections import ITSELF, Correction, mine
from enrich.job import progress
from treebank.arrays import Ints
from treebank.editing.repairs import INSERT, PREPEND, RELABEL

LEAST_MADE, MOST_CONDITIONS, BEAM = 2, 3, 4
DOUBT = 3  # so many further places are taken to have been left alone
THRIFT = 0.85  # what is left of a rule's worth with each condition, since one among many may fit by chance


class Learned(NamedTuple):
    """The team `made` the correction at so many of the places with these conditions that it had `seen`.

    With `is_rest`, places that a better rule of the same correction covers are not counted: they would make a
    general rule look right where it never was.
    """

    correction: Correction
    conditions: tuple[Condition, ...]
    made: int
    seen: int
    is_rest: bool = False

    @property
    def worth(self) -> float:
        return _worth(self.made, self.seen, len(self.conditions))

    @property
    def all_conditions(self) -> tuple[Condition, ...]:
        return *self.correction.needs, *self.conditions

    @property
    def places(self) -> str:
        """In words."""
        said = list(map(str, self.all_conditions))
        listed = " and ".join(filter(None, (", ".join(said[:-1]), *said[-1:])))
        return self.correction.label + f" with {listed}" * bool(said)

    def anchors(self, contexts: Contexts) -> Ints:
        nodes = contexts.nodes_with[self.correction.label]
        return nodes.rows_in(nodes.meeting_all(self.all_conditions))


class Lesson:
    """All that two versions teach. `rules` has the worthiest first."""

    def __init__(self, diff: Diff, least_made: int = LEAST_MADE) -> None:
        self.contexts = Contexts(diff.old)
        self.made = mine(self.contexts, (pair.changes for pair in diff.pairs))
        self._is_known = np.isin(diff.old.sentence, list(diff.twins))
        self._least = least_made
        found: list[Learned] = []
        for done, (correction, anchors) in enumerate(self.made.items()):
            if len(anchors) >= least_made:
                progress.report("Learning rules", done, len(self.made))
                found += self._rules(correction, np.array(sorted(anchors)))
        kept = (rule for rule in dict.fromkeys(found) if rule.made >= least_made)
        self.rules = sorted(kept, key=lambda rule: -rule.worth)

    def _rules(self, correction: Correction, anchors: Ints) -> Iterator[Learned]:
        """The best rule, then the best for the places that it leaves, and so on; then their more general forms."""
        nodes = self.contexts.nodes_with[correction.label]
        possible = nodes.meeting_all(correction.needs) & nodes.set_of(self._is_known[nodes.rows])
        made = nodes.set_of(np.isin(nodes.rows, anchors))
        conditions = [*lacks(correction), *self.contexts.shared_by(anchors, self._least)]

        def counted(chosen: tuple[Condition, ...], among: int) -> Learned:
            meeting = possible & nodes.meeting_all(chosen)
            seen = meeting & among
            return Learned(correction, chosen, (seen & made).bit_count(), seen.bit_count(), seen != meeting)

        left, general = possible, []
        while (left & made).bit_count() >= self._least:
            best = self._best(nodes, conditions, left, left & made)
            yield counted(best, left)
            general += [best[:size] for size in range(len(best))]
            left &= ~nodes.meeting_all(best)
        yield from (counted(chosen, left) for chosen in general)

    def _best(self, nodes: Population, conditions: list[Condition], among: int, wanted: int) -> tuple[Condition, ...]:
        """By a beam search."""
        sets = {each: nodes.meeting[each] for each in conditions}
        sets = {each: members for each, members in sets.items() if (members & wanted).bit_count() >= self._least}
        beam: list[tuple[float, tuple[Condition, ...], int]] = [
            (_worth(wanted.bit_count(), among.bit_count(), 0), (), among)
        ]
        best = beam[0]
        for size in range(1, MOST_CONDITIONS + 1):
            narrower = {}
            for _, chosen, members in beam:
                for condition, meeting in sets.items():
                    seen = members & meeting
                    made = (seen & wanted).bit_count()
                    if made >= self._least and seen != members and seen not in narrower:
                        narrower[seen] = _worth(made, seen.bit_count(), size), (*chosen, condition), seen
            beam = sorted(narrower.values(), key=lambda each: -each[0])[:BEAM]
            best = max([best, *beam], key=lambda each: each[0])
        return best[1]


def _worth(made: int, seen: int, conditions: int) -> float:
    return (made - 1) / (seen + DOUBT) * THRIFT**conditions


def lacks(correction: Correction) -> Iterator[Condition]:
    """A phrase may get a subject just because it has none."""
    for move in (move for move in correction.moves if move.node == ITSELF):
        if move.action in (RELABEL, INSERT, PREPEND):
            label = move.value if move.action == RELABEL else move.value[1:].split()[0]
            yield Condition(CHILD if move.action == PREPEND else SISTER, label, is_denied=True)
