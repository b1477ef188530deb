"""Read treebanks in any supported format as one stream of sentences."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from treebank.conversion import read_converted
from treebank.decoding import read_bytes, read_chunks, read_lines
from treebank.errors import log, plural
from treebank.nodes import Node, Oddity, read_nodes
from treebank.sentence import Sentence
from treebank.sources import PathLike, Source, find_sources
from treebank.splitter import Skipped, split_trees
from treebank.xml_trees import read_xml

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
            for tree in split_trees(chain([head], chunks), source.shown, skip):
                yield Sentence(source.name, *tree, source.shown)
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


def read_with_warnings(sentence: Sentence) -> list[Node]:
    """A sentence's nodes; what is odd about them is logged with its place."""
    oddities: list[Oddity] = []
    nodes = read_nodes(sentence.text, oddities)
    for oddity in oddities:
        log.warning("%s", sentence.warning(oddity))
    return nodes


def skipped_text(skipped: Iterable[Skipped]) -> str:
    """Skipped stretches, each under a comment that says where it stood, ready to be mended and read."""
    return "".join(f";; {entry.error}\n{entry.text}\n\n" for entry in skipped)
