"""Rule counts. They add up across any split of a corpus, and all else is derived from them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from induction.grammar import Rule
from treebank.tagsets.labels import Shape

if TYPE_CHECKING:
    from induction.pairs import PairCounts

Key = TypeVar("Key", bound=tuple[Any, ...])


def commonest_first(counts: Mapping[Key, int]) -> dict[Key, int]:
    """Keys with the same count are in their own order."""
    return {key: counts[key] for key in sorted(sorted(counts), key=counts.__getitem__, reverse=True)}


@dataclass
class ShapeCounts:
    """How often each shape occurs, before any granularity applies. `phrases` and `tags` are for finished counts."""

    shapes: Counter[Shape] = field(default_factory=Counter)
    roots: Counter[str] = field(default_factory=Counter)
    sentences: int = 0
    words: int = 0
    converted: int = 0  # the sentences that were dependency trees
    has_dependencies: bool = False  # whether the sentences are such trees, as they are

    @classmethod
    def total(cls, parts: Iterable["ShapeCounts"]) -> "ShapeCounts":
        total = cls()
        for part in parts:
            total.shapes.update(part.shapes)
            total.roots.update(part.roots)
            total.sentences += part.sentences
            total.words += part.words
            total.converted += part.converted
            total.has_dependencies |= part.has_dependencies
        return total

    @cached_property
    def phrases(self) -> Counter[str]:
        """How often each label stands on a phrase."""
        phrases: Counter[str] = Counter()
        for shape, count in self.shapes.items():
            phrases[shape[0]] += count
        return phrases

    @cached_property
    def tags(self) -> Counter[str]:
        """How often each label stands on a word: its uses as a child or root, less those as a phrase."""
        tags = defaultdict(int, self.roots)
        for shape, count in self.shapes.items():
            tags[shape[0]] -= count
            for label in shape[1:]:
                tags[label] += count
        return +Counter(tags)


class CategoryCounts:
    """The rules of one category, and the frequencies that most property types need."""

    def __init__(self, rules: Mapping[Rule, int]) -> None:
        self.rules = rules
        self.phrases = sum(rules.values())
        self.children = sorted(set().union(*(rule.rhs for rule in rules)))
        self._place = {child: place for place, child in enumerate(self.children)}

    @cached_property
    def pairs(self) -> "PairCounts":
        from induction.pairs import PairCounts

        return PairCounts(self.rules, self.children)

    @cached_property
    def having(self) -> Counter[str]:
        """The phrases with each child."""
        return Counter(dict(zip(self.children, self.pairs.both.diagonal().tolist(), strict=True)))

    def having_both(self, a: str, b: str) -> int:
        """The phrases with both of two of `children`."""
        return int(self.pairs.both[self._place[a], self._place[b]])
