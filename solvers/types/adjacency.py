from induction.grammar import Property, Rule
from solvers.base import Scope, Solver, Verdict


class Adjacency(Solver):
    """a ± b: every `a` is next to every `b`, on either side."""

    name, rank, default = "adjacency", 6, True
    operands, scope, ordered = 2, Scope.BOTH, False
    notation = "{a} ± {b}"
    wording = "In {category}, {a} and {b} stand next to each other."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs or prop.b not in rule.rhs:
            return Verdict.IRRELEVANT
        a_places = [index for index, child in enumerate(rule.rhs) if child == prop.a]
        b_places = [index for index, child in enumerate(rule.rhs) if child == prop.b]
        return Verdict.of(a_places[-1] - b_places[0] <= 1 and b_places[-1] - a_places[0] <= 1)
