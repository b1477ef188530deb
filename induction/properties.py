"""From rule counts to a grammar. The property types themselves are defined in `solvers`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import ClassVar, Protocol

from induction.counts import CategoryCounts, ShapeCounts, commonest_first
from induction.grammar import Category, Evidence, Grammar, Property, Rule, RuleMaker, Settings, weight
from induction.heads import head_table
from treebank.errors import EnrichError
from treebank.sentence import DEPENDENCIES
from treebank.tagsets.heads import HeadStep
from treebank.tagsets.schemes import detect_tagset

MAX_CHILD_CATEGORIES = 1_500
PAPER_PHRASES = 189_711  # the size of the corpus for which the paper fixed its counts of strong properties


class PropertyType(Protocol):
    name: ClassVar[str]
    strong_count: ClassVar[int]
    needs_heads: ClassVar[bool]

    def measure(self, counts: CategoryCounts, settings: Settings) -> Iterable[Evidence]: ...

    def checked(self, prop: Property) -> Property: ...


def with_tagset(settings: Settings, counts: ShapeCounts, categories: Iterable[str] = ()) -> Settings:
    """The settings, with the tagset detected if they leave it open. No scheme may cut short one of `categories`."""
    if settings.granularity.tagset != "auto":
        return settings
    if counts.has_dependencies:
        return replace(settings, granularity=replace(settings.granularity, tagset=DEPENDENCIES))
    other = replace(settings.granularity, tagset="other")
    detected = replace(other, tagset=detect_tagset(counts.tags, counts.phrases))
    cut = [name for name in categories if other.category(name) == name != detected.category(name)]
    return replace(settings, granularity=other if cut and not detected.scheme.structure(cut[0]) else detected)


def induce_grammar(
    counts: ShapeCounts,
    settings: Settings,
    types: Sequence[PropertyType],
    heads: Mapping[str, list[HeadStep]] | None = None,
) -> Grammar:
    tags = counts.tags
    settings = with_tagset(settings, counts)
    scheme = settings.granularity.scheme
    if lacking := [name for name in settings.granularity.keep if name not in scheme.feature_names]:
        cause = f"--keep needs tags with features, and the tagset {scheme.name} has no {lacking[0]}."
        raise EnrichError(f"{cause} If the tags are of another, name it, as in --tagset atb.")
    grammar = Grammar(settings, sentences=counts.sentences, words=counts.words)
    if any(kind.needs_heads for kind in types):
        grammar.heads = head_table(counts, settings.granularity, heads)
    maker = RuleMaker(grammar)
    grammar.roots, grammar.tags = _by_category(counts.roots, maker), _by_category(tags, maker)
    rules: dict[str, dict[Rule, int]] = defaultdict(lambda: defaultdict(int))
    for shape, count in counts.shapes.items():
        rule = maker.from_shape(shape)
        rules[rule.lhs][rule] += count
    every = counts.shapes.total()
    for name in sorted(rules):
        kept = _common(rules[name], settings.min_rule_count)
        if kept:
            found = CategoryCounts(kept)
            properties = list(_properties(name, found, settings, types, every))
            grammar.categories[name] = Category(found.phrases, _productions(kept), properties)
    return grammar


def _productions(rules: Mapping[Rule, int]) -> dict[tuple[str, ...], int]:
    """How often each sequence of children occurs, from the commonest on."""
    counts: dict[tuple[str, ...], int] = {}
    for rule, count in rules.items():
        counts[rule.rhs] = counts.get(rule.rhs, 0) + count
    return commonest_first(counts)


def _common(rules: Mapping[Rule, int], least: int) -> Mapping[Rule, int]:
    """The rules whose children occur so often."""
    if least == 1:
        return rules
    productions = _productions(rules)
    return {rule: count for rule, count in rules.items() if productions[rule.rhs] >= least}


def _by_category(counts: Mapping[str, int], maker: RuleMaker) -> dict[str, int]:
    merged: Counter[str] = Counter()
    for label, count in counts.items():
        merged[maker.category[label]] += count
    return dict(sorted(merged.items()))


def _properties(
    category: str, counts: CategoryCounts, settings: Settings, types: Sequence[PropertyType], every: int
) -> Iterator[Property]:
    if len(counts.children) > MAX_CHILD_CATEGORIES:
        raise EnrichError(
            f"{category} has {len(counts.children):,} different child categories, and the limit is "
            f"{MAX_CHILD_CATEGORIES:,}. Choose a coarser --granularity, or merge labels with --mapping."
        )
    for kind in types:
        yield from admit(category, counts.phrases, kind, kind.measure(counts, settings), settings, every)


def admit(
    category: str, phrases: int, kind: PropertyType, candidates: Iterable[Evidence], settings: Settings, every: int
) -> Iterator[Property]:
    """The candidates that enter the grammar. `phrases` counts the category's, and `every` the corpus's."""
    strong = settings.strong_count or max(5, kind.strong_count * min(1.0, every / PAPER_PHRASES))
    admitted = (each for each in candidates if settings.admits(each.support, each.exceptions))
    for a, b, support, exceptions, values in sorted(admitted):
        merit, is_strong = weight(support, exceptions, phrases), support - exceptions >= strong
        yield Property(category, kind.name, a, b, values, support, exceptions, merit, is_strong)
