"""A bottom-up chart parser over feature structures. The chart is a packed forest: equal edges are one."""

import heapq
import math
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from enrich.arabic.features import Features, Values, structure
from enrich.arabic.lattice import Leaf, Point
from enrich.arabic.rules import Rule, Symbol

_AFTER_PAUSE, _AFTER_WORD = structure("after=pause"), structure("after=word")


class ChartLimitError(Exception):
    pass


@dataclass(eq=False)
class Constituent:
    """`ways` are the words, or the finished edges, that all come to this."""

    category: str
    start: Point
    end: Point
    features: Features
    cost: float  # of the cheapest way
    ways: list["Leaf | Edge"] = field(default_factory=list)


@dataclass(eq=False)
class Edge:
    """A rule whose first `dot` symbols are found. Each way is the edge before, and the constituent that extended it."""

    rule: Rule
    dot: int
    start: Point
    end: Point
    bindings: Features
    cost: float
    ways: list[tuple["Edge | None", Constituent]] = field(default_factory=list)


class Clash(NamedTuple):
    """A constituent of the right category that a feature kept out of a rule."""

    feature: str
    wanted: Values
    found: Values
    rule: Rule
    symbol: Symbol
    start: Point
    constituent: Constituent


def bind(
    symbol: Symbol, features: Features, bindings: Features, relaxed: frozenset[str]
) -> Features | tuple[str, Values]:
    """The bindings after unifying a symbol with a constituent; or the feature that fails, and what was wanted."""
    narrowed = {}
    for name, wanted in symbol.constants:
        if name not in relaxed:
            narrowed[name] = features[name] & wanted if name in features else wanted
            if not narrowed[name]:
                return name, wanted
    extended = dict(bindings)
    for name, variable in symbol.variables:
        if name not in relaxed and (found := narrowed.get(name) or features.get(name)):
            if variable in extended and not (found := found & extended[variable]):
                return name, extended[variable]
            extended[variable] = found
    return extended


def instantiate(symbol: Symbol, bindings: Features) -> dict[str, Values]:
    return {name: bindings[variable] for name, variable in symbol.variables if variable in bindings} | dict(
        symbol.constants
    )


def _next_overt(rule: Rule, dot: int) -> int:
    while dot < len(rule.rhs) and rule.rhs[dot].empty is not None:
        dot += 1
    return dot


class Chart:
    """Features in `relaxed` are not checked. `limit` bounds the unifications tried.

    The cheapest items are taken up first, and what would cost more than `budget` is not built. Every constituent
    has the feature `after`: `pause` if it starts at one of the words `pauses`, and else `word`.
    """

    def __init__(
        self,
        rules: Iterable[Rule],
        leaves: Iterable[Leaf],
        relaxed: frozenset[str],
        limit: int,
        budget: float,
        pauses: Container[int],
    ) -> None:
        self.relaxed, self._steps, self._budget = relaxed, limit, budget
        self.constituents: dict[tuple[object, ...], Constituent] = {}
        self.clashes: list[Clash] = []
        self._edges: dict[tuple[object, ...], Edge] = {}
        self._agenda: list[tuple[float, int, Constituent | Edge]] = []
        self._taken: set[Constituent | Edge] = set()
        self._pauses = pauses
        self._order = count()
        starting: dict[str, list[Rule]] = defaultdict(list)
        for rule in rules:
            starting[rule.rhs[_next_overt(rule, 0)].category].append(rule)
        for leaf in leaves:
            self._add(leaf.category, leaf.start, leaf.end, leaf.features, leaf)
        found: dict[tuple[Point, str], list[Constituent]] = defaultdict(list)
        waiting: dict[tuple[Point, str], list[Edge]] = defaultdict(list)
        while self._agenda:
            _, _, item = heapq.heappop(self._agenda)
            if item in self._taken:
                continue
            self._taken.add(item)
            if isinstance(item, Constituent):
                found[item.start, item.category].append(item)
                for rule in starting[item.category]:
                    self._extend(rule, None, item)
                for edge in waiting[item.start, item.category]:
                    self._extend(edge.rule, edge, item)
            elif item.dot == len(item.rule.rhs):
                self._add(item.rule.lhs.category, item.start, item.end, instantiate(item.rule.lhs, item.bindings), item)
            else:
                key = item.end, item.rule.rhs[item.dot].category
                waiting[key].append(item)
                for constituent in found[key]:
                    self._extend(item.rule, item, constituent)

    def _offer(self, item: Constituent | Edge, cost: float) -> None:
        if cost < item.cost:
            item.cost = cost
            heapq.heappush(self._agenda, (cost, next(self._order), item))

    def _add(self, category: str, start: Point, end: Point, features: Features, way: Leaf | Edge) -> None:
        key = category, start, end, frozenset(item for item in features.items() if item[0] not in self.relaxed)
        if key not in self.constituents:
            after = _AFTER_PAUSE if start[1] is None and start[0] in self._pauses else _AFTER_WORD
            self.constituents[key] = Constituent(category, start, end, dict(key[3]) | after, math.inf)
        self.constituents[key].ways.append(way)
        self._offer(self.constituents[key], way.cost)

    def _extend(self, rule: Rule, edge: Edge | None, constituent: Constituent) -> None:
        cost = (edge.cost if edge else rule.cost) + constituent.cost
        if cost > self._budget:
            return
        self._steps -= 1
        if self._steps < 0:
            raise ChartLimitError
        dot, start = (edge.dot, edge.start) if edge else (_next_overt(rule, 0), constituent.start)
        bindings = bind(rule.rhs[dot], constituent.features, edge.bindings if edge else {}, self.relaxed)
        if isinstance(bindings, tuple):
            self.clashes.append(
                Clash(*bindings, constituent.features[bindings[0]], rule, rule.rhs[dot], start, constituent)
            )
            return
        dot = _next_overt(rule, dot + 1)
        key = rule, dot, start, constituent.end, frozenset(bindings.items())
        if key not in self._edges:
            self._edges[key] = Edge(rule, dot, start, constituent.end, bindings, math.inf)
        self._edges[key].ways.append((edge, constituent))
        self._offer(self._edges[key], cost)
