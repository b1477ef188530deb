"""The fewest edits that make a phrase satisfy the grammar."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from induction.grammar import Grammar, Rule
from induction.likelihood import RuleLikelihood
from solvers.base import spoken
from solvers.csp import OPEN, OTHER, Budget, Model, OutOfStepsError
from treebank.memo import Memo

NEW = -1
_REORDERING = math.log(10)  # an annotator seldom gets the order of words wrong
Slot = tuple[int, str]  # the index of a child in the faulty phrase, or NEW; and its category, or OPEN


class Repair(NamedTuple):
    """`sources` gives each child's index in the faulty phrase, or NEW."""

    faulty: Rule
    rule: Rule
    sources: tuple[int, ...]
    edits: int

    def relabelled(self) -> Iterator[tuple[int, str]]:
        pairs = zip(self.sources, self.rule.rhs, strict=True)
        return ((index, child) for index, child in pairs if index != NEW and child != self.faulty.rhs[index])

    def removed(self) -> list[int]:
        return [index for index in range(len(self.faulty.rhs)) if index not in self.sources]

    def is_reordered(self) -> bool:
        kept = [index for index in self.sources if index != NEW]
        return kept != sorted(kept)

    def __str__(self) -> str:
        def child(index: int) -> str:
            return f"child {index + 1} ({spoken(self.faulty.rhs[index])})"

        added = [(place, self.rule.rhs[place]) for place, index in enumerate(self.sources) if index == NEW]
        said = [f"relabel the phrase as {self.rule.lhs}"] if self.rule.lhs != self.faulty.lhs else []
        said += [f"relabel {child(index)} as {spoken(category)}" for index, category in self.relabelled()]
        said += [f"remove {child(index)}" for index in self.removed()]
        said += ["reorder the children"] if self.is_reordered() else []
        said += [f"add {spoken(category)} as child {place + 1}" for place, category in added]
        return ", ".join(said)


class Repairs(NamedTuple):
    """`complete` is False if the search ran out of steps, so that there may be others."""

    found: list[Repair]
    complete: bool


class Repairer:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._models: Memo[str, Model] = Memo(partial(Model, grammar))
        self._likelihood = RuleLikelihood(grammar)
        self._children = {
            name: {child for rhs in known.rules for child in rhs} for name, known in grammar.categories.items()
        }

    def repairs(self, rule: Rule, max_edits: int, steps: int) -> Repairs:
        """All repairs with the least number of edits, up to `max_edits`."""
        budget = Budget(steps)
        found: dict[tuple[object, ...], Repair] = {}
        levels: list[list[tuple[Slot, ...]]] = [[tuple(enumerate(rule.rhs))]]
        seen = set(levels[0])
        try:
            for edits in range(max_edits + 1):
                if edits:
                    levels.append([])
                    for slots in (edited for earlier in levels[-2] for edited in _edits(earlier)):
                        budget.spend(len(slots) / 50)
                        if slots not in seen:
                            seen.add(slots)
                            levels[-1].append(slots)
                tries = [
                    (other, slots) for slots in (levels[-2] if edits else ()) for other in self._others(rule, slots)
                ]
                tries += [(rule.lhs, slots) for slots in levels[-1] if rule.lhs in self._grammar.categories]
                for category, slots in sorted(tries, key=lambda each: sum(child == OPEN for _, child in each[1])):
                    for repair in self._fill(rule, category, slots, edits, budget):
                        found.setdefault((repair.rule, tuple(repair.relabelled()), *repair.removed()), repair)
                if found:
                    break
        except OutOfStepsError:
            return Repairs(list(found.values()), False)
        return Repairs(list(found.values()), True)

    def _others(self, rule: Rule, slots: tuple[Slot, ...]) -> Iterator[str]:
        """The other categories that have been seen with these children."""
        fixed = {child for _, child in slots} - {OPEN}
        return (name for name, seen in self._children.items() if name != rule.lhs and (fixed <= seen or not seen))

    def _fill(self, rule: Rule, category: str, slots: tuple[Slot, ...], edits: int, budget: Budget) -> Iterator[Repair]:
        model = self._models[category]
        sources = tuple(index for index, _ in slots)
        if slots:
            for children in model.solutions([child for _, child in slots], budget):
                if OTHER not in children:
                    yield Repair(rule, Rule(category, children), sources, edits)

    def rank(self, repairs: list[Repair]) -> list[Repair]:
        """The likeliest first: by the mended rule's probability, times that of the slip that would have spoilt it."""
        likelihood = self._likelihood

        def merit(repair: Repair) -> float:
            old = repair.faulty
            total = likelihood.of_rule(repair.rule) + sum(likelihood.of_label(old.rhs[i]) for i in repair.removed())
            if repair.rule.lhs != old.lhs:
                total += likelihood.of_slip(repair.rule.lhs, old.lhs)
            for index, category in repair.relabelled():
                total += likelihood.of_slip(category, old.rhs[index])
            return total - (_REORDERING if repair.is_reordered() else 0)

        return sorted(repairs, key=lambda repair: (-merit(repair), repair.rule, repair.sources))


def _edits(slots: tuple[Slot, ...]) -> Iterator[tuple[Slot, ...]]:
    """What one edit of the children gives: one added, removed, relabelled or moved."""
    for place in range(len(slots) + 1):
        yield (*slots[:place], (NEW, OPEN), *slots[place:])
    for place, (index, child) in enumerate(slots):
        if child != OPEN:
            rest = slots[:place] + slots[place + 1 :]
            yield rest
            yield (*slots[:place], (index, OPEN), *slots[place + 1 :])
            yield from ((*rest[:to], slots[place], *rest[to:]) for to in range(len(slots)))
