"""Between the passes: every distinct rule of the corpus is numbered and judged, once."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from enrich.job.batches import Batch
from enrich.job.phrase_rules import PhraseRules
from induction.counts import commonest_first
from induction.grammar import Rule
from reports import tables
from solvers.judge import Judge
from solvers.scores import score_terms
from treebank.arrays import Ints
from treebank.errors import InputError
from treebank.memo import lazy

DROPPED = -1  # in place of the rule of a phrase that is dropped as empty


class JudgedRules:
    """Rules are indexed from the commonest on. Outputs number them from 1."""

    def __init__(self, counts: Mapping[str, int], reader: PhraseRules, strong_only: bool) -> None:
        self.judge, self.reader = Judge(reader.grammar, strong_only), reader
        rule_of = {spelled: reader.rule(spelled) for spelled in counts}
        frequencies: dict[Rule, int] = defaultdict(int)
        for spelled, count in counts.items():
            frequencies[rule_of[spelled]] += count
        self.frequencies = commonest_first(frequencies)
        index = {rule: place for place, rule in enumerate(self.frequencies)}
        self._index = {spelled: index[rule] for spelled, rule in rule_of.items()} | {"": DROPPED}
        self.found = [self.judge(rule) for rule in self.frequencies]
        self.terms = score_terms(self.found)
        self.table = tables.rules_table(self.judge, self.frequencies)

    def indices(self, batch: Batch) -> Ints:
        """The rule of each phrase of a batch."""
        spelled, table = batch.rules(self.reader), batch.shapes.table
        try:
            return np.array(list(map(self._index.__getitem__, spelled.names)), np.int64)[spelled.codes]
        except KeyError as unknown:
            row = table.phrases[spelled.tolist().index(unknown.args[0])]
            sentence = table.sentences[table.sentence[row]]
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
