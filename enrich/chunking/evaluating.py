"""Score any chunker's output, or ours by cross-validation."""

from typing import Any

from enrich.chunking.gold import read_chunked
from enrich.chunking.learned import Chunker
from enrich.chunking.trials import Trial, compared, summarize
from enrich.learning.evaluation import Evaluation, aligned, folds
from enrich.learning.inputs import TaggedSource
from treebank.errors import EnrichError


def evaluate(gold: TaggedSource, chunked: TaggedSource | None = None, *, encoding: str | None = None) -> Evaluation:
    """Score any chunker's output. Without `chunked`, the last two columns are gold and guess, as for conlleval."""
    right = list(read_chunked(gold, encoding, with_guess=chunked is None))
    if chunked is None:
        if any(each.roots or len(each.levels) < 2 for each in right):
            raise EnrichError("one file alone must end in two columns of chunk labels: the gold one and the guess.")
        return summarize([t for each in right for t in compared(each, each.levels[1:], each.labels[1:])])
    sides = (
        [(f"{e.sentence.shown}:{e.sentence.line}", e.sentence.words, e) for e in side]
        for side in (right, read_chunked(chunked, encoding))
    )
    found: list[Trial] = []
    for one, other in aligned(*sides):
        last = slice(-len(one.levels), None)  # gold labels that the output merely carries along are not its first level
        found += compared(one, other.levels[last], other.labels[last])
    return summarize(found)


def cross_validate(source: TaggedSource, k: int = 5, *, encoding: str | None = None, **options: Any) -> Evaluation:
    """`options` are those of `Chunker.train`."""
    parts = folds(list(read_chunked(source, encoding)), k)
    return summarize([trial for train, test in parts for trial in Chunker.train(train, **options)._trials(test)])
