"""Tests of whether a share differs between two sets of texts."""

import numpy as np
from scipy import stats

from reports.stats.shares import robust_variance
from treebank.arrays import Array, Bools, Floats

ALPHA = 0.05


def fisher_test(n_a: Array, x_a: Array, n_b: Array, x_b: Array) -> tuple[Floats, Bools]:
    """Twice the smaller tail. As in Tarone's method, a property too rare to be significant is not counted as a test."""
    tested = (n_a > 0) & (n_b > 0)
    p, counted = np.where(tested, 1.0, np.nan), np.zeros(len(tested), np.bool_)
    if (varied := np.flatnonzero(tested & (x_a + x_b > 0))).size:
        chance = stats.hypergeom((n_a + n_b)[varied], (x_a + x_b)[varied], n_a[varied])
        p[varied] = np.minimum(1, 2 * np.minimum(chance.cdf(x_a[varied]), chance.sf(x_a[varied] - 1)))
        counted[varied] = 2 * np.minimum(*map(chance.pmf, chance.support())) < ALPHA
    return p, counted


def welch_over_texts(*sides: tuple[Array, Array]) -> Floats:
    """Welch's test on cluster-robust variances. A property that only one of a side's several texts has gets p = 1."""
    shares, variances, doubts = [], [], []
    for support, exceptions in sides:
        share = exceptions.sum(axis=0) / support.sum(axis=0)
        binomial = share * (1 - share) / support.sum(axis=0)
        variance = binomial if len(support) == 1 else np.maximum(robust_variance(exceptions, support), binomial)
        freedom = np.inf if len(support) == 1 else np.maximum((support > 0).sum(axis=0) - 1, 1)
        shares.append(share)
        variances.append(variance + 1e-12)
        doubts.append(variances[-1] ** 2 / freedom)
    t = np.abs(shares[0] - shares[1]) / np.sqrt(sum(variances))
    return np.asarray(np.nan_to_num(2 * stats.t.sf(t, sum(variances) ** 2 / sum(doubts)), nan=1.0))
