from collections.abc import Iterable
from itertools import combinations

from induction.counts import CategoryCounts
from induction.grammar import Property, Rule, Settings
from induction.properties import Evidence
from solvers.base import Scope, Solver, Verdict


class Exclusion(Solver):
    """a ⊗ b: no phrase has both. Its support is that of the rarer of the two."""

    name, rank, default = "exclusion", 7, True
    operands, scope, ordered = 2, Scope.BOTH, False
    otherwise = Verdict.SATISFIED
    lasting = True
    notation = "{a} ⊗ {b}"
    wording = "In {category}, {a} and {b} do not occur together."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        return Verdict.of(not (prop.a in rule.rhs and prop.b in rule.rhs))

    def support(self, prop: Property, counts: CategoryCounts, judged: int) -> int:
        return min(counts.having[prop.a], counts.having[prop.b])

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        for a, b in combinations(counts.children, 2):
            yield Evidence(a, b, min(counts.having[a], counts.having[b]), counts.having_both(a, b))
