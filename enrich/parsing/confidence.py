"""How sure the pattern parser is of each bracket.

A logistic model turns the strength of a bracket's rivals, and its size, into a chance. Its weights are fitted for
each corpus: a pilot parser is trained on some of the trees, and tried on others as on new text, with a tagger's tags.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from enrich.job import progress
from enrich.parsing.drafts.drafter import BEAM
from enrich.parsing.jit import Array
from enrich.parsing.model import Model, Pairs
from enrich.parsing.rivalry import Bracket, rivalry
from enrich.parsing.scoring import Ranking
from enrich.tagging.hmm import Hmm
from treebank.pruning import leaves, spans
from treebank.tree import Tree

LEAST_TREES = 200  # with fewer, there is no pilot
PILOT_TREES, TRIED_TREES, LONGEST_TRIED = 400, 150, 100
PULL = 3.0  # how strongly the fitted weights are drawn to the usual ones

# These were chosen on held-out training trees, English and Icelandic. The weights are in the order of `_clues`.
TEMPERATURES = {"learned": 40.0, "cooccurrence": 1.0}
USUAL_WEIGHTS = {
    "learned": [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    "cooccurrence": [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
}
GROWTH = 0.0  # what the log odds gain when a parser has e times as many trees as its pilot


def _name(ranking: Ranking) -> str:
    return "learned" if len(ranking.weights) else "cooccurrence"


def _brackets(model: Model, tree: Tree) -> list[Bracket]:
    """In the order of `tree.phrases()`."""
    category, symbols = model.extractor.category, model.symbols
    edges = {id(node): (start, end) for node, start, end in spans(tree)}
    labels = ((node.label if node.label in symbols else category[node.label], node) for node in tree.phrases())
    return [(symbols.get(label, -1), *edges[id(node)]) for label, node in labels]


def _clues(model: Model, pairs: Pairs, ranking: Ranking, beam: int, tree: Tree) -> Array:
    """A row for each bracket."""
    brackets = _brackets(model, tree)
    work, finished = model.searched(pairs, ranking, beam)
    against = rivalry(work, max(finished), brackets, TEMPERATURES[_name(ranking)])
    odds_against = np.log((against + 1e-3) / (1 - against + 1e-3))
    sizes = np.array([end - start for _, start, end in brackets])
    is_whole = sizes == len(pairs)
    is_unary = [len(node.children) == 1 for node in tree.phrases()]
    ones = np.ones(len(brackets))
    return np.column_stack([ones, odds_against, np.log1p(sizes), is_whole, is_unary, ones * math.log1p(len(pairs))])


def _chances(clues: Array, weights: Array) -> Array:
    return np.asarray(1 / (1 + np.exp(-np.clip(clues @ weights, -30, 30))))


def of_brackets(model: Model, pairs: Pairs, ranking: Ranking, beam: int, tree: Tree) -> tuple[float, ...]:
    """For each of `tree.phrases()`, the chance that its label and its words are right."""
    if not tree.phrases():
        return ()
    weights = model.calibration.get(_name(ranking), USUAL_WEIGHTS[_name(ranking)])
    return tuple(_chances(_clues(model, pairs, ranking, beam, tree), np.array(weights)).tolist())


def calibrate(trees: Sequence[Tree], train: Callable[[Sequence[Tree]], Model]) -> dict[str, list[float]]:
    """The weights for this corpus. `train` makes a model of some trees."""
    if len(trees) < LEAST_TREES:
        return {}
    cut = len(trees) * 4 // 5
    taught, tried = _spread(trees[:cut], PILOT_TREES), _spread(trees[cut:], TRIED_TREES)
    if not any(tree.children for tree in taught):
        return {}
    pilot = train([_copy(tree) for tree in taught])
    ranking = pilot.ranking(len(pilot.weights) > 0)
    tagger = Hmm.train([(_words(tree), [leaf.label for leaf in leaves([tree])]) for tree in taught])
    clues, right = [], []
    for done, gold in enumerate(tried):
        progress.report("Calibrating", done, len(tried))
        words = _words(gold)
        if len(words) > LONGEST_TRIED:
            continue
        pairs = list(zip(words, tagger.label(words), strict=True))
        tree, _, _ = next(pilot.analyses(pairs, ranking, BEAM))
        if tree.phrases():
            clues.append(_clues(pilot, pairs, ranking, BEAM, tree))
            right += map(set(_brackets(pilot, Tree("", [gold]))).__contains__, _brackets(pilot, tree))
    if not clues:
        return {}
    weights = _fit(np.concatenate(clues), np.array(right), np.array(USUAL_WEIGHTS[_name(ranking)]))
    weights[0] += GROWTH * math.log(len(trees) / len(taught))
    return {_name(ranking): weights.round(3).tolist()}


def _words(tree: Tree) -> list[str]:
    return [leaf.word or "" for leaf in leaves([tree])]


def _spread(trees: Sequence[Tree], most: int) -> list[Tree]:
    count = min(most, len(trees))
    return [trees[place * len(trees) // count] for place in range(count)]


def _copy(tree: Tree) -> Tree:
    """Training changes labels."""
    twins: dict[int, Tree] = {}
    for node, _, _ in spans(tree):
        twins[id(node)] = Tree(node.label, [twins[id(child)] for child in node.children], node.word)
    return twins[id(tree)]


def _fit(clues: Array, right: Array, usual: Array) -> Array:
    """By Newton's method, from a start at which its steps do not overshoot."""
    weights = np.zeros(len(usual))
    for _ in range(20):
        chances = _chances(clues, weights)
        slope = clues.T @ (right - chances) - PULL * (weights - usual)
        curvature = (clues.T * chances * (1 - chances)) @ clues + PULL * np.eye(len(usual))
        weights += np.linalg.solve(curvature, slope)
    return weights
