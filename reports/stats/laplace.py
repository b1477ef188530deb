"""The likelihood of a logistic regression with a normal random intercept, by Laplace's approximation."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse
from scipy.special import expit

from reports.stats.logistic import fit_logistic, information, log_likelihood
from treebank.arrays import Floats, Ints

MOST_VARIANCE = 100.0  # of the intercepts; without a limit it is infinite where no unit has both outcomes


class Optimum(NamedTuple):
    estimates: Floats
    variance: float
    log_likelihood: float


class Laplace:
    """Units are numbered from 0 without gaps. `precision` is that of a normal prior on each term."""

    def __init__(self, design: Floats, count: Floats, total: Floats, unit: Ints, precision: Floats) -> None:
        self.design, self.count, self.total, self.unit, self.precision = design, count, total, unit, precision
        self.by_unit = sparse.csr_array((np.ones(len(unit)), (unit, np.arange(len(unit)))))
        self.units = self.by_unit.shape[0]
        self._intercepts = np.zeros(self.units)  # the last ones found, from which the next search starts

    def without(self, term: int) -> "Laplace":
        design, precision = np.delete(self.design, term, axis=1), np.delete(self.precision, term)
        return Laplace(design, self.count, self.total, self.unit, precision)

    def odds(self, estimates: Floats, variance: float) -> Floats:
        """Each row's log odds, with the likeliest intercept of its unit: Newton's method inside a shrinking bracket."""
        fixed = self.design @ estimates
        low, high = variance * (self.by_unit @ (self.count - self.total)), variance * (self.by_unit @ self.count)
        intercepts = np.clip(self._intercepts, low, high)
        for _ in range(200):
            share = expit(fixed + intercepts[self.unit])
            excess = variance * (self.by_unit @ (self.count - self.total * share)) - intercepts
            step = excess / (1 + variance * (self.by_unit @ (self.total * share * (1 - share))))
            if np.abs(step).max() < 1e-7:
                intercepts = intercepts + step
                break
            low, high = np.where(excess > 0, intercepts, low), np.where(excess < 0, intercepts, high)
            tried = intercepts + np.clip(step, -2, 2)
            is_inside = ((low < tried) & (tried < high)) | (np.abs(step) < 1e-7)
            intercepts = np.where(is_inside, tried, (low + high) / 2)
        self._intercepts = intercepts
        return np.asarray(fixed + intercepts[self.unit])

    def evaluate(self, estimates: Floats, variance: float) -> tuple[float, Floats]:
        """The log likelihood, and its gradient by the estimates and, last, by the variance."""
        odds = self.odds(estimates, variance)
        share = expit(odds)
        residual, weight = self.count - self.total * share, self.total * share * (1 - share)
        skew = weight * (1 - 2 * share)  # how the weight changes with the log odds
        residuals, weights, skews = (self.by_unit @ each for each in (residual, weight, skew))
        inflation = 1 + variance * weights
        doubt = variance / inflation  # the variance of a unit's intercept, given its tokens
        value = log_likelihood(odds, self.count, self.total)
        value -= (self._intercepts @ residuals + np.log(inflation).sum() + self.precision @ estimates**2) / 2
        by_odds = residual - (doubt[self.unit] * skew - (doubt**2 * skews)[self.unit] * weight) / 2
        by_variance = (residuals**2 - (weights + doubt * skews * residuals) / inflation).sum() / 2
        return value, np.append(self.design.T @ by_odds - self.precision * estimates, by_variance)

    def whitened(self, estimates: Floats, variance: float) -> tuple[Floats, Floats]:
        """The design and residuals of the linear model near these values, freed of what a unit's rows share."""
        odds = self.odds(estimates, variance)
        share = np.clip(expit(odds), 1e-12, 1 - 1e-12)
        weight = self.total * share * (1 - share)
        residual = (self.count - self.total * share) / weight + odds - self.design @ estimates
        columns = np.column_stack([self.design, residual])
        weights = self.by_unit @ weight
        means = self.by_unit @ (columns * weight[:, None]) / weights[:, None]
        shared = means * (1 - 1 / np.sqrt(1 + variance * weights))[:, None]
        columns = (columns - shared[self.unit]) * np.sqrt(weight)[:, None]
        return columns[:, :-1], columns[:, -1]

    def information(self, estimates: Floats, variance: float) -> Floats:
        """Of the estimates, if the variance were known."""
        design, _ = self.whitened(estimates, variance)
        return np.asarray(information(design, np.ones(len(design))) + np.diag(self.precision))

    def maximize(self) -> Optimum:
        """The search runs in coordinates in which the likelihood is about equally curved in all directions."""
        start = fit_logistic(self.design, self.count, self.total, self.precision)
        first, most = (0.5, MOST_VARIANCE) if self.units > 1 else (0.0, 0.0)
        axes = np.linalg.inv(np.linalg.cholesky(self.information(start, first))).T
        noise, pace = 4 * self.units / self.total.sum(), np.sqrt(2 / self.units)

        def parameters(point: Floats) -> tuple[Floats, float]:
            return start + axes @ point[:-1], float(noise * np.expm1(pace * point[-1]))

        def loss(point: Floats) -> tuple[float, Floats]:
            estimates, variance = parameters(point)
            value, gradient = self.evaluate(estimates, variance)
            return -value, -np.append(gradient[:-1] @ axes, gradient[-1] * pace * (variance + noise))

        begin, end = np.log1p(np.array([first, most]) / noise) / pace
        bounds = [*[(None, None)] * len(start), (0, end)]
        origin = np.append(np.zeros(len(start)), begin)
        options = {"ftol": 1e-13, "gtol": 1e-4}
        found = optimize.minimize(loss, origin, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return Optimum(*parameters(found.x), -found.fun)

    def covariance(self, estimates: Floats, variance: float) -> Floats:
        """Of the estimates, from the curvature of the likelihood in them and in the variance."""
        known = np.linalg.inv(self.information(estimates, variance))
        if not 1e-6 < variance < 0.99 * MOST_VARIANCE:
            return np.asarray(known)
        point = np.append(estimates, variance)
        steps = 1e-4 * np.append(np.sqrt(np.diag(known)), variance)
        _, here = self.evaluate(estimates, variance)
        nearby = np.array([self.evaluate(near[:-1], near[-1])[1] for near in point + np.diag(steps)])
        curvature = (here - nearby) / steps[:, None]
        curvature = (curvature + curvature.T) / 2
        return np.asarray(np.linalg.inv(curvature)[:-1, :-1] if np.linalg.eigvalsh(curvature).min() > 0 else known)
