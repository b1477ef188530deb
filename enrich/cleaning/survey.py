"""Every phrase and child of a corpus as numbers, for the statistics of `ranking`."""

from collections.abc import Iterable

import numpy as np

from enrich.job import progress
from induction.labelling import Children
from treebank.arrays import Coded
from treebank.errors import log
from treebank.formats.scanner import read_table, warnings_about
from treebank.sentence import Sentence
from treebank.shapes import Shapes
from treebank.table import Kind


class Survey:
    """Phrases are indexed in corpus order, as in `table.phrases`."""

    def __init__(self, sentences: Iterable[Sentence], drop_empty: bool) -> None:
        progress.report("Reading")
        self.table = table = read_table(list(sentences))
        for warning in warnings_about(table):
            log.warning("%s", warning)
        self.shapes = Shapes(table, drop_empty)
        rows = self.shapes.children
        phrase_at = np.full(len(table), -1)
        phrase_at[table.phrases] = np.arange(len(table.phrases))
        without_index = table.word.map(lambda word: word.partition("-")[0])
        folded = without_index.where(table.kind == Kind.EMPTY, table.word.map(str.lower))[rows]
        numbered = Coded.of(["", *folded.names])  # so that a phrase, which has no word, gets 0
        self.vocabulary = numbered.names
        words = numbered.codes[1:][folded.codes].astype(np.int64)
        self.children = Children(phrase_at[table.parent[rows]], phrase_at[rows], words)
