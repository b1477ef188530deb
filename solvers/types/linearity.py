from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Linearity(Solver):
    """a ≺ b: every `a` precedes every `b`."""

    name, rank, default = "linearity", 5, True
    operands, scope = 2, Scope.BOTH
    lasting, about_order = True, True
    notation = "{a} ≺ {b}"
    wording = "In {category}, {a} comes before {b}."
    of_words = "Among the dependents of one {category}, {a} comes before {b}."
    of_head = "{dependent} comes {side} its {category}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs or prop.b not in rule.rhs:
            return Verdict.IRRELEVANT
        return Verdict.of(prop.a not in rule.rhs[rule.rhs.index(prop.b) :])

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        pairs = counts.pairs
        return pairs.evidence(pairs.different & (pairs.both > 0), pairs.both, pairs.inverted, settings)
