"""How sure the pattern parser is of each bracket, from the analyses that rivalled its own."""

from collections.abc import Callable, Sequence

import numpy as np

from enrich.parsing.model import Model, Pairs
from enrich.parsing.scoring import Ranking
from treebank.pruning import spans
from treebank.tree import Tree

TEMPERATURE = 100.0


def _brackets(tree: Tree) -> list[tuple[str, int, int]]:
    found = {id(node): (node.label, start, end) for node, start, end in spans(tree)}
    return [found[id(phrase)] for phrase in tree.phrases()]


def of_brackets(model: Model, pairs: Pairs, ranking: Ranking, beam: int, tree: Tree) -> tuple[float, ...]:
    """For each of `tree.phrases()`, the chance that it is right."""
    rivals = [(set(_brackets(rival)), score) for rival, score, _ in model.analyses(pairs, ranking, beam)]
    weights = np.exp([(score - rivals[0][1]) / TEMPERATURE for _, score in rivals])
    shares = (np.average([each in found for found, _ in rivals], weights=weights) for each in _brackets(tree))
    return tuple(map(float, shares))


def calibrate(trees: Sequence[Tree], train: Callable[[Sequence[Tree]], Model]) -> dict[str, list[float]]:
    """What `of_brackets` is to know of this corpus. `train` makes a model of some trees, so that others can test it."""
    return {}
