"""Between the passes: every distinct rule of the corpus is numbered and judged, once."""

from collections import Counter

import numpy as np
import pyarrow as pa

from induction.counts import ShapeCounts
from induction.grammar import Grammar, Rule, RuleMaker
from reports import tables
from solvers.judge import Judge
from solvers.scores import score_terms
from treebank.arrays import Ints
from treebank.errors import InputError
from treebank.memo import lazy
from treebank.shapes import Shapes

DROPPED = -1  # in place of the rule of a phrase that is dropped as empty


class JudgedRules:
    """Rules are indexed from the commonest on. Outputs number them from 1."""

    def __init__(self, counts: ShapeCounts, grammar: Grammar, strong_only: bool) -> None:
        self.judge = Judge(grammar, strong_only)
        maker = RuleMaker(grammar)
        rule_of = {shape: maker.from_shape(shape) for shape in counts.shapes}
        frequencies: Counter[Rule] = Counter()
        for shape, count in counts.shapes.items():
            frequencies[rule_of[shape]] += count
        self.frequencies = dict(sorted(frequencies.items(), key=lambda item: (-item[1], item[0])))
        index = {rule: place for place, rule in enumerate(self.frequencies)}
        self._index = {" ".join(shape): index[rule] for shape, rule in rule_of.items()} | {"": DROPPED}
        self.found = [self.judge(rule) for rule in self.frequencies]
        self.terms = score_terms(self.found)
        self.table = tables.rules_table(self.judge, self.frequencies)

    def indices(self, shapes: Shapes) -> Ints:
        """The rule of each phrase of a batch."""
        try:
            return np.array(list(map(self._index.__getitem__, shapes.spelled.names)), np.int64)[shapes.codes]
        except KeyError as unknown:
            row = shapes.table.phrases[shapes.spelled.tolist().index(unknown.args[0])]
            sentence = shapes.table.sentences[shapes.table.sentence[row]]
            raise InputError("this file changed while it was read.", sentence.shown, sentence.line) from None

    @lazy
    def tally(self) -> tables.Tally:
        return self.judge.tally(self.frequencies)

    @lazy
    def tables(self) -> dict[str, pa.Table]:
        """Those that need no sentence."""
        return {
            "properties": tables.properties_table(self.tally),
            "rules": self.table,
            "categories": tables.categories_table(self.judge, self.frequencies),
        }
