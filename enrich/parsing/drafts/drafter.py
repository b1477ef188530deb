"""What drafts need of a parser, and the method that makes them."""

import os
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Protocol

import pandas as pd

from enrich.cleaning.confidences import brackets_table, is_untouched, table_path
from enrich.parsing.drafts.feeding import Feeder, Rows
from enrich.parsing.drafts.house_style import HouseStyle
from enrich.parsing.drafts.writing import draft_path, draft_text, text_names
from enrich.tagging.streams import Reading
from enrich.tagging.tagger import Tagger
from reports.spreadsheet import write_dataframe
from treebank.errors import EnrichError, InputError, log, plural
from treebank.files import PathLike, atomic_text
from treebank.formats.bracket_styles import as_plain_brackets
from treebank.formats.corpus import Corpus
from treebank.formats.splitter import split_trees
from treebank.formats.usage import with_dialect
from treebank.tagsets.labels import bare
from treebank.tree import Tree

BEAM = 24


class Analysis(Protocol):
    @property
    def tree(self) -> Tree: ...

    @property
    def confidences(self) -> tuple[float, ...]: ...


class _Draft:
    """One file, until it is written."""

    def __init__(self) -> None:
        self.trees: list[str] = []
        self.confidences: list[tuple[float, ...]] = []

    def table(self, path: Path) -> pd.DataFrame:
        chunks = as_plain_brackets(lambda: iter(self.trees), self.trees[0], False)
        return brackets_table(list(with_dialect(split_trees(chunks, str(path), None, path.name))), self.confidences)


class Drafter(ABC):
    @property
    @abstractmethod
    def _tags_itself(self) -> bool:
        """Whether words may come without tags."""

    @property
    @abstractmethod
    def _style(self) -> HouseStyle:
        """That of the training corpus."""

    @abstractmethod
    def _knows_tag(self, tag: str) -> bool: ...

    @abstractmethod
    def _parse_all(
        self, sentences: Iterable[Rows], k: int, ranking: str | None, beam: int
    ) -> Iterator[Sequence[Analysis]]:
        """For each sentence in order, up to `k` analyses; none for one without words. It may read ahead."""

    def draft(
        self,
        texts: PathLike | Iterable[PathLike],
        out: PathLike,
        *,
        tagger: Tagger | PathLike | None = None,
        split: bool = True,
        tokenized: bool = False,
        format: str = "auto",
        encoding: str | None = None,
    ) -> pd.DataFrame:
        """Parse files of raw or tagged text, and write trees with IDs in the style of the training corpus.

        `out` is a file; or a folder, which gets a file for each text. Without `split`, each line is a sentence.
        Returns a row for each bracket, with its confidence. A file that was edited is never overwritten.
        """
        corpus = Corpus([texts] if isinstance(texts, str | os.PathLike) else texts, encoding)
        if not corpus.sources:
            raise EnrichError("name at least one text.")
        loaded = Tagger.load(tagger) if isinstance(tagger, str | os.PathLike) else tagger
        drafts = self._drafts(corpus, Path(out), Feeder(self, loaded, Reading(format, split, tokenized), True))
        tables = {path: draft.table(path) for path, draft in drafts.items()}
        with ExitStack() as written:
            for path, draft in drafts.items():
                _check_free(path)  # again, as parsing takes time
                written.enter_context(atomic_text(path)).writelines(draft.trees)
            for path, table in tables.items():
                write_dataframe(table, table_path(path))
        whole = pd.concat([table.assign(file=str(path)) for path, table in tables.items()], ignore_index=True)
        trees = sum(len(draft.trees) for draft in drafts.values())
        log.info("drafted %s in %s.", plural(trees, "tree"), plural(len(drafts), "file"))
        labels = {rule.partition(" ")[0] for rule in whole["rule"]}
        if self._style.has_functions and len(whole) > 20 and all(bare(label) == label for label in labels):
            log.info("the training corpus has function tags. To draft them too, train with --granularity function.")
        return whole[["file", "sentence_id", "sentence", "phrase", "confidence", "rule", "text"]]

    def _drafts(self, corpus: Corpus, out: Path, feeder: Feeder) -> dict[Path, _Draft]:
        style, names = self._style, text_names(corpus.sources)
        paths = {source: draft_path(out, name, style) for source, name in names.items()}
        for path in set(paths.values()):
            if path.exists() and any(path.samefile(source.path) for source in corpus.sources):
                raise InputError("this is an input too. Name another file to write.", str(path))
            _check_free(path)
        drafts: dict[Path, _Draft] = defaultdict(_Draft)
        numbers: Counter[str] = Counter()
        for sentence, analyses in feeder.analysed(corpus, lambda rows: self._parse_all(rows, 1, None, BEAM)):
            if not analyses:
                log.warning("%s:%d: this tree has no words, and is left out.", sentence.source.shown, sentence.line)
                continue
            name, draft = names[sentence.source], drafts[paths[sentence.source]]
            numbers[name] += 1
            sentence_id = style.layout.id_form.write(name, numbers[name])
            draft.trees.append(draft_text(analyses[0].tree, sentence, sentence_id, style))
            draft.confidences.append(analyses[0].confidences)
        if not drafts:
            raise InputError("this holds no sentences.", corpus.sources[0].shown)
        for source in (source for source, name in names.items() if not numbers[name]):
            log.warning("%s: this holds no sentences.", source.shown)
        return drafts


def _check_free(path: Path) -> None:
    if path.exists() and not path.is_file():
        raise InputError("drafts need a file of their own, or a folder.", str(path))
    if path.exists() and path.stat().st_size and not is_untouched(path):
        raise InputError(
            "this is no draft, or it has been corrected since. Name another file, or delete it.", str(path)
        )
