"""How the children of one category occur together, counted for all pairs at once.

The solvers define the properties; a test holds what they measure from these counts equal to their definitions.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

import numpy as np

from induction.grammar import Evidence, Rule, Settings
from treebank.arrays import Bools, Ints, ranges

_SLACK = 1e-9  # so that rounding loses no candidate; `Settings.admits` decides exactly


class PairCounts:
    """Numbers of phrases, in matrices with a row for each child `a` and a column for each child `b`.

    >>> pairs = PairCounts({Rule("X", ("A", "B")): 3, Rule("X", ("B", "A", "A")): 1}, ["A", "B"])
    >>> pairs.both.tolist(), pairs.inverted.tolist(), pairs.apart.tolist(), pairs.repeated.tolist()
    ([[4, 4], [4, 4]], [[1, 1], [3, 0]], [[0, 1], [1, 0]], [1, 0])
    """

    def __init__(self, rules: Mapping[Rule, int], children: Sequence[str]) -> None:
        self._children = children
        size = len(children)
        rule, child, first, last = _occurrences(list(rules), children)
        phrases = np.array(list(rules.values()), np.int64)[rule]

        # Each child of a rule is paired with each, itself too.
        distinct = np.bincount(rule)[rule]
        a = np.repeat(np.arange(len(rule)), distinct)
        b = ranges(np.searchsorted(rule, rule), distinct)
        cell, weight = child[a] * size + child[b], phrases[a]

        def count(holds: Bools | bool) -> Ints:
            return np.bincount(cell, weight * holds, size * size).astype(np.int64).reshape(size, size)

        self.both = count(True)
        self.inverted = count(last[a] > first[b])  # some `a` follows some `b`
        self.apart = count((last[a] > first[b] + 1) | (last[b] > first[a] + 1))  # some `a` is not next to some `b`
        self.repeated: Ints = self.inverted.diagonal()  # for each child, the phrases that have it twice or more
        self.having_a: Ints = np.broadcast_to(self.both.diagonal()[:, np.newaxis], (size, size))
        self.having_rarer: Ints = np.minimum(self.having_a, self.having_a.T)
        self.different: Bools = ~np.eye(size, dtype=np.bool_)
        self.in_order: Bools = np.triu(self.different)  # each pair once

    def evidence(self, candidates: Bools, support: Ints, exceptions: Ints, settings: Settings) -> Iterator[Evidence]:
        """The candidates, but for those that clearly fall short of the minimum confidence."""
        chosen = candidates & (support - exceptions >= (settings.min_confidence - _SLACK) * support)
        a, b = (map(self._children.__getitem__, side.tolist()) for side in np.nonzero(chosen))
        return map(Evidence, a, b, support[chosen].tolist(), exceptions[chosen].tolist())


def _occurrences(rules: Sequence[Rule], children: Sequence[str]) -> tuple[Ints, Ints, Ints, Ints]:
    """For each rule and each child that it has: the numbers of the two, and the child's first and last place."""
    number = {name: place for place, name in enumerate(children)}
    sides = [rule.rhs for rule in rules]
    child = np.fromiter(map(number.__getitem__, chain.from_iterable(sides)), np.int64)
    rule = np.repeat(np.arange(len(sides)), list(map(len, sides)))
    key = rule * len(children) + child
    first = np.unique(key, return_index=True)[1]
    last = len(key) - 1 - np.unique(key[::-1], return_index=True)[1]
    return rule[first], child[first], first, last
