from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Constituency(Solver):
    """Every child is of a category that was seen under this one."""

    name, rank, default = "constituency", 1, True
    operands, scope = 0, Scope.ALL
    lasting = True
    notation = "constituency"
    wording = "{category} has only children that were seen under it in training."
    of_words = "The dependents of {category} have only relations that were seen with it in training."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        return Verdict.of(not set(rule.rhs).difference(prop.values))

    def offenders(self, prop: Property, rule: Rule) -> list[int]:
        return [index for index, child in enumerate(rule.rhs) if child not in prop.values]

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        yield Evidence("", "", counts.phrases, 0, tuple(counts.children))
