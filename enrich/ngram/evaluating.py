"""Score an n-gram grammar: by coverage, as its paper does, and by brackets where there are gold trees."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from enrich.evalb import PUNCTUATION, brackets
from enrich.evaluation import Evaluation, percent, scores, table
from enrich.inputs import TaggedSource, sentences_with_trees
from enrich.ngram.grammar import NgramGrammar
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


def evaluate(grammar: NgramGrammar, source: TaggedSource, encoding: str | None) -> Evaluation:
    bigrams = _Bigrams(grammar._data)
    rewards, weights = [], []
    counts = np.zeros((3, 3), int)
    for sentence, roots in sentences_with_trees(source, encoding):
        if not sentence.rows:
            continue
        pieces, tags = grammar._pieces(sentence.pairs), [tag for _, tag in sentence.pairs]
        longest = max(piece.length if isinstance(piece.symbol, int) else 0 for piece in pieces)
        rewards.append(1.0 if grammar._is_whole(pieces) else longest / len(tags))
        weights.append(bigrams.log_probability([grammar._seen[tag] for tag in tags]))
        if roots:
            gold, *found = _span_sets(roots, Tree("S", [piece.tree for piece in pieces]), tags)
            counts += [(len(gold & each), len(each), len(gold)) for each in found]
    if not rewards:
        raise EnrichError("there is no sentence to score.")
    reward, weight = (
        np.array(rewards),
        np.exp(np.array(weights) - max(weights)),
    )  # relative weights cannot underflow all
    bands = {"1": reward == 1, "0.5 to 1": (reward >= 0.5) & (reward < 1), "below 0.5": reward < 0.5}
    overall = {
        "sentences": len(rewards),
        "rules": len(grammar._data.rules),
        "start_rules": len(grammar._data.starts),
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
