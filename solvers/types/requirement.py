from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Requirement(Solver):
    """a ⇒ b: a phrase that has an `a` also has a `b`."""

    name, rank, default = "requirement", 4, True
    operands, scope = 2, Scope.A
    notation = "{a} ⇒ {b}"
    wording = "Every {category} that has {a} also has {b}."
    of_words = "Every {category} with a dependent {a} also has {b}."
    of_head = "Every {category} has a dependent {dependent}."
    strong_count = 500

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs:
            return Verdict.IRRELEVANT
        return Verdict.of(prop.b in rule.rhs)

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        pairs = counts.pairs
        return pairs.evidence(pairs.different, pairs.having_a, pairs.having_a - pairs.both, settings)
