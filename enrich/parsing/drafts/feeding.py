"""From the input to a parser: sentences are cut, spelled and tagged as it needs, and meet their analyses again."""

from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeVar

from enrich.job import progress
from enrich.parsing.drafts.house_style import HouseStyle
from enrich.tagging.streams import Passage, Reading, passages
from enrich.tagging.tagger import Tagger
from enrich.tagging.tokeniser import Tokeniser, Word
from treebank.errors import FormatError, InputError, log
from treebank.formats.corpus import Corpus
from treebank.formats.sources import Source

T = TypeVar("T")
MAX_WORDS = 5_000
LEAST_STRANGE = 5  # words with unknown letters that are worth a warning
Rows = Sequence[Sequence[str]]  # a sentence: (word, tag) for each word, or (word,) for a parser that tags
_NEEDS_TAGS = (
    "this looks like text without tags, and this parser needs tags. Add --tagger MODEL, which `enrich tagger train` "
    "makes from the same trees; or give columns of word and tag, word/TAG, CoNLL-U or trees."
)


class Fed(Protocol):
    """What is asked of the parser."""

    @property
    def _tags_itself(self) -> bool: ...

    @property
    def _style(self) -> HouseStyle: ...

    def _knows_tag(self, tag: str) -> bool: ...


class Input(NamedTuple):
    """A sentence. `rows` go to the parser, one for each of `words`. `notes` are signs that stand before a word."""

    rows: Rows
    words: list[Word]
    notes: list[tuple[int, str]]
    source: Source
    line: int
    has_lemmas: bool = False


@dataclass
class Feeder:
    """With a tagger, its tags take the place of any that the input has.

    Only `for_drafts` are tagged tokens respelled, and brackets set aside where the corpus has them as notes.
    """

    parser: Fed
    tagger: Tagger | None
    reading: Reading
    for_drafts: bool
    _tags: Counter[str] = field(default_factory=Counter)
    _words: Counter[frozenset[str]] = field(default_factory=Counter)  # by their letters that the corpus lacks

    @property
    def tokeniser(self) -> Tokeniser:
        return self.parser._style.tokeniser or (self.tagger._tokeniser if self.tagger else Tokeniser())

    def analysed(self, corpus: Corpus, parse_all: Callable[[Iterable[Rows]], Iterator[T]]) -> Iterator[tuple[Input, T]]:
        waiting: deque[Input] = deque()

        def feed() -> Iterator[Rows]:
            for sentence in self._inputs(corpus):
                waiting.append(sentence)
                yield sentence.rows

        done = 0
        for done, analyses in enumerate(parse_all(feed()), 1):
            progress.report("Parsing", done)
            yield waiting.popleft(), analyses
        if not done:
            raise InputError("this holds no sentences.", corpus.sources[0].shown)
        self._warn_of_tags()
        self._warn_of_letters()

    def _warn_of_letters(self) -> None:
        words = self._words.total()
        strange = words - self._words[frozenset()]
        if strange >= LEAST_STRANGE and strange > words / 20:
            letters = " ".join(sorted(frozenset().union(*self._words))[:10])
            found = f"{strange} of {words} words have letters that the training trees lack: {letters}"
            log.warning("%s. Is the text spelled as the corpus is?", found)

    def _warn_of_tags(self) -> None:
        words = self._tags.total()
        strange = sum(count for tag, count in self._tags.items() if not self.parser._knows_tag(tag))
        if strange > words / 10:
            log.warning(
                "%d of %d words have a tag that the model has never seen. Is the tagset the same?", strange, words
            )

    def _inputs(self, corpus: Corpus) -> Iterator[Input]:
        clitics = self.tagger._clitics if self.tagger else self.parser._style.split_clitics
        for source in corpus.sources:
            is_untagged = self.reading.format_of(source, corpus.encoding) in ("text", "tokens")
            if is_untagged and not (self.tagger or self.parser._tags_itself):
                raise FormatError(_NEEDS_TAGS, source.shown, 1)
            for passage in passages(corpus, source, self.reading, self.tokeniser, clitics):
                if len(passage.words) > MAX_WORDS:
                    cause = f"this sentence has {len(passage.words):,} words, and the limit is {MAX_WORDS:,}."
                    raise InputError(cause, passage.shown, passage.line)
                yield self._input(passage, source, is_untagged)

    def _input(self, passage: Passage, source: Source, is_untagged: bool) -> Input:
        words, notes = self._without_notes(passage.words) if is_untagged else (passage.words, [])
        spelled = [word.spelled for word in words]
        self._words.update(frozenset(self.tokeniser.strange_letters(word)) for word in words)
        is_raw = passage.rows is None and not self.reading.tokenized
        place = source, passage.line, not is_raw and self.tokeniser.forms(spelled) != spelled
        if self.tagger:
            tags = self.tagger._tags(words)
        elif is_untagged:
            return Input([(word.spelled,) for word in words], words, notes, *place)
        else:
            tags = [row[1] for row in passage.rows or ()]
            words = [Word(word.token, word.spelled if self.for_drafts else word.token.text) for word in words]
        self._tags.update(tags)
        rows = [(word.spelled, tag) for word, tag in zip(words, tags, strict=True)]
        return Input(rows, words, notes, *place)

    def _without_notes(self, given: list[Word]) -> tuple[list[Word], list[tuple[int, str]]]:
        words: list[Word] = []
        notes = []
        for word in given:
            if self.for_drafts and word.token.text in self.parser._style.notes:
                notes.append((len(words), word.token.text))
            else:
                words.append(word)
        return (words, notes) if words else (given, [])
