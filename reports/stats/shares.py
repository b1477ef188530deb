"""Shares and trends with intervals that allow for the differences between texts.

Tokens from one text resemble each other, so the text is the unit of evidence throughout.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from scipy.special import expit

from reports.stats.clustering import LEVEL, caution, resemblance, robust_variance, worth
from reports.stats.logistic import FAINT, fit_logistic, information, scale_of
from treebank.arrays import Array, Floats, Ints

MOST_REFITS = 100
LEAST_TEXTS = 4  # for a trend
STEEP = 4.0  # log odds over two standard deviations of the field: from 3% to 97% over an evenly filled span
SLOPE_PRIOR = 1 / 10**2  # the precision, in those terms, that keeps a separated slope finite


def shares_by_group(cells: pd.DataFrame) -> pd.DataFrame:
    """From a row for each group and text, with `count` and `total`: a row for each group.

    The interval is Wilson's, for as many independent tokens as the group is worth (Korn and Graubard). That number is
    the smaller of two: by the group's own texts, and by how texts differ within all groups.

    `texts` is how many the group rests on. A group of one text is taken to vary as the texts of the other groups do.
    If no group has two, `over_texts` is False: the interval then describes that text, and not its group.
    """
    from statsmodels.stats.proportion import proportion_confint

    groups = {name: (own["count"].to_numpy(), own["total"].to_numpy()) for name, own in cells.groupby("group")}
    correlation = float(resemblance(list(groups.values()))) if groups else 0.0
    freedom = len(cells) - len(groups)
    rows = []
    for group, (count, total) in groups.items():
        share = count.sum() / total.sum()
        inflation = 1 + correlation * ((total**2).sum() / total.sum() - 1)
        if len(total) > 1 and 0 < share < 1:
            inflation = max(inflation, float(robust_variance(count, total)) * total.sum() / (share * (1 - share)))
        tokens = total.sum() / inflation / caution(freedom)
        low, high = proportion_confint(share * tokens, tokens, 1 - LEVEL, "wilson")
        rows.append((group, count.sum(), total.sum(), share, min(low, share), max(high, share), len(total)))
    table = pd.DataFrame(rows, columns=["group", "count", "total", "share", "low", "high", "texts"])
    return table.assign(over_texts=freedom > 0)


class Trend(NamedTuple):
    """log odds = `level` + `slope` × (value − `centre`)."""

    centre: float
    level: float
    slope: float
    covariance: Floats
    texts: int
    freedom: float
    separated: bool = False  # the change is complete at some value: the data set no upper limit to its speed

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
    """Logistic regression on rows of `text`, `value`, `count` and `total`: the slope of the average over texts.

    None with fewer than `LEAST_TEXTS` texts, one value only, or one variant only. The variance is the jackknife's,
    leaving out a text at a time, and never less than if all texts varied alike.
    """
    cells = cells[cells["total"] > 0]
    found = trend_with_moves(cells, pd.factorize(cells["text"])[0] % MOST_REFITS)
    return found[0] if found else None


def trend_with_moves(cells: pd.DataFrame, fold: Ints) -> tuple[Trend, Floats] | None:
    """Also how far the slope moves when each `fold` of texts is left out, scaled so that squares sum to a variance."""
    value, count, total = (cells[name].to_numpy(np.float64) for name in ("value", "count", "total"))
    text, folds = pd.factorize(cells["text"])[0], np.unique(fold)
    if len(folds) < LEAST_TEXTS or np.ptp(value) == 0 or count.sum() in (0, total.sum()):
        return None
    centre, scale = float(np.average(value, weights=total)), scale_of(value, np.ones(len(value)))
    design = np.column_stack([np.ones(len(value)), (value - centre) / scale])
    separated = _is_separated(value, count, total)
    parts = [(design[fold != each], count[fold != each], total[fold != each]) for each in folds]
    is_fragile = any(_is_separated(rows[:, 1], *counts) for rows, *counts in parts)
    precision = np.array([SLOPE_PRIOR / 100, SLOPE_PRIOR]) if is_fragile else np.full(2, FAINT)

    whole = fit_logistic(design, count, total, precision)
    moves = np.array([fit_logistic(*part, precision, whole) for part in parts]) - whole
    moves *= np.sqrt((len(folds) - 1) / len(folds))
    covariance = moves.T @ moves
    share = expit(design @ whole)
    own = _modelled_covariance(design, count, total, text, share, precision)
    covariance += np.diag(np.maximum(0, np.diag(own) - np.diag(covariance)))

    freedom = len(folds) - 2
    stretch = np.ones(2)
    if separated or abs(whole[1]) > STEEP:  # Wald's test fails here: the steeper the change, the less it finds
        error = abs(whole[1]) / max(stats.t.isf(_p_by_scores(value, count, total, text) / 2, freedom), 1e-6)
        stretch[1] = error / np.sqrt(covariance[1, 1])
        if not separated:
            stretch[1] = min(stretch[1], 1)
    level, slope = whole / [1, scale]
    stretch[1] /= scale
    trend = Trend(
        centre, level, slope, covariance * np.outer(stretch, stretch), int(text.max()) + 1, freedom, separated
    )
    all_moves = np.zeros(MOST_REFITS)
    all_moves[folds] = moves[:, 1] * stretch[1]
    return trend, all_moves


def _modelled_covariance(
    design: Floats, count: Floats, total: Floats, text: Ints, share: Floats, precision: Floats
) -> Floats:
    """If all texts vary alike around the fitted `share`. The jackknife misses a huge text that happens to lie on it."""
    variance = share * (1 - share)
    chance = np.bincount(text, total * variance)  # the variance of a text's count, if its tokens were independent
    utmost = np.bincount(text, total * np.sqrt(variance)) ** 2  # and if they all went one way
    squares = np.bincount(text, count - total * share) ** 2 * len(chance) / (len(chance) - 2)
    tokens, correlation = np.bincount(text, total), 0.0
    for _ in range(3):
        weight = (worth(tokens, correlation) / tokens) ** 2
        correlation = float(np.clip(weight @ (squares - chance) / (weight @ (utmost - chance) + 1e-9), 0, 1))
    independent = information(design, total * variance) + np.diag(precision)
    together = np.array([np.bincount(text, column * total * np.sqrt(variance)) for column in design.T])
    inverse = np.linalg.inv(independent)
    return np.asarray(inverse @ ((1 - correlation) * independent + correlation * together @ together.T) @ inverse)


def _is_separated(value: Floats, count: Array, total: Array) -> bool:
    """Whether the best slope is infinite, or not defined."""
    with_it, without = value[count > 0], value[count < total]
    return not (len(with_it) and len(without) and with_it.min() < without.max() and without.min() < with_it.max())


def _p_by_scores(value: Floats, count: Array, total: Array, text: Ints) -> float:
    """The score test of no trend, with each text's score as one observation. It needs no estimate of the slope."""
    counts, totals = np.bincount(text, count), np.bincount(text, total)
    weight = (worth(totals, resemblance([(counts, totals)])) / totals)[text]
    residual = count - total * np.average(count / total, weights=weight * total)
    scores = np.bincount(text, weight * residual * (value - np.average(value, weights=weight * total)))
    ratio = abs(scores.sum()) / max(np.sqrt(scores @ scores), 1e-12)
    return max(float(2 * stats.norm.sf(ratio)), 1e-30)
