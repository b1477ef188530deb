from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Exclusion(Solver):
    """a ⊗ b: no phrase has both. Its support is that of the rarer of the two."""

    name, rank, default = "exclusion", 7, True
    operands, scope, ordered = 2, Scope.BOTH, False
    otherwise = Verdict.SATISFIED
    lasting = True
    notation = "{a} ⊗ {b}"
    wording = "In {category}, {a} and {b} do not occur together."
    of_words = "No {category} has both {a} and {b} as dependents."
    of_head = "No {category} has a dependent {dependent}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        return Verdict.of(not (prop.a in rule.rhs and prop.b in rule.rhs))

    def support(self, prop: Property, counts: CategoryCounts, judged: int) -> int:
        return min(counts.having[prop.a], counts.having[prop.b])

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        pairs = counts.pairs
        return pairs.evidence(pairs.in_order, pairs.having_rarer, pairs.both, settings)
