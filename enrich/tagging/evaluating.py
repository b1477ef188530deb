"""Score any tagger's output, or ours by cross-validation."""

from typing import Any

from enrich.learning.evaluation import Evaluation, aligned, folds
from enrich.learning.inputs import TaggedSource, TagReader, tagged_sentences
from enrich.tagging.tagger import Tagger
from enrich.tagging.trials import Trial, summarize


def evaluate(gold: TaggedSource, tagged: TaggedSource, *, encoding: str | None = None) -> Evaluation:
    """Score any tagger's output, whose answer is in the last column. Inflection counts only if the answers have it."""
    sides = [list(tagged_sentences(source, encoding)) for source in (gold, tagged)]
    reader = TagReader.of(sides[0])
    full = any(reader.plain(row[-1]) != row[-1] for sentence in sides[1] for row in sentence.rows)
    pairs = aligned(*([(f"{each.shown}:{each.line}", each.words, each.rows) for each in side] for side in sides))
    return summarize(
        [
            Trial([row[1] if full else reader.plain(row[1]) for row in one], [row[-1] for row in other])
            for one, other in pairs
        ]
    )


def cross_validate(source: TaggedSource, k: int = 5, *, encoding: str | None = None, **options: Any) -> Evaluation:
    """`options` are those of `Tagger.train`."""
    parts = folds(list(tagged_sentences(source, encoding)), k)
    return summarize([trial for train, test in parts for trial in map(Tagger.train(train, **options)._trial, test)])
