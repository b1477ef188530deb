"""Tests of whether a share differs between two sets of texts."""

import numpy as np
from scipy import stats

from reports.stats.clustering import Group, resemblance, robust_variance, worth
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


def welch_over_texts(a: Group, b: Group) -> Floats:
    """Welch's test on the support and exceptions of each text, with a column for each property.

    A text weighs what it is `worth`, so a huge one counts for little more than another. The difference tested is never
    larger than that of the pooled shares, which is the one shown. A side of one text varies as the other side's do.
    """
    sides = [(exceptions, support) for support, exceptions in (a, b)]
    correlation = resemblance(sides)
    spare = [np.maximum((total > 0).sum(axis=0) - 1, 0) for _, total in sides]
    pooled, shares, variances, weights = [], [], [], []
    for count, total in sides:
        weight = worth(total, correlation)
        weighted = weight * count / np.maximum(total, 1)
        pooled.append(count.sum(axis=0) / total.sum(axis=0))
        weights.append(weight.sum(axis=0))
        shares.append(weighted.sum(axis=0) / weights[-1])
        variances.append(robust_variance(weighted, weight))
    common = (weights[0] * shares[0] + weights[1] * shares[1]) / sum(weights)
    doubt = np.zeros_like(common)
    for side, share in enumerate(shares):
        is_alone = spare[side] == 0
        typical = weights[1 - side] / (spare[1 - side] + 1)  # the other side cannot show that a text is worth more
        alone = np.maximum(share * (1 - share), common * (1 - common)) / np.minimum(weights[side], typical)
        modelled = np.where(is_alone, alone, share * (1 - share) / weights[side])
        own_freedom = np.maximum(np.where(is_alone, sum(spare), spare[side]), 1)
        margin = 1 + 1 / own_freedom  # the weights are estimates too
        variances[side] = margin * np.fmax(variances[side], modelled) + 1e-12
        doubt += variances[side] ** 2 / own_freedom
    freedom = np.minimum(sum(variances) ** 2 / doubt, sum(spare))
    difference, shown = shares[0] - shares[1], pooled[0] - pooled[1]
    t = np.minimum(np.abs(difference), np.abs(shown)) * (difference * shown > 0) / np.sqrt(sum(variances))
    return np.asarray(np.nan_to_num(2 * stats.t.sf(t, freedom), nan=1.0))
