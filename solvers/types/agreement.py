from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product

from induction.grammar import Child, Evidence, Property, Rule, Settings
from induction.lexical_counts import FEATURES, CategoryEvidence
from solvers.base import Verdict
from solvers.lexical import LexicalSolver
from treebank.errors import choose

CONDITIONS = {
    "a-first": "when {a} comes first",
    "b-first": "when {b} comes first",
    "a-not-plural": "unless {a} is plural",
    "b-not-plural": "unless {b} is plural",
}
_TRIED: list[list[tuple[str, ...]]] = [
    [()],
    [(name,) for name in CONDITIONS],
    list(product(("a-first", "b-first"), ("a-not-plural", "b-not-plural"))),
]
CHANCE = 0.01  # that two children which are free would agree so often
LEAST_OF_OTHER_VALUES = 2  # agreement in one value only is no agreement


class Agreement(LexicalSolver):
    """Each dependent `a` shares some features with the head `b`, where both have them. Either may be a phrase.

    A feature may hold under conditions, as in `number/a-first` or `gender/b-not-plural`. So an Arabic verb agrees in
    number only after its subject, and a plural noun may have a feminine singular adjective.
    """

    name, rank = "agreement", 12

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        shared = [values for _, values in _compared(prop, rule)]
        return Verdict.of(all(shared)) if shared else Verdict.IRRELEVANT

    def looks_at(self, prop: Property) -> Mapping[str, Iterable[str]]:
        features = [value.split("/")[0] for value in prop.values]
        features += ["number"] if any("plural" in value for value in prop.values) else []
        return {prop.a: features, prop.b: features}

    def offenders(self, prop: Property, rule: Rule) -> list[int]:
        heads = [child.place for child in rule.seen if child.is_head]
        clashing = [child.place for child, values in _compared(prop, rule) if not values]
        return sorted({*heads, *clashing})

    def propose(self, evidence: CategoryEvidence, settings: Settings) -> Iterable[Evidence]:
        pairs: dict[tuple[str, str], dict[Rule, int]] = defaultdict(dict)
        for rule, count in evidence.with_head.items():
            head, *dependents = rule.seen
            if head.features and any(child.features for child in dependents):
                pairs[dependents[0].role, head.role][rule] = count
        for (a, b), rules in pairs.items():
            prop = Property("", self.name, a, b)
            for feature in FEATURES:
                if value := self._condition(prop, feature, rules, settings):
                    wider = prop._replace(values=(*prop.values, value))
                    together = self.tally(wider, rules)
                    prop = wider if settings.admits(together.support, together.exceptions) else prop
            if prop.values:
                yield self.tally(prop, rules)

    def _condition(self, prop: Property, feature: str, rules: Mapping[Rule, int], settings: Settings) -> str | None:
        """The feature under the fewest conditions with which it holds. One more must spare most of the exceptions."""
        rules = {rule: count for rule, count in rules.items() if rule.seen[0].value(feature)}
        best: Evidence | None = None
        for candidates in _TRIED if rules else ():
            tried = [prop._replace(values=("/".join((feature, *conditions)),)) for conditions in candidates]
            measured = [(self.tally(each, rules), each) for each in tried]
            for found, each in sorted(measured, key=lambda pair: -pair[0].support):
                is_better = best is None or _spares_most(found, best)
                holds = settings.admits(found.support, found.exceptions)
                if is_better and holds and _varies(each, rules, len(candidates[0])):
                    best = found
                    break
            if best and best.exceptions < 5:
                break
        return best.values[0] if best else None

    def checked(self, prop: Property) -> Property:
        for feature, *conditions in (value.split("/") for value in super().checked(prop).values):
            choose("feature", feature, FEATURES)
            for condition in conditions:
                choose("condition", condition, tuple(CONDITIONS))
        return prop

    def show(self, prop: Property) -> str:
        return f"{prop.a} ≈ {prop.b} [{' '.join(prop.values)}]"

    def explain(self, prop: Property) -> str:
        return f"In {prop.category}, {prop.a} agrees with the head {prop.b} in {_spoken_features(prop)}."

    def explain_for_words(self, prop: Property) -> str:
        return f"{prop.a} agrees with its {prop.category} in {_spoken_features(prop)}."


def _spoken_features(prop: Property) -> str:
    said = []
    for feature, *conditions in (value.split("/") for value in prop.values):
        when = ", ".join(CONDITIONS[each].format(a=prop.a, b=prop.b) for each in conditions)
        said.append(f"{feature} ({when})" if when else feature)
    return " and ".join(said)


def _compared(prop: Property, rule: Rule) -> Iterator[tuple[Child, set[str]]]:
    """For each dependent and each feature that it has as the head does: the values that the two have in common."""
    for head in (child for child in rule.seen if child.is_head and child.role == prop.b):
        for child in rule.dependents(prop.a):
            for feature, *conditions in (value.split("/") for value in prop.values):
                own, of_head = child.value(feature), head.value(feature)
                if own and of_head and all(_meets(condition, child, head) for condition in conditions):
                    yield child, set(own.split("|")) & set(of_head.split("|"))


def _meets(condition: str, a: Child, b: Child) -> bool:
    meant, other = (a, b) if condition.startswith("a") else (b, a)
    return meant.place < other.place if condition.endswith("first") else meant.value("number") != "pl"


def _spares_most(narrower: Evidence, wider: Evidence) -> bool:
    """Whether what a condition leaves out is another construction: it has most exceptions, and breaks often."""
    spared = wider.exceptions - narrower.exceptions
    return spared > wider.exceptions / 2 and spared > (wider.support - narrower.support) / 5


def _varies(prop: Property, rules: Mapping[Rule, int], conditions: int) -> bool:
    """Whether the two agree in more than one value, more often than they disagree; and more so if we had to search."""
    agreeing: dict[frozenset[str], int] = defaultdict(int)
    for rule, count in rules.items():
        for _, values in _compared(prop, rule):
            agreeing[frozenset(values)] += count
    disagreeing = agreeing.pop(frozenset(), 0)
    others = sum(agreeing.values()) - max(agreeing.values(), default=0)
    total = sum(agreeing.values())
    by_chance = sum((count / total) ** 2 for count in agreeing.values()) ** total
    return by_chance < CHANCE and others >= LEAST_OF_OTHER_VALUES * (1 + 2 * conditions) and others > 2 * disagreeing
