"""Mixed-effects logistic regression with a random intercept for the unit: a text, a speaker or an author.

The estimates and standard errors are those of `glmer(y ~ terms + (1 | unit), family = binomial)` in lme4. Intervals and
p are more cautious than its z tests, which take the units to be many and a term's effect to be the same in all of them.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from reports.stats.clustering import LEVEL
from reports.stats.laplace import Laplace, Optimum
from reports.stats.logistic import FAINT, PRIOR, independent_terms, scale_of, separated_terms
from treebank.arrays import Array, Bools, Floats

LEAST_TELLING = 2.5  # units; else an effect within one text or two could hardly be found


class MixedFit(NamedTuple):
    """Each array has an entry for each column of the design. Effects are log odds, for a step of 1 in the column.

    All numbers of an `aliased` term are NaN. `low`, `high` and `p` are NaN also where the design supports no claim:
    for the terms that are not `within`, if there are no more units than such terms (the intercept is one).
    """

    estimates: Floats
    covariance: Floats  # the model's own, as lme4 gives it
    unit_sd: float  # the standard deviation of the units' intercepts; 0 with one unit
    low: Floats
    high: Floats
    p: Floats
    freedom: Floats  # of the t distribution behind `low`, `high` and `p`
    within: Bools  # the term varies inside some unit; else it only compares units with each other
    separated: Bools  # it predicts some tokens perfectly: the estimate and the interval's far end rest on a weak prior
    aliased: Bools  # the columns before it determine it, so it was left out
    units: int

    @property
    def errors(self) -> Floats:
        """The model's standard errors."""
        return np.asarray(np.sqrt(np.diag(self.covariance)))


def fit_mixed(design: Floats, count: Array, total: Array, unit: Array) -> MixedFit:
    """Each row has `count` cases of the outcome among `total` tokens (for single tokens: 0 or 1, of 1), and any label
    for its `unit`. The first column of `design` is all ones; the others need no centring or scaling.
    """
    design = np.asarray(design, np.float64)
    if not (np.isfinite(design).all() and (design[:, 0] == 1).all() and np.sum(total) > 0):
        raise ValueError("the design needs tokens, a first column of ones, and no missing value")
    design, count, total, unit = _pooled(design, count, total, unit)
    firsts = np.unique(unit, return_index=True)[1]
    within = (design != design[firsts][unit]).any(axis=0)

    centres = np.append(0, np.average(design[:, 1:], axis=0, weights=total))
    scales = np.array([scale_of(column, total) for column in design.T])
    standard = (design - centres) / scales
    standard[:, 1:] *= np.ptp(design[:, 1:], axis=0) > 0  # rounding must not make a constant look like a term
    kept = independent_terms(standard)
    standard = standard[:, kept]
    restore = np.diag(1 / scales[kept])  # from the estimates of the standard columns to those of the design
    restore[0] -= centres[kept] / scales[kept]

    separated = separated_terms(standard, count, total)
    separated[0] &= not separated[1:].any()
    model = Laplace(standard, count, total, unit, np.where(separated, PRIOR, FAINT))
    best = model.maximize()
    estimates = restore @ best.estimates
    covariance = restore @ model.covariance(best.estimates, best.variance) @ restore.T
    errors, freedom = _cautious_errors(model, best, restore, np.diag(covariance), within[kept])

    ratios = np.abs(estimates) / errors
    reach = stats.t.ppf((1 + LEVEL) / 2, freedom)
    for term in (np.flatnonzero(separated[1:]) + 1).tolist():  # Wald's test fails here, so likelihoods are compared
        gain = max(1e-12, 2 * (best.log_likelihood - model.without(term).maximize().log_likelihood))
        ratio = np.sqrt(gain * covariance[term, term]) / errors[term]
        if min(ratio, ratios[term]) < reach[term]:  # so that the interval agrees with the test
            errors[term] = max(abs(estimates[term]) / ratio, errors[term] * (ratio < reach[term]))
        ratios[term] = ratio

    def spread(values: Array) -> Floats:
        whole = np.full(len(kept), np.nan)
        whole[kept] = values
        return whole

    whole_covariance = np.full((len(kept), len(kept)), np.nan)
    whole_covariance[np.ix_(kept, kept)] = covariance
    return MixedFit(
        estimates=spread(estimates),
        covariance=whole_covariance,
        unit_sd=float(np.sqrt(best.variance)),
        low=spread(estimates - reach * errors),
        high=spread(estimates + reach * errors),
        p=spread(2 * stats.t.sf(ratios, freedom)),
        freedom=spread(freedom),
        within=within,
        separated=spread(separated) == 1,
        aliased=~kept,
        units=model.units,
    )


def _pooled(design: Floats, count: Array, total: Array, unit: Array) -> tuple[Floats, Floats, Floats, Array]:
    """One row for all that are alike, sorted by the unit's number."""
    terms = [f"term {number}" for number in range(design.shape[1])]
    rows = pd.DataFrame(design, columns=terms).assign(
        unit=np.asarray(unit), count=np.asarray(count, float), total=np.asarray(total)
    )
    rows = rows[rows["total"] > 0]
    rows = rows.assign(unit=pd.factorize(rows["unit"], use_na_sentinel=False)[0])
    rows = rows.groupby(["unit", *terms], as_index=False).sum()
    return rows[terms].to_numpy(), rows["count"].to_numpy(), rows["total"].to_numpy(np.float64), rows["unit"].to_numpy()


def _cautious_errors(
    model: Laplace, best: Optimum, restore: Floats, variances: Floats, within: Bools
) -> tuple[Floats, Floats]:
    """Standard errors and their degrees of freedom.

    A term's variance has a part from the tokens, which is known well, and a part from how units differ, which is known
    only as well as the units are many. The jackknife adds what the model lacks: effects that differ.
    """
    spare = model.units - np.count_nonzero(~within)
    if model.units == 1:
        return np.sqrt(variances), np.where(within, model.total.sum(), np.nan)
    design, residual = model.whitened(best.estimates, best.variance)
    whole = design.T @ design + np.diag(model.precision)
    ends = np.flatnonzero(np.diff(model.unit)) + 1
    own = np.array([rows.T @ rows for rows in np.split(design, ends)])
    residual = residual - design @ np.linalg.solve(whole, design.T @ residual)  # so that the scores sum to 0
    scores = model.by_unit @ (design * residual[:, None])
    moves = np.linalg.solve(whole - own + 1e-6 * whole, scores[:, :, None])[:, :, 0] @ restore.T
    jackknife = (model.units - 1) / model.units * (moves**2).sum(axis=0)

    odds = model.odds(best.estimates, best.variance)
    weight = model.total * stats.logistic.pdf(odds)
    independent = model.design.T @ (model.design * weight[:, None]) + np.diag(model.precision)
    of_tokens = np.minimum(variances, np.diag(restore @ np.linalg.inv(independent) @ restore.T))
    estimated = variances - within * of_tokens  # maximum likelihood understates this part
    cautious = np.maximum(variances + estimated * (model.units / max(spare, 1) - 1), jackknife)
    uncertain = np.maximum(1 - of_tokens / cautious, 0.5)  # effects may differ more than the jackknife shows
    contrasts = np.linalg.solve(whole, restore.T)
    parts = ((own @ contrasts) * contrasts).sum(axis=1)  # of each term's variance, by unit
    telling = parts.sum(axis=0) ** 2 / np.maximum((parts**2).sum(axis=0), 1e-300)  # few, if one unit is huge
    telling = np.maximum(np.minimum(telling, spare), LEAST_TELLING)
    freedom = np.minimum(telling / uncertain, max(model.units - 1, 2 * LEAST_TELLING))
    return np.sqrt(cautious), np.where(within, freedom, spare or np.nan)
