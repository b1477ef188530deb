"""Read a packed forest: count its trees, take the cheapest, and pass features down to the words."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from enrich.arabic.chart import Constituent, Edge, bind, instantiate
from enrich.arabic.features import Features, unify
from enrich.arabic.lattice import Leaf
from treebank.memo import Memo


class Derivation(NamedTuple):
    cost: float
    way: Leaf | Edge
    children: tuple["Derivation", ...]


@dataclass
class Node:
    """A phrase, a word (with `leaf`), or an empty element (with `empty`)."""

    label: str
    features: Features
    children: list["Node"] = field(default_factory=list)
    leaf: Leaf | None = None
    empty: str | None = None


class Forest:
    def __init__(self, most: int) -> None:
        self._most = most
        self.count: Memo[Constituent | Edge, int] = Memo(self._count, 10**7)
        self.best: Memo[Constituent, list[Derivation]] = Memo(self._best, 10**7)
        self._sequences: Memo[Edge, list[tuple[float, tuple[Derivation, ...]]]] = Memo(self._best_children, 10**7)

    def _count(self, item: Constituent | Edge) -> int:
        if isinstance(item, Constituent):
            return sum(1 if isinstance(way, Leaf) else self.count[way] for way in item.ways)
        return sum((self.count[before] if before else 1) * self.count[last] for before, last in item.ways)

    def _best(self, item: Constituent) -> list[Derivation]:
        def derivations(way: Leaf | Edge) -> list[Derivation]:
            if isinstance(way, Leaf):
                return [Derivation(way.cost, way, ())]
            return [Derivation(cost + way.rule.cost, way, children) for cost, children in self._sequences[way]]

        return heapq.nsmallest(self._most, chain.from_iterable(map(derivations, item.ways)), key=lambda each: each.cost)

    def _best_children(self, edge: Edge) -> list[tuple[float, tuple[Derivation, ...]]]:
        def sequences() -> Iterator[tuple[float, tuple[Derivation, ...]]]:
            for before, last in edge.ways:
                for rank, (cost, children) in enumerate(self._sequences[before] if before else [(0.0, ())], 1):
                    # The i-th with the j-th cannot be among the best k if i × j > k.
                    yield from ((cost + each.cost, (*children, each)) for each in self.best[last][: self._most // rank])

        return heapq.nsmallest(self._most, sequences(), key=lambda each: each[0])


def unfold(derivation: Derivation, label: str, imposed: Features, relaxed: frozenset[str]) -> list[Node]:
    """The nodes of a derivation, narrowed by what is `imposed` from above. A `_category` gives only its children."""
    way = derivation.way
    if isinstance(way, Leaf):
        return [Node(label, unify(way.features, imposed) or way.features, leaf=way)]
    narrowed = bind(way.rule.lhs._replace(constants=()), imposed, way.bindings, relaxed)
    bindings = way.bindings if isinstance(narrowed, tuple) else narrowed
    children: list[Node] = []
    below = iter(derivation.children)
    for symbol in way.rule.rhs:
        if symbol.empty is None:
            wanted = {name: value for name, value in instantiate(symbol, bindings).items() if name not in relaxed}
            children += unfold(next(below), symbol.label, wanted, relaxed)
        else:
            children.append(Node(symbol.label, {}, empty=symbol.empty))
    features = instantiate(way.rule.lhs, bindings)
    return children if label.startswith("_") else [Node(label, unify(features, imposed) or features, children)]
