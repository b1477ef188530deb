"""The few properties that are worth a linguist's first look."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from induction.grammar import Property
from reports.asides import is_mark, universal, word_class
from reports.excerpts import Excerpt
from reports.orders import Orders
from reports.summaries import RunTables
from reports.violations import Key, is_about_syntax, unrepeated
from solvers.base import is_trivial
from solvers.registry import LEXICAL_TYPES, explain
from treebank.tagsets.labels import HEAD
from treebank.tagsets.schemes import Scheme

HIGHLIGHTS, PER_CATEGORY = 5, 2
LEAST_CASES, LEAST_SHARE = 10, 0.95  # in which a property holds in these trees, if it is to be called a regularity
MOST_HOLLOW = 1 / 3  # of the phrases that uphold an order: those that do so by a trace or a dropped pronoun
_OF_THE_LANGUAGE = ("linearity", *LEXICAL_TYPES)  # a conversion from dependencies decides the others


class Finding(NamedTuple):
    key: Key
    shown: str
    description: str
    satisfied: int
    violated: int
    example: Excerpt | None = None

    @property
    def statement(self) -> str:
        """What is true of these trees.

        >>> Finding(("CP", "obligation", "IP", ""), "oblig(IP)", "Every CP has IP.", 900, 2).statement
        'Nearly every CP has IP, with 2 exceptions.'
        """
        if not self.violated:
            return self.description
        claim = self.description.removesuffix(".")
        if claim.startswith("Every "):
            claim = f"Nearly e{claim[1:]}"
        return f"{claim}, with {self.violated:,} exception{'s' if self.violated > 1 else ''}."


class Findings:
    """`heads` are each category's usual head children. `split` counts the children whose side the scheme decides."""

    def __init__(
        self,
        tables: RunTables,
        orders: Orders,
        heads: Mapping[str, list[str]],
        scheme: Scheme,
        split: Counter[tuple[str, str]],
    ) -> None:
        self._heads, self._scheme, self._split = heads, scheme, split
        self._of_words = tables.of_words
        self._sides: Counter[tuple[str, str, bool]] = Counter()
        for (kind, is_before), count in orders.counts.items() if self._of_words else ():
            self._sides[kind.category, universal(kind.dependent), is_before] += count
        properties = tables.properties
        upheld = properties["support"] - properties["exceptions"]
        satisfied, violated = properties["satisfied"], properties["violated"]
        holds = (satisfied >= LEAST_CASES) & (satisfied >= LEAST_SHARE * (satisfied + violated))
        is_idle = (properties["type"] == "exclusion") & (violated == 0)
        ranked = properties.loc[upheld[holds & ~is_idle].sort_values(ascending=False, kind="stable").index]
        if self._of_words:
            rows = ranked[["category", "type", "a", "b", "values"]].itertuples(index=False, name=None)
            stated = [Property(category, kind, a, b, tuple(values.split())) for category, kind, a, b, values in rows]
            ranked = ranked.assign(description=[explain(prop, of_words=True) for prop in stated])
        keys = zip(*(ranked[name].tolist() for name in ("category", "type", "a", "b")), strict=True)
        columns = (ranked[name].tolist() for name in ("property", "description", "satisfied", "violated"))
        self._ranked = [finding for finding in map(Finding, keys, *columns) if not _says_nothing(finding.key)]
        self._isolated = unrepeated(orders.violations)
        categories, children = tables.rules["category"].tolist(), tables.rules["children"].tolist()
        self._hollow: dict[tuple[str, str], list[tuple[str, int]]] = defaultdict(list)
        for (rule, child), count in orders.hollow.items():
            self._hollow[categories[rule], child].append((children[rule], count))

    def violations(self, converted: bool) -> list[Finding]:
        """Of properties whose violations are mostly isolated cases, each with the one in the shortest sentence."""
        found: dict[str, Finding] = {}  # by sentence, so that one slip is shown once
        for finding in self._candidates(converted):
            isolated = self._isolated.get(finding.key, [])
            if 2 * len(isolated) > finding.violated:
                example = min((each.excerpt for each in isolated), key=lambda excerpt: len(excerpt.words))
                found.setdefault(example.words, finding._replace(example=example))
        return _highlights(found.values())

    def regularities(self, converted: bool) -> list[Finding]:
        """Two children that have a fixed order are not said to be neighbours as well."""
        told = {finding.key for finding in self.violations(converted)}
        ordered = {_subject(finding.key) for finding in self._ranked if finding.key[1] == "linearity"}
        return _highlights(
            finding
            for finding in self._candidates(converted)
            if finding.key not in told
            and not (self._of_words and finding.key[1] in LEXICAL_TYPES)
            and not (finding.key[1] == "adjacency" and _subject(finding.key) in ordered)
            and self._is_informative(finding)
        )

    def lexical(self) -> dict[str, list[Finding]]:
        """The best supported of each lexical type that has any."""
        found: dict[str, list[Finding]] = defaultdict(list)
        for finding in self._candidates(converted=False):
            if finding.key[1] in LEXICAL_TYPES:
                found[finding.key[1]].append(finding)
        return {kind: own[:HIGHLIGHTS] for kind, own in sorted(found.items())}

    def about_marks(self) -> list[Finding]:
        broken = (finding for finding in self._ranked if finding.violated)
        return _highlights(finding for finding in broken if any(name and is_mark(name) for name in finding.key[2:]))

    def _candidates(self, converted: bool) -> Iterable[Finding]:
        for finding in self._ranked:
            category, kind, a, b = finding.key
            if kind == "linearity" and 2 * max(self._split[category, a], self._split[category, b]) > finding.satisfied:
                continue
            if converted and kind not in _OF_THE_LANGUAGE:
                continue
            classes = word_class(self._scheme, a), word_class(self._scheme, b)
            if is_about_syntax(finding.key) and "conjunction" not in classes:
                yield finding

    def _is_informative(self, finding: Finding) -> bool:
        category, kind, a, b = finding.key
        if kind in ("constituency", "uniqueness"):
            return False
        if kind == "linearity" and self._keeps_side(category, a, True) and self._keeps_side(category, b, False):
            return False  # the head stands between them
        is_demand = kind in ("obligation", "requirement")
        if is_demand and (b or a) in self._heads.get(category, [a, b]):
            return False  # that a phrase has its head
        named = {a, b} - {""}
        hollow = [each for child in named for each in self._hollow.get((category, child), [])]
        by_traces = sum(count for children, count in hollow if named <= set(children.split(" ")))
        return by_traces <= (1 - LEAST_SHARE if is_demand else MOST_HOLLOW) * finding.satisfied

    def _keeps_side(self, category: str, relation: str, is_before: bool) -> bool:
        here, there = (self._sides[category, universal(relation), side] for side in (is_before, not is_before))
        return here > LEAST_SHARE * (here + there)


def _says_nothing(key: Key) -> bool:
    """It is true by definition, or it is `HEAD ⇒ x`, which repeats an obligation."""
    _, kind, a, b = key
    return is_trivial(kind, a, b) or (kind, a) == ("requirement", HEAD)


def _subject(key: Key) -> tuple[str, frozenset[str]]:
    return key[0], frozenset(key[2:])


def _highlights(ranked: Iterable[Finding]) -> list[Finding]:
    """The top of a ranking, with at most one property on any pair of children and two on a category."""
    chosen: dict[tuple[str, frozenset[str]], Finding] = {}
    categories: Counter[str] = Counter()
    for finding in ranked:
        category = finding.key[0]
        if _subject(finding.key) not in chosen and categories[category] < PER_CATEGORY:
            chosen[_subject(finding.key)] = finding
            categories[category] += 1
        if len(chosen) == HIGHLIGHTS:
            break
    return list(chosen.values())
