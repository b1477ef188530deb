"""The match that Tregex finds first in each tree. A rule acts on that one, so the order of the search matters.

Tregex tries the nodes from the top down and from left to right, and a pattern's relations as they are written. Each
relation has an order of its own for the partners, which is not always the nearest first.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from treebank.arrays import Bools, Ints
from treebank.query.descriptions import Annotation
from treebank.query.matcher import Matcher, NestedPattern, Related, nodes_in
from treebank.query.matches import HIT, UNBOUND, concatenate, first_of_each, in_halves
from treebank.query.nodes import Nodes
from treebank.query.relations import Chain, Pairs

_FARTHEST_FIRST = ("$++", "$..")
_HIGHEST_FIRST = ("..", ",,")
_LAST_FOUND_FIRST = (".+", ",+")
_NOT_NEAREST_FIRST = ("$", "$--", "$,,", ",", "<+", *_FARTHEST_FIRST, *_HIGHEST_FIRST, *_LAST_FOUND_FIRST)


class FirstMatch(NamedTuple):
    """`hits` counts the nodes of the same tree at which the pattern matches."""

    hit: int
    hits: int
    nodes: dict[str, int]
    variables: dict[str, str]


def first_matches(pattern: NestedPattern, nodes: Nodes, annotation: Annotation) -> Iterator[FirstMatch]:
    """One for each tree that has any."""
    bounds = np.append(nodes.tops, len(nodes))
    names, variables = pattern.names, pattern.variables
    strings: dict[str, int] = {}
    parts = []
    for top in pattern.alternatives:
        matcher = _TregexMatcher(nodes, annotation, top, ())
        matcher.strings = strings
        parts.append(in_halves(partial(matcher.everywhere, top), bounds))
    found, texts = first_of_each(concatenate(parts, [*names, *variables]), HIT), list(strings)
    _, rows, counts = np.unique(nodes.sentence[found[HIT]], return_index=True, return_counts=True)
    for row, hits in zip(rows.tolist(), counts.tolist(), strict=True):
        bound = {name: int(column[row]) for name, column in found.items() if column[row] != UNBOUND}
        named = {name: bound[name] for name in names if name in bound}
        yield FirstMatch(bound[HIT], hits, named, {name: texts[bound[name]] for name in variables if name in bound})


class _TregexMatcher(Matcher):
    def partners(self, related: Related, a: Ints, allowed: Bools, one_each: bool) -> Pairs:
        binds = any(node.name or node.groups for node in nodes_in(related))
        if not binds or (one_each and related.sign not in _NOT_NEAREST_FIRST):
            return super().partners(related, a, allowed, one_each)
        places, partners = super().partners(related, a, allowed, one_each=False)
        order = np.lexsort((*self._ranks(related, a[places], partners), places))
        if one_each:
            order = order[np.diff(places[order], prepend=-1) != 0]
        return places[order], partners[order]

    def _ranks(self, related: Related, a: Ints, partners: Ints) -> tuple[Ints, ...]:
        """Keys to sort by, the weightiest last."""
        if related.sign in _HIGHEST_FIRST:
            branch = self._branches(a, partners)
            return partners, -branch if related.sign == ",," else branch, self.nodes.depth[branch]
        if related.sign in _LAST_FOUND_FIRST:
            turns = {start: self._turns(related, start) for start in set(a.tolist())}
            pairs = zip(a.tolist(), partners.tolist(), strict=True)
            return (np.array([-turns[start][partner] for start, partner in pairs], np.int64),)
        is_backwards = related.sign in _FARTHEST_FIRST or related.sign.startswith(">")
        return (-partners if is_backwards else partners,)

    def _branches(self, a: Ints, partners: Ints) -> Ints:
        """Above each partner, the highest node that does not dominate its `a`."""
        branch, rising = partners.copy(), np.arange(len(partners))
        while len(rising):
            above = self.nodes.parent[branch[rising]]
            is_apart = (above > a[rising]) | (self.nodes.last[above] < a[rising])
            rising = rising[is_apart]
            branch[rising] = above[is_apart]
        return branch

    def _turns(self, related: Related, start: int) -> dict[int, int]:
        """When each node is found from `start`: the highest neighbour first, and all beyond it before the next."""
        chain = related.relation(self)(self.nodes, np.array([start]))
        assert isinstance(chain, Chain) and chain.through is not None
        everything = np.ones(len(self.nodes), np.bool_)
        turns: dict[int, int] = {}
        pending = [start]
        while pending:
            node = pending.pop()
            if node in turns:
                continue
            turns[node] = len(turns)
            if node == start or chain.through[node]:
                _, neighbours = self._pairs(chain.step, np.array([node]), everything)
                pending += sorted(neighbours.tolist(), reverse=True)
        return turns
