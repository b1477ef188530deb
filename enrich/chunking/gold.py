"""Sentences with their right chunks, from trees, CoNLL-U or IOB columns."""

from collections.abc import Iterator
from typing import NamedTuple

from enrich.chunking.chunks import Chunk, from_labels, is_label
from enrich.chunking.derivation import derive
from enrich.inputs import TaggedSource, as_corpus, tagged_sentences
from enrich.trees import as_tree
from treebank.corpus import Corpus, read_with_warnings
from treebank.errors import FormatError
from treebank.pruning import overt_roots
from treebank.tagged import Tagged, detect_format, read_source
from treebank.tree import Tree


class Chunked(NamedTuple):
    """`levels` holds the first level, and the second if it is known. `roots` are the trees, if there were any."""

    sentence: Tagged
    levels: tuple[list[Chunk], ...]
    roots: list[Tree] | None = None


def _from_trees(roots: list[Tree], sentence: Tagged) -> Chunked:
    words = (node for root in roots for node in root.subtrees() if not node.children)
    return Chunked(sentence._replace(rows=[(node.word or "", node.label) for node in words]), derive(roots), roots)


def _from_columns(sentence: Tagged) -> Chunked:
    for number, row in enumerate(sentence.rows, sentence.line):
        if len(row) < 3 or not is_label(row[-1]):
            raise FormatError(
                "expected a word, a tag and a chunk label such as B-NP, I-NP or O.", sentence.shown, number
            )
    both = all(len(row) > 3 and is_label(row[-2]) for row in sentence.rows)
    return Chunked(
        sentence, tuple(from_labels([row[at] for row in sentence.rows]) for at in ((-2, -1) if both else (-1,)))
    )


def read_chunked(source: TaggedSource, encoding: str | None = None) -> Iterator[Chunked]:
    corpus = as_corpus(source, encoding)
    if not isinstance(corpus, Corpus):
        for number, item in enumerate(corpus, 1):
            if isinstance(item, Chunked):
                yield item
            elif hasattr(item, "label"):
                yield _from_trees(overt_roots(as_tree(item)._nodes()), Tagged([], line=number))
            else:
                yield from map(_from_columns, tagged_sentences([item]))
        return
    for file in corpus.sources:
        found = detect_format(file, corpus.encoding)
        if found not in ("trees", "conllu"):
            yield from map(_from_columns, read_source(corpus, file, "columns"))
            continue
        spacing = {each.line: each.attached for each in read_source(corpus, file, found)} if found == "conllu" else {}
        for sentence in corpus.read(file):
            if roots := overt_roots(read_with_warnings(sentence)):
                yield _from_trees(roots, Tagged([], sentence.shown, sentence.line, spacing.get(sentence.line)))
