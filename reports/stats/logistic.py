"""What the logistic models share: a plain fit, and finding the terms that the data cannot fix."""

import numpy as np
from scipy.special import expit

from treebank.arrays import Bools, Floats

FAINT = 1e-8  # the precision of a prior that only keeps a fit finite
PRIOR = 1 / 2.5**2  # the precision of the prior on a separated term, for a step of its `scale`


def scale_of(column: Floats, total: Floats) -> float:
    """The step of a term with two values; else two standard deviations, which is comparable."""
    if len(np.unique(column)) <= 2:
        return float(np.ptp(column)) or 1.0
    deviations = column - np.average(column, weights=total)
    return float(2 * np.sqrt(np.average(deviations**2, weights=total)))


def log_likelihood(odds: Floats, count: Floats, total: Floats) -> float:
    """`odds` are log odds."""
    return float(count @ odds - total @ np.logaddexp(0, odds))


def information(design: Floats, weight: Floats) -> Floats:
    return np.asarray(design.T @ (design * weight[:, None]))


def fit_logistic(
    design: Floats, count: Floats, total: Floats, precision: Floats | float = FAINT, start: Floats | None = None
) -> Floats:
    """The estimates, by Newton's method. Each has a normal prior around 0 with that `precision`.

    A refit from a `start` near the answer stops sooner.
    """

    def merit(estimates: Floats) -> float:
        return log_likelihood(design @ estimates, count, total) - float((precision * estimates) @ estimates) / 2

    estimates = np.zeros(design.shape[1]) if start is None else start
    best = merit(estimates)
    for _ in range(100):
        share = expit(design @ estimates)
        gradient = design.T @ (count - total * share) - precision * estimates
        curvature = information(design, total * share * (1 - share)) + precision * np.eye(len(estimates))
        step = np.linalg.solve(curvature, gradient)
        if gradient @ step < (1e-9 if start is None else 1e-3):
            return np.asarray(estimates + step)
        for _ in range(30):
            reached = merit(estimates + step)
            if reached >= best:
                break
            step /= 2
        estimates, best = estimates + step, reached
    return estimates


def independent_terms(design: Floats) -> Bools:
    """False for each column that the columns before it determine."""
    products = design.T @ design
    kept = np.zeros(len(products), np.bool_)
    for term, size in enumerate(np.diag(products)):
        overlap = products[kept, term]
        explained = overlap @ np.linalg.solve(products[np.ix_(kept, kept)], overlap)
        kept[term] = size - explained > 1e-9 * size
    return kept


def separated_terms(design: Floats, count: Floats, total: Floats) -> Bools:
    """Those whose best estimate is infinite: the rows that are not predicted perfectly leave them free."""
    share = expit(design @ fit_logistic(design, count, total))
    is_perfect = ((count == 0) & (share < 1e-5)) | ((count == total) & (share > 1 - 1e-5))
    sizes, directions = np.linalg.eigh(information(design, ~is_perfect * 1.0))
    free = directions[:, sizes <= 1e-11 * max(sizes.max(), 1)]
    return np.asarray((free**2).sum(axis=1) > 1e-8)
