"""Read treebanks in any supported format as one stream of sentences."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from treebank.errors import log, plural
from treebank.files import PathLike
from treebank.formats.conversion import read_converted
from treebank.formats.decoding import read_bytes, read_chunks, read_lines
from treebank.formats.sources import Source, find_sources
from treebank.formats.splitter import Skipped, split_trees
from treebank.formats.xml_trees import read_xml
from treebank.sentence import Sentence

_XML = re.compile(rb"[\xef\xbb\xbf\xff\xfe\x00\s]*<[\x00?!A-Za-z]")
CONLLU = re.compile(r"(?:\s*+#[^\n]*+)*+\s*+1(?:-\d+)?(?:(?:\t[^\t\n]*+){7}|(?: ++\S++){9})")


def is_xml(source: Source) -> bool:
    return bool(_XML.match(next(read_bytes(source.path, source.shown), b"")))


class Corpus:
    """Files that can be read any number of times, a sentence at a time.

    The format is told from the content. With `skip_bad`, `skipped` holds what the last reading left out.
    """

    def __init__(self, paths: Iterable[PathLike], encoding: str | None = None, skip_bad: bool = False) -> None:
        self.sources = find_sources(paths)
        self.encoding, self.skip_bad = encoding, skip_bad
        self.skipped: list[Skipped] = []
        self._reported = 0
        self._converted: set[str] = set()

    @property
    def name(self) -> str:
        """For messages."""
        return self.sources[0].shown + " and the other files" * (len(self.sources) > 1) if self.sources else "the input"

    def __iter__(self) -> Iterator[Sentence]:
        self.skipped = []
        return chain.from_iterable(map(self.read, self.sources))

    def read(self, source: Source) -> Iterator[Sentence]:
        if is_xml(source):
            yield from read_xml(source)
            return
        skip = self._skip if self.skip_bad else None
        chunks = read_chunks(source.path, self.encoding, source.shown)
        head = next(chunks)
        if not CONLLU.match(head):
            yield from split_trees(chain([head], chunks), source.shown, skip, source.name)
            return
        lifts: list[int] = []
        yield from read_converted(read_lines(source.path, self.encoding, source.shown), source, skip, lifts)
        if source.name not in self._converted:
            self._converted.add(source.name)
            lifted = f"{plural(sum(lifts), 'non-projective arc')} lifted in {plural(len(lifts), 'sentence')}"
            log.info("%s: converted from dependencies; %s.", source.shown, lifted)

    def _skip(self, skipped: Skipped) -> None:
        self.skipped.append(skipped)
        if len(self.skipped) > self._reported:
            self._reported += 1
            log.warning("%s Skipped.", skipped.error)


class Listed:
    """Sentences in memory, which can stand in for a `Corpus`."""

    name = "the input"

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self.sentences = list(sentences)
        self.skipped: list[Skipped] = []

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)


Sentences = Corpus | Listed


def skipped_text(skipped: Iterable[Skipped]) -> str:
    """Skipped stretches, each under a comment that says where it stood, ready to be mended and read."""
    return "".join(f";; {entry.error}\n{entry.text}\n\n" for entry in skipped)
