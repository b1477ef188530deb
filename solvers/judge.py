"""Characterize rules: ask the solvers about the properties at stake, and score the answers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, product
from operator import itemgetter
from typing import NamedTuple

from induction.grammar import Grammar, Property, Rule
from solvers.base import SATISFIED, VIOLATED, Scope, Solver, Verdict
from solvers.lexical import ANY_LEMMA
from solvers.registry import SOLVERS
from treebank.memo import Memo


class Characterization(NamedTuple):
    """The verdicts on one rule, and its scores; these are None where nothing was judged.

    Satisfied exclusions, nearly all verdicts, are counted in `implied` and not listed. With S and V the
    numbers of satisfied and violated properties, W⁺ and W⁻ their summed weights, and T the number of
    properties that the category has:

        satisfaction = S / (S + V)    completeness = (S + V) / T    quality = (W⁺ − W⁻) / (W⁺ + W⁻)
    """

    rule: Rule
    known: bool
    satisfied: tuple[Property, ...] = ()
    violated: tuple[Property, ...] = ()
    implied: int = 0
    satisfaction: float | None = None
    completeness: float | None = None
    quality: float | None = None
    weights: tuple[float, float] = (0.0, 0.0)  # W⁺ and W⁻
    satisfied_places: tuple[int, ...] = ()  # in `Judge.properties()`; quicker to look up than properties

    @property
    def satisfied_count(self) -> int:
        return len(self.satisfied) + self.implied

    @property
    def status(self) -> str:
        return "unknown" if not self.known else "violated" if self.violated else "satisfied"

    def offenders(self) -> list[int]:
        """The indices of the children that take part in a violation."""
        return sorted({i for prop in self.violated for i in SOLVERS[prop.type].offenders(prop, self.rule)})


def is_implied(prop: Property) -> bool:
    """Whether a property counts as satisfied on every phrase that does not violate it."""
    return SOLVERS[prop.type].otherwise is SATISFIED


class PropertyIndex:
    """One category's properties, by the children that put them at stake. Their places count from `first`."""

    def __init__(self, properties: list[Property], first: int = 0) -> None:
        self.properties = properties
        self.implied = [prop for prop in properties if is_implied(prop)]
        self.implied_weight = sum(prop.weight for prop in self.implied)
        self._entries: dict[tuple[str, str], list[tuple[int, Solver, Property]]] = defaultdict(list)
        self._lexical: dict[str | None, list[tuple[int, Solver, Property]]] = defaultdict(list)  # by lemma
        self._at_stake = Memo(self._find, 10_000)  # many rules differ only in order and in repeats
        for place, prop in enumerate(properties, first):
            solver = SOLVERS[prop.type]
            if solver.lexical:
                self._lexical[prop.a if solver.scope is Scope.LEMMA else None].append((place, solver, prop))
                continue
            a = "" if solver.scope is Scope.ALL else prop.a
            self._entries[a, prop.b if solver.scope is Scope.BOTH else ""].append((place, solver, prop))

    def at_stake(self, children: Iterable[str]) -> list[tuple[int, Solver, Property]]:
        return self._at_stake[frozenset(children)]

    def _find(self, children: frozenset[str]) -> list[tuple[int, Solver, Property]]:
        present = {"", *children}
        found = filter(None, map(self._entries.get, product(present, present)))
        return sorted(chain.from_iterable(found), key=itemgetter(0))

    def lexical_at_stake(self, rule: Rule) -> list[tuple[int, Solver, Property]]:
        roles = {child.role for child in rule.seen} | {child.value("trace") for child in rule.seen}
        general = [entry for entry in self._lexical.get(None, ()) if entry[2].a in roles]
        general += [entry for entry in self._lexical.get(ANY_LEMMA, ()) if entry[2].b in roles]
        lemmas = {rule.lemma, *(child.value("lemma") for child in rule.seen)}
        own = [entry for lemma in lemmas for entry in self._lexical.get(lemma, ())]
        return sorted([*own, *general], key=itemgetter(0))


class Judge:
    """Judges each distinct rule once. With `strong_only`, the other properties are relaxed."""

    def __init__(self, grammar: Grammar, strong_only: bool = False) -> None:
        self.grammar = grammar
        self._indices: dict[str, PropertyIndex] = {}
        first = 0
        for name, category in grammar.categories.items():
            checked = [prop for prop in category.properties if prop.strong or not strong_only]
            self._indices[name] = PropertyIndex(checked, first)
            first += len(checked)
        self._judged: Memo[Rule, Characterization] = Memo(self._characterize, 500_000)

    def properties(self) -> list[Property]:
        """The properties that are checked."""
        return [prop for index in self._indices.values() for prop in index.properties]

    def __call__(self, rule: Rule) -> Characterization:
        return self._judged[rule]

    def _characterize(self, rule: Rule) -> Characterization:
        index = self._indices.get(rule.lhs)
        if index is None:
            return Characterization(rule, known=False)
        if rule.lemma or rule.seen:  # go on from the verdicts on its categories alone
            plain = self(rule._replace(lemma="", seen=()))
            satisfied, violated, places = list(plain.satisfied), list(plain.violated), list(plain.satisfied_places)
            implied, (upheld, broken) = plain.implied, plain.weights
            at_stake = index.lexical_at_stake(rule)
        else:
            satisfied, violated, places = [], [], []
            implied, upheld, broken = len(index.implied), index.implied_weight, 0.0
            at_stake = index.at_stake(rule.rhs)
        for place, solver, prop in at_stake:
            verdict = solver.solve(prop, rule)
            if verdict is VIOLATED:
                violated.append(prop)
                broken += prop.weight
                if solver.otherwise is SATISFIED:
                    implied -= 1
                    upheld = max(0.0, upheld - prop.weight)
            elif verdict is SATISFIED and solver.otherwise is not SATISFIED:
                satisfied.append(prop)
                places.append(place)
                upheld += prop.weight
        judged = len(satisfied) + implied + len(violated)
        return Characterization(
            rule,
            True,
            tuple(satisfied),
            tuple(violated),
            implied,
            ratio(judged - len(violated), judged),
            ratio(judged, len(index.properties)),
            ratio(upheld - broken, upheld + broken),
            (upheld, broken),
            tuple(places),
        )

    def verdicts(self, found: Characterization) -> list[tuple[Property, Verdict]]:
        """Every verdict on a rule in the grammar's order, the implied ones too."""
        if not found.known:
            return []
        violated, satisfied = set(found.violated), set(found.satisfied)
        return [
            (prop, Verdict.of(prop not in violated))
            for prop in self._indices[found.rule.lhs].properties
            if prop in violated or prop in satisfied or is_implied(prop)
        ]

    def tally(self, rules: Mapping[Rule, int]) -> dict[Property, tuple[int, int]]:
        """How many phrases satisfy and violate each property, from the frequencies of their rules."""
        properties = self.properties()
        phrases: Counter[str] = Counter()
        satisfied = [0] * len(properties)
        violated: Counter[Property] = Counter()
        for rule, count in rules.items():
            found = self(rule)
            phrases[rule.lhs] += count
            for place in found.satisfied_places:
                satisfied[place] += count
            for prop in found.violated:
                violated[prop] += count
        tally = {}
        for prop, upheld in zip(properties, satisfied, strict=True):
            broken = violated.get(prop, 0)
            tally[prop] = (phrases[prop.category] - broken if is_implied(prop) else upheld, broken)
        return tally


def ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None
