"""Score a tagger and its tokeniser."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from enrich.arabic.text import fold
from enrich.evaluation import Evaluation, aligned, by_label, folds, length_bands, percent, scores, table
from enrich.inputs import TaggedSource, TagReader, tagged_sentences
from enrich.tagging.tagger import Tagger, written_words
from treebank.errors import EnrichError
from treebank.tagged import Tagged


class Trial(NamedTuple):
    gold: list[str]
    found: list[str]
    unknown: list[bool] | None = None
    tokens: tuple[int, int, int] = (0, 0, 0)  # matched, found and gold


def raw_text(sentence: Tagged, reader: TagReader) -> tuple[str, list[tuple[int, int]]]:
    """The text that gold tokens were written as, and each token's place in it."""
    tokens = [reader.script(word) for word in sentence.words]
    tokens = [
        token if token == "-" else fold(token) if token in ("-LRB-", "-RRB-") else token.strip("-") or token
        for token in tokens
    ]
    attached = sentence.attached or [
        at < len(word) - 1 for word in written_words(sentence, reader) for at in range(len(word))
    ]
    spaced = [token if glued else f"{token} " for token, glued in zip(tokens, attached, strict=True)]
    starts = [start for start, _ in pairwise(accumulate(map(len, spaced), initial=0))]
    return "".join(spaced), [(start, start + len(token)) for start, token in zip(starts, tokens, strict=True)]


def trials(tagger: Tagger, sentences: Iterable[Tagged]) -> Iterator[Trial]:
    reader = tagger._reader
    for sentence in sentences:
        gold = [tag if tagger._full_tags else reader.plain(tag) for _, tag in sentence.pairs]
        text, places = raw_text(sentence, reader)
        found = {token[1:] for token in tagger.tokenize(text)}
        unknown = [reader.word(word) not in tagger._known for word in sentence.words]
        yield Trial(
            gold,
            [tag for _, tag in tagger.tag(sentence.words)],
            unknown,
            (len(found & set(places)), len(found), len(places)),
        )


def _accuracy(found: Sequence[Trial]) -> dict[str, Any]:
    right = [gold == tag for trial in found for gold, tag in zip(trial.gold, trial.found, strict=True)]
    return {"sentences": len(found), "tokens": len(right), "accuracy": percent(sum(right), len(right))}


def summarize(found: list[Trial]) -> Evaluation:
    if not found:
        raise EnrichError("there is no sentence to score.")
    overall = _accuracy(found)
    if found[0].unknown is not None:
        new = [g == f for t in found for g, f, unknown in zip(t.gold, t.found, t.unknown or (), strict=True) if unknown]
        overall |= {"unknown_tokens": len(new), "unknown_accuracy": percent(sum(new), len(new))}
        overall["tokenisation_f1"] = scores(*map(sum, zip(*(trial.tokens for trial in found), strict=True)))["f1"]
    placed = ([Counter((tag, at) for at, tag in enumerate(tags)) for tags in trial[:2]] for trial in found)
    bands = length_bands([len(trial.gold) for trial in found], found)
    by_length = table({"words": name, **_accuracy(band)} for name, band in bands.items())
    return Evaluation(overall, {"by_length": by_length, "by_label": by_label((gold, tags) for gold, tags in placed)})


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
    return summarize([trial for train, test in parts for trial in trials(Tagger.train(train, **options), test)])
