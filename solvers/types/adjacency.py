from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Adjacency(Solver):
    """a ± b: every `a` is next to every `b`, on either side."""

    name, rank, default = "adjacency", 6, True
    operands, scope, ordered = 2, Scope.BOTH, False
    lasting, about_order = True, True
    notation = "{a} ± {b}"
    wording = "In {category}, {a} and {b} stand next to each other."
    of_words = "Among the dependents of one {category}, {a} and {b} stand next to each other."
    of_head = "No other dependent stands between {dependent} and its {category}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs or prop.b not in rule.rhs:
            return Verdict.IRRELEVANT
        # The pairs farthest apart: the first of one, and anything of the other beyond its neighbour.
        after_a, after_b = rule.rhs[rule.rhs.index(prop.a) + 2 :], rule.rhs[rule.rhs.index(prop.b) + 2 :]
        return Verdict.of(prop.b not in after_a and prop.a not in after_b)

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        pairs = counts.pairs
        return pairs.evidence(pairs.in_order & (pairs.both > 0), pairs.both, pairs.apart, settings)
