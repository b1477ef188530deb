"""Two versions of a treebank side by side: the table of changes, its summary, and the page."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from enrich.cleaning.alignment import align
from enrich.cleaning.changes import Change, Node, percent
from enrich.cleaning.phrase_diff import PhraseComparison
from enrich.cleaning.word_diff import WordComparison
from enrich.job import progress
from reports.pages.templates import render_page
from reports.spreadsheet import write_dataframe
from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError, log, plural
from treebank.files import atomic_text
from treebank.formats.corpus import Sentences
from treebank.formats.oddities import warn_of_oddities
from treebank.formats.scanner import read_table
from treebank.memo import lazy
from treebank.sentence import Sentence
from treebank.table import NodeTable

COLUMNS = "file sentence phrase kind old new text line sentence_id new_file new_sentence"
ON_PAGE = 400
SCRIPT = ".rules.tsurgeon"


class Pair(NamedTuple):
    """Two sentences by their indices, with -1 for one that is missing."""

    old: int
    new: int
    changes: list[Change]


def comparable(old: Sentences, new: Sentences) -> tuple[Sentences, Sentences]:
    """Dependency trees as they are, if both versions have them."""
    if old.has_dependencies and new.has_dependencies:
        return old.as_dependencies("diff"), new.as_dependencies("diff")
    for version in (version for version in (old, new) if version.has_dependencies):
        message = "%s is converted to phrases, as the other version has phrases. Some changes will not show."
        log.warning(message, version.name)
    return old, new


def _comparison(old: NodeTable, new: NodeTable) -> PhraseComparison | WordComparison:
    if isinstance(old, DependencyTable) and isinstance(new, DependencyTable):
        return WordComparison(old, new)
    if isinstance(old, DependencyTable) or isinstance(new, DependencyTable):
        raise EnrichError("one version has dependency trees and the other has none. Name the files of both.")
    return PhraseComparison(old, new)


class Diff:
    """`twins` pairs the sentences. `touched` has the rows in `old.phrases` of what was corrected.

    That is a phrase with another label, children or words; or a word with another head, universal relation or UPOS.
    """

    def __init__(self, old: NodeTable, new: NodeTable) -> None:
        self.old, self.new = old, new
        progress.report("Aligning sentences")
        self._comparison = _comparison(old, new)
        contents, spellings = self._comparison.contents, self._comparison.spellings
        self.has_phrases = isinstance(self._comparison, PhraseComparison)
        self.twins = align(old, new, contents, spellings)
        is_same_text = spellings is not None and "".join(spellings[0]) == "".join(spellings[1])
        if not self.twins and not is_same_text:
            raise EnrichError("the two treebanks have no sentence in common. Are they versions of the same texts?")
        self.pairs: list[Pair] = []
        for one, other in self.twins.items():
            if contents[0][one] != contents[1][other]:
                progress.report("Comparing trees", one, len(old.sentences))
                if changes := self._comparison.compare(one, other):
                    self.pairs.append(Pair(one, other, changes))
        self.touched = self._comparison.touched
        self._note_unpaired()

    @classmethod
    def of(cls, old: Iterable[Sentence], new: Iterable[Sentence]) -> "Diff":
        progress.report("Reading")
        tables = read_table(list(old)), read_table(list(new))
        warn_of_oddities(tables)
        return cls(*tables)

    def _note_unpaired(self) -> None:
        taken = set(self.twins.values())
        texts = [table.text(table.tops).to_pylist() for table in (self.old, self.new)]
        removed = [one for one in np.flatnonzero(self.old.is_sentence).tolist() if one not in self.twins]
        added = [other for other in np.flatnonzero(self.new.is_sentence).tolist() if other not in taken]
        self.pairs += [Pair(one, -1, [Change(0, "sentence", "present", "", texts[0][one])]) for one in removed]
        self.pairs.sort(key=lambda pair: pair.old)
        self.pairs += [Pair(-1, other, [Change(0, "sentence", "", "present", texts[1][other])]) for other in added]
        if removed or added:
            counts = plural(len(removed), "old sentence"), plural(len(added), "new one")
            log.info("%s and %s have no twin: they were split, joined, reworded, removed or added.", *counts)

    def table(self) -> pd.DataFrame:
        rows = []
        nowhere = Sentence("", 0, 0, 0, "", "")
        for one, other, changes in self.pairs:
            was = self.old.sentences[one] if one >= 0 else nowhere
            now = self.new.sentences[other] if other >= 0 else nowhere
            name = self.old.ids.at(one) if one >= 0 else self.new.ids.at(other)
            for change in changes:
                place = change.old_node or _place_of(change.new_node)
                line = int(self.old.line[place.row]) if place else was.line if one >= 0 else now.line
                rows.append((was.file, was.number, *change[:5], line, name, now.file, now.number))
        return pd.DataFrame(rows, columns=COLUMNS.split())

    @lazy
    def scores(self) -> dict[str, Any]:
        """Over the sentences that both versions have."""
        changed = sum(min(pair.old, pair.new) >= 0 for pair in self.pairs)
        return {
            "paired_sentences": len(self.twins),
            "identical_sentences": percent(len(self.twins) - changed, len(self.twins)),
            **self._comparison.scores(self.twins),
        }

    def write(self, table: pd.DataFrame, out: Path, rules: Sequence[object]) -> None:
        """The page lists the `rules` of the script."""
        commonest = summarize(table)
        drawn = list(map(self._drawn, self._for_page()))
        kinds = table["kind"].value_counts().reindex(self._comparison.kinds, fill_value=0)
        names = {"name": out.name, "script": out.with_suffix(SCRIPT).name}
        page = render_page(
            "changes.html", scores=self.scores, kinds=kinds, commonest=commonest, pairs=drawn, rules=rules, **names
        )
        with atomic_text(out.with_suffix(".html")) as file:
            file.write(page)
        write_dataframe(commonest, out.with_suffix(f".summary{out.suffix}"))
        write_dataframe(table, out)

    def _for_page(self) -> list[Pair]:
        """Evenly from the whole corpus."""
        paired = [pair for pair in self.pairs if min(pair.old, pair.new) >= 0]
        return paired[:: max(1, -(-len(paired) // ON_PAGE))]

    def _drawn(self, pair: Pair) -> dict[str, Any]:
        old, new = self._comparison.drawings(*pair)
        return {"sentence": self.old.sentences[pair.old], "changes": pair.changes, "old": old, "new": new}


def _place_of(added: Node | None) -> Node | None:
    """The old node at which one was added: the first that it holds, or else a neighbour, or else the phrase above."""
    if added is None:
        return None
    sisters = added.parent.children if added.parent else [added]
    place = sisters.index(added) if added in sisters else 0
    near = (*added.subtree(), *sisters[place + 1 :], *reversed(sisters[:place]), *added.ancestors())
    return next((node.twin for node in near if node.twin), None)


def summarize(table: pd.DataFrame) -> pd.DataFrame:
    """Each distinct change with its count and an example, the commonest first."""
    groups = table.groupby(["kind", "old", "new"], sort=False)["text"].agg(count="size", example="first")
    return groups.reset_index().sort_values("count", ascending=False, kind="stable", ignore_index=True)
