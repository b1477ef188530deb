from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Uniqueness(Solver):
    """A phrase that has an `a` has only one."""

    name, rank, default = "uniqueness", 3, True
    operands, scope = 1, Scope.A
    lasting = True
    notation = "unique({a})"
    wording = "In {category}, {a} occurs at most once."
    of_words = "No {category} has more than one {a}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs:
            return Verdict.IRRELEVANT
        return Verdict.of(rule.rhs.count(prop.a) == 1)

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        for a, repeated in zip(counts.children, counts.pairs.repeated.tolist(), strict=True):
            yield Evidence(a, "", counts.having[a], repeated)
