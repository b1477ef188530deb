"""The first pass of a run: count the rules of a corpus."""

from collections.abc import Iterable
from functools import partial

from enrich import progress
from enrich.parallel import Mapper, shards
from induction.counts import ShapeCounts, count_shapes
from treebank.errors import log
from treebank.sentence import Sentence

MAX_WARNINGS = 50


def count_corpus(sentences: Iterable[Sentence], drop_empty: bool, mapper: Mapper, stage: str) -> ShapeCounts:
    total = ShapeCounts()
    warned = 0
    progress.report(stage)
    for counts, warnings in mapper(partial(count_shapes, drop_empty), shards(sentences)):
        total.update(counts)
        for warning in warnings[: max(0, MAX_WARNINGS - warned)]:
            log.warning("%s", warning)
        warned += len(warnings)
        progress.report(stage, total.sentences)
    if warned > MAX_WARNINGS:
        log.warning("%d more nodes like these were kept.", warned - MAX_WARNINGS)
    progress.report(stage, total.sentences, total.sentences)
    return total
