"""What the network chooses among, and the right choices for a tree."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from treebank.pruning import leaves, spans
from treebank.tagsets.labels import bare
from treebank.tree import Tree

Chain = tuple[str, ...]  # the labels of the phrases that cover the same words, the lowest first
NO_BRACKET = 0  # the number of the empty chain
_JOINER = re.compile(r"[-+|:;,]")


class Answers(NamedTuple):
    """A tree as numbers."""

    words: list[str]
    tags: list[int]
    chains: dict[tuple[int, int], int]  # by start and end


@dataclass(frozen=True)
class Labels:
    """Labels are only ever appended, since the network's weights refer to their numbers."""

    tags: tuple[str, ...] = ()
    chains: tuple[Chain, ...] = ((),)

    def extended(self, trees: Sequence[Tree]) -> Self:
        tags = [leaf.label for leaf in leaves(trees)]
        chains = [chain for tree in trees for chain in chains_of(tree).values()]
        return type(self)(tuple(dict.fromkeys([*self.tags, *tags])), tuple(dict.fromkeys([*self.chains, *chains])))

    @cached_property
    def bare_chains(self) -> list[Chain]:
        """The chains without function tags."""
        return list(dict.fromkeys(map(_bare_chain, self.chains)))

    @cached_property
    def bare_numbers(self) -> list[int]:
        """For each chain, the number of its bare one."""
        numbers = _numbered(self.bare_chains)
        return [numbers[_bare_chain(chain)] for chain in self.chains]

    def answers(self, trees: Iterable[Tree]) -> list[Answers]:
        tag_numbers, chain_numbers = _numbered(self.tags), _numbered(self.chains)
        found = []
        for tree in trees:
            words = leaves([tree])
            tags = [tag_numbers[word.label] for word in words]
            chains = {span: chain_numbers[chain] for span, chain in chains_of(tree).items()}
            found.append(Answers([word.word or "" for word in words], tags, chains))
        return found


def chains_of(tree: Tree) -> dict[tuple[int, int], Chain]:
    chains: dict[tuple[int, int], Chain] = {}
    for node, start, end in spans(tree):
        if node.children:
            chains[start, end] = (*chains.get((start, end), ()), node.label)
    return chains


def parts_of(labels: Sequence[Chain]) -> list[list[int]]:
    """The numbers of each label's parts, itself among them. Through these, a rare `N-D` learns from `N-A` and `ADJ-D`.

    >>> parts_of([("N-A",), ("N-D",)])
    [[0, 1, 2], [3, 1, 4]]
    """
    numbers: dict[str | Chain, int] = {}
    found = []
    for chain in labels:
        parts: list[str | Chain] = [chain]
        for label in chain:
            parts += filter(None, _JOINER.split(label))
        found.append([numbers.setdefault(part, len(numbers)) for part in dict.fromkeys(parts)])
    return found


def _bare_chain(chain: Chain) -> Chain:
    return tuple(map(bare, chain))


def _numbered(items: Sequence[Hashable]) -> dict[Hashable, int]:
    return {item: number for number, item in enumerate(items)}
