"""Shares and trends with intervals that allow for the differences between texts.

Tokens from one text resemble each other, so the text is the unit of evidence throughout.
"""

import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from treebank.arrays import Array, Floats

LEVEL = 0.95
MOST_REFITS = 100
LEAST_TEXTS = 4  # for a trend


def robust_variance(count: Array, total: Array) -> Floats:
    """Of the pooled share, from how far each text lies from it. Texts are rows; it is NaN with fewer than two."""
    texts, tokens = (total > 0).sum(axis=0), total.sum(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        residuals = count - total * (count.sum(axis=0) / tokens)
        return np.asarray(texts / (texts - 1) * (residuals**2).sum(axis=0) / tokens**2 + np.where(texts < 2, np.nan, 0))


def _resemblance(cells: pd.DataFrame) -> tuple[float, int]:
    """The correlation of tokens within a text, by moments and pooled over the groups; and its degrees of freedom."""
    excess = room = 0.0
    freedom = 0
    for _, texts in cells.groupby("group"):
        count, total = texts["count"].to_numpy(), texts["total"].to_numpy()
        share = count.sum() / total.sum()
        freedom += len(texts) - 1
        if len(texts) > 1 and 0 < share < 1:
            excess += ((count - total * share) ** 2 / total).sum() / (share * (1 - share)) - (len(texts) - 1)
            room += total.sum() - (total**2).sum() / total.sum() - (len(texts) - 1)
    return (float(np.clip(excess / room, 0, 1)) if room > 0 else 0.0), freedom


def shares_by_group(cells: pd.DataFrame) -> pd.DataFrame:
    """From a row for each group and text, with `count` and `total`: a row for each group.

    The interval is Wilson's, for as many independent tokens as the group is worth (Korn and Graubard). That number is
    the smaller of two: by the group's own texts, and by how texts differ within all groups.
    """
    from statsmodels.stats.proportion import proportion_confint

    resemblance, freedom = _resemblance(cells)
    caution = (stats.norm.ppf((1 + LEVEL) / 2) / stats.t.ppf((1 + LEVEL) / 2, freedom)) ** 2 if freedom else 1.0
    rows = []
    for group, texts in cells.groupby("group"):
        count, total = texts["count"].to_numpy(), texts["total"].to_numpy()
        share = count.sum() / total.sum()
        inflation = 1 + resemblance * ((total**2).sum() / total.sum() - 1)
        if len(texts) > 1 and 0 < share < 1:
            inflation = max(inflation, float(robust_variance(count, total)) * total.sum() / (share * (1 - share)))
        worth = caution * total.sum() / inflation
        low, high = proportion_confint(share * worth, worth, 1 - LEVEL, "wilson")
        rows.append((group, count.sum(), total.sum(), share, min(low, share), max(high, share), len(texts)))
    return pd.DataFrame(rows, columns=["group", "count", "total", "share", "low", "high", "texts"])


class Trend(NamedTuple):
    """log odds = `level` + `slope` × (value − `centre`)."""

    centre: float
    level: float
    slope: float
    covariance: Floats
    texts: int
    freedom: int

    @property
    def _reach(self) -> float:
        return float(stats.t.ppf((1 + LEVEL) / 2, self.freedom))

    @property
    def interval(self) -> tuple[float, float]:
        margin = self._reach * np.sqrt(self.covariance[1, 1])
        return self.slope - margin, self.slope + margin

    @property
    def p(self) -> float:
        return float(2 * stats.t.sf(abs(self.slope) / np.sqrt(self.covariance[1, 1]), self.freedom))

    def curve(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """The fitted share, and its interval."""
        design = np.column_stack([np.ones(len(values)), values - self.centre])
        odds = design @ [self.level, self.slope]
        margin = self._reach * np.sqrt(((design @ self.covariance) * design).sum(axis=1))
        return stats.logistic.cdf(odds), stats.logistic.cdf(odds - margin), stats.logistic.cdf(odds + margin)


def fit_trend(cells: pd.DataFrame) -> Trend | None:
    """Logistic regression on rows of `text`, `value`, `count` and `total`. None if the data cannot fix a slope.

    The variance is the jackknife's, leaving out a text at a time, and never less than the model's own.
    """
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM

    value, count, total = (cells[name].to_numpy(np.float64) for name in ("value", "count", "total"))
    texts = pd.factorize(cells["text"])[0]
    groups = texts % MOST_REFITS
    with_it, without = value[count > 0], value[count < total]
    if len(set(texts)) < LEAST_TEXTS or not (len(with_it) and len(without)):
        return None
    if with_it.min() >= without.max() or without.min() >= with_it.max():  # the slope would be infinite
        return None
    centre, scale = float(np.average(value, weights=total)), float(value.std())
    design = np.column_stack([np.ones(len(value)), (value - centre) / scale])
    outcomes = np.column_stack([count, total - count])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # a text that alone carries the slope shows as a wide interval
        whole = GLM(outcomes, design, Binomial()).fit()
        refits = [GLM(outcomes[groups != g], design[groups != g], Binomial()).fit().params for g in np.unique(groups)]
    deviations = np.array(refits) - whole.params
    covariance = (len(refits) - 1) / len(refits) * deviations.T @ deviations
    covariance += np.diag(np.maximum(0, np.diag(whole.cov_params()) - np.diag(covariance)))
    units = np.array([1, 1 / scale])
    level, slope = whole.params * units
    return Trend(centre, level, slope, covariance * np.outer(units, units), len(set(texts)), len(refits) - 2)
