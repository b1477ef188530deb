"""The first pass: count the shapes of a corpus's phrases."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

import numpy as np

from enrich.job import progress
from enrich.job.threads import Mapper
from induction.counts import ShapeCounts
from treebank.errors import log
from treebank.formats.scanner import batches, read_table, warnings_about
from treebank.sentence import Sentence
from treebank.shapes import Shapes

MAX_WARNINGS = 50


def count_shapes(shapes: Shapes) -> ShapeCounts:
    table = shapes.table
    frequencies = Counter(dict(zip(shapes.distinct, np.bincount(shapes.codes).tolist(), strict=True)))
    del frequencies[()]
    return ShapeCounts(frequencies, Counter(table.tag[shapes.roots].counts()), len(table.sentences), len(table.words))


def _count_batch(drop_empty: bool, batch: list[Sentence]) -> tuple[ShapeCounts, list[str]]:
    table = read_table(batch)
    return count_shapes(Shapes(table, drop_empty)), warnings_about(table)


def count_corpus(sentences: Iterable[Sentence], drop_empty: bool, mapper: Mapper, stage: str) -> ShapeCounts:
    total = ShapeCounts()
    warned = 0
    progress.report(stage)
    for counts, warnings in mapper(partial(_count_batch, drop_empty), batches(sentences)):
        total.update(counts)
        for warning in warnings[: max(0, MAX_WARNINGS - warned)]:
            log.warning("%s", warning)
        warned += len(warnings)
        progress.report(stage, total.sentences)
    if warned > MAX_WARNINGS:
        log.warning("%d more nodes like these were kept.", warned - MAX_WARNINGS)
    progress.report(stage, total.sentences, total.sentences)
    return total
