"""A corpus as questions see it: node tables a batch at a time, with its scheme, heads and grammar at hand."""

from collections import deque
from collections.abc import Iterable, Iterator
from copy import copy
from typing import TYPE_CHECKING

import numpy as np

from enrich.job.run_folder import RunFolder
from treebank.arrays import Bools
from treebank.dependency_table import DependencyTable
from treebank.formats.conllu_scanner import read_words
from treebank.formats.corpus import Corpus, Listed, Sentences
from treebank.formats.oddities import OddityLog, warnings_about
from treebank.formats.scanner import BATCH_SIZE, batches, read_table
from treebank.memo import lazy
from treebank.query.graphs import Graph, grew_name
from treebank.query.nodes import Nodes
from treebank.sentence import CONVERTED, Sentence
from treebank.table import NodeTable

if TYPE_CHECKING:  # a Grew request needs none of these, so they are imported where they are used
    from enrich.job.phrase_rules import PhraseRules
    from reports.fields import FieldLayout
    from solvers.judge import Judge
    from treebank.conventions import Conventions
    from treebank.headed import Headed

LOADED_BATCH_SIZE = 3_000_000  # characters; larger than in a stream, so that each word is looked at less often


class Piece:
    """One batch. Each of its views is made when first used, and kept."""

    def __init__(self, view: "View", sentences: list[Sentence]) -> None:
        self.view, self.sentences = view, sentences
        self.warnings: list[str] | None = None  # of odd nodes, once the table is made

    @lazy
    def table(self) -> NodeTable:
        if self.view.sentences.keeps_dependencies:
            return DependencyTable(self.graph.words)
        table = read_table(self.sentences)
        self.warnings = warnings_about(table)
        return table

    @lazy
    def nodes(self) -> Nodes:
        return Nodes(self.table)

    @lazy
    def graph(self) -> Graph:
        """Of dependency trees as they are."""
        return Graph(read_words(self.sentences))

    @lazy
    def is_lifted(self) -> Bools:
        """For each sentence: whether its conversion to phrases moved an arc."""
        return np.array([sentence.lifted > 0 for sentence in self.sentences], np.bool_)

    @lazy
    def headed(self) -> "Headed":
        from treebank.headed import Headed

        return Headed.of(self.table, self.view.conventions)


class View:
    """With `keep`, the corpus is read once and stays in memory; else memory stays flat."""

    def __init__(self, sentences: Sentences, keep: bool) -> None:
        self.sentences, self._keep = sentences, keep
        sources = sentences.sources if isinstance(sentences, Corpus) else []
        self.run = RunFolder(sources[0].path.parent) if len(sources) == 1 and sources[0].is_run else None
        if self.run and self.run.settings.granularity.of_dependencies != sentences.keeps_dependencies:
            self.run = None  # its grammar is not about the phrases that the conversion makes
        self._start: list[Sentence] = []
        self._has_warned = self.run is not None or sentences.keeps_dependencies

    @lazy
    def _kept(self) -> list[Piece]:
        return [Piece(self, batch) for batch in self._batches(LOADED_BATCH_SIZE)]

    def set_pieces(self, pieces: list[Piece]) -> None:
        """For a corpus in memory that has changed. Its scheme, heads and grammar stay."""
        self._kept = pieces or [Piece(self, [])]
        for name in ("fields", "feature_names"):
            vars(self).pop(name, None)

    def _batches(self, size: int = BATCH_SIZE) -> Iterator[list[Sentence]]:
        """At least one, so that even no hits have their columns."""
        for batch in batches(self.sentences, size):
            self._start = self._start or next(batches(batch))
            yield batch
        if not self._start:
            yield []

    def __iter__(self) -> Iterator[Piece]:
        pieces = iter(self._kept) if self._keep else (Piece(self, batch) for batch in self._batches())
        return pieces if self._has_warned else self._warning(pieces)

    def _warning(self, pieces: Iterator[Piece]) -> Iterator[Piece]:
        """Odd nodes are told of in the order of the corpus, though tables may be made on several threads."""
        self._has_warned = True
        oddities = OddityLog()
        pending: deque[Piece] = deque()
        for piece in pieces:
            pending.append(piece)
            yield piece
            while pending and pending[0].warnings is not None:
                oddities.add(pending.popleft().warnings or ())
        for piece in pending:
            oddities.add(warnings_about(piece.table) if piece.warnings is None else piece.warnings)
        oddities.close()

    def detached(self) -> "View":
        """For a worker: what has been found out about the corpus so far, and its start, without its files."""
        twin = View(Listed(self._start), keep=False)
        twin._start = self._start
        vars(twin).update({name: vars(self)[name] for name in ("conventions", "judge") if name in vars(self)})
        if self.run and not self.sentences.keeps_dependencies:
            twin.conventions = self.conventions
        return twin

    @lazy
    def is_converted(self) -> bool:
        """Whether some of its phrases were made from dependencies."""
        if self.sentences.keeps_dependencies:
            return False
        if isinstance(self.sentences, Listed):
            return any(CONVERTED in sentence.dialect for sentence in self.sentences)
        has_converted = any(CONVERTED in sentence.dialect for sentence in self._start)
        return has_converted or any(map(self.sentences._holds_dependencies, self.sentences.sources))

    @lazy
    def feature_names(self) -> list[str]:
        """Those in FEATS, as Grew spells them. Unless it is in memory, the corpus is read once more."""
        if self._keep:
            every = (piece.graph.words for piece in self._kept)
        else:
            every = (read_words(batch) for batch in batches(self._once_more()))
        return sorted({grew_name(name) for words in every for name in words.names_in("FEATS")})

    def _once_more(self) -> Iterator[Sentence]:
        """A reading in the middle of another, which must not add to what that one has skipped."""
        twin = copy(self.sentences)
        twin.skipped = []
        yield from twin
        if isinstance(self.sentences, Corpus):
            self.sentences._reported = len(twin.skipped)

    @lazy
    def conventions(self) -> "Conventions":
        """A run's own; else the scheme and any missing heads are found from the start of the corpus."""
        from enrich.job.batches import Batch
        from enrich.job.first_pass import count_corpus
        from induction.corpus_checks import check_labels_fit, tell_of_heads
        from induction.grammar import Settings
        from induction.heads import fit_heads
        from induction.properties import with_tagset
        from treebank.conventions import Conventions

        if self.run and self.run.heads:
            return Conventions(self.run.settings.granularity, self.run.heads)
        start = self._start or next(self._batches())
        counts = count_corpus([Batch(start, False)] if start else [], map, "", quiet=True)
        granularity = self.run.settings.granularity if self.run else with_tagset(Settings(()), counts).granularity
        fitted = fit_heads(counts, granularity)
        check_labels_fit(counts.tags + counts.phrases, granularity)
        tell_of_heads(fitted, granularity)
        return Conventions(granularity, fitted.table)

    @lazy
    def fields(self) -> "FieldLayout":
        """Unless it is in memory, a corpus that starts with fields is read once more, to find them all."""
        from reports.fields import FieldLayout

        if self._keep:
            sentences: Iterable[Sentence] = (each for piece in self._kept for each in piece.sentences)
        else:
            expected = self.sentences.fields.given or any(each.fields for each in self._start or next(self._batches()))
            sentences = self._once_more() if expected else ()
        return FieldLayout().note(sentence.fields for sentence in sentences)

    @lazy
    def rules(self) -> "PhraseRules":
        from enrich.job.phrase_rules import PhraseRules

        return PhraseRules(self.judge.grammar)

    @lazy
    def judge(self) -> "Judge":
        """By a run's grammar, or else by the one that `enrich run` would induce."""
        from enrich.job.batches import Batches
        from enrich.job.first_pass import count_corpus
        from enrich.job.plan import Inducer
        from solvers.judge import Judge

        if self.run:
            return Judge(self.run.grammar, self.run.summary["strong_only"])
        grammar = Inducer({})(count_corpus(Batches(self.sentences, False), map, "Counting rules", quiet=True))
        return Judge(grammar)
