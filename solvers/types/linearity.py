from collections import Counter
from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Property, Rule, Settings
from induction.properties import Evidence
from solvers.base import Scope, Solver, Verdict


class Linearity(Solver):
    """a ≺ b: every `a` precedes every `b`."""

    name, rank, default = "linearity", 5, True
    operands, scope = 2, Scope.BOTH
    lasting, about_order = True, True
    notation = "{a} ≺ {b}"
    wording = "In {category}, {a} comes before {b}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs or prop.b not in rule.rhs:
            return Verdict.IRRELEVANT
        return Verdict.of(prop.a not in rule.rhs[rule.rhs.index(prop.b) :])

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        inverted: Counter[tuple[str, str]] = Counter()
        for rule, count in counts.rules.items():
            last = {child: place for place, child in enumerate(rule.rhs)}
            for b in last:
                first = rule.rhs.index(b)
                for a, place in last.items():
                    if place > first:
                        inverted[a, b] += count
        pairs = [*counts.pairs, *((b, a) for a, b in counts.pairs)]
        return (Evidence(a, b, both, inverted[a, b]) for a, b in pairs if (both := counts.having_both(a, b)))
