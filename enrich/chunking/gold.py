"""Sentences with their right chunks, from trees, CoNLL-U or IOB columns."""

from collections.abc import Iterator
from typing import NamedTuple

from enrich.api.trees import Treebank
from enrich.chunking.chunks import Chunk, from_labels, is_label
from enrich.chunking.derivation import derive
from enrich.learning.inputs import TaggedSource, as_corpus, sentences_with_trees
from treebank.errors import FormatError
from treebank.formats.tagged import Tagged
from treebank.tree import Tree


class Chunked(NamedTuple):
    """`levels` holds the first level, and the second if it is known. `roots` are the trees, if there were any."""

    sentence: Tagged
    levels: tuple[list[Chunk], ...]
    roots: list[Tree] | None = None
    labels: tuple[list[str], ...] = ()  # of each level as they were written, if in columns


def _from_columns(sentence: Tagged, with_guess: bool) -> Chunked:
    for number, row in enumerate(sentence.rows, sentence.line):
        if len(row) < 3 or not is_label(row[-1]):
            raise FormatError(
                "expected a word, a tag and a chunk label such as B-NP, I-NP, B or O.", sentence.shown, number
            )
    both = all((with_guess or len(row) > 3) and is_label(row[-2]) for row in sentence.rows)
    labels = tuple([row[at] for row in sentence.rows] for at in ((-2, -1) if both else (-1,)))
    return Chunked(sentence, tuple(map(from_labels, labels)), None, labels)


def read_chunked(source: TaggedSource, encoding: str | None = None, with_guess: bool = False) -> Iterator[Chunked]:
    """`with_guess` says that the last two columns are labels, so that there need be no tag."""
    corpus = as_corpus(source, encoding)
    if isinstance(corpus, list) and all(isinstance(item, Chunked) for item in corpus):
        yield from corpus
        return
    for sentence, roots in sentences_with_trees(corpus if isinstance(corpus, list) else Treebank(corpus)):
        if sentence.rows:
            yield Chunked(sentence, derive(roots), roots) if roots else _from_columns(sentence, with_guess)
