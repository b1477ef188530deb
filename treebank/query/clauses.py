"""What a Grew request may ask: of one node, as a mask over all nodes; or of two, as a test on pairs."""

import operator
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from treebank.arrays import Array, Bools, Coded, Floats, Ints
from treebank.query.descriptions import Text
from treebank.query.graphs import Feature, Graph
from treebank.query.relations import Stretch
from treebank.query.unseen import Unseen

SENTENCE = "@"  # the variable that is bound to the anchor, for what is asked of a whole sentence
SIGNS: dict[str, Callable[[Array, Array | float], Bools]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _defined(graph: Graph, feature: Feature, unseen: Unseen) -> Bools:
    is_defined = graph.column(feature).is_filled()
    unseen.note(graph, feature, None, bool(is_defined.any()))
    return is_defined


def _numbers(column: Coded) -> Floats:
    """NaN for what is no number."""
    is_number = Coded(np.arange(len(column.values)), column.values).search(r"^-?[0-9]+(\.[0-9]+)?$")
    values = [float(name) if fits else np.nan for name, fits in zip(column.names, is_number.tolist(), strict=True)]
    return np.array(values, np.float64)[column.codes]


@dataclass(frozen=True)
class Has:
    """`sign` is one of `SIGNS`, or `*` for any value, or `!` for none. Only `!` holds where the feature is missing."""

    feature: Feature
    sign: str
    values: tuple[Text, ...] = ()

    def mask(self, graph: Graph, unseen: Unseen) -> Bools:
        column, is_defined = graph.column(self.feature), _defined(graph, self.feature, unseen)
        if self.sign in ("*", "!"):
            return is_defined if self.sign == "*" else ~is_defined
        if self.sign not in ("=", "<>"):
            return SIGNS[self.sign](_numbers(column), float(self.values[0].value))
        fits = np.zeros(len(graph), np.bool_)
        for value in self.values:
            own = value.among(column.values)[column.codes] & is_defined
            unseen.note(graph, self.feature, value, bool(own.any()))
            fits |= own
        return fits if self.sign == "=" else is_defined & ~fits


@dataclass(frozen=True)
class Fits:
    """All the tests of one of the alternatives."""

    alternatives: tuple[tuple[Has, ...], ...]

    def mask(self, graph: Graph, unseen: Unseen) -> Bools:
        fits = np.zeros(len(graph), np.bool_)
        for tests in self.alternatives:
            own = np.ones(len(graph), np.bool_)
            for test in tests:
                own &= test.mask(graph, unseen)
            fits |= own
        return fits


@dataclass(frozen=True)
class Governs:
    """Some edge that leaves the node fits."""

    edge: Fits

    def mask(self, graph: Graph, unseen: Unseen) -> Bools:
        return np.bincount(graph.head[self.edge.mask(graph, unseen)], minlength=len(graph)) > 0


@dataclass(frozen=True)
class Structure:
    """The readers refuse cycles, and the anchor is the only root: each sentence is a tree."""

    name: str
    wanted: bool

    def mask(self, graph: Graph, unseen: Unseen) -> Bools:
        if self.name == "projective":
            return np.asarray(graph.is_projective[graph.sentence] == self.wanted)
        return np.full(len(graph), (self.name != "cyclic") == self.wanted)


Test = Has | Fits | Governs | Structure


@dataclass(frozen=True)
class Link:
    """A test on the nodes `a` and `b`. Some can also say where to look for one, given the other."""

    a: str
    b: str

    def holds(self, graph: Graph, a: Ints, b: Ints) -> Bools:
        raise NotImplementedError

    def breadth(self, sought: str) -> int | None:
        """About how many nodes `around` gives for each; None if this link is no guide."""
        return None

    def around(self, graph: Graph, known: Ints, sought: str) -> Stretch:
        raise NotImplementedError

    def note(self, graph: Graph, unseen: Unseen) -> None:
        """Tell which features it needs."""


class Edge(Link):
    def holds(self, graph: Graph, a: Ints, b: Ints) -> Bools:
        return np.asarray(graph.head[b] == a)

    def breadth(self, sought: str) -> int | None:
        return 1 if sought == self.a else 2

    def around(self, graph: Graph, known: Ints, sought: str) -> Stretch:
        if sought == self.a:
            head = graph.head[known]
            return Stretch(head, head + (head >= 0))
        order, first = graph.by_head
        return Stretch(first[known], first[known + 1], order)


class Dominance(Link):
    """One edge or more."""

    def holds(self, graph: Graph, a: Ints, b: Ints) -> Bools:
        below = graph.rank[b] - graph.rank[a]
        return np.asarray((below > 0) & (below < graph.size[a]))

    def breadth(self, sought: str) -> int | None:
        return 5 if sought == self.b else None

    def around(self, graph: Graph, known: Ints, sought: str) -> Stretch:
        return Stretch(graph.rank[known] + 1, graph.rank[known] + graph.size[known], graph.by_rank)


@dataclass(frozen=True)
class Distance(Link):
    """How far `b` stands after `a`; or without `signed`, from it."""

    sign: str
    number: int
    signed: bool = True

    def holds(self, graph: Graph, a: Ints, b: Ints) -> Bools:
        return SIGNS[self.sign](b - a if self.signed else abs(b - a), self.number)

    def breadth(self, sought: str) -> int | None:
        return 1 if self.signed and self.sign == "=" else None

    def around(self, graph: Graph, known: Ints, sought: str) -> Stretch:
        there, sentence = known + (self.number if sought == self.b else -self.number), graph.sentence[known]
        return Stretch(np.maximum(there, graph.bounds[sentence]), np.minimum(there + 1, graph.bounds[sentence + 1]))


@dataclass(frozen=True)
class Comparison(Link):
    """Both features must be there. All signs but `=` and `<>` compare numbers."""

    of_a: Feature
    sign: str
    of_b: Feature

    def holds(self, graph: Graph, a: Ints, b: Ints) -> Bools:
        left, right = graph.column(self.of_a)[a], graph.column(self.of_b)[b]
        if self.sign not in ("=", "<>"):
            return SIGNS[self.sign](_numbers(left), _numbers(right))
        shared = Coded.of(pa.concat_arrays([left.values, right.values])).codes
        fits = SIGNS[self.sign](shared[left.codes], shared[right.codes + len(left.values)])
        return fits & left.is_filled() & right.is_filled()

    def note(self, graph: Graph, unseen: Unseen) -> None:
        _defined(graph, self.of_a, unseen)
        _defined(graph, self.of_b, unseen)


@dataclass(frozen=True)
class Placement(Link):
    """How the edge into `a` lies to that into `b`; or, for `inside`, how the node `a` does."""

    how: str

    def holds(self, graph: Graph, a: Ints, b: Ints) -> Bools:
        start, end = np.minimum(a, graph.head[a]), np.maximum(a, graph.head[a])
        left, right = np.minimum(b, graph.head[b]), np.maximum(b, graph.head[b])
        if self.how == "inside":
            return np.asarray((left < a) & (a < right))
        if self.how == "covered":
            return np.asarray((left <= start) & (end <= right))
        if self.how == "disjoint":
            return np.asarray((end <= left) | (right <= start))
        from_the_left = (start < left) & (left < end) & (end < right)
        from_the_right = (left < start) & (start < right) & (right < end)
        return np.asarray(from_the_left | from_the_right)
