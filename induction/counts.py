"""Rule counts. They add up across any split of a corpus, and all else is derived from them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from induction.grammar import Rule
from treebank.tagsets.labels import Shape


@dataclass
class ShapeCounts:
    """How often each shape occurs, before any granularity applies. `phrases` and `tags` are for finished counts."""

    shapes: Counter[Shape] = field(default_factory=Counter)
    roots: Counter[str] = field(default_factory=Counter)
    sentences: int = 0
    words: int = 0
    converted: int = 0  # the sentences that were dependency trees

    @classmethod
    def total(cls, parts: Iterable["ShapeCounts"]) -> "ShapeCounts":
        total = cls()
        for part in parts:
            total.shapes.update(part.shapes)
            total.roots.update(part.roots)
            total.sentences += part.sentences
            total.words += part.words
            total.converted += part.converted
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
        tags = Counter(self.roots)
        for shape, count in self.shapes.items():
            tags[shape[0]] -= count
            for label in shape[1:]:
                tags[label] += count
        return +tags


class CategoryCounts:
    """The rules of one category, and the frequencies that most property types need."""

    def __init__(self, rules: Mapping[Rule, int]) -> None:
        self.rules = rules
        self.phrases = sum(rules.values())
        self.having: Counter[str] = Counter()
        for rule, count in rules.items():
            for child in set(rule.rhs):
                self.having[child] += count
        self.children = sorted(self.having)

    @cached_property
    def pairs(self) -> Counter[tuple[str, str]]:
        """The phrases with both of two children, which are in order."""
        pairs: Counter[tuple[str, str]] = Counter()
        for rule, count in self.rules.items():
            for pair in combinations(sorted(set(rule.rhs)), 2):
                pairs[pair] += count
        return pairs

    def having_both(self, a: str, b: str) -> int:
        return self.pairs.get((a, b) if a < b else (b, a), 0)
