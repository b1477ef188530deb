"""The learned chunker: a CRF for each level."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Self

from enrich.api.trees import sample
from enrich.chunking.base import BaseChunker, Pairs
from enrich.chunking.chunks import Chunk, from_labels, over_tokens, to_labels, to_tree, units
from enrich.chunking.evidence import Neighbours, Stretches
from enrich.chunking.features import token_features, unit_features, unit_labels
from enrich.chunking.gold import Chunked, read_chunked
from enrich.job.gc_tuning import rare_collection
from enrich.learning.archive import open_model, write_model
from enrich.learning.crf import Crf
from enrich.learning.grammars import FOLDS, TYPES, GivenGrammar, fold_of, held_out_grammars, open_given
from enrich.learning.inputs import TaggedSource, TagReader
from induction.grammar import Settings
from induction.grammar_xml import grammar_text, read_grammar
from solvers.registry import SOLVERS
from treebank.errors import EnrichError
from treebank.files import PathLike
from treebank.tree import Tree

VERSION = 2
L2 = 0.2


class Chunker(BaseChunker):
    """Made by `Chunker.train`, `Chunker.load` or `Chunker.sample`."""

    def __init__(self, reader: TagReader, evidence: Neighbours | Stretches | None, models: list[Crf]) -> None:
        self._reader, self._evidence, self._models = reader, evidence, models
        self.levels = len(models)

    @classmethod
    @rare_collection()
    def train(
        cls,
        source: TaggedSource,
        *,
        properties: bool = True,
        encoding: str | None = None,
        grammar: GivenGrammar | None = None,
    ) -> Self:
        """From trees, CoNLL-U, or columns that end in IOB labels. `properties=False` is for ablations.

        A `grammar`, such as that of a larger treebank, judges in place of the induced one.
        """
        if grammar is not None and not properties:
            raise EnrichError("--grammar and --no-properties contradict each other.")
        gold = [each for each in read_chunked(source, encoding) if each.sentence.rows]
        if not any(each.levels[0] for each in gold):
            raise EnrichError("the input holds no chunks to learn from.")
        reader = TagReader.of(each.sentence for each in gold)
        evidence, of_folds = _evidence(gold, reader, grammar) if properties else (None, [None] * FOLDS)
        seeing = [cls(reader, each, []) for each in of_folds]
        lessons = [(seeing[fold_of(index, len(gold))], each) for index, each in enumerate(gold)]
        models = [Crf.train((seer._first_example(each) for seer, each in lessons), L2)]
        if all(len(each.levels) > 1 for each in gold):
            models.append(Crf.train((seer._second_example(each) for seer, each in lessons), L2))
        return cls(reader, evidence, models)

    @classmethod
    @cache
    def sample(cls) -> Self:
        """An Arabic chunker from the small, model-labelled sample. One from a real treebank is far better."""
        return cls.train(sample())

    def save(self, path: PathLike) -> None:
        members: dict[str, str | bytes] = {f"level-{n}.crf": model.model for n, model in enumerate(self._models, 1)}
        if self._evidence:
            members["grammar.xml"] = grammar_text(self._evidence.grammar)
        settings = {**self._reader.settings, "levels": self.levels, "properties": bool(self._evidence)}
        write_model(path, "chunker", 1 if isinstance(self._evidence, Stretches) else VERSION, settings, members)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        with open_model(path, "chunker", VERSION) as stored:
            evidence: Neighbours | Stretches | None = None
            if stored.settings["properties"]:
                grammar = read_grammar(stored.path("grammar.xml"), SOLVERS)
                evidence = Stretches(grammar) if stored.settings["version"] == 1 else Neighbours(grammar)
            models = [Crf(stored.read(f"level-{n + 1}.crf")) for n in range(stored.settings["levels"])]
            return cls(TagReader.stored(stored.settings), evidence, models)

    def _view(self, pairs: Pairs) -> tuple[list[str], list[str]]:
        return [self._reader.word(word) for word, _ in pairs], [self._reader.category[tag] for _, tag in pairs]

    def _of_tokens(self, pairs: Pairs) -> list[list[str]]:
        words, categories = self._view(pairs)
        rows = token_features(words, [self._reader.plain(tag) for _, tag in pairs])
        if self._evidence:
            self._evidence.add(rows, [word for word, _ in pairs], [tag for _, tag in pairs], categories)
        return rows

    def _of_units(self, pairs: Pairs, parts: list[Chunk]) -> list[list[str]]:
        words, categories = self._view(pairs)
        rows = unit_features(words, categories, parts)
        if self._evidence:
            first = [pairs[part.start] for part in parts]
            labels = unit_labels(categories, parts)
            self._evidence.add(rows, [word for word, _ in first], [tag for _, tag in first], labels)
        return rows

    def _first_example(self, gold: Chunked) -> tuple[list[list[str]], Sequence[str]]:
        return self._of_tokens(gold.sentence.pairs), to_labels(gold.levels[0], len(gold.sentence.rows), True)

    def _second_example(self, gold: Chunked) -> tuple[list[list[str]], Sequence[str]]:
        pairs = gold.sentence.pairs
        parts, labels = units(gold.levels[0], len(pairs)), to_labels(gold.levels[1], len(pairs))
        return self._of_units(pairs, parts), [labels[part.start] for part in parts]

    def _first(self, pairs: Pairs) -> list[Chunk]:
        return from_labels(self._models[0].label(self._of_tokens(pairs)))

    def _second(self, pairs: Pairs, chunks: list[Chunk]) -> list[Chunk]:
        parts = units(chunks, len(pairs))
        return over_tokens(from_labels(self._models[1].label(self._of_units(pairs, parts))), parts)


def _evidence(
    gold: list[Chunked], reader: TagReader, given: GivenGrammar | None
) -> tuple[Neighbours, Sequence[Neighbours | None]]:
    """For use, and for training on each fold. Where the input has only chunks, the grammar is theirs."""
    if given is not None:
        tags = Counter(reader.category[tag] for each in gold for _, tag in each.sentence.pairs)
        evidence = Neighbours(open_given(given, reader.granularity, tags))
        return evidence, [evidence] * FOLDS
    trees = [Tree("", each.roots) if each.roots else to_tree(each.sentence.pairs, *each.levels) for each in gold]
    whole, held_out = held_out_grammars(trees, Settings(TYPES, reader.granularity, False, 5, 0.95))
    return Neighbours(whole), list(map(Neighbours, held_out))
