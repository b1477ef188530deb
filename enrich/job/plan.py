"""What a run is to do: its options, checked before any corpus is read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import TypedDict

from induction.corpus_checks import check_heads_fit, check_labels_fit
from induction.counts import ShapeCounts
from induction.grammar import Grammar, Settings
from induction.properties import induce_grammar
from solvers.registry import DEFAULT_TYPES, SOLVERS, choose_types
from treebank.errors import EnrichError, log, plural
from treebank.files import PathLike
from treebank.formats.corpus import Sentences
from treebank.formats.decoding import read_lines
from treebank.sentence import DEPENDENCIES, Sentence
from treebank.tagsets.granularity import Granularity, read_mapping
from treebank.tagsets.heads import read_heads


class InductionOptions(TypedDict, total=False):
    """The options of `induce`, which `run` takes too."""

    granularity: str
    tagset: str
    keep: str | Iterable[str]
    mapping: PathLike | Mapping[str, str]
    heads: PathLike
    drop_empty: bool
    types: str | Iterable[str]
    min_support: int
    min_confidence: float
    min_rule_count: int
    strong_count: int


_OF_PHRASES = ("tagset", "keep", "heads", "drop_empty")
_TYPES_OF_PHRASES = ("head", "dependency", "coindex")


class Inducer:
    """Options, checked before any corpus is read."""

    def __init__(self, options: InductionOptions, dependencies: bool = False) -> None:
        if unknown := sorted(set(options) - set(InductionOptions.__annotations__)):
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        if dependencies and (idle := [name for name in _OF_PHRASES if options.get(name)]):
            raise EnrichError(f"--{idle[0].replace('_', '-')} is for trees with phrases, not for dependency trees.")
        if options.get("tagset") == DEPENDENCIES:
            raise EnrichError("--tagset names a scheme of phrase labels. For dependency trees, give --dependencies.")
        tagset = DEPENDENCIES if dependencies else options.get("tagset", "auto")
        types = _names(options.get("types", DEFAULT_TYPES))
        mapping = options.get("mapping") or {}
        pairs = tuple(mapping.items()) if isinstance(mapping, Mapping) else _read_mapping(mapping)
        if faulty := [category for _, category in pairs if not category or set(category) & set(" \t\n")]:
            raise EnrichError(f"a label cannot be mapped to {faulty[0]!r}: a category is one word.")
        keep = _names(options.get("keep", ()))
        self.settings = Settings(
            _types_for_dependencies(types) if dependencies else choose_types(types),
            Granularity(options.get("granularity", "coarse"), tagset, keep, pairs),
            options.get("drop_empty", False),
            options.get("min_support", 1),
            options.get("min_confidence", 0.99),
            options.get("min_rule_count", 1),
            options.get("strong_count"),
        )
        self._heads_file = str(options.get("heads") or "")
        self.heads = read_heads(read_lines(Path(self._heads_file)), self._heads_file) if self._heads_file else None

    def __call__(self, counts: ShapeCounts) -> Grammar:
        grammar = induce_grammar(counts, self.settings, [SOLVERS[name] for name in self.settings.types], self.heads)
        labels = counts.tags + counts.phrases
        check_labels_fit(labels, grammar.settings.granularity)
        if self.heads:
            check_heads_fit(self.heads, self._heads_file, labels, grammar.settings.granularity)
        if self.heads and not grammar.heads:
            log.warning(
                "%s changes no verdict, only head words: none of the chosen --types looks at heads.", self._heads_file
            )
        return grammar


def _types_for_dependencies(names: tuple[str, ...]) -> tuple[str, ...]:
    if idle := [name for name in names if name in _TYPES_OF_PHRASES]:
        raise EnrichError(f"the type {idle[0]} is for phrases: dependency trees show their heads, and have no traces.")
    return tuple(name for name in choose_types(names) if name not in _TYPES_OF_PHRASES)


def _names(given: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(given.replace(",", " ").split() if isinstance(given, str) else given)


def _read_mapping(path: PathLike) -> tuple[tuple[str, str], ...]:
    return read_mapping(read_lines(Path(path)), str(path))


@dataclass(frozen=True)
class _Stretch:
    """Part of a corpus that, like the whole, can be read more than once."""

    sentences: Iterable[Sentence]
    start: int
    stop: int | None

    def __iter__(self) -> Iterator[Sentence]:
        return islice(self.sentences, self.start, self.stop)


@dataclass(frozen=True)
class Plan:
    """The grammar is `grammar`, or else is made by `inducer`: from `train`, a share of `source`, or all of it."""

    source: Sentences
    train: Sentences | None
    train_share: float | None
    grammar: Grammar | None
    inducer: Inducer
    strong_only: bool
    inline: bool
    report: bool
    jobs: int
    scheduler: str | None

    @property
    def drop_empty(self) -> bool:
        return (self.grammar or self.inducer).settings.drop_empty

    @property
    def self_trained(self) -> bool:
        return self.train is None and self.train_share is None and self.grammar is None

    def divide(self) -> tuple[Iterable[Sentence], Iterable[Sentence] | None]:
        """The sentences to enrich, and those to train on if they are others."""
        share = self.train_share
        if share is None:
            return self.source, self.train
        if not 0 < share < 1:
            raise EnrichError(f"--train-share lies between 0 and 1, such as 0.5; not {share}.")
        total = sum(1 for _ in self.source)
        cut = int(total * Fraction(str(share)))
        if not cut:
            raise EnrichError(f"--train-share {share} of {plural(total, 'sentence')} leaves nothing to train on.")
        return _Stretch(self.source, cut, None), _Stretch(self.source, 0, cut)
