"""Read whole files as sentences and tag them, whether they hold raw text or tokens."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from enrich.tagging.tagger import Tagger
from enrich.tagging.tokeniser import Splitter, Tokeniser, Word
from treebank.errors import EnrichError, log
from treebank.formats.columns import Row
from treebank.formats.corpus import Corpus
from treebank.formats.decoding import read_lines
from treebank.formats.sources import Source
from treebank.formats.tagged import Tagged, detect_format, read_source


@dataclass(frozen=True)
class Reading:
    """How input is to be taken. Without `split`, a line is a sentence; so it is in `tokenized` text."""

    format: str = "auto"
    split: bool = True
    tokenized: bool = False

    def __post_init__(self) -> None:
        if self.tokenized and self.format not in ("auto", "text"):
            raise EnrichError(f"--tokenized is for text with a sentence a line, not for --format {self.format}.")

    def format_of(self, source: Source, encoding: str | None) -> str:
        return detect_format(source, encoding, "text" if self.tokenized else self.format)


class Passage(NamedTuple):
    """A sentence of the input. `rows` are those that it had, if it was no raw text."""

    words: list[Word]
    rows: list[Row] | None
    shown: str
    line: int


def passages(
    corpus: Corpus, source: Source, reading: Reading, tokeniser: Tokeniser, clitics: Splitter | None
) -> Iterator[Passage]:
    found = reading.format_of(source, corpus.encoding)
    if found in ("tokens", "columns") and not reading.split:
        cause = "this is read as one word a line, so --no-split does nothing"
        log.warning("%s: %s. If it is raw text, add --format text.", source.shown, cause)
    if found != "text":
        for sentence in read_source(corpus, source, found):
            yield Passage(tokeniser.as_given(sentence.words), sentence.rows, sentence.shown, sentence.line)
        return
    for number, line in enumerate(read_lines(source.path, corpus.encoding, source.shown), 1):
        cut = [tokeniser.at_spaces(line)] if reading.tokenized else tokeniser.sentences(line, reading.split, clitics)
        yield from (Passage(words, None, source.shown, number) for words in cut if words)


def tag_corpus(
    tagger: Tagger, corpus: Corpus, reading: Reading, clitics: bool = True, offsets: bool = False
) -> Iterator[Tagged]:
    """Sentences whose rows end in the new tag. `offsets` puts the line, start and end of raw tokens before it."""
    for source in corpus.sources:
        for passage in passages(corpus, source, reading, tagger._tokeniser, tagger._clitics if clitics else None):
            rows = passage.rows
            if rows is None:
                places = ((passage.line, token.start, token.end) if offsets else () for token, _, _ in passage.words)
                rows = [(word.token.text, *map(str, place)) for word, place in zip(passage.words, places, strict=True)]
            tagged = zip(rows, tagger._tags(passage.words), strict=True)
            yield Tagged([(*row, tag) for row, tag in tagged], passage.shown, passage.line)
