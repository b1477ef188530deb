"""Score every phrase by how likely it is to be wrong. docs/cleaning.md explains the score."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from enrich.cleaning.survey import Survey
from induction.counts import ShapeCounts
from induction.grammar import Grammar, Property, Rule, RuleMaker
from induction.labelling import LabelModel
from solvers.judge import Judge
from solvers.registry import SOLVERS
from treebank.tagsets.labels import is_punctuation

PROPERTY_WEIGHT = 2.0  # chosen on planted errors


def surprise(prop: Property) -> float:
    """log(support / exceptions). It counts half for order and punctuation, which an annotator does not choose."""
    given = SOLVERS[prop.type].about_order or any(is_punctuation(child) for child in (prop.a, prop.b) if child)
    return math.log(prop.support / max(prop.exceptions, 1)) * (0.5 if given else 1)


class Ranking:
    def __init__(self, corpus: Survey, induce: Callable[[ShapeCounts], Grammar]) -> None:
        self.corpus = corpus
        frequency = np.bincount(corpus.shapes.codes, minlength=len(corpus.shapes.distinct))
        counted = zip(corpus.shapes.distinct, frequency.tolist(), strict=True)
        self.grammar = induce(ShapeCounts(Counter({shape: count for shape, count in counted if shape})))
        self.judge, maker = Judge(self.grammar), RuleMaker(self.grammar)
        self.rules = [maker.from_shape(shape) if shape else Rule("", ()) for shape in corpus.shapes.distinct]
        strongest = [max(map(surprise, self.judge(rule).violated), default=0.0) for rule in self.rules]
        self._frequency = frequency[corpus.shapes.codes]
        # The node (the phrase itself, or a child) whose label is most in doubt, and the log odds against that label.
        self.doubted, self.odds = np.full(len(corpus.shapes.codes), -1), np.zeros(len(corpus.shapes.codes))
        children = corpus.children
        if len(children.parent):
            self.labels = LabelModel(self.rules, corpus.shapes.codes.astype(np.int64), children, corpus.vocabulary)
            self.rival, odds = self.labels.rivals()
            nodes = np.flatnonzero(odds > 0)
            for node in nodes[np.argsort(odds[nodes], kind="stable")].tolist():
                for phrase in (children.parent[node], children.phrase[node]):
                    if phrase >= 0:
                        self.doubted[phrase], self.odds[phrase] = node, odds[node]
        self.scores = self.odds + PROPERTY_WEIGHT * np.array(strongest)[corpus.shapes.codes]

    def best_first(self) -> Iterator[int]:
        """Ties go to the rarer rule."""
        order = np.lexsort((self._frequency, -self.scores.round(6)))
        return (int(phrase) for phrase in order if self.corpus.shapes.distinct[self.corpus.shapes.codes[phrase]])

    def rule(self, phrase: int) -> Rule:
        return self.rules[int(self.corpus.shapes.codes[phrase])]

    @cached_property
    def node_of(self) -> dict[int, int]:
        """Each phrase's place among all children; the outermost have none."""
        own = self.corpus.children.phrase
        return dict(zip(own[own >= 0].tolist(), np.flatnonzero(own >= 0).tolist(), strict=True))


class PhraseSurroundings:
    """The label model's opinion on relabelling one phrase or its children, for ranking repairs."""

    def __init__(self, ranking: Ranking, phrase: int) -> None:
        self._ranking, self._phrase = ranking, phrase
        self._gains: dict[tuple[int, int], list[float]] = {}

    def _gain(self, node: int, side: int, category: str) -> float:
        model = self._ranking.labels
        if (node, side) not in self._gains:
            fit = model.fit(np.full(len(model.names), node), np.arange(len(model.names)))
            evidence = fit[side] - fit[2]
            self._gains[node, side] = (evidence - evidence[model.labels[node]]).tolist()
        return self._gains[node, side][model.numbers[category]]

    def phrase(self, category: str) -> float:
        node = self._ranking.node_of.get(self._phrase)
        return 0.0 if node is None else self._gain(node, 1, category)

    def child(self, index: int, category: str) -> float:
        return self._gain(int(self._ranking.labels.first_child[self._phrase]) + index, 0, category)
