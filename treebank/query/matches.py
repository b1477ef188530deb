"""Partial matches as columns, and what all query languages do with them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

import numpy as np

from treebank.arrays import Array, Ints
from treebank.query.descriptions import Annotation
from treebank.query.limits import TooWideError, too_costly
from treebank.query.nodes import Nodes

HIT = "="  # the column of the node that is counted
PATTERN = "?"  # the column that says which of several patterns has matched
UNBOUND = -1
Matches = dict[str, Ints]  # for each variable, its node in each match


class Pattern(Protocol):
    @property
    def names(self) -> Sequence[str]:
        """The variables that a user wants to see."""

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        """In the order of the corpus: one match for each hit, or for each way to bind its `names`."""


def take(matches: Matches, rows: Array | slice) -> Matches:
    return {name: column[rows] for name, column in matches.items()}


def size(matches: Matches) -> int:
    return len(next(iter(matches.values())))


def concatenate(parts: Sequence[Matches], names: Iterable[str] = ()) -> Matches:
    """A variable that a part lacks is unbound there."""
    every = dict.fromkeys([*names, *(name for part in parts for name in part)])
    return {name: np.concatenate([part.get(name, np.full(size(part), UNBOUND)) for part in parts]) for name in every}


def first_of_each(matches: Matches, name: str) -> Matches:
    return take(matches, np.unique(matches[name], return_index=True)[1])


def distinct(matches: Matches, names: Sequence[str]) -> Matches:
    """One match for each hit and each choice of nodes for these variables."""
    bound = [matches[name] for name in names if name in matches]
    if not bound:
        return first_of_each(matches, HIT)
    return take(matches, np.unique(np.column_stack([matches[HIT], *bound]), axis=0, return_index=True)[1])


def in_halves(match: Callable[[int, int], Matches], bounds: Ints) -> Matches:
    """Match the nodes from the first bound up to the last: at once if memory allows, else half by half."""
    try:
        return match(bounds[0], bounds[-1])
    except TooWideError:
        if len(bounds) < 3:
            raise too_costly() from None
    middle = len(bounds) // 2
    return concatenate([in_halves(match, bounds[: middle + 1]), in_halves(match, bounds[middle:])])
