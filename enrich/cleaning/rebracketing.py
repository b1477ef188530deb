"""The edits of structure that a phrase allows, and how much likelier each makes the rules concerned."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from enrich.cleaning.survey import Survey
from treebank.editing.repairs import ADD, ATTACH, REMOVE
from treebank.memo import Memo

Plain = tuple[str, ...]  # a phrase's category, and then its children's
LONGEST_NEW, WIDEST, KEPT = 8, 40, 3


class Rebracketing(NamedTuple):
    """An edit by the rows of the table, with the rules that it takes away and those that it brings."""

    action: str
    node: int
    other: int
    label: str
    lost: tuple[Plain, ...]
    gained: tuple[Plain, ...]


class RuleOdds:
    """P(children | category): a rule's count, backed off to bigrams of children after Witten and Bell."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self.count: Counter[Plain] = Counter()
        self._pairs: Counter[Plain] = Counter()
        self._children: Counter[Plain] = Counter()
        self._categories = survey.reader.grammar.categories
        self._mothers: dict[Plain, list[tuple[int, str]]] = defaultdict(list)
        for name, category in self._categories.items():
            for rhs, count in category.rules.items():
                self.count[name, *rhs] = count
                if category.phrases > survey.reader.grammar.tags.get(name, 0):  # a phrase never gets a word's tag
                    self._mothers[rhs].append((count, name))
                for before, child in pairwise(("", *rhs, "")):
                    self._pairs[name, before, child] += count
                    self._children[name, child] += count
                self._children[name,] += count * (len(rhs) + 1)
        self._step: Memo[tuple[str, str, str, bool], float] = Memo(self._bigram, 10**6)
        self._log: Memo[tuple[Plain, bool], float] = Memo(self._log_probability, 10**6)

        self.best: Memo[int, list[tuple[float, Rebracketing]]] = Memo(self._best)

    def _best(self, row: int) -> list[tuple[float, Rebracketing]]:
        """The few edits of a phrase that gain most."""
        return sorted(((self.gain(edit), edit) for edit in self.edits(row)), reverse=True)[:KEPT]

    def _bigram(self, key: tuple[str, str, str, bool]) -> float:
        name, before, child, own = key
        alone = (max(self._children[name, child] - own, 0) + 0.1) / (self._children[name,] + 1)
        together = max(self._pairs[name, before, child] - own, 0)
        return (together + 5 * alone) / (max(self._children[name, before] - own, 0) + 5)

    def _log_probability(self, key: tuple[Plain, bool]) -> float:
        """With `own`, one use of the rule is left out."""
        (name, *rhs), own = key
        category = self._categories.get(name)
        if category is None:
            return -50.0
        chain = math.prod(self._step[name, *pair, own] for pair in pairwise(("", *rhs, "")))
        count = max(self.count[key[0]] - own, 0) + len(category.rules) * chain
        return math.log(max(count, 1e-300) / (category.phrases + len(category.rules)))

    def gain(self, edit: Rebracketing) -> float:
        gained = sum(self._log[self._usual(rule), False] for rule in edit.gained)
        return gained - sum(self._log[self._usual(rule), True] for rule in edit.lost)

    def _usual(self, rule: Plain) -> Plain:
        usual = self._survey.usual
        return rule if usual.keys().isdisjoint(rule) else tuple(usual.get(name, name) for name in rule)

    def plain(self, row: int) -> Plain:
        return self._survey.name(row), *map(self._survey.name, self._survey.children_of(row))

    def edits(self, row: int) -> Iterator[Rebracketing]:
        """Those that move the phrase's children, or the outermost children of these."""
        children, own = self._survey.children_of(row), self.plain(row)
        for at, child in enumerate(children if len(children) <= WIDEST else (), 1):
            yield from self._new_brackets(own, children, at)
            inner = self._survey.children_of(child)
            if not inner:
                continue
            below = self.plain(child)
            before, after, lost = own[:at], own[at + 1 :], (own, below)
            name, *rhs = below
            if not self._survey.has_index[child]:
                yield Rebracketing(REMOVE, child, -1, "", lost, ((*before, *rhs, *after),))
            if len(inner) > 1:
                yield Rebracketing(ATTACH, inner[-1], child, "", lost, ((*before, name, rhs[-1], *after), below[:-1]))
                yield Rebracketing(
                    ATTACH, inner[0], child, "", lost, ((*before, rhs[0], name, *after), (name, *rhs[1:]))
                )
            if after:
                yield Rebracketing(
                    ATTACH, children[at], child, "", lost, ((*before, name, *after[1:]), (*below, after[0]))
                )
            if at > 1:
                gained = (*before[:-1], name, *after), (name, before[-1], *rhs)
                yield Rebracketing(ATTACH, children[at - 2], child, "", lost, gained)

    def _new_brackets(self, own: Plain, children: list[int], at: int) -> Iterator[Rebracketing]:
        for end in range(at + 1, min(len(own), at + LONGEST_NEW) + 1):
            for _, name in sorted(self._mothers.get(own[at:end], ()))[-3:]:
                gained = (*own[:at], name, *own[end:]), (name, *own[at:end])
                if own not in gained:
                    yield Rebracketing(ADD, children[at - 1], children[end - 2], name, (own,), gained)
