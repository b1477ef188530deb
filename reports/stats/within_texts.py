"""Logistic regression in which each stratum has its own intercept, so that only differences within strata count."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse, special, stats

from treebank.arrays import Array, Bools, Floats, Ints

LEAST_STRATUM = 12  # tokens; smaller texts are pooled with their neighbours
LEAST_TEXTS = 8  # of that size, or three times as many of any size; with fewer, stretches of them stand in
STRETCHES = 24


def has_enough_texts(unit: Ints) -> bool:
    sizes = np.unique(unit, return_counts=True)[1]
    return bool((sizes >= LEAST_STRATUM).sum() >= LEAST_TEXTS or len(sizes) >= 3 * LEAST_TEXTS)


def clusters_of(unit: Ints) -> Ints:
    """What is taken to be independent: texts, or stretches of few texts. `unit` is sorted, and counts from 0."""
    if has_enough_texts(unit):
        return unit
    sizes = np.bincount(unit)
    pieces = np.maximum(1, np.round(sizes * STRETCHES / len(unit))).astype(np.int64)
    place = np.arange(len(unit)) - (np.cumsum(sizes) - sizes)[unit]
    stretch = (np.cumsum(pieces) - pieces)[unit] + place * pieces[unit] // sizes[unit]
    return np.asarray(np.unique(stretch, return_inverse=True)[1])


def strata_of(cluster: Ints) -> Ints:
    """Each cluster; but small ones are joined in their order, since a token alone says nothing of its text."""
    sizes = np.bincount(cluster)
    is_small = sizes < LEAST_STRATUM
    before = np.cumsum(sizes * is_small) - sizes
    stratum = np.where(is_small, len(sizes) + before // (2 * LEAST_STRATUM), np.arange(len(sizes)))
    return np.asarray(np.unique(stratum[cluster], return_inverse=True)[1])


def beside_others_in_text(column: Floats, cluster: Ints, stratum: Ints) -> tuple[Floats, Floats]:
    """In small texts: how far each token lies from its pool's mean, and the sum of that over the rest of its text."""
    is_small = (np.bincount(cluster) < LEAST_STRATUM)[cluster]
    own = (column - (np.bincount(stratum, column) / np.bincount(stratum))[stratum]) * is_small
    return own, np.bincount(cluster, own)[cluster] - own


def summing(group: Ints) -> sparse.csr_array:
    """The matrix that adds up the rows of each group."""
    return sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))))


class Test(NamedTuple):
    favours: bool
    p: float  # if tokens are independent within their strata
    p_over_clusters: float  # of whether the clusters agree


def p_of_mean(scores: Floats) -> float:
    """Student's, for a mean above 0, doubled. Scores are capped, or a huge text would count against its effect."""
    if len(scores) < 3:
        return 1.0
    scores = scores.clip(-1.5, 1.5)
    t = scores.mean() / max(float(stats.sem(scores)), 1e-9)
    return min(1.0, float(2 * stats.t.sf(t, len(scores) - 1)))


class Fit:
    """Each slope has half a token of either outcome as its prior, so it is finite even under complete separation."""

    def __init__(self, design: Floats, outcome: Bools, stratum: Ints, cluster: Ints) -> None:
        self._stratum, self._cluster, self._by_stratum = stratum, cluster, summing(stratum)
        sizes = np.bincount(stratum)
        share = np.bincount(stratum, outcome) / sizes
        varies = ((share > 0) & (share < 1))[stratum]
        self._lost = (sizes / np.maximum(1, sizes - 1))[stratum]  # an estimated intercept hides some variance
        levels, self.slopes = special.logit(share.clip(1e-6, 1 - 1e-6)), np.zeros(design.shape[1])
        for _ in range(60):
            self._expected = special.expit(levels[stratum] + design @ self.slopes)
            self.residual = (outcome - self._expected) * varies
            self._weight = self._expected * (1 - self._expected) * varies
            self._mass = self._by_stratum @ self._weight + 1e-9
            self._design = self._centred(design)
            prior = special.expit(self.slopes)
            information = self._design.T @ (self._design * self._weight[:, None]) + np.diag(prior * (1 - prior))
            self._inverse = np.linalg.pinv(information)
            step = (self._inverse @ (self._design.T @ self.residual + 0.5 - prior)).clip(-1, 1)
            shift = self._by_stratum @ (self.residual - self._weight * (design @ step)) / self._mass
            if max(np.abs(step).max(initial=0), np.abs(shift).max()) < 1e-5:
                break
            self.slopes, levels = self.slopes + step, levels + shift.clip(-2, 2)

    def _centred(self, columns: Floats) -> Floats:
        means = self._by_stratum @ (columns * self._weight[:, None]) / self._mass[:, None]
        return np.asarray(columns - means[self._stratum])

    def rough_z(self, candidates: sparse.csc_array) -> Floats:
        """The score test of adding each column of truth values."""
        weighted = sparse.csc_array(candidates * self._weight[:, None])
        by_stratum, overlap = self._by_stratum @ weighted, weighted.T @ self._design
        variance = candidates.T @ self._weight - by_stratum.power(2).T @ (1 / self._mass)
        variance -= ((overlap @ self._inverse) * overlap).sum(axis=1)
        score = candidates.T @ self.residual - overlap @ (self._inverse @ (self._design.T @ self.residual))
        return np.asarray(score / np.sqrt(np.maximum(variance, 0.05)))

    def test(self, column: Array) -> Test:
        """Of adding a column. The tail is the saddlepoint's, since a rare fact's score is far from normal."""
        own = self._centred(column[:, None].astype(float))[:, 0]
        new = own - self._design @ (self._inverse @ (self._design.T @ (own * self._weight)))
        score = float(new @ self.residual)
        new = new * np.sign(score)
        counts = self._weight > 0
        steps, chance = (new * np.sqrt(self._lost))[counts], self._expected[counts].clip(1e-12, 1 - 1e-12)
        odds, reach = special.logit(chance), max(0, abs(score) - 0.25) + steps @ chance

        def exponent(tilt: float) -> float:
            return float((np.logaddexp(0, odds + tilt * steps) + np.log1p(-chance)).sum() - tilt * reach)

        least = optimize.minimize_scalar(exponent, bounds=(0, 30), method="bounded", options={"xatol": 1e-3}).fun
        p = float(2 * stats.norm.sf(np.sqrt(max(0, -2 * least))))
        scores = np.bincount(self._cluster, new * self.residual)
        variances = np.bincount(self._cluster, new**2 * self._weight)
        rarer = column != (column.mean() > 0.5)
        tells = (np.bincount(self._cluster, rarer * own**2 * self._weight) > 1e-6) & (variances > 0)
        return Test(score > 0, p, p_of_mean(scores[tells] / np.sqrt(variances[tells] + 1)))

    def errors(self) -> Floats:
        """Of the slopes: the model's, or that over the clusters if it is larger."""
        scores = summing(self._cluster) @ (self._design * self.residual[:, None]) @ self._inverse
        robust = (scores**2).sum(axis=0) * len(scores) / max(1, len(scores) - 1)
        return np.asarray(np.sqrt(np.maximum(robust, np.diag(self._inverse))))
