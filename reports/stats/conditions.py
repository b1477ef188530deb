"""What favours a variant: short rules that are found in one half of the texts, and must hold in the other.

A rule is one or two facts about a token. Rules are added one at a time, each for what it says beyond the earlier ones
in a logistic regression, as judged by its score test.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse, stats

from treebank.arrays import Array, Bools, Floats, Ints

MOST_RULES = 6
LEAST_TOKENS = 10  # with a fact, and without it
ALPHA = 0.05
Rule = tuple[int, ...]  # columns of the facts, all of which hold


class Evidence(NamedTuple):
    facts: sparse.csc_array  # tokens × facts
    outcome: Bools
    unit: Ints  # each token's text, or stretch of text

    def part(self, tokens: Bools) -> "Evidence":
        unit = np.unique(self.unit[tokens], return_inverse=True)[1]
        return Evidence(sparse.csc_array(self.facts[np.flatnonzero(tokens)]), self.outcome[tokens], unit)

    def holds(self, rule: Rule) -> Bools:
        return np.asarray(self.facts[:, list(rule)].sum(axis=1) == len(rule))


class Condition(NamedTuple):
    """The odds ratio, its interval and p come from the texts in which the rule was not sought."""

    rule: Rule
    favours: bool
    odds_ratio: float
    low: float
    high: float
    p: float


def _scores(evidence: Evidence, given: list[Rule], candidates: sparse.csc_array) -> tuple[Floats, Floats]:
    """For each candidate, beyond the `given` rules: its z if tokens were independent, and its t over the units."""
    from sklearn.linear_model import LogisticRegression

    design = np.column_stack([np.ones(len(evidence.outcome)), *map(evidence.holds, given)])
    expected = np.full(len(design), evidence.outcome.mean())
    if given:
        model = LogisticRegression(C=10, solver="newton-cholesky").fit(design[:, 1:], evidence.outcome)
        expected = model.predict_proba(design[:, 1:])[:, 1]
    residual, weight = evidence.outcome - expected, expected * (1 - expected)
    overlap = (candidates.T @ (design * weight[:, None])).T
    explained = np.linalg.pinv(design.T @ (design * weight[:, None])) @ overlap
    variance = candidates.T @ weight - (overlap * explained).sum(axis=0)
    by_unit = sparse.csr_array((residual, (evidence.unit, np.arange(len(residual)))))
    unit_scores = (by_unit @ candidates).toarray() - (by_unit @ design) @ explained
    score, units = unit_scores.sum(axis=0), len(unit_scores)
    spread = np.sqrt(units) * unit_scores.std(axis=0, ddof=1)
    usable = variance > 1  # about the expected number of the rarer outcome: below that, z is not normal
    return np.where(usable, score / np.sqrt(np.maximum(variance, 1)), 0), score / np.maximum(spread, 1e-9)


def _discover(evidence: Evidence) -> list[tuple[Rule, bool]]:
    """Each rule, with whether it favours the outcome."""
    found: list[tuple[Rule, bool]] = []
    tokens, width = evidence.facts.shape
    while len(found) < MOST_RULES:
        rules = [rule for rule, _ in found]
        stems: list[Rule] = [(), *(rule for rule in rules if len(rule) == 1)]
        narrowed = [evidence.facts * evidence.holds(stem)[:, None] for stem in stems[1:]]
        stacked = sparse.hstack([evidence.facts, *narrowed], format="csc")
        candidates = sparse.csc_array(stacked)  # SciPy 1.11 stacks arrays into a matrix
        z, t = _scores(evidence, rules, candidates)
        support = candidates.sum(axis=0)
        testable = (support >= LEAST_TOKENS) & (tokens - support >= LEAST_TOKENS)
        chance = stats.norm.isf(ALPHA / 2 / max(1, testable.sum()))
        merit = np.abs(z) * (testable & (np.abs(z) > chance) & (np.abs(t) > 2.5))
        merit[width:] *= 0.8  # one fact is easier to read than two
        if not merit.any():
            break
        stem, fact = divmod(int(merit.argmax()), width)
        found.append(((*stems[stem], fact), bool(z[merit.argmax()] > 0)))
    return found


def _odds_ratio(evidence: Evidence, holds: Bools) -> tuple[float, float, float]:
    """With a half added to each cell, and the jackknife's interval over the units if that is wider than Woolf's."""

    def log_ratio(cells: Array) -> Array:
        return np.asarray(np.log(cells + 0.5) @ [1, -1, -1, 1])

    units = evidence.unit.max() + 1
    cells = np.bincount(4 * evidence.unit + 2 * holds + evidence.outcome, minlength=4 * units).reshape(units, 4)
    whole = cells.sum(axis=0)
    variance = max((units - 1) * log_ratio(whole - cells).var(), (1 / (whole + 0.5)).sum())
    margin = stats.t.ppf(0.975, units - 1) * np.sqrt(variance)
    ratio, low, high = np.exp(log_ratio(whole) + np.array([0, -margin, margin]))
    return ratio, low, high


def find_conditions(evidence: Evidence, held_out: Bools) -> list[Condition]:
    """Those that are confirmed, at 5% for all together (Bonferroni)."""
    halves = seen, unseen = evidence.part(~held_out), evidence.part(held_out)
    if any(len(set(half.unit)) < 3 or len(set(half.outcome)) < 2 for half in halves):
        return []
    found = _discover(seen)
    confirmed: list[Condition] = []
    for rule, favours in found:
        holds = unseen.holds(rule)
        (z,), (t,) = _scores(unseen, [each.rule for each in confirmed], sparse.csc_array(holds[:, None].astype(float)))
        sign = 1 if favours else -1
        p = min(1.0, len(found) * max(stats.norm.sf(sign * z), stats.t.sf(sign * t, unseen.unit.max())))
        ratio, low, high = _odds_ratio(unseen, holds)
        if p < ALPHA and (low > 1 if favours else high < 1):
            confirmed.append(Condition(rule, favours, ratio, low, high, p))
    return confirmed
