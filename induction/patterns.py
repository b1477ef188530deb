"""The pattern base: the local trees of a treebank, each around its head."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from induction.counts import ShapeCounts
from induction.grammar import Grammar, RuleMaker
from treebank.memo import Memo
from treebank.pruning import spans
from treebank.tagsets.heads import find_head
from treebank.tagsets.labels import is_punctuation
from treebank.tree import Tree


class Component(NamedTuple):
    """A child: its role is its function tags, and it is extensible if it is a phrase."""

    category: str
    role: str
    extensible: bool


class Pattern(NamedTuple):
    """`components[head]` is the signature, and `morphology` its whole tag where that says more than its category.

    A primitive pattern stands for a sentence, an internal one for a phrase inside it.
    """

    category: str
    components: tuple[Component, ...]
    head: int
    morphology: str
    primitive: bool

    @property
    def children(self) -> tuple[str, ...]:
        return tuple(component.category for component in self.components)

    @property
    def kind(self) -> tuple[str, str]:
        """What a derivation matrix knows a pattern by: its category and its signature's."""
        return self.category, self.components[self.head].category

    def __str__(self) -> str:
        marked = (f"[{child}]" if index == self.head else child for index, child in enumerate(self.children))
        return f"{self.category} → {' '.join(marked)}"


Derivation = tuple[int, str]  # a component's index, and the signature of a pattern that has filled it


@dataclass
class PatternBase:
    frequency: Counter[Pattern] = field(default_factory=Counter)
    derivations: dict[Pattern, Counter[Derivation]] = field(default_factory=dict)

    def add(self, pattern: Pattern, derivations: list[Derivation]) -> None:
        self.frequency[pattern] += 1
        self.derivations.setdefault(pattern, Counter()).update(derivations)

    def counts(self) -> ShapeCounts:
        """The rule counts, in categories."""
        counts = ShapeCounts()
        for pattern, frequency in self.frequency.items():
            counts.shapes[pattern.category, *pattern.children] += frequency
            counts.words += frequency * sum(not component.extensible for component in pattern.components)
            if pattern.primitive:
                counts.roots[pattern.category] += frequency
                counts.sentences += frequency
        return counts

    def optional(self) -> dict[Pattern, list[bool]]:
        """A component is optional if the pattern is attested without it too."""
        seen = {(pattern.kind, pattern.children) for pattern in self.frequency}
        return {
            pattern: [
                index != pattern.head
                and (pattern.kind, pattern.children[:index] + pattern.children[index + 1 :]) in seen
                for index in range(len(pattern.components))
            ]
            for pattern in self.frequency
        }


class Extractor:
    """Finds the patterns of pruned trees, by a grammar's categories and head table."""

    def __init__(self, grammar: Grammar) -> None:
        self.category = RuleMaker(grammar).category
        self._heads, self._base = grammar.heads, grammar.settings.granularity.base
        self._scheme = grammar.settings.granularity.scheme
        self._known: Memo[tuple[str, tuple[tuple[str, bool], ...], bool], Pattern] = Memo(self._pattern)

    def _pattern(self, key: tuple[str, tuple[tuple[str, bool], ...], bool]) -> Pattern:
        label, children, primitive = key
        components = tuple(
            Component(
                self.category[child],
                child.removeprefix(self._scheme.category(child))[1:] if is_phrase else "",
                is_phrase,
            )
            for child, is_phrase in children
        )
        bases = [self._base(component.category) for component in components]
        head = find_head(self._heads.get(self._base(self.category[label]), ()), bases)
        if head is None:
            head = next((index for index, base in enumerate(bases) if not is_punctuation(base)), 0)
        tag, is_phrase = self._scheme.whole(children[head][0]), children[head][1]
        morphology = "" if is_phrase or tag == components[head].category else tag
        return Pattern(self.category[label], components, head, morphology, primitive)

    def patterns(self, tree: Tree) -> Iterator[tuple[Tree, Pattern, list[Derivation]]]:
        """Each phrase with its pattern and what fills its components, children before their parent."""
        signatures: dict[int, str] = {}
        for node, _, _ in spans(tree):
            if node.children:
                children = tuple((child.label, bool(child.children)) for child in node.children)
                pattern = self._known[node.label, children, node is tree]
                signatures[id(node)] = pattern.kind[1]
                yield (
                    node,
                    pattern,
                    [(i, signatures[id(child)]) for i, child in enumerate(node.children) if child.children],
                )
