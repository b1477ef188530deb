"""The parser as users meet it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self

import pandas as pd

import treebank.tree
from enrich.api.grammars import Grammar
from enrich.api.trees import Tree, Trees, read
from enrich.cleaning.confidences import without_raw_drafts
from enrich.job.gc_tuning import rare_collection
from enrich.learning.evaluation import Evaluation
from enrich.learning.grammars import GivenGrammar
from enrich.learning.inputs import as_pairs
from enrich.parsing import confidence, training, with_encoder
from enrich.parsing.drafts.drafter import BEAM, Drafter
from enrich.parsing.drafts.feeding import MAX_WORDS, Rows
from enrich.parsing.drafts.house_style import HouseStyle
from enrich.parsing.encoder.decoder import Analysis
from enrich.parsing.knowledge import FRAGMENT
from enrich.parsing.model import Model
from enrich.parsing.scoring import Ranking
from enrich.parsing.trials import AMONG, Trial, summarize, trials
from induction.grammar import Rule
from induction.patterns import Pattern
from induction.patterns_xml import patterns_text
from solvers.judge import Characterization
from solvers.registry import show
from treebank.errors import EnrichError, choose
from treebank.files import PathLike, atomic_text
from treebank.pruning import spans
from treebank.sentence import Sentence

RANKINGS = ("learned", "cooccurrence")
TRAINING_BEAM, MAX_BEAM = 8, 1_000
EPOCHS = 10


@dataclass(frozen=True)
class Parse:
    """One analysis. `deadlock` says that no step was possible somewhere, so that fragments were joined as FRAG.

    With an encoder it says that a phrase which the properties rule out has stayed, for want of a likely alternative.
    """

    tree: Tree
    score: float
    deadlock: bool
    _parser: "Parser" = field(repr=False, compare=False)
    _find_confidences: Callable[[], tuple[float, ...]] = field(repr=False, compare=False)

    @cached_property
    def confidences(self) -> tuple[float, ...]:
        """For each of `tree.phrases()`, the chance from 0 to 1 that the bracket is right."""
        return self._find_confidences()

    def explain(self) -> pd.DataFrame:
        """One row per phrase: its pattern, how it was combined, the properties' verdicts, and its confidence."""
        model, judged = self._parser._model, self._parser.grammar.characterize(self.tree)._found
        words, (root,) = self.tree.leaves(), self.tree.children
        covered = {id(node): " ".join(words[start:end]) for node, start, end in spans(root)}
        numbers = {id(node): number for number, node in enumerate(self.tree.phrases(), 1)}
        rows = []
        for node, pattern, filled in model.extractor.patterns(root):
            twins = self._parser._twins.get((pattern.category, pattern.children), [])
            if twins and all(any(each in model.base.derivations[twin] for twin in twins) for each in filled):
                operation = "composition"
            elif pattern.children.count(pattern.category) > 1:
                operation = "union by coordination"
            else:
                operation = "union by subordination"
            found = judged.get(numbers[id(node)]) or Characterization(Rule(pattern.category, ()), known=False)
            verdicts = ("; ".join(map(show, each)) for each in (found.satisfied, found.violated))
            frequency = sum(model.base.frequency[twin] for twin in twins)
            operation = operation if found.known and (twins or pattern.category != FRAGMENT) else "joined fragments"
            rows.append((numbers[id(node)], covered[id(node)], str(pattern), frequency, operation, *verdicts))
        columns = ["phrase", "text", "pattern", "frequency", "operation", "satisfied", "violated"]
        return pd.DataFrame(sorted(rows), columns=columns).assign(confidence=self.confidences)


class Parser(Drafter):
    """Made by `Parser.train` or `Parser.load`."""

    def __init__(self, model: Model) -> None:
        self._model = model

    @classmethod
    @rare_collection()
    def train(
        cls,
        source: Trees,
        *,
        granularity: str = "coarse",
        ranking: str = "learned",
        properties: bool = True,
        epochs: int | None = None,
        grammar: GivenGrammar | None = None,
        encoder: PathLike | None = None,
    ) -> Self:
        """Extract the patterns of a treebank, induce its properties, and learn to rank analyses.

        With `ranking="cooccurrence"` nothing is learned beyond counts. `properties=False` is for ablations.
        A `grammar`, such as that of a larger treebank, judges in place of the induced one.
        With a pretrained `encoder` ("default", a Hugging Face name or a folder), it parses words without tags.
        There are 10 `epochs`, or with an encoder as many as suit the size of the treebank.
        """
        choose("granularity", granularity, ("coarse", "function"))
        choose("ranking", ranking, RANKINGS)
        if epochs is not None and epochs < 1:
            raise EnrichError(f"--epochs is at least 1, not {epochs}.")
        if grammar is not None and not properties:
            raise EnrichError("--grammar and --no-properties contradict each other.")
        if encoder is not None and ranking != "learned":
            raise EnrichError("--encoder and --ranking cooccurrence contradict each other.")
        sentences = read(source)._sentences
        style = HouseStyle.learn(sentences)
        trees = training.training_trees(sentences, style)
        empty = training.empty_model(trees, granularity, properties, grammar)
        if encoder is not None:
            model = with_encoder.train(empty, trees, encoder, epochs)
        else:
            model, examples = training.extend(empty, trees)
            model, judges = training.with_judges(model, trees)
            if ranking == "learned":
                training.fit(model, judges, examples, epochs or EPOCHS, TRAINING_BEAM)
        model.style = style
        return cls(model)

    @classmethod
    @rare_collection()
    def load(cls, path: PathLike) -> Self:
        return cls(Model.load(path))

    def save(self, path: PathLike) -> None:
        self._model.save(path)

    @rare_collection()
    def with_trees(self, source: Trees) -> Self:
        """A parser that has learned these trees too, such as corrected ones. This one stays as it is.

        Drafts with an unsure bracket are left out until they have been changed.
        """
        old = self._model
        copied = replace(
            old,
            base=deepcopy(old.base),
            symbols=dict(old.symbols),
            weights=old.weights.copy(),
            cooccurrences=old.cooccurrences.copy(),
        )
        trees = training.training_trees(without_raw_drafts(read(source)._sentences), old.style)
        model, examples = training.extend(copied, trees)
        if old.proposer:
            model.proposer = old.proposer.with_trees(trees)
        elif len(model.weights):
            training.correct(model, examples, BEAM)
        return type(self)(model)

    def _ranking(self, name: str | None) -> Ranking:
        learned = len(self._model.weights) > 0 or self._tags_itself
        if name is not None:
            choose("ranking", name, RANKINGS)
            if name == "learned" and not learned:
                raise EnrichError("this model was trained with --ranking cooccurrence, so it has no learned weights.")
        return self._model.ranking(learned and name != "cooccurrence")

    def parse(self, tagged: Iterable[Sequence[str]], *, ranking: str | None = None, beam: int = BEAM) -> Parse:
        """The best analysis of a sentence, given as (word, tag) pairs or, to a parser with an encoder, as words."""
        return self.k_best(tagged, 1, ranking=ranking, beam=beam)[0]

    def k_best(
        self, tagged: Iterable[Sequence[str]], k: int, *, ranking: str | None = None, beam: int = BEAM
    ) -> list[Parse]:
        """Up to `k` different analyses, the best first. The beam is widened to hold them."""
        return next(self._parse_all([self._rows(tagged)], k, ranking, beam))

    def parse_all(self, sentences: Iterable[Iterable[Sequence[str]]]) -> Iterator[Parse]:
        """The best analysis of each sentence. With an encoder this is much quicker than one `parse` for each."""
        return (parses[0] for parses in self._parse_all(map(self._rows, sentences), 1, None, BEAM))

    def _rows(self, sentence: Iterable[Sequence[str]]) -> Rows:
        if isinstance(sentence, str):
            raise EnrichError("a sentence is a list of tokens, not a string. For raw text, use `draft`.")
        rows = list(sentence)
        if self._tags_itself and rows and all(isinstance(row, str) and row.strip() for row in rows):
            return [(str(word),) for word in rows]
        return as_pairs(rows)

    @property
    def _tags_itself(self) -> bool:
        return self._model.proposer is not None

    @property
    def _style(self) -> HouseStyle:
        return self._model.style

    def _knows_tag(self, tag: str) -> bool:
        return self._model.extractor.category[tag] in self._model.symbols

    def _parse_all(self, sentences: Iterable[Rows], k: int, ranking: str | None, beam: int) -> Iterator[list[Parse]]:
        """The options are checked at once, and the sentences are read as the analyses are asked for."""
        if not (1 <= k <= MAX_BEAM and 1 <= beam <= MAX_BEAM):
            raise EnrichError(f"--k-best and --beam lie between 1 and {MAX_BEAM:,}.")
        ranked, width = self._ranking(ranking), max(beam, 2 * k - 1)
        sentences = map(_within_limit, sentences)
        if self._tags_itself and ranking != "cooccurrence":
            return (list(map(self._as_parse, found)) for found in self._encoded.analyses(sentences, k, width))
        if self._tags_itself:
            sentences = self._encoded.tagged(sentences)
        return (self._analyses(as_pairs(rows), k, ranked, width) if rows else [] for rows in sentences)

    @cached_property
    def _encoded(self) -> with_encoder.EncoderParser:
        return with_encoder.EncoderParser(self._model)

    def _as_parse(self, found: Analysis) -> Parse:
        return Parse(found.tree, found.score, found.deadlock, self, lambda: found.confidences)

    def _analyses(self, pairs: list[tuple[str, str]], k: int, ranking: Ranking, beam: int) -> list[Parse]:
        found: dict[str, Parse] = {}
        for tree, score, deadlock in self._model.analyses(pairs, ranking, beam):
            confidences = partial(confidence.of_brackets, self._model, pairs, ranking, beam, tree)
            found.setdefault(str(tree), Parse(tree, score, deadlock, self, confidences))
            if len(found) == k:
                break
        return list(found.values())

    def evaluate(self, gold: Trees, *, max_length: int | None = None, ranking: str | None = None) -> Evaluation:
        """Parse gold trees' words and tags, or with an encoder their words alone, and score the result."""
        return summarize(list(self._trials(read(gold)._sentences, max_length, ranking)))

    def _trials(self, sentences: Iterable[Sentence], max_length: int | None, ranking: str | None) -> Iterator[Trial]:
        def analyse(tagged: Iterable[Rows]) -> Iterator[list[tuple[treebank.tree.Tree, bool]]]:
            for parses in self._parse_all(tagged, AMONG, ranking, BEAM):
                yield [(parse.tree, parse.deadlock) for parse in parses]

        return trials(self._model, analyse, sentences, max_length)

    @cached_property
    def grammar(self) -> Grammar:
        """The properties that restrict and rank the analyses."""
        return Grammar(self._model.given or self._model.grammar)

    @cached_property
    def _twins(self) -> dict[tuple[str, tuple[str, ...]], list[Pattern]]:
        """Patterns by their categories alone, which is all that an analysis shows."""
        twins: dict[tuple[str, tuple[str, ...]], list[Pattern]] = {}
        for pattern in self._model.base.frequency:
            twins.setdefault((pattern.category, pattern.children), []).append(pattern)
        return twins

    def save_patterns(self, path: PathLike) -> None:
        """Write the pattern base as XML."""
        with atomic_text(path) as file:
            file.write(patterns_text(self._model.base))

    def __repr__(self) -> str:
        model = self._model
        encoder = f", on {model.proposer.pretrained.name}" if model.proposer else ""
        return f"<Parser: {len(model.base.frequency):,} patterns from {model.grammar.sentences:,} trees{encoder}>"


def _within_limit(rows: Rows) -> Rows:
    if len(rows) > MAX_WORDS:
        raise EnrichError(f"this sentence has {len(rows):,} words, and the limit is {MAX_WORDS:,}.")
    return rows
