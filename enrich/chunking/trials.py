"""Chunks beside the gold ones, as conlleval scores them: by level, type and sentence length."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd

from enrich.chunking.chunks import UNTYPED, Chunk, to_labels
from enrich.chunking.gold import Chunked
from enrich.learning.evaluation import Evaluation, by_label, length_bands, percent, scores, table
from treebank.errors import EnrichError, log


class Trial(NamedTuple):
    """One level of one sentence. From raw text, chunks are placed by characters, and no token is scored."""

    level: int
    length: int
    gold: Counter[Chunk]
    found: Counter[Chunk]
    right_labels: int | None = None


def compared(gold: Chunked, levels: Sequence[list[Chunk]], labels: Sequence[list[str]] = ()) -> Iterator[Trial]:
    """Where both sides have `labels`, these are compared as written, as conlleval does."""
    length = len(gold.sentence.rows)
    for at, (right, found) in enumerate(zip(gold.levels, levels, strict=False)):
        written = to_labels(right, length), to_labels(found, length)
        if labels and gold.labels:
            written = gold.labels[at], labels[at]
        same = sum(a == b for a, b in zip(*written, strict=True))
        yield Trial(at + 1, length, Counter(right), Counter(found), same)


def placed(chunks: list[Chunk], places: Sequence[tuple[int, int]]) -> Counter[Chunk]:
    return Counter(Chunk(label, places[start][0], places[end - 1][1]) for label, start, end in chunks)


def _figures(found: Sequence[Trial]) -> dict[str, Any]:
    counts = [((trial.gold & trial.found).total(), trial.found.total(), trial.gold.total()) for trial in found]
    tokens = sum(trial.length for trial in found if trial.right_labels is not None)
    accuracy = percent(sum(trial.right_labels or 0 for trial in found), tokens)
    return {"sentences": len(found), "accuracy": accuracy, **scores(*map(sum, zip(*counts, strict=True)))}


def _check_types(trials: list[Trial]) -> None:
    gold = {chunk.label for trial in trials for chunk in trial.gold}
    found = {chunk.label for trial in trials for chunk in trial.found}
    if gold and found and (gold == {UNTYPED}) != (found == {UNTYPED}):
        log.warning("only one side's chunks have types, such as the NP of B-NP, so they cannot match the other's.")


def summarize(found: list[Trial]) -> Evaluation:
    """The overall figures are the first level's."""
    if not found:
        raise EnrichError("there is no sentence to score.")
    _check_types(found)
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
