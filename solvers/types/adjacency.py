from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from induction.counts import CategoryCounts
from induction.grammar import Property, Rule, Settings
from induction.properties import Evidence
from solvers.base import Scope, Solver, Verdict


class Adjacency(Solver):
    """a ± b: every `a` is next to every `b`, on either side."""

    name, rank, default = "adjacency", 6, True
    operands, scope, ordered = 2, Scope.BOTH, False
    lasting, about_order = True, True
    notation = "{a} ± {b}"
    wording = "In {category}, {a} and {b} stand next to each other."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs or prop.b not in rule.rhs:
            return Verdict.IRRELEVANT
        # The pairs farthest apart: the first of one, and anything of the other beyond its neighbour.
        after_a, after_b = rule.rhs[rule.rhs.index(prop.a) + 2 :], rule.rhs[rule.rhs.index(prop.b) + 2 :]
        return Verdict.of(prop.b not in after_a and prop.a not in after_b)

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        """Only neighbours can satisfy it, so only they are asked."""
        satisfied: Counter[tuple[str, str]] = Counter()
        for rule, count in counts.rules.items():
            all_differ = len(set(rule.rhs)) == len(rule.rhs)
            for a, b in {(a, b) if a < b else (b, a) for a, b in pairwise(rule.rhs) if a != b}:
                if all_differ or self.solve(Property("", self.name, a, b), rule) is Verdict.SATISFIED:
                    satisfied[a, b] += count
        return (Evidence(a, b, both, both - satisfied[a, b]) for (a, b), both in counts.pairs.items())
