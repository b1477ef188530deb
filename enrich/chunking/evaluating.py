"""Score chunks as conlleval does, by level, type and sentence length."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from enrich.chunking.base import BaseChunker
from enrich.chunking.chunks import Chunk, to_labels
from enrich.chunking.gold import Chunked, read_chunked
from enrich.chunking.learned import Chunker
from enrich.evaluation import Evaluation, aligned, by_label, folds, length_bands, percent, scores, table
from enrich.inputs import TaggedSource
from enrich.tagging.evaluating import raw_text
from treebank.errors import EnrichError

if TYPE_CHECKING:
    from enrich.tagging import Tagger


class Trial(NamedTuple):
    """One level of one sentence. From raw text, chunks are placed by characters, and no token is scored."""

    level: int
    length: int
    gold: Counter[Chunk]
    found: Counter[Chunk]
    right_labels: int | None = None


def _compared(gold: Chunked, levels: Sequence[list[Chunk]]) -> Iterator[Trial]:
    length = len(gold.sentence.rows)
    for level, (right, found) in enumerate(zip(gold.levels, levels, strict=False), 1):
        same = sum(a == b for a, b in zip(to_labels(right, length), to_labels(found, length), strict=True))
        yield Trial(level, length, Counter(right), Counter(found), same)


def _placed(chunks: list[Chunk], places: Sequence[tuple[int, int]]) -> Counter[Chunk]:
    return Counter(Chunk(label, places[start][0], places[end - 1][1]) for label, start, end in chunks)


def trials(chunker: BaseChunker, sentences: Iterable[Chunked], tagger: "Tagger | None" = None) -> Iterator[Trial]:
    for gold in sentences:
        depth = min(chunker.levels, len(gold.levels))
        if tagger is None:
            yield from _compared(gold, chunker._up_to(gold.sentence.pairs, depth))
            continue
        text, places = raw_text(gold.sentence, tagger._reader)
        tokens = tagger.tokenize(text)
        for level, found in enumerate(chunker._up_to(tagger.tag(token.text for token in tokens), depth), 1):
            yield Trial(
                level, len(places), _placed(gold.levels[level - 1], places), _placed(found, [t[1:] for t in tokens])
            )


def _figures(found: Sequence[Trial]) -> dict[str, Any]:
    counts = [((trial.gold & trial.found).total(), trial.found.total(), trial.gold.total()) for trial in found]
    tokens = sum(trial.length for trial in found if trial.right_labels is not None)
    accuracy = percent(sum(trial.right_labels or 0 for trial in found), tokens)
    return {"sentences": len(found), "accuracy": accuracy, **scores(*map(sum, zip(*counts, strict=True)))}


def summarize(found: list[Trial]) -> Evaluation:
    """The overall figures are the first level's."""
    if not found:
        raise EnrichError("there is no sentence to score.")
    levels = {level: [trial for trial in found if trial.level == level] for level in sorted({t.level for t in found})}
    labels, lengths = [], []
    for level, own in levels.items():
        labels.append(by_label((trial.gold, trial.found) for trial in own))
        labels[-1].insert(0, "level", level)
        for name, band in length_bands([trial.length for trial in own], own).items():
            types = {row["label"]: row["f1"] for row in by_label((t.gold, t.found) for t in band).to_dict("records")}
            lengths.append(
                {"level": level, "words": name, **_figures(band), **{k: types.get(k) for k in ("NP", "VP", "PP")}}
            )
    tables = {
        "by_level": table({"level": level, **_figures(own)} for level, own in levels.items()),
        "by_label": pd.concat(labels, ignore_index=True),
        "by_length": table(lengths),
    }
    return Evaluation(_figures(levels[1]), tables)


def evaluate(gold: TaggedSource, chunked: TaggedSource | None = None, *, encoding: str | None = None) -> Evaluation:
    """Score any chunker's output. Without `chunked`, the last two columns are gold and guess, as for conlleval."""
    right = list(read_chunked(gold, encoding))
    if chunked is None:
        if any(each.roots or len(each.levels) < 2 for each in right):
            raise EnrichError("one file alone must end in two columns of chunk labels: the gold one and the guess.")
        return summarize([t for each in right for t in _compared(each, each.levels[1:])])
    sides = (
        [(f"{e.sentence.shown}:{e.sentence.line}", e.sentence.words, e) for e in side]
        for side in (right, read_chunked(chunked, encoding))
    )
    # Gold labels that the output merely carries along are not its first level.
    return summarize([t for one, other in aligned(*sides) for t in _compared(one, other.levels[-len(one.levels) :])])


def cross_validate(source: TaggedSource, k: int = 5, *, encoding: str | None = None, **options: Any) -> Evaluation:
    """`options` are those of `Chunker.train`."""
    parts = folds(list(read_chunked(source, encoding)), k)
    return summarize([trial for train, test in parts for trial in trials(Chunker.train(train, **options), test)])
