"""Match a Grew request against all sentences at once: bind one node after another, and filter as soon as possible."""

from dataclasses import dataclass, field

import numpy as np

from treebank.arrays import Bools, Ints
from treebank.query.clauses import SENTENCE, Link, Test
from treebank.query.graphs import Graph
from treebank.query.limits import Budget
from treebank.query.matches import HIT, PATTERN, Matches, concatenate, distinct, in_halves, size, take
from treebank.query.relations import Stretch, within
from treebank.query.unseen import Unseen

_ORIGIN = "#"
_WHOLE_SENTENCE = 20  # the breadth of a search that no link guides


@dataclass(eq=False)
class Item:
    """The clauses between one pair of braces. `nodes` are those that it adds, and `edges` lead to a node each."""

    nodes: list[str] = field(default_factory=list)
    edges: dict[str, str] = field(default_factory=dict)
    tests: list[tuple[str, Test]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    is_negative: bool = False


@dataclass
class Request:
    """`pattern` joins all `pattern` and `global` items. `name` is what a file calls the request."""

    pattern: Item
    filters: list[Item]
    name: str = ""


@dataclass
class Requests:
    """Those with one name are alternatives."""

    requests: list[Request]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.requests for name in each.pattern.nodes))

    @property
    def edges(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.requests for name in each.pattern.edges))

    @property
    def patterns(self) -> dict[str, "Requests"]:
        """By name. Empty for a single request without one."""
        named: dict[str, Requests] = {}
        for request in self.requests:
            if request.name:
                named.setdefault(request.name, Requests([])).requests.append(request)
        return named

    def match(self, graph: Graph, unseen: Unseen) -> Matches:
        """Every matching, in the order of the corpus. The hit is its first node that is a word, or else the root."""
        parts = []
        for number, group in enumerate(list(self.patterns.values()) or [self]):
            found = concatenate([_Search(graph, each, unseen).everywhere() for each in group.requests])
            if len(group.requests) > 1:
                found = distinct(found, group.names)
            parts.append(found | {PATTERN: np.full(size(found), number, np.int32)})
        found = concatenate(parts)
        return take(found, np.lexsort([found[name] for name in reversed([HIT, PATTERN, *self.names])]))


class _Search:
    def __init__(self, graph: Graph, request: Request, unseen: Unseen) -> None:
        self._graph, self._request = graph, request
        self._budget = Budget(len(graph))
        self._masks = {item: self._masks_of(item, unseen) for item in (request.pattern, *request.filters)}

    def _masks_of(self, item: Item, unseen: Unseen) -> dict[str, Bools]:
        masks = {name: np.ones(len(self._graph), np.bool_) for name in item.nodes}
        for name, test in item.tests:
            masks[name] = test.mask(self._graph, unseen) & masks.get(name, True)
        for link in item.links:
            link.note(self._graph, unseen)
        return masks

    def everywhere(self) -> Matches:
        graph, pattern = self._graph, self._request.pattern
        found = in_halves(self._between, graph.bounds)
        dependents, first = graph.by_head
        hit = dependents[first[found.pop(SENTENCE)]]
        for name in reversed(pattern.nodes):
            hit = np.where(graph.id[found[name]] > 0, found[name], hit)
        return found | {HIT: hit} | {edge: found[target] for edge, target in pattern.edges.items()}

    def _between(self, start: int, end: int) -> Matches:
        anchors = self._graph.anchors
        matches = self._extend({SENTENCE: anchors[(start <= anchors) & (anchors < end)]}, self._request.pattern)
        for item in self._request.filters:
            extended = self._extend(matches | {_ORIGIN: np.arange(size(matches), dtype=np.int32)}, item)
            is_met = np.zeros(size(matches), np.bool_)
            is_met[extended[_ORIGIN]] = True
            matches = take(matches, is_met != item.is_negative)
        self._budget.keep(size(matches))
        return matches

    def _extend(self, matches: Matches, item: Item) -> Matches:
        """Every way to go on with these matches so that the item holds."""
        masks = self._masks[item]
        for name in masks.keys() & matches.keys():
            matches = take(matches, masks[name][matches[name]])
        links, free = list(item.links), list(item.nodes)
        while True:
            for link in [link for link in links if link.a in matches and link.b in matches]:
                matches = take(matches, link.holds(self._graph, matches[link.a], matches[link.b]))
                links.remove(link)
            if not free:
                return matches
            guides = {name: _guide(name, links, matches) for name in free}
            costs = {name: (guides[name][0], np.count_nonzero(masks[name])) for name in free}
            name = min(free, key=costs.__getitem__)
            free.remove(name)
            matches = self._bind(matches, name, guides[name][1], masks[name])

    def _bind(self, matches: Matches, name: str, guide: Link | None, allowed: Bools) -> Matches:
        graph = self._graph
        if guide:
            stretch = guide.around(graph, matches[guide.b if name == guide.a else guide.a], name)
        else:
            stretch = Stretch(matches[SENTENCE], graph.bounds[graph.sentence[matches[SENTENCE]] + 1])
        places, partners = within(stretch, allowed, self._budget)
        self._budget.hold(len(places) * len(matches) // 8)
        is_new = np.ones(len(places), np.bool_)
        for other in filter(_is_injective, matches) if _is_injective(name) else ():
            is_new &= matches[other][places] != partners
        bound: Ints = partners[is_new].astype(np.int32)
        return take(matches, places[is_new]) | {name: bound}


def _is_injective(name: str) -> bool:
    return name not in (SENTENCE, _ORIGIN) and not name.endswith("$")


def _guide(name: str, links: list[Link], bound: Matches) -> tuple[int, Link | None]:
    """The link that leads most narrowly from a bound node to this one, and its breadth."""
    best: tuple[int, Link | None] = _WHOLE_SENTENCE, None
    for link in links:
        leads_here = (link.a == name and link.b in bound) or (link.b == name and link.a in bound)
        breadth = link.breadth(name) if leads_here else None
        if breadth is not None and breadth < best[0]:
            best = breadth, link
    return best
