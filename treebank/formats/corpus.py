"""Read treebanks in any supported format as one stream of sentences."""

import logging
import re
from collections.abc import Iterable, Iterator
from copy import copy
from functools import partial
from itertools import chain, islice

from treebank.errors import BracketError, EnrichError, FormatError, InputError, log
from treebank.files import PathLike
from treebank.formats.bracket_styles import as_plain_brackets
from treebank.formats.conll2012 import read_conll_2012
from treebank.formats.conllu import split_conllu
from treebank.formats.conversion import Converter
from treebank.formats.decoding import read_chunks, read_lines
from treebank.formats.detection import head_of, is_our_xml, refuse_by_name, tree_format
from treebank.formats.fields import FieldReader
from treebank.formats.sources import Source, find_sources
from treebank.formats.splitter import ADVICE, Skipped, split_trees
from treebank.formats.stored_run import read_run
from treebank.formats.usage import with_dialect
from treebank.formats.xml_trees import read_xml
from treebank.sentence import Sentence

_TREE_ON_A_LINE = re.compile(r"^[ \t]*\(\s*[^\s()]*\s*\(|^\([^\s()]+ [^\s()]+\)$", re.M)
_HAS_CONTENT = re.compile(r"^\s*[^#\s]", re.M)
_NO_TREES = "this file holds no trees. Expected brackets, CoNLL-U, CoNLL-2012 or our XML"


class Corpus:
    """Files that can be read any number of times, a sentence at a time.

    The format is told from the content. With `skip_bad`, `skipped` holds what the last reading left out.
    Dependency trees are converted to phrases, unless the corpus is taken `as_dependencies`.
    """

    def __init__(
        self,
        paths: Iterable[PathLike],
        encoding: str | None = None,
        skip_bad: bool = False,
        fields: FieldReader | None = None,
    ) -> None:
        self.fields = fields or FieldReader()
        self.sources = find_sources(paths)
        self.encoding, self.skip_bad = encoding, skip_bad
        self.skipped: list[Skipped] = []
        self.keeps_dependencies = False
        self._reported = 0
        self._said: set[str] = set()

    @property
    def name(self) -> str:
        """For messages."""
        return self.sources[0].shown + " and the other files" * (len(self.sources) > 1) if self.sources else "the input"

    def __iter__(self) -> Iterator[Sentence]:
        return self.fields(self._read_all())

    def _read_all(self) -> Iterator[Sentence]:
        self.skipped.clear()
        barren = []
        for source in self.sources:
            sentences = self.read(source)
            first = next(sentences, None)
            if first is None:
                barren.append(source.shown)
            else:
                yield from chain([first], sentences)
        stored = any(source.is_run or is_our_xml(head_of(source)) for source in self.sources if source.shown in barren)
        if barren and len(barren) == len(self.sources) and not stored:  # what we stored must open, even if empty
            cause = f": {self.skipped[0].error.cause}" if self.skipped else ": it is empty, or has only comments."
            raise InputError(f"no tree was read from this file{cause}", barren[0])
        for shown in barren:
            self._once(logging.WARNING, f"{shown}: no tree was read from this file.")

    def read(self, source: Source) -> Iterator[Sentence]:
        if source.is_run:
            sentences = with_dialect(read_run(source.path.parent), of_run=True)
        else:
            sentences = with_dialect(self._read_file(source))
        for first in islice(sentences, 1):
            every = chain([first], sentences)
            if not first.has_dependencies:
                yield from every
            else:
                yield from self._as_they_are(every) if self.keeps_dependencies else self._converted(every, source)

    def _holds_dependencies(self, source: Source) -> bool:
        if source.is_run:
            return any(sentence.has_dependencies for sentence in islice(read_run(source.path.parent), 1))
        return tree_format(head_of(source, self.encoding)) == "conllu"

    @property
    def has_dependencies(self) -> bool:
        """Whether its trees are dependency trees, and none has phrases."""
        return bool(self.sources) and not self._with_phrases() and any(map(self._holds_dependencies, self.sources))

    def _with_phrases(self) -> Source | None:
        """The first file that has some other kind of text than dependency trees."""
        others = (source for source in self.sources if not self._holds_dependencies(source))
        return next((each for each in others if each.is_run or _HAS_CONTENT.search(head_of(each, self.encoding))), None)

    def as_dependencies(self, needed_by: str) -> "Corpus":
        """The same files, read without conversion to phrases."""
        if other := self._with_phrases():
            advice = "Repeat that run with --dependencies, or name its files." if other.is_run else "Expected CoNLL-U."
            raise InputError(f"{needed_by} needs dependency trees, and this holds none. {advice}", other.shown)
        twin = copy(self)
        twin.keeps_dependencies = True
        return twin

    def _converted(self, sentences: Iterable[Sentence], source: Source) -> Iterator[Sentence]:
        converter = Converter(source, self._skip if self.skip_bad else None)
        yield from converter.sentences(sentences)
        for level, message in converter.remarks():
            self._once(level, message)

    def _as_they_are(self, sentences: Iterator[Sentence]) -> Iterator[Sentence]:
        """A fault shows when the table is made; but what is to be skipped must be found before that."""
        if not self.skip_bad:
            return sentences
        from treebank.formats.conllu_scanner import without_faults

        return without_faults(sentences, self._skip)

    def _read_file(self, source: Source) -> Iterator[Sentence]:
        head = head_of(source, self.encoding)
        refuse_by_name(head, source.shown)
        found = tree_format(head)
        skip = self._skip if self.skip_bad else None
        lines = read_lines(source.path, self.encoding, source.shown)
        if found == "xml":
            yield from read_xml(source)
        elif found == "conll-2012":
            yield from read_conll_2012(lines, source, skip)
        elif found == "conllu":
            yield from split_conllu(read_chunks(source.path, self.encoding, source.shown), source)
        elif found or _TREE_ON_A_LINE.search(head):
            chunks = partial(read_chunks, source.path, self.encoding, source.shown)
            yield from self._split(as_plain_brackets(chunks, head, found == "square"), source)
        else:
            error = FormatError(f"{_NO_TREES}, not {head.lstrip()[:30].splitlines()[0]!r}.", source.shown, 1)
            if skip is None:
                raise error
            skip(Skipped(error, "\n".join(lines)))

    def _split(self, chunks: Iterator[str], source: Source) -> Iterator[Sentence]:
        if self.skip_bad:
            yield from split_trees(chunks, source.shown, self._skip, source.name)
            return
        try:
            yield from split_trees(chunks, source.shown, None, source.name)
        except BracketError as error:
            anew = split_trees(read_chunks(source.path, "latin-1", source.shown), "", lambda _: None)
            if next(anew, None) is None:  # skipping would leave nothing
                error.cause = error.cause.replace(ADVICE, "Mend it.")
            raise

    def _once(self, level: int, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            log.log(level, "%s", message)

    def _skip(self, skipped: Skipped) -> None:
        self.skipped.append(skipped)
        if len(self.skipped) > self._reported:
            self._reported += 1
            log.warning("%s Skipped.", skipped.error)


class Listed:
    """Sentences in memory, which can stand in for a `Corpus`."""

    name = "the input"

    def __init__(self, sentences: Iterable[Sentence], fields: FieldReader | None = None) -> None:
        self.fields = fields or FieldReader()
        self.sentences = list(self.fields(with_dialect(sentences)))
        self.skipped: list[Skipped] = []

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    @property
    def has_dependencies(self) -> bool:
        return bool(self.sentences) and self.sentences[0].has_dependencies

    @property
    def keeps_dependencies(self) -> bool:
        return self.has_dependencies

    def as_dependencies(self, needed_by: str) -> "Listed":
        if not self.has_dependencies:
            raise EnrichError(f"{needed_by} needs dependency trees. Give CoNLL-U files, not trees with phrases.")
        return self


Sentences = Corpus | Listed


def skipped_text(skipped: Iterable[Skipped]) -> str:
    """Skipped stretches, each under a comment that says where it stood, ready to be mended and read."""
    return "".join(f";; {entry.error}\n{entry.text}\n\n" for entry in skipped)
