"""How much the tokens of one text resemble each other, and what that makes them worth. Texts are rows throughout."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

from treebank.arrays import Array, Floats

LEVEL = 0.95
Group = tuple[Array, Array]  # each text's count and total; with columns, of several variables at once


def robust_variance(count: Array, total: Array) -> Floats:
    """Of the pooled share, from how far each text lies from it. It is NaN with fewer than two texts."""
    texts, tokens = (total > 0).sum(axis=0), total.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        residuals = count - total * (count.sum(axis=0) / tokens)
        return np.asarray(texts / (texts - 1) * (residuals**2).sum(axis=0) / tokens**2 + np.where(texts < 2, np.nan, 0))


def worth(total: Array, correlation: Floats | float) -> Floats:
    """Of each text, in independent tokens. However long it is, that is at most 1 / `correlation`."""
    return np.asarray(total / (1 + correlation * np.maximum(total - 1, 0)))


def resemblance(groups: Sequence[Group]) -> Floats:
    """The correlation of tokens within a text, by moments and pooled over the groups.

    Each round weighs the texts by what the last one found them worth, so that a huge text does not decide it alone.
    """
    correlation = np.zeros(groups[0][0].shape[1:])
    for _ in range(3):
        excess, room = np.zeros_like(correlation), np.zeros_like(correlation)
        for count, total in groups:
            tokens, weight = np.maximum(total, 1), worth(total, correlation)
            whole = np.maximum(weight.sum(axis=0), 1)
            share = (weight * count / tokens).sum(axis=0) / whole
            variance = share * (1 - share)
            varies = variance > 1e-12
            scatter = (weight * (count / tokens - share) ** 2).sum(axis=0) / np.maximum(variance, 1e-12)
            free = weight * (1 - weight / whole)
            excess += varies * (scatter - (free / tokens).sum(axis=0))
            room += varies * (free * (1 - 1 / tokens)).sum(axis=0)
        correlation = np.clip(excess / np.maximum(room, 1e-9), 0, 1) * (room > 1e-9)
    return np.asarray(correlation)


def caution(freedom: float) -> float:
    """By how much a variance must grow for a normal interval to be as wide as Student's."""
    return float((stats.t.ppf((1 + LEVEL) / 2, freedom) / stats.norm.ppf((1 + LEVEL) / 2)) ** 2) if freedom else 1.0
