"""The learned chunker: a CRF for each level."""

from collections.abc import Sequence
from functools import cache
from typing import Self

from enrich.api.enrichment import induce
from enrich.api.trees import Treebank, sample
from enrich.chunking.base import BaseChunker, Pairs
from enrich.chunking.chunks import Chunk, from_labels, over_tokens, to_labels, to_tree, units
from enrich.chunking.features import Verdicts, token_features, unit_features
from enrich.chunking.gold import Chunked, read_chunked
from enrich.job.garbage import rare_collection
from enrich.learning.archive import open_model, write_model
from enrich.learning.crf import Crf
from enrich.learning.inputs import TaggedSource, TagReader
from induction.grammar import Grammar
from induction.grammar_xml import grammar_text, read_grammar
from solvers.registry import SOLVERS
from treebank.errors import EnrichError
from treebank.files import PathLike
from treebank.formats.corpus import Listed
from treebank.sentence import Sentence

VERSION = 1
L2 = 0.2


class Chunker(BaseChunker):
    """Made by `Chunker.train`, `Chunker.load` or `Chunker.sample`."""

    def __init__(self, reader: TagReader, grammar: Grammar | None, models: list[Crf]) -> None:
        self._reader, self._grammar, self._models = reader, grammar, models
        self._verdicts = Verdicts(grammar) if grammar else None
        self.levels = len(models)

    @classmethod
    @rare_collection()
    def train(cls, source: TaggedSource, *, properties: bool = True, encoding: str | None = None) -> Self:
        """From trees, CoNLL-U, or columns that end in IOB labels. `properties=False` is for ablations."""
        gold = [each for each in read_chunked(source, encoding) if each.sentence.rows]
        if not any(each.levels[0] for each in gold):
            raise EnrichError("the input holds no chunks to learn from.")
        reader = TagReader.of(each.sentence for each in gold)
        grammar = _induce(gold, reader.tagset) if properties else None
        seeing = cls(reader, grammar, [])
        first = (
            (seeing._of_tokens(each.sentence.pairs), to_labels(each.levels[0], len(each.sentence.rows), True))
            for each in gold
        )
        models = [Crf.train(first, L2)]
        if all(len(each.levels) > 1 for each in gold):
            models.append(Crf.train(map(seeing._second_example, gold), L2))
        return cls(reader, grammar, models)

    @classmethod
    @cache
    def sample(cls) -> Self:
        """An Arabic chunker from the small, model-labelled sample. One from a real treebank is far better."""
        return cls.train(sample())

    def save(self, path: PathLike) -> None:
        members: dict[str, str | bytes] = {f"level-{n}.crf": model.model for n, model in enumerate(self._models, 1)}
        if self._grammar:
            members["grammar.xml"] = grammar_text(self._grammar)
        settings = {**self._reader.settings, "levels": self.levels, "properties": bool(self._grammar)}
        write_model(path, "chunker", VERSION, settings, members)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        with open_model(path, "chunker", VERSION) as stored:
            grammar = read_grammar(stored.path("grammar.xml"), SOLVERS) if stored.settings["properties"] else None
            models = [Crf(stored.read(f"level-{n + 1}.crf")) for n in range(stored.settings["levels"])]
            return cls(TagReader.stored(stored.settings), grammar, models)

    def _view(self, pairs: Pairs) -> tuple[list[str], list[str]]:
        return [self._reader.word(word) for word, _ in pairs], [self._reader.category[tag] for _, tag in pairs]

    def _of_tokens(self, pairs: Pairs) -> list[list[str]]:
        words, categories = self._view(pairs)
        return token_features(words, [self._reader.plain(tag) for _, tag in pairs], categories, self._verdicts)

    def _second_example(self, gold: Chunked) -> tuple[list[list[str]], Sequence[str]]:
        pairs = gold.sentence.pairs
        parts, labels = units(gold.levels[0], len(pairs)), to_labels(gold.levels[1], len(pairs))
        return unit_features(*self._view(pairs), parts, self._verdicts), [labels[part.start] for part in parts]

    def _first(self, pairs: Pairs) -> list[Chunk]:
        return from_labels(self._models[0].label(self._of_tokens(pairs)))

    def _second(self, pairs: Pairs, chunks: list[Chunk]) -> list[Chunk]:
        parts = units(chunks, len(pairs))
        return over_tokens(
            from_labels(self._models[1].label(unit_features(*self._view(pairs), parts, self._verdicts))), parts
        )


def _induce(gold: list[Chunked], tagset: str) -> Grammar:
    """The treebank's grammar; or, where there are only chunks, theirs."""
    trees = (tree for each in gold for tree in each.roots or [to_tree(each.sentence.pairs, *each.levels)])
    sentences = [Sentence("", number, 0, 1, str(tree), "chunks") for number, tree in enumerate(trees, 1)]
    return induce(Treebank(Listed(sentences)), tagset=tagset, min_confidence=0.95, min_support=5)._data
