"""Tagged sentences on their way into the parser, the chunkers and the tagger."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeAlias

from enrich.api.trees import Treebank, as_tree
from enrich.arabic.text import fold
from treebank.errors import EnrichError
from treebank.files import PathLike
from treebank.formats.brackets import read_tree
from treebank.formats.corpus import Corpus
from treebank.formats.tagged import Tagged, detect_format, read_tagged, read_tags
from treebank.memo import Memo
from treebank.pruning import leaves, overt_roots
from treebank.scripts import from_buckwalter
from treebank.tagsets import atb
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.labels import without_indices
from treebank.tagsets.schemes import REVISION, detect_tagset
from treebank.tree import Tree

TaggedSource: TypeAlias = Treebank | PathLike | Iterable[Any]


def as_pairs(tagged: Iterable[Sequence[str]]) -> list[tuple[str, str]]:
    """(word, tag) pairs, from any rows that start with these two."""
    rows = list(tagged)
    if not rows or any(isinstance(row, str) or len(row) < 2 or not row[1] for row in rows):
        raise EnrichError("expected a sentence as (word, tag) pairs, with at least one word.")
    return [(row[0], row[1]) for row in rows]


def as_corpus(source: TaggedSource, encoding: str | None) -> Corpus | list[Any]:
    """Files, or else the sentences that were given in memory."""
    if isinstance(source, Treebank):
        return source._sentences if isinstance(source._sentences, Corpus) else list(source)
    items: list[Any] = [source] if isinstance(source, str | os.PathLike) else list(source)
    return Corpus(items, encoding) if all(isinstance(item, str | os.PathLike) for item in items) else items


def tagged_sentences(source: TaggedSource, encoding: str | None = None) -> Iterator[Tagged]:
    """From files in any tagged format, from trees, or from lists of rows."""
    corpus = as_corpus(source, encoding)
    return read_tagged(corpus) if isinstance(corpus, Corpus) else (each for each, _ in sentences_with_trees(corpus))


def sentences_with_trees(
    source: TaggedSource, encoding: str | None = None
) -> Iterator[tuple[Tagged, list[Tree] | None]]:
    """The same, each with its pruned trees where the input has trees or dependencies."""
    corpus = as_corpus(source, encoding)
    if not isinstance(corpus, Corpus):
        for number, item in enumerate(corpus, 1):
            if isinstance(item, Tagged):
                yield item, None
            elif hasattr(item, "label"):
                yield _with_words(overt_roots(as_tree(item)), Tagged([], line=number))
            else:
                as_pairs(rows := list(item))
                yield Tagged(list(map(tuple, rows)), line=number), None
        return
    for file in corpus.sources:
        found = detect_format(file, corpus.encoding)
        if found not in ("trees", "conllu"):
            yield from ((sentence, None) for sentence in read_tags(corpus, file, found))
            continue
        spacing = {each.line: each.attached for each in read_tags(corpus, file, found)} if found == "conllu" else {}
        for tree in corpus.read(file):
            yield _with_words(
                overt_roots(read_tree(tree, Tree)), Tagged([], tree.shown, tree.line, spacing.get(tree.line))
            )


def _with_words(roots: list[Tree], sentence: Tagged) -> tuple[Tagged, list[Tree]]:
    return sentence._replace(rows=[(leaf.word or "", leaf.label) for leaf in leaves(roots)]), roots


class TagReader:
    """How models see the words and tags of one tagset."""

    def __init__(self, tagset: str, revision: int = REVISION) -> None:
        self.tagset = tagset
        self.granularity = Granularity(tagset=tagset, revision=revision)
        self.category: Memo[str, str] = Memo(self.granularity.category)

    @classmethod
    def of(cls, sentences: Iterable[Tagged]) -> Self:
        return cls(detect_tagset(Counter(row[1] for sentence in sentences for row in sentence.rows)))

    @property
    def settings(self) -> dict[str, Any]:
        """What a model file says of it."""
        return {"tagset": self.tagset, "revision": self.granularity.revision}

    @classmethod
    def stored(cls, settings: Mapping[str, Any]) -> Self:
        return cls(settings["tagset"], settings.get("revision", 1))

    def plain(self, tag: str) -> str:
        """A tag without its inflection, which is still a tag of its tagset."""
        if self.tagset == "atb":
            return atb.stem_tag(tag, self.granularity.revision)
        return self.category[tag] if self.tagset in ("ud", "spmrl") else without_indices(tag)

    def script(self, word: str) -> str:
        """Buckwalter as Arabic script, so that one model serves both."""
        is_buckwalter = self.tagset == "atb" and word.isascii() and word not in ("-LRB-", "-RRB-")
        if is_buckwalter and any(map(str.isalpha, word)):
            return from_buckwalter(word.replace("+", ""))
        return self.granularity.scheme.unmarked(word)

    def word(self, word: str) -> str:
        return fold(self.script(word))
