"""The grammar as data: rules, properties, and the settings under which they were induced."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from treebank.errors import EnrichError
from treebank.memo import Memo
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadStep, find_head
from treebank.tagsets.labels import Shape

AGREEMENT = ("gender", "number", "case", "definiteness")


class Child(NamedTuple):
    """A child as the lexical types see it. Each of `features` is `name=value`."""

    place: int
    role: str
    features: tuple[str, ...] = ()
    is_head: bool = False

    def value(self, name: str) -> str:
        """Empty if it lacks the feature."""
        for feature in self.features:
            if feature.startswith(name) and feature[len(name)] == "=":
                return feature[len(name) + 1 :]
        return ""


class Rule(NamedTuple):
    """A phrase's category and its children's: all that a verdict depends on.

    `head` (an index, -1 for none) and `features` (each child's values of `AGREEMENT`) are filled in
    only for a grammar with a type that needs them. So are the head's `lemma` and the children that are `seen`.
    """

    lhs: str
    rhs: tuple[str, ...]
    head: int = -1
    features: tuple[tuple[str, ...], ...] = ()
    lemma: str = ""
    seen: tuple[Child, ...] = ()

    def dependents(self, role: str) -> list[Child]:
        return [child for child in self.seen if child.role == role and not child.is_head]

    def __str__(self) -> str:
        return f"{self.lhs} → {' '.join(self.rhs)}".rstrip(" ")


class Property(NamedTuple):
    """A constraint on the children of one category, with its evidence in the training trees.

    `values` holds the categories of a constituency or head property, or the features in which a
    dependency agrees.
    """

    category: str
    type: str
    a: str = ""
    b: str = ""
    values: tuple[str, ...] = ()
    support: int = 0
    exceptions: int = 0
    weight: float = 0.0
    strong: bool = False

    @property
    def confidence(self) -> float:
        return confidence(self.support, self.exceptions)

    @property
    def key(self) -> tuple[str, str, str, str]:
        """What names a property: no grammar has two with the same key."""
        return self.category, self.type, self.a, self.b


class Evidence(NamedTuple):
    """A candidate property of some type and category, as the training trees bear it out."""

    a: str
    b: str
    support: int
    exceptions: int
    values: tuple[str, ...] = ()


def confidence(support: int, exceptions: int) -> float:
    return 1 - exceptions / support if support else 1.0


def weight(support: int, exceptions: int, phrases: int) -> float:
    """confidence × (support − exceptions) / phrases of the category."""
    return confidence(support, exceptions) * (support - exceptions) / phrases


@dataclass(frozen=True)
class Settings:
    types: tuple[str, ...]
    granularity: Granularity = field(default_factory=Granularity)
    drop_empty: bool = False
    min_support: int = 1
    min_confidence: float = 0.99
    min_rule_count: int = 1
    strong_count: int | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.min_confidence <= 1:
            raise EnrichError(f"--min-confidence is a share from 0 to 1, not {self.min_confidence}.")
        for name in ("min_support", "min_rule_count", "strong_count"):
            if (value := getattr(self, name)) is not None and value < 1:
                raise EnrichError(f"--{name.replace('_', '-')} is at least 1, not {value}.")

    @cached_property
    def _threshold(self) -> tuple[int, int]:
        return Fraction(str(self.min_confidence)).as_integer_ratio()

    def admits(self, support: int, exceptions: int) -> bool:
        """Whether a property enters the grammar. The comparison is exact: 99 of 100 meets 0.99."""
        numerator, denominator = self._threshold
        return support >= self.min_support and (support - exceptions) * denominator >= numerator * support


@dataclass
class Category:
    """What the grammar knows of one phrase category."""

    phrases: int = 0
    rules: dict[tuple[str, ...], int] = field(default_factory=dict)
    properties: list[Property] = field(default_factory=list)


@dataclass
class Grammar:
    """`heads` is by coarse category, and empty unless a type needs it. `roots` and `tags` are counts."""

    settings: Settings
    categories: dict[str, Category] = field(default_factory=dict)
    heads: dict[str, list[HeadStep]] = field(default_factory=dict)
    roots: dict[str, int] = field(default_factory=dict)
    tags: dict[str, int] = field(default_factory=dict)
    sentences: int = 0
    words: int = 0

    def properties(self) -> Iterator[Property]:
        for category in self.categories.values():
            yield from category.properties

    def names(self, but: Container[str] = ()) -> list[str]:
        """The categories that the properties speak of, `but` for those of some types."""
        names = dict.fromkeys(self.categories)
        for prop in (prop for prop in self.properties() if prop.type not in but):
            names |= dict.fromkeys(prop.values if not prop.a else filter(None, (prop.a, prop.b)))
        return list(names)


class RuleMaker:
    """Turns shapes into the rules that a grammar judges."""

    def __init__(self, grammar: Grammar) -> None:
        self._granularity = grammar.settings.granularity
        self._heads = grammar.heads
        self.category: Memo[str, str] = Memo(self._granularity.category)
        self._base: Memo[str, str] = Memo(self._granularity.base)
        self._agreement: Memo[str, tuple[str, ...]] = Memo(self._read_agreement)

    def _read_agreement(self, label: str) -> tuple[str, ...]:
        features = self._granularity.scheme.structure(label) or {}
        return tuple(features.get(name, "") for name in AGREEMENT)

    def from_shape(self, shape: Shape) -> Rule:
        lhs, rhs = self.category[shape[0]], tuple(map(self.category.__getitem__, shape[1:]))
        if not self._heads:
            return Rule(lhs, rhs)
        rule = self.from_categories(lhs, rhs)
        features = tuple(map(self._agreement.__getitem__, shape[1:]))
        return rule._replace(features=features) if any(map(any, features)) else rule

    def from_categories(self, lhs: str, rhs: tuple[str, ...]) -> Rule:
        if not self._heads:
            return Rule(lhs, rhs)
        head = find_head(self._heads.get(self._base[lhs], ()), [self._base[child] for child in rhs])
        return Rule(lhs, rhs, -1 if head is None else head)
