"""Log probabilities of rules and labels, smoothed so that unseen ones can be ranked too."""

import math
from collections import Counter
from itertools import pairwise

from induction.grammar import Grammar, Rule


class RuleLikelihood:
    def __init__(self, grammar: Grammar) -> None:
        self._categories, self._base = grammar.categories, grammar.settings.granularity.base
        self._labels: Counter[str] = Counter()
        self._pairs: Counter[tuple[str, str, str]] = Counter()
        self._children: Counter[tuple[str, str]] = Counter()
        self._sizes: Counter[str] = Counter()
        for name, category in grammar.categories.items():
            for rhs, count in category.rules.items():
                for before, child in pairwise(("", *rhs, "")):
                    self._labels[child] += count
                    self._pairs[name, before, child] += count
                    self._children[name, child] += count
                    self._sizes[name] += count
        self._phrases = self._labels.pop("", 0)
        self._total = self._labels.total()
        self._families: Counter[str] = Counter()
        for label, count in self._labels.items():
            self._families[self._base(label)] += count

    def of_rule(self, rule: Rule) -> float:
        """The rule's share of all phrases, with Witten and Bell's backing off to bigrams of children."""
        name, category = rule.lhs, self._categories[rule.lhs]
        chain = 1.0
        for before, child in pairwise(("", *rule.rhs, "")):
            alone = (self._children[name, child] + 0.1) / (self._sizes[name] + 1)
            chain *= (self._pairs[name, before, child] + alone) / (self._children[name, before] + 1)
        count = category.rules.get(rule.rhs, 0) + max(1, len(category.rules)) * chain
        return math.log(max(count, 1e-300) / (self._phrases + 1))

    def of_label(self, label: str) -> float:
        return math.log((self._labels[label] + 1) / (self._total + 1))

    def of_slip(self, right: str, wrong: str) -> float:
        """That `wrong` is written for `right`: half of all slips stay within the coarse category."""
        alike = self._base(right) == self._base(wrong)
        within = (self._labels[wrong] + 1) / (self._families[self._base(wrong)] + 1) if alike else 0
        return math.log((math.exp(self.of_label(wrong)) + within) / 2)
