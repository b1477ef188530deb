"""Hits per million words, with intervals that allow for the differences between texts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from reports.stats.clustering import LEVEL, Group, caution, robust_variance

PER = 1_000_000
COLUMNS = ["group", "count", "words", "rate", "low", "high", "texts", "over_texts"]


def rates_by_group(cells: pd.DataFrame) -> pd.DataFrame:
    """From rows of `group`, `text`, `count` and `words`, those of texts without hits too: a row for each group.

    `rate`, `low` and `high` are per million words, and NaN for a group without words. `texts` is how many it rests on.
    A group with one text or no hits is taken to vary as the texts of the other groups do. If those cannot show it,
    `over_texts` is False: the interval is then Poisson's, and describes only the texts at hand.
    """
    cells = cells.groupby(["group", "text"], as_index=False, dropna=False, observed=True)[["count", "words"]].sum()
    groups = {}
    for group, texts in cells.groupby("group", dropna=False, observed=True):
        groups[group] = texts["count"].to_numpy(np.float64), texts["words"].to_numpy(np.float64)
    with_words = [(count[words > 0], words[words > 0]) for count, words in groups.values()]
    telling = [(count, words) for count, words in with_words if len(count) > 1 and count.any()]
    dispersion = _dispersion(telling)
    freedom = sum(len(count) - 1 for count, _ in telling)
    rows = []
    for group, (count, words) in groups.items():
        hits, size = int(count.sum()), int(words.sum())
        rate = low = high = np.nan
        if size:
            rate = PER * hits / size
            low, high = (PER * end / size for end in _interval((count, words), dispersion, freedom))
            high = min(high, max(PER, 10 * rate))
        rows.append((group, hits, size, rate, low, high, np.count_nonzero(words), freedom > 0))
    return pd.DataFrame(rows, columns=COLUMNS)


def _dispersion(groups: Sequence[Group]) -> float:
    """The variance of the texts' own rates over the square of their group's, found as `resemblance` is."""
    dispersion = 0.0
    for _ in range(3 if groups else 0):
        excess = room = 0.0
        for count, words in groups:
            weight = words / (1 + dispersion * words * count.sum() / words.sum())
            rate = np.average(count / words, weights=weight)
            free = weight * (1 - weight / weight.sum())
            excess += weight @ (count / words - rate) ** 2 / rate - (free / words).sum()
            room += rate * free.sum()
        dispersion = max(0.0, excess / room)
    return dispersion


def _interval(group: Group, dispersion: float, freedom: int) -> tuple[float, float]:
    """The expected numbers of hits under which the group's number is in neither tail of a negative binomial."""
    count, words = group
    hits, tail = count.sum(), (1 - LEVEL) / 2
    spread = dispersion * (words**2).sum() / words.sum() ** 2  # the relative variance beyond Poisson's
    if hits and np.count_nonzero(words) > 1:
        spread = max(spread, float(robust_variance(count, words)) * (words.sum() / hits) ** 2 - 1 / hits)
    chance = 1 / max(hits, 1)
    shape = 1 / max(caution(freedom) * (chance + spread) - chance, 1e-8)
    with np.errstate(divide="ignore", over="ignore"):
        low = shape * stats.betaprime.ppf(tail, hits, shape) if hits else 0.0
        high = shape / stats.betaprime.ppf(tail, shape, hits + 1)
    return min(float(low), hits), float(high)
