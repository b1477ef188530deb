"""How sure a parser is of each bracket.

For the pattern parser it is a logistic model of the rivals' strength and a few sizes. An encoder's own odds are scaled.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from enrich.parsing.jit import Array
from enrich.parsing.model import Model, Pairs
from enrich.parsing.rivalry import Bracket, rivalry
from enrich.parsing.scoring import Ranking
from treebank.pruning import spans
from treebank.tree import Tree

SMOOTHING = 1e-3  # keeps the odds finite


class Fit(NamedTuple):
    """`temperature` turns the ranking's scores into weights. The others add to a bracket's log odds."""

    temperature: float
    base: float
    rivals: float  # for the log odds of the rivals' share
    width: float  # for the log of its words
    whole: float  # if it covers the sentence
    length: float  # for the log of the sentence's words
    trees: float  # for the log of the number of training trees


# Fitted on held-out training trees of English, Icelandic and Arabic, with a tagger's tags.
LEARNED = Fit(temperature=80.0, base=-1.24, rivals=-0.48, width=-0.46, whole=1.51, length=-0.12, trees=0.25)
COOCCURRENCE = Fit(temperature=1.0, base=0.67, rivals=-0.24, width=-0.67, whole=1.72, length=-0.2, trees=0.14)
# Fitted on held-out training trees of English and Icelandic, after 7 to 30 epochs.
ENCODER_BASE, ENCODER_SLOPE, ENCODER_DECAY = -0.15, 1.25, 0.42
LEAST_DOUBT = 1e-6  # the network's chances are no more exact


def tempered(chances: Sequence[float], epochs: int) -> tuple[float, ...]:
    """An encoder's network is too sure, and the more so the more often it has seen each tree.

    >>> [round(tempered([0.999], epochs)[0], 2) for epochs in (3, 30)]
    [0.99, 0.87]
    """
    slope = min(1.0, ENCODER_SLOPE * epochs**-ENCODER_DECAY)
    bounded = np.clip(chances, LEAST_DOUBT, 1 - LEAST_DOUBT)
    odds = ENCODER_BASE + slope * np.log(bounded / (1 - bounded))
    return _chances(odds)


def of_brackets(model: Model, pairs: Pairs, ranking: Ranking, beam: int, tree: Tree) -> tuple[float, ...]:
    """For each of `tree.phrases()`, the chance that its category and its words are right."""
    brackets = _brackets(model, tree)
    if not brackets:
        return ()
    fit = LEARNED if len(ranking.weights) else COOCCURRENCE
    work, finished = model.searched(pairs, ranking, beam)
    against = rivalry(work, max(finished), brackets, fit.temperature)
    widths = np.array([end - start for _, start, end in brackets])
    odds = fit.base + fit.length * math.log1p(len(pairs)) + fit.trees * math.log(max(1, model.grammar.sentences))
    odds += fit.rivals * np.log((against + SMOOTHING) / (1 - against + SMOOTHING))
    odds += fit.width * np.log1p(widths) + fit.whole * (widths == len(pairs))
    return _chances(odds)


def _chances(log_odds: Array) -> tuple[float, ...]:
    return tuple((1 / (1 + np.exp(-log_odds))).tolist())


def _brackets(model: Model, tree: Tree) -> list[Bracket]:
    """In the order of `tree.phrases()`."""
    edges = {id(node): (start, end) for node, start, end in spans(tree)}
    return [(model.symbols[phrase.label], *edges[id(phrase)]) for phrase in tree.phrases()]
