from collections import defaultdict
from collections.abc import Iterable, Iterator

from induction.counts import CategoryCounts
from induction.grammar import AGREEMENT, Evidence, Property, Rule, Settings
from solvers.base import Scope, Solver, Verdict
from treebank.errors import choose


class Dependency(Solver):
    """a ↝ b: in a phrase with both, a `b` is the head, and every `a` agrees with it in the listed features.

    A feature is listed if the corpus shows the two agreeing in at least two of its values, and the
    property keeps the minimum confidence with it. A tag that leaves a feature out agrees with any.
    """

    name, rank, needs_heads = "dependency", 9, True
    operands, scope = 2, Scope.BOTH
    about_order = True
    notation = "{a} ↝ {b}"
    wording = "In {category}, {a} depends on the head {b}."

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        if prop.a not in rule.rhs or prop.b not in rule.rhs:
            return Verdict.IRRELEVANT
        if rule.head < 0 or rule.rhs[rule.head] != prop.b:
            return Verdict.VIOLATED
        return Verdict.of(all(shared for name in prop.values for shared in _shared(rule, prop.a, name)))

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]:
        headed: dict[tuple[str, str], dict[Rule, int]] = defaultdict(dict)
        for rule, count in counts.rules.items():
            if rule.head >= 0:
                head = rule.rhs[rule.head]
                for dependent in set(rule.rhs) - {head}:
                    headed[dependent, head][rule] = count
        for (a, b), rules in headed.items():
            support = counts.having_both(a, b)
            headed_otherwise = support - sum(rules.values())
            inflected = {rule: count for rule, count in rules.items() if rule.features}
            features: tuple[str, ...] = ()
            for name in AGREEMENT:
                exceptions = headed_otherwise + self._clashes(a, b, (*features, name), inflected)
                if settings.admits(support, exceptions) and self._agree(a, b, name, inflected, settings):
                    features += (name,)
            yield Evidence(a, b, support, headed_otherwise + self._clashes(a, b, features, inflected), features)

    def _agree(self, a: str, b: str, feature: str, rules: dict[Rule, int], settings: Settings) -> bool:
        marked = {rule: count for rule, count in rules.items() if list(_shared(rule, a, feature))}
        values = {frozenset(shared) for rule in marked for shared in _shared(rule, a, feature) if shared}
        return len(values) > 1 and settings.admits(sum(marked.values()), self._clashes(a, b, (feature,), marked))

    def _clashes(self, a: str, b: str, features: tuple[str, ...], rules: dict[Rule, int]) -> int:
        prop = Property("", self.name, a, b, features)
        return sum(count for rule, count in rules.items() if self.solve(prop, rule) is Verdict.VIOLATED)

    def checked(self, prop: Property) -> Property:
        for name in prop.values:
            choose("agreement feature", name, AGREEMENT)
        return super().checked(prop)

    def show(self, prop: Property) -> str:
        return super().show(prop) + (f" [{' '.join(prop.values)}]" if prop.values else "")

    def explain(self, prop: Property) -> str:
        plain = super().explain(prop)
        return f"{plain[:-1]} and agrees with it in {', '.join(prop.values)}." if prop.values else plain


def _shared(rule: Rule, dependent: str, feature: str) -> Iterator[set[str]]:
    """For each dependent that carries a feature as the head does: the values that the two have in common."""
    slot = AGREEMENT.index(feature)
    if rule.features and (of_head := rule.features[rule.head][slot]):
        for child, values in zip(rule.rhs, rule.features, strict=True):
            if child == dependent and values[slot]:
                yield set(values[slot].split("|")) & set(of_head.split("|"))
