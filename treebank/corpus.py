"""Read treebanks in any supported format as one stream of sentences."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from treebank.decoding import read_bytes, read_chunks
from treebank.errors import log
from treebank.nodes import Node, Oddity, read_nodes
from treebank.sentence import Sentence
from treebank.sources import PathLike, Source, find_sources
from treebank.splitter import Skipped, split_trees
from treebank.xml_trees import read_xml

_XML = re.compile(rb"[\xef\xbb\xbf\xff\xfe\x00\s]*<")


class Corpus:
    """Files that can be read any number of times, a sentence at a time.

    The format is told from the content. With `skip_bad`, `skipped` holds what the last reading left out.
    """

    def __init__(self, paths: Iterable[PathLike], encoding: str | None = None, skip_bad: bool = False) -> None:
        self.sources = find_sources(paths)
        self.encoding, self.skip_bad = encoding, skip_bad
        self.skipped: list[Skipped] = []
        self._reported = 0

    def __iter__(self) -> Iterator[Sentence]:
        self.skipped = []
        return chain.from_iterable(map(self._read, self.sources))

    def _read(self, source: Source) -> Iterator[Sentence]:
        if _XML.match(next(read_bytes(source.path, source.shown), b"")):
            yield from read_xml(source)
            return
        chunks = read_chunks(source.path, self.encoding, source.shown)
        for tree in split_trees(chunks, source.shown, self._skip if self.skip_bad else None):
            yield Sentence(source.name, *tree, source.shown)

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
