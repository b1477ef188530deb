"""Relations between nodes. Each takes nodes `a` and gives their partners as stretches of an order, or step by step."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from treebank.arrays import Bools, Ints, offsets, ranges
from treebank.query.limits import Budget
from treebank.query.nodes import Geometry


class Stretch(NamedTuple):
    """For each node, its partners are `order[start:end]`. Without an order, they are the nodes from `start` on."""

    start: Ints
    end: Ints
    order: Ints | None = None
    nearest_last: bool = False


class Chain(NamedTuple):
    """One or more steps. Every node on the way, but for the two ends, is one of `through`."""

    step: "Relation"
    through: Bools | None = None


Relation = Callable[[Geometry, Ints], "Stretch | Chain | list[Stretch]"]
Pairs = tuple[Ints, Ints]  # a place in `a`, and a partner of the node there


def _only(partner: Ints, exists: Bools | bool = True, order: Ints | None = None) -> Stretch:
    return Stretch(partner, partner + (exists & (partner >= 0)), order)


def itself(tree: Geometry, a: Ints) -> Stretch:
    return _only(a)


def same_sentence(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(tree.top_of(a), tree.sentence_end(a))


def children(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(*tree.brood(a), tree.by_depth)


def itself_or_child(tree: Geometry, a: Ints) -> list[Stretch]:
    return [itself(tree, a), children(tree, a)]


def mother(tree: Geometry, a: Ints) -> Stretch:
    return _only(tree.parent[a])


def child_number(number: int) -> Relation:
    """From 1; or from -1, for the last."""

    def relation(tree: Geometry, a: Ints) -> Stretch:
        first, beyond = tree.brood(a)
        return _only(first + number - 1 if number > 0 else beyond + number, tree.width[a] >= abs(number), tree.by_depth)

    return relation


def mother_of_number(number: int) -> Relation:
    def relation(tree: Geometry, a: Ints) -> Stretch:
        first, beyond = tree.sisterhood(a)
        return _only(tree.parent[a], tree.among_sisters[a] == (first + number - 1 if number > 0 else beyond + number))

    return relation


def only_child(tree: Geometry, a: Ints) -> Stretch:
    return _only(a + 1, tree.width[a] == 1)


def mother_of_only(tree: Geometry, a: Ints) -> Stretch:
    return _only(tree.parent[a], tree.width[tree.parent[a]] == 1)


def given_child(child: Ints) -> Relation:
    """`child` names one for each node, such as its head, or -1."""
    return lambda tree, a: _only(child[a])


def mother_of_given(child: Ints) -> Relation:
    return lambda tree, a: _only(tree.parent[a], child[tree.parent[a]] == a)


def repeated(step: Relation, through: Bools | None = None) -> Relation:
    return lambda tree, a: Chain(step, through)


def descendants(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(a + 1, tree.last[a] + 1)


ancestors = repeated(mother)


def leaves(tree: Geometry, a: Ints) -> Stretch:
    every = np.flatnonzero(tree.is_leaf)
    return Stretch(np.searchsorted(every, a + 1), np.searchsorted(every, tree.last[a] + 1), every)


def leaf_number(number: int) -> Relation:
    def relation(tree: Geometry, a: Ints) -> Stretch:
        first, beyond, order, _ = leaves(tree, a)
        return _only(first + number - 1 if number > 0 else beyond + number, beyond - first >= abs(number), order)

    return relation


def leftmost_descendants(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(a + 1, tree.first_leaf(a) + 1)


def rightmost_descendants(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(tree.closing(tree.last[a]), tree.closing(a), tree.by_closing, nearest_last=True)


def ancestors_of_leftmost(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(tree.leaf_before(a) + 1, a, nearest_last=True)


def ancestors_of_rightmost(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(tree.closing(a) + 1, tree.closed_before(tree.last[a] + 1), tree.by_closing)


def later(tree: Geometry, a: Ints) -> Stretch:
    """What opens after `a` has closed."""
    return Stretch(tree.last[a] + 1, tree.sentence_end(a))


def earlier(tree: Geometry, a: Ints) -> Stretch:
    """What has closed before `a` opens."""
    return Stretch(tree.top_of(a), tree.closed_before(a), tree.by_closing, nearest_last=True)


def right_after(tree: Geometry, a: Ints) -> Stretch:
    """What opens after `a`, up to the next leaf."""
    following = tree.last[a] + 1
    return Stretch(following, np.minimum(tree.first_leaf(following) + 1, tree.sentence_end(a)))


def right_before(tree: Geometry, a: Ints) -> Stretch:
    """What closes between the leaf before `a` and `a`."""
    leaf, end = tree.leaf_before(a), tree.closed_before(a)
    return Stretch(np.where(leaf >= tree.top_of(a), tree.closing(leaf), end), end, tree.by_closing, nearest_last=True)


def later_sisters(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(tree.among_sisters[a] + 1, tree.sisterhood(a)[1], tree.by_depth)


def earlier_sisters(tree: Geometry, a: Ints) -> Stretch:
    return Stretch(tree.sisterhood(a)[0], tree.among_sisters[a], tree.by_depth, nearest_last=True)


def sisters(tree: Geometry, a: Ints) -> list[Stretch]:
    return [earlier_sisters(tree, a), later_sisters(tree, a)]


def next_sister(tree: Geometry, a: Ints) -> Stretch:
    start, end, order, _ = later_sisters(tree, a)
    return _only(start, start < end, order)


def previous_sister(tree: Geometry, a: Ints) -> Stretch:
    start, end, order, _ = earlier_sisters(tree, a)
    return _only(end - 1, start < end, order)


def c_commanded(tree: Geometry, a: Ints) -> list[Stretch]:
    """The sisters with all below them."""
    above = np.where(tree.parent[a] < 0, a, tree.parent[a])
    return [Stretch(above + 1, a, nearest_last=True), Stretch(tree.last[a] + 1, tree.last[above] + 1)]


def within(stretch: Stretch, allowed: Bools, budget: Budget, one_each: bool = False) -> Pairs:
    """The partners among `allowed` in each stretch."""
    places = np.flatnonzero(stretch.end > stretch.start)
    start, end, order = stretch.start[places], stretch.end[places], stretch.order
    if (end - start).sum() < len(allowed) // 4:  # quicker to look at each than to count the allowed ones
        places, at = np.repeat(places, end - start), ranges(start, end - start)
        partners = at if order is None else order[at]
        places, partners = places[allowed[partners]], partners[allowed[partners]]
        budget.spend(len(at))
        edges = np.diff(places, append=-1) if stretch.nearest_last else np.diff(places, prepend=-1)
        return (places[edges != 0], partners[edges != 0]) if one_each else (places, partners)
    in_order = allowed if order is None else allowed[order]
    before, candidates = offsets(in_order), np.flatnonzero(in_order)
    first, count = before[start], before[end] - before[start]
    if one_each:
        first, count = first + (count - 1) * stretch.nearest_last, np.minimum(count, 1)
    budget.spend(int(count.sum()))
    at = candidates[ranges(first, count)]
    return np.repeat(places, count), at if order is None else order[at]


class Pairing:
    """Lists the pairs that a relation holds between, within a budget."""

    def __init__(self, tree: Geometry, budget: Budget) -> None:
        self._tree, self._budget = tree, budget

    def __call__(self, relation: Relation, a: Ints, allowed: Bools, one_each: bool = False) -> Pairs:
        """The partners among `allowed`, by their place in `a`. With `one_each`, only the nearest."""
        found = relation(self._tree, a)
        if isinstance(found, Stretch):
            return within(found, allowed, self._budget, one_each)
        if isinstance(found, Chain):
            parts = self._along(found, a, allowed, one_each)
        else:
            parts = [within(stretch, allowed, self._budget, one_each) for stretch in found]
        places, partners = (np.concatenate(column) for column in zip(*parts, strict=True))
        order = np.unique(places, return_index=True)[1] if one_each else np.argsort(places, kind="stable")
        return places[order], partners[order]

    def _along(self, chain: Chain, a: Ints, allowed: Bools, one_each: bool) -> list[Pairs]:
        through = np.ones(len(allowed), np.bool_) if chain.through is None else chain.through
        useful = allowed | through
        places, nodes = np.arange(len(a)), a
        searching = np.ones(len(a), np.bool_)
        parts = [(places[:0], nodes[:0])]
        while len(places):
            before, nodes = self(chain.step, nodes, useful)
            places = places[before]
            if len(before) > 1 and (before[1:] == before[:-1]).any():  # several ways may lead to one node
                _, once = np.unique(places * len(allowed) + nodes, return_index=True)
                places, nodes = places[once], nodes[once]
            arrived = allowed[nodes]
            parts.append((places[arrived], nodes[arrived]))
            searching[places[arrived]] = not one_each
            onward = through[nodes] & searching[places]
            places, nodes = places[onward], nodes[onward]
            self._budget.hold(sum(len(found) for found, _ in parts))
        return parts
