"""Collexeme analysis: for each word, the two-by-two table of that word and all others, in a slot and outside it."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from treebank.arrays import Array, Floats

USUAL_SHARE = 0.05
USUAL_RATE = 0.1


class Association(NamedTuple):
    expected: Floats
    log_odds: Floats
    g2: Floats


def like_classes(in_slot: Counter[str], in_corpus: Counter[str]) -> list[str]:
    """The word classes that a slot takes, so that one noun among its verbs does not bring all nouns into the baseline.

    Each gives a twentieth of the slot's words, or enters it at least a tenth as readily as its commonest class.

    >>> like_classes(Counter(VBD=90, VBG=2, NN=1), Counter(VBD=900, VBG=50, NN=5000))
    ['VBD', 'VBG']
    """
    if not in_slot:
        return []
    rates = {name: count / in_corpus[name] for name, count in in_slot.most_common()}
    least_rate = USUAL_RATE * next(iter(rates.values()))
    least_count = USUAL_SHARE * in_slot.total()
    return [name for name, rate in rates.items() if rate >= least_rate or in_slot[name] >= least_count]


def associate(observed: Array, frequency: Array) -> Association:
    """From how often each word of the baseline is in the slot, and how often it occurs at all.

    G² = 2 Σ O ln(O / E) over the four cells. The log odds ratio has 0.5 added to each, so that it is always finite.
    """
    slot, size = float(observed.sum()), float(frequency.sum())
    elsewhere = frequency - observed
    cells = np.array([observed, elsewhere, slot - observed, size - slot - elsewhere])
    others = size - frequency
    expected = np.array([frequency * slot, frequency * (size - slot), others * slot, others * (size - slot)])
    expected /= max(size, 1)
    ratios = np.divide(cells, expected, out=np.ones_like(cells), where=cells > 0)
    g2 = np.maximum(2 * (cells * np.log(ratios)).sum(axis=0), 0)
    a, b, c, d = cells + 0.5
    return Association(expected[0], np.log(a * d / (b * c)), g2)
