"""The seven solvers as one kernel over arrays. A test holds it equal to `solvers`."""

from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from enrich.parsing.jit import Array, inlined, kernel
from induction.grammar import Grammar

TYPES = ("constituency", "obligation", "uniqueness", "requirement", "linearity", "adjacency", "exclusion")
TYPE_COUNT = len(TYPES)
CONSTITUENCY, OBLIGATION, UNIQUENESS, REQUIREMENT, LINEARITY, ADJACENCY, EXCLUSION = range(TYPE_COUNT)
RESTRICTED = 1 << TYPE_COUNT  # the bit after those of the types
_NO_A = -1  # the `a` of an obligation, which bears on every phrase of its category
Key = tuple[str, str, str, str]


class Properties(NamedTuple):
    """Sorted by category and `a`. `starts[category, a + 1]` points to each run, and obligations come first."""

    starts: Array
    kinds: Array
    b: Array
    weights: Array
    restricts: Array  # strong and without exception: such a property is never violated
    allowed: Array  # [category, child]
    first: Array  # scratch: each symbol's first and last place among the children, counted from 1
    last: Array


class _Row(NamedTuple):
    run: int  # one number for the category and `a`
    kind: int
    b: int
    weight: float
    restricts: bool


def compile_properties(
    grammar: Grammar, symbols: Mapping[str, int], categories: int, restricting: Container[Key]
) -> Properties:
    size = len(symbols) + 1
    allowed = np.ones((categories, size), np.bool_)
    rows = []
    for prop in grammar.properties():
        if prop.type not in TYPES:
            continue
        category = symbols[prop.category]
        if prop.type == "constituency":
            allowed[category] = False
            allowed[category, [symbols[child] for child in prop.values]] = True
            continue
        a = _NO_A if prop.type == "obligation" else symbols[prop.a]
        b = symbols[prop.b or prop.a]
        restricts = prop.key in restricting and prop.strong and not prop.exceptions
        rows.append(_Row(category * size + a + 1, TYPES.index(prop.type), b, prop.weight, restricts))
    rows.sort()
    every_run = np.arange(categories)[:, None] * size + np.arange(size + 1)
    return Properties(
        starts=np.searchsorted([row.run for row in rows], every_run),
        kinds=np.array([row.kind for row in rows], np.int64),
        b=np.array([row.b for row in rows], np.int64),
        weights=np.array([row.weight for row in rows], np.float64),
        restricts=np.array([row.restricts for row in rows], np.bool_),
        allowed=allowed,
        first=np.zeros(size, np.int64),
        last=np.zeros(size, np.int64),
    )


@kernel
def judge(properties: Properties, category: int, children: Array, width: int) -> tuple[int, float, float]:
    """The violated types as bits, the weight violated, and that satisfied (without exclusions and constituency)."""
    first, last = properties.first, properties.last
    violated, broken, upheld = 0, 0.0, 0.0
    for place in range(width):
        child = children[place]
        last[child] = place + 1
        if not first[child]:
            first[child] = place + 1
        if not properties.allowed[category, child]:
            violated, broken = 1 << CONSTITUENCY, 1.0
    for place in range(width + 1):  # 0 for the obligations, and then the children
        a = children[place - 1] if place else _NO_A
        if place and first[a] != place:  # judged already
            continue
        run = a + 1
        for index in range(properties.starts[category, run], properties.starts[category, run + 1]):
            kind, b = properties.kinds[index], properties.b[index]
            if kind >= LINEARITY and not first[b]:  # the last three types need both `a` and `b`
                continue
            if _holds(kind, a, b, first, last):
                upheld += properties.weights[index]
                continue
            broken += properties.weights[index]
            violated |= 1 << kind
            if properties.restricts[index]:
                violated |= RESTRICTED
    for place in range(width):
        first[children[place]] = 0
    return violated, broken, upheld


@inlined
def _holds(kind: int, a: int, b: int, first: Array, last: Array) -> bool:
    if kind in (OBLIGATION, REQUIREMENT):
        return bool(first[b] > 0)
    if kind == UNIQUENESS:
        return bool(first[a] == last[a])
    if kind == LINEARITY:
        return bool(last[a] < first[b])
    if kind == ADJACENCY:
        return bool(last[a] - first[b] <= 1 and last[b] - first[a] <= 1)
    return False  # an exclusion
