"""Run rules over a corpus, a batch at a time. Nothing is written here."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from enrich.exploring.annotation import Misses, PieceAnnotation
from enrich.exploring.view import Piece, View
from enrich.job import progress
from enrich.job.plan import Inducer
from enrich.rewriting.effects import Pair
from enrich.rewriting.page import Shown, shown_pair
from induction.counts import ShapeCounts
from induction.grammar import Grammar
from treebank.editing.drafts import Drafts, Rule, Tally
from treebank.editing.tree_file import TreeFile
from treebank.errors import EnrichError, InputError, log
from treebank.formats.corpus import Corpus, Sentences
from treebank.formats.oddities import OddityLog, warnings_about
from treebank.formats.scanner import batches
from treebank.formats.sources import Source
from treebank.query.descriptions import Annotation
from treebank.query.nodes import Nodes
from treebank.sentence import Sentence
from treebank.shapes import Shapes, read_shape

ON_PAGE = 300


class Rewritten(NamedTuple):
    """`source` is None if the trees are in no file of brackets that could be changed."""

    name: str
    source: Source | None
    file: TreeFile


class Rewriting:
    """After `run`: the files with their changes, each rule's tally, and the trees that differ."""

    def __init__(self, sentences: Sentences, rules: Sequence[Rule], to_new_file: bool, for_page: bool) -> None:
        self._sentences, self._rules, self._to_new_file, self._for_page = sentences, rules, to_new_file, for_page
        self._view, self._misses, self._oddities = View(sentences, keep=False), Misses(), OddityLog()
        self._shapes: Counter[str] = Counter()
        self._file_of_tree: list[TreeFile] = []
        self.files: list[Rewritten] = []
        self.tallies = [Tally() for _ in rules]
        self.pairs: list[Pair] = []
        self.shown: list[Shown] = []
        self.trees = self.unwanted = 0

    def run(self) -> "Rewriting":
        for batch in batches(self._read()):  # across files, as each batch costs a look at all its distinct words
            self._rewrite(batch, self._file_of_tree[self.trees :])
            self.trees += len(batch)
            progress.report("Rewriting", self.trees)
        self._oddities.close()
        self._misses.warn()
        return self

    def _read(self) -> Iterator[Sentence]:
        for rewritten, sentences in self._files():
            self.files.append(rewritten)
            for sentence in sentences:
                self._file_of_tree.append(rewritten.file)
                yield sentence

    def _files(self) -> Iterator[tuple[Rewritten, list[Sentence]]]:
        corpus = self._sentences if isinstance(self._sentences, Corpus) else None
        sources = {source.name: source for source in corpus.sources if not source.is_run} if corpus else {}
        for name, own in groupby(self._sentences, attrgetter("file")):
            sentences, source = list(own), sources.get(name)
            file = TreeFile(source.path, corpus.encoding) if source and corpus else None
            if file and file.holds(sentences[0]):
                yield Rewritten(name, source, file), sentences
                continue
            log.info("%s is not in round brackets, so its trees are taken as `enrich convert` writes them.", name)
            file, sentences = TreeFile.listing(sentences)
            yield Rewritten(name, None, file), sentences

    def _prepare(self, sentences: list[Sentence]) -> tuple[Nodes, Annotation]:
        piece = Piece(self._view, sentences)
        return piece.nodes, PieceAnnotation(piece, self._misses)

    def _rewrite(self, batch: list[Sentence], files: list[TreeFile]) -> None:
        """`files` has the file of each tree."""
        drafts = Drafts(batch, lambda index: files[index].tree(batch[index]), self._prepare, self._to_new_file)
        table = drafts.look().nodes.table
        self._shapes.update(Shapes(table).spelled.counts())
        self._oddities.add(warnings_about(table))
        for rule, tally in zip(self._rules, self.tallies, strict=True):
            tally.add(rule.apply(drafts))
        self.unwanted += len(drafts.unwanted)
        for index, (old, new) in enumerate(zip(batch, drafts.current, strict=True)):
            if new is old:
                continue
            try:
                is_different = files[index].put(old, [drafts.tops[index]] if new else [])
            except EnrichError as error:
                raise InputError(f"{error}. No file was changed.", old.shown, old.line) from None
            if is_different and not (self._to_new_file and index in drafts.unwanted):
                self.pairs.append((old, new))
                if self._for_page and len(self.shown) < ON_PAGE:
                    self.shown.append(shown_pair(drafts, index))
        drafts.close()

    def grammar(self) -> Grammar:
        """That of a run; or the one that `enrich run` would have induced before the change."""
        if self._view.run:
            return self._view.run.grammar
        return Inducer({})(ShapeCounts(Counter({read_shape(text): n for text, n in self._shapes.items() if text})))
