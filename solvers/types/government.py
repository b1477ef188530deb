from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from induction.grammar import Child, Evidence, Property, Rule, Settings
from induction.lexical_counts import ADPOSITION, FEATURES, PART, CategoryEvidence
from solvers.base import Scope, Verdict
from solvers.lexical import ANY_LEMMA, WORDS, LexicalSolver
from treebank.errors import choose
from treebank.tagsets.labels import HEAD

GOVERNED = ("case", "mood")
MINORITY = 0.03  # a value with this share is a second option, and no error
LEAST_SUPPORT, LEAST_FOR_ANY = 5, 30
CHANCE = 1e-3  # that a lemma like any other would keep to these values


class Government(LexicalSolver):
    """In a phrase that is headed by the lemma `a`, the dependent `b` has one of some values, such as `case=gen`.

    Of several such dependents the last is meant. `a` may be `(any)`, for what holds in the whole category.
    In a dependency tree an adposition depends on the word that it governs: then `a` is its lemma, and `b` is `HEAD`.
    """

    name, rank, scope = "government", 11, Scope.LEMMA

    def solve(self, prop: Property, rule: Rule) -> Verdict:
        governed = _governed(rule, prop.b, _feature(prop))
        if governed is None or prop.a not in (_governor(rule, prop.b), ANY_LEMMA):
            return Verdict.IRRELEVANT
        return Verdict.of(_fits(governed, prop))

    def looks_at(self, prop: Property) -> Mapping[str, Iterable[str]]:
        if prop.b == HEAD:
            return {prop.category: [_feature(prop)], ADPOSITION: ["lemma"]}
        return {prop.b: [_feature(prop)]}

    def head_lemma(self, prop: Property) -> str:
        return "" if prop.b == HEAD else super().head_lemma(prop)

    def offenders(self, prop: Property, rule: Rule) -> list[int]:
        governed = _governed(rule, prop.b, _feature(prop))
        return [governed.place] if governed else []

    def propose(self, evidence: CategoryEvidence, settings: Settings) -> Iterable[Evidence]:
        """A lemma gets a property only where it narrows the values that such a dependent has anyway."""
        rules: dict[str, dict[str, dict[Rule, int]]] = defaultdict(lambda: defaultdict(dict))  # by role and lemma
        for rule, count in evidence.with_lemma.items():
            rules[rule.seen[0].role][rule.lemma][rule] = count
        for rule, count in evidence.with_head.items():
            rules[rule.seen[1].role][ANY_LEMMA][rule] = count
            if adposition := _governor(rule, HEAD):
                rules[HEAD][adposition][rule] = rules[HEAD][ANY_LEMMA][rule] = count
        for role, by_lemma in rules.items():
            feature = max(GOVERNED, key=lambda name: _count(by_lemma[ANY_LEMMA], role, name).total())
            usual = _count(by_lemma[ANY_LEMMA], role, feature)
            for lemma, own in by_lemma.items():
                values = _count(own, role, feature)
                taken = _commonest(values, settings)
                if _is_telling(lemma, taken, values, usual) and (lemma, feature) != (ANY_LEMMA, "mood"):
                    spelled = tuple(f"{feature}={value}" for value in taken)
                    yield self.tally(Property("", self.name, lemma, role, spelled), own)

    def checked(self, prop: Property) -> Property:
        for value in super().checked(prop).values:
            choose("feature", value.partition("=")[0], (_feature(prop),) if _feature(prop) in FEATURES else FEATURES)
        return prop

    def show(self, prop: Property) -> str:
        governor = ("an adposition" if prop.b == HEAD else "the head") if prop.a == ANY_LEMMA else f"“{prop.a}”"
        return f"{governor} governs {prop.b}[{_feature(prop)}={'|'.join(_values(prop))}]"

    def explain(self, prop: Property) -> str:
        values = _spoken_values(prop)
        if prop.b == HEAD:
            adposition = "an adposition" if prop.a == ANY_LEMMA else f"“{prop.a}”"
            return f"With {adposition}, {prop.category} is {values}."
        headed = "" if prop.a == ANY_LEMMA else f" headed by “{prop.a}”"
        return f"In {prop.category}{headed}, {prop.b} is {values}."

    def explain_for_words(self, prop: Property) -> str:
        if prop.b == HEAD:
            return self.explain(prop)
        head = f"any {prop.category}" if prop.a == ANY_LEMMA else f"the {prop.category} “{prop.a}”"
        return f"The {prop.b} of {head} is {_spoken_values(prop)}."


def _spoken_values(prop: Property) -> str:
    return " or ".join(WORDS.get(value, f"{_feature(prop)} {value}") for value in _values(prop))


def _feature(prop: Property) -> str:
    return prop.values[0].partition("=")[0]


def _values(prop: Property) -> list[str]:
    return [value.partition("=")[2] for value in prop.values]


def _governed(rule: Rule, role: str, feature: str) -> Child | None:
    children = rule.dependents(role)
    if role == HEAD and _governor(rule, role):
        children = [child for child in rule.seen if child.is_head]
    marked = [child for child in children if child.value(feature)]
    return marked[-1] if marked else None


def _governor(rule: Rule, role: str) -> str:
    """The head's lemma; or for the head itself, that of its adposition, if it has just one."""
    if role != HEAD:
        return rule.lemma
    adpositions = [lemma for child in rule.seen if (lemma := child.value("lemma"))]
    return adpositions[0] if len(adpositions) == 1 else ""


def _count(rules: Mapping[Rule, int], role: str, feature: str) -> Counter[str]:
    values: Counter[str] = Counter()
    for rule, count in rules.items():
        if governed := _governed(rule, role, feature):
            values[governed.value(feature)] += count
    return values


def _is_telling(lemma: str, taken: list[str], own: Counter[str], usual: Counter[str]) -> bool:
    if lemma == ANY_LEMMA:
        return len(taken) == 1 and own.total() >= LEAST_FOR_ANY
    if lemma == PART or own.total() < LEAST_SUPPORT or (len(taken) > 1 and len(taken) > len(usual) / 2):
        return False
    anyway = sum(usual[value] for value in taken) / usual.total()
    return bool(anyway < 1 - MINORITY and anyway ** sum(own[value] for value in taken) < CHANCE)


def _fits(child: Child, prop: Property) -> bool:
    """A value may be left open, as in `acc|gen`."""
    return not set(child.value(_feature(prop)).split("|")).isdisjoint("|".join(_values(prop)).split("|"))


def _commonest(values: Counter[str], settings: Settings) -> list[str]:
    """As many as it takes to reach the minimum confidence, and any other that is too frequent to be an error."""
    taken: list[str] = []
    left = total = values.total()
    for value, count in sorted(values.items(), key=lambda item: (-item[1], item[0])):
        if taken and settings.admits(total, left) and (count < 3 or count < MINORITY * total):
            break
        taken.append(value)
        left -= count
    return taken
