"""Score an n-gram grammar: by coverage, as its paper does, and by brackets where there are gold trees."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from enrich.learning.bracket_scores import PUNCTUATION, brackets
from enrich.learning.evaluation import Evaluation, percent, scores, table
from induction.ngrams.grammar import Ngrams
from treebank.errors import EnrichError
from treebank.tree import Tree

Spans = set[tuple[int, int]]


class _Bigrams:
    """With add-one smoothing. The start rules spell out the training sentences, so the grammar is all it takes."""

    def __init__(self, grammar: Ngrams) -> None:
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._firsts: Counter[str] = Counter()
        for rhs, frequency in grammar.starts.items():
            for pair in pairwise(("", *grammar.tags_of(rhs))):
                self._pairs[pair] += frequency
                self._firsts[pair[0]] += frequency
        self._tags = len({tag for _, tag in self._pairs}) + 1

    def log_probability(self, tags: Sequence[str]) -> float:
        return sum(
            math.log((self._pairs[pair] + 1) / (self._firsts[pair[0]] + self._tags)) for pair in pairwise(("", *tags))
        )


def _span_sets(gold: Sequence[Tree], induced: Tree, tags: Sequence[str]) -> Iterator[Spans]:
    """Gold, induced, left- and right-branching; without punctuation, single words and the whole sentence."""
    length = sum(tag.partition("+")[0] not in PUNCTUATION for tag in tags)
    for roots in (gold, [induced]):
        yield {(start, end) for _, start, end in brackets(roots, tags) if 1 < end - start < length}
    yield {(0, end) for end in range(2, length)}
    yield {(start, length) for start in range(1, length - 1)}


class Trial(NamedTuple):
    """A sentence's own tags, the tags as the grammar sees them, its reward, and its induced and gold trees."""

    tags: list[str]
    seen: list[str]
    reward: float
    induced: Tree
    roots: list[Tree] | None


def summarize(grammar: Ngrams, trials: Iterable[Trial]) -> Evaluation:
    bigrams = _Bigrams(grammar)
    rewards, weights = [], []
    counts = np.zeros((3, 3), int)
    for tags, seen, earned, induced, roots in trials:
        rewards.append(earned)
        weights.append(bigrams.log_probability(seen))
        if roots:
            gold, *found = _span_sets(roots, induced, tags)
            counts += [(len(gold & each), len(each), len(gold)) for each in found]
    if not rewards:
        raise EnrichError("there is no sentence to score.")
    reward = np.array(rewards)
    weight = np.exp(np.array(weights) - max(weights))  # relative weights cannot underflow all
    bands = {"1": reward == 1, "0.5 to 1": (reward >= 0.5) & (reward < 1), "below 0.5": reward < 0.5}
    overall = {
        "sentences": len(rewards),
        "rules": len(grammar.rules),
        "start_rules": len(grammar.starts),
        "mean_reward": float(100 * reward.mean()),
        "weighted_precision": float(100 * (reward @ weight) / weight.sum()),
    }
    rows = (
        {"reward": name, "sentences": int(band.sum()), "share": percent(band.sum(), len(band))}
        for name, band in bands.items()
    )
    tables = {"reward_factor": table(rows)}
    if counts.any():
        names = ("induced", "left-branching", "right-branching")
        tables["unlabelled_brackets"] = table(
            {"trees": name, **scores(*row)} for name, row in zip(names, counts.tolist(), strict=True)
        )
        overall["unlabelled_f1"] = float(tables["unlabelled_brackets"]["f1"][0])
    return Evaluation(overall, tables)
