"""Weigh each word's present value against its rivals, with weights that the corpus itself gives."""

import numpy as np

from treebank.arrays import Array, Bools, Floats, Ints

MOST_EXAMPLES = 150_000  # options
SHRINKING = 3.0  # the penalty on the squared weights


def choose(word: Ints, is_present: Bools, evidence: Array) -> tuple[Ints, Floats]:
    """For each word: its best other option, or -1; and the log odds for that against the present one.

    The arguments have a row for each option, in the order of the words. The model is a conditional logit. The evidence
    leaves each word out, and there are few weights, so it cannot learn an error by heart.
    """
    chances = _log_shares(evidence @ _weights(word, is_present, evidence), word)
    of_rivals = np.where(is_present, -np.inf, chances)
    best = np.lexsort((-of_rivals, word))[_starts(word)]
    return np.where(is_present[best], -1, best), np.maximum(of_rivals[best], -30) - chances[is_present]


def _starts(word: Ints) -> Ints:
    return np.flatnonzero(np.diff(word, prepend=-1))


def _log_shares(merits: Array, word: Ints) -> Floats:
    starts = _starts(word)
    sizes = np.diff(starts, append=len(word))
    merits = merits - np.repeat(np.maximum.reduceat(merits, starts), sizes)
    return np.asarray(merits - np.repeat(np.log(np.add.reduceat(np.exp(merits), starts)), sizes), np.float64)


def _weights(word: Ints, is_present: Bools, evidence: Array) -> Array:
    """By Newton's method, from evenly spread words."""
    drawn = word % (1 + len(word) // MOST_EXAMPLES) == 0
    word, is_present, evidence = word[drawn], is_present[drawn], evidence[drawn]
    starts, width = _starts(word), evidence.shape[1]

    def loss(weights: Array) -> float:
        return float(SHRINKING * weights @ weights / 2 - _log_shares(evidence @ weights, word)[is_present].sum())

    weights = np.zeros(width, np.float32)
    for _ in range(12):
        shares = np.exp(_log_shares(evidence @ weights, word)).astype(np.float32)
        weighted = evidence * shares[:, None]
        expected = np.add.reduceat(weighted, starts)
        slope = (expected - evidence[is_present]).sum(axis=0, dtype=np.float64) + SHRINKING * weights
        bend = weighted.T @ evidence - expected.T @ expected + SHRINKING * np.eye(width)
        step, before = np.linalg.solve(bend, slope).astype(np.float32), loss(weights)
        while loss(weights - step) > before + 1e-3:
            step /= 2
        weights = weights - step
        if slope @ step < 1:
            break
    return weights
