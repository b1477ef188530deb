"""Whether a predictor with many rare values, such as a lemma, matters as a whole."""

from typing import NamedTuple

import numpy as np

from treebank.arrays import Bools, Floats, Ints

MOST_SHUFFLES = 2000
ENOUGH_AS_EXTREME = 20  # shuffles, after which p is known well enough (Besag and Clifford)


class Whole(NamedTuple):
    p: float
    excess: Floats  # for each value: how much more often it has the outcome than expected, as a shrunken z


def shuffle_within(value: Ints, outcome: Bools, cell: Ints) -> Whole:
    """A permutation test: outcomes are shuffled among the tokens of each cell, such as a text. The seed is fixed."""
    order = np.argsort(cell, kind="stable")
    value, outcome, cell = value[order], outcome[order], cell[order]
    expected = (np.bincount(cell, outcome) / np.maximum(1, np.bincount(cell)))[cell]
    spread = np.sqrt(np.bincount(value, expected * (1 - expected)) + 1)
    residual = outcome - expected
    excess = np.bincount(value, residual) / spread
    rng, as_extreme, shuffles = np.random.default_rng(0), 0, 0
    while shuffles < MOST_SHUFFLES and as_extreme < ENOUGH_AS_EXTREME:
        shuffled = np.bincount(value, residual[np.argsort(cell + rng.random(len(cell)))]) / spread
        as_extreme += bool(shuffled @ shuffled >= excess @ excess - 1e-9)
        shuffles += 1
    return Whole((as_extreme + 1) / (shuffles + 1), excess)
