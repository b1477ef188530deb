from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Obligation(Solver):
    """Every phrase has an `a`."""

    name, rank, default = "obligation", 2, True
    operands, scope = 1, Scope.ALL
    notation = "oblig({a})"
    wording = "Every {category} has {a}."
    of_words = "Every {category} has a dependent {a}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        return Verdict.of(prop.a in rule.rhs)

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        return (Evidence(a, "", counts.phrases, counts.phrases - counts.having[a]) for a in counts.children)
