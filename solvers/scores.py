"""A sentence's scores, from those of its phrases."""

from collections.abc import Sequence

import numpy as np

from solvers.judge import Characterization
from treebank.arrays import Array, Floats, Ints

_COUNTS = ("phrases", "unknown", "satisfied", "violated")
_MEANS = ("completeness", "quality")


def score_terms(rules: Sequence[Characterization]) -> dict[str, Floats]:
    """What a phrase with each rule adds to its sentence's scores. NaN adds nothing."""
    rows = [
        (1, not found.known, found.satisfied_count, len(found.violated), found.completeness, found.quality)
        for found in rules
    ]
    columns = np.array(rows, np.float64).reshape(-1, 6).T
    return dict(zip((*_COUNTS, *_MEANS), columns, strict=True))


def score_sentences(terms: dict[str, Floats], rule: Ints, sentence: Ints, sentences: int) -> dict[str, Array]:
    """Counts are sums over a sentence's phrases and `satisfaction` is their ratio; the rest are means.

    `rule` and `sentence` have an entry for each phrase. A score is NaN where nothing was judged.
    """
    rule, sentence = rule.astype(np.intp), sentence.astype(np.intp)  # else NumPy converts them for each score

    def total(values: Array) -> Array:
        return np.bincount(sentence, values[rule], sentences)

    scores: dict[str, Array] = {name: total(terms[name]).astype(np.int64) for name in _COUNTS}
    with np.errstate(invalid="ignore"):
        scores["satisfaction"] = scores["satisfied"] / (scores["satisfied"] + scores["violated"])
        for name in _MEANS:
            scores[name] = total(np.nan_to_num(terms[name])) / total(~np.isnan(terms[name]))
    return scores
