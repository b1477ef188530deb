"""The seven solvers as one kernel over arrays. A test holds it equal to `solvers`."""

from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from enrich.parsing.jit import Array, kernel
from induction.grammar import Grammar

TYPES = ("constituency", "obligation", "uniqueness", "requirement", "linearity", "adjacency", "exclusion")
CONSTITUENCY, OBLIGATION, UNIQUENESS, REQUIREMENT, LINEARITY, ADJACENCY, EXCLUSION = range(7)
RESTRICTED = 1 << 7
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
        else:
            a = -1 if prop.type == "obligation" else symbols[prop.a]
            restricts = prop.key in restricting and prop.strong and not prop.exceptions
            rows.append(
                (category * size + a + 1, TYPES.index(prop.type), symbols[prop.b or prop.a], prop.weight, restricts)
            )
    keys, kinds, b, weights, strict = np.array(sorted(rows), np.float64).reshape(-1, 5).T.copy()
    starts = np.searchsorted(keys, np.arange(categories)[:, None] * size + np.arange(size + 1))
    scratch = np.zeros(size, np.int64), np.zeros(size, np.int64)
    return Properties(starts, kinds.astype(np.int64), b.astype(np.int64), weights, strict > 0, allowed, *scratch)


@kernel
def judge(properties: Properties, category: int, children: Array, width: int) -> tuple[int, float, float]:
    """The violated types as bits, the weight violated, and that satisfied (without exclusions and constituency)."""
    first, last = properties.first, properties.last
    violated, broken, upheld = 0, 0.0, 0.0
    for place in range(width):
        child = children[place]
        first[child], last[child] = first[child] or place + 1, place + 1
        if not properties.allowed[category, child]:
            violated, broken = 1 << CONSTITUENCY, 1.0
    for place in range(-1, width):
        a = children[place] if place >= 0 else -1
        if place >= 0 and first[a] != place + 1:
            continue
        for index in range(properties.starts[category, a + 1], properties.starts[category, a + 2]):
            kind, b = properties.kinds[index], properties.b[index]
            if kind == UNIQUENESS:
                holds = first[a] == last[a]
            elif kind <= REQUIREMENT:
                holds = first[b] > 0
            elif not first[b]:
                continue
            elif kind == LINEARITY:
                holds = last[a] < first[b]
            else:
                holds = kind == ADJACENCY and last[a] - first[b] <= 1 and last[b] - first[a] <= 1
            if holds:
                upheld += properties.weights[index]
            else:
                broken += properties.weights[index]
                violated |= 1 << kind | (RESTRICTED if properties.restricts[index] else 0)
    for place in range(width):
        first[children[place]] = 0
    return violated, broken, upheld
