from collections.abc import Iterable

from induction.counts import CategoryCounts
from induction.grammar import Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict


class Head(Solver):
    """One of the head categories is present.

    They are the categories that head a training phrase, less the rarest: those are dropped for as long
    as the property keeps the minimum confidence, so that a freak head shows as a violation.
    """

    name, rank, needs_heads = "head", 8, True
    operands, scope = 0, Scope.ALL
    notation = "head({values})"
    wording = "Every {category} has a head, one of: {values}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        return Verdict.of(any(child in prop.values for child in rule.rhs))

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        heading: dict[str, int] = {}
        for rule, count in counts.rules.items():
            if rule.head >= 0:
                heading[rule.rhs[rule.head]] = heading.get(rule.rhs[rule.head], 0) + count
        heads: list[str] = []
        headless = dict(counts.rules)
        for head in sorted(heading, key=lambda head: (-heading[head], head)):
            heads.append(head)
            headless = {rule: count for rule, count in headless.items() if head not in rule.rhs}
            if settings.admits(counts.phrases, sum(headless.values())):
                break
        if heads:
            yield Evidence("", "", counts.phrases, sum(headless.values()), tuple(heads))
