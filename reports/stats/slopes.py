"""A trend for each group, and a test of whether their slopes differ."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from reports.stats.shares import MOST_REFITS, Trend, trend_with_moves


class GroupTrends(NamedTuple):
    """`p` is of the claim that all the `tested` groups have one slope. It is NaN if they are fewer than two."""

    trends: dict[Hashable, Trend | None]  # None where `fit_trend` gives none, as with too few texts
    tested: list[Hashable]  # those with a trend that is not `separated`: a slope without a limit cannot be compared
    p: float


def trends_by_group(cells: pd.DataFrame) -> GroupTrends:
    """From rows of `group`, `text`, `value`, `count` and `total`. Each trend is as `fit_trend` gives it.

    The test is Welch's analysis of variance on the slopes. A text may be in several groups, as with kinds of clause:
    the jackknife leaves it out of all at once, and so finds how their slopes vary together.
    """
    cells = cells[cells["total"] > 0]
    cells = cells.assign(fold=pd.factorize(cells["text"])[0] % MOST_REFITS)
    fits = {group: trend_with_moves(own, own["fold"].to_numpy()) for group, own in cells.groupby("group")}
    trends: dict[Hashable, Trend | None] = {group: fit[0] if fit else None for group, fit in fits.items()}
    tested = {group: fit for group, fit in fits.items() if fit and not fit[0].separated}
    groups = len(tested)
    if groups < 2:
        return GroupTrends(trends, list(tested), np.nan)

    slopes = np.array([trend.slope for trend, _ in tested.values()])
    variances = np.array([trend.covariance[1, 1] for trend, _ in tested.values()])
    freedoms = np.array([trend.freedom for trend, _ in tested.values()])
    moves = np.array([own for _, own in tested.values()])
    covariance = moves @ moves.T
    np.fill_diagonal(covariance, variances)
    contrasts = np.diff(np.eye(groups), axis=0)
    differences = contrasts @ slopes
    scatter = differences @ np.linalg.pinv(contrasts @ covariance @ contrasts.T) @ differences

    weights = (1 / variances) / (1 / variances).sum()
    doubt = ((1 - weights) ** 2 / freedoms).sum() / (groups**2 - 1)
    p = stats.f.sf(scatter / (groups - 1) / (1 + 2 * (groups - 2) * doubt), groups - 1, 1 / (3 * doubt))
    if cells.groupby("text")["group"].nunique().max() > 1:  # Hotelling's test: the covariances are estimates too
        spare = np.count_nonzero(moves.any(axis=0)) - 2
        freedom = max(1, spare - groups + 2)
        p = max(p, stats.f.sf(scatter / (groups - 1) * freedom / spare, groups - 1, freedom))
    return GroupTrends(trends, list(tested), float(p))
