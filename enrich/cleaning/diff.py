"""Two versions of a treebank side by side: the table of changes, its summary, and the page."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from enrich.cleaning.alignment import align, composed
from enrich.cleaning.changes import KINDS, Change, Node, Version, compare_trees
from enrich.job import progress
from reports.pages.drawing import tree_html
from reports.pages.templates import render_page
from reports.spreadsheet import write_dataframe
from treebank.arrays import Coded, join_groups
from treebank.errors import EnrichError, log, plural
from treebank.files import atomic_text
from treebank.formats.oddities import warn_of_oddities
from treebank.formats.scanner import read_table
from treebank.sentence import Sentence
from treebank.table import Kind, NodeTable
from treebank.tree import Tree

COLUMNS = "file sentence phrase kind old new text line sentence_id new_file new_sentence"
ON_PAGE = 400


class Pair(NamedTuple):
    """Two sentences by their indices, with -1 for one that is missing."""

    old: int
    new: int
    changes: list[Change]


def _contents(table: NodeTable) -> list[str]:
    """Equal for sentences that differ only in layout, notes, lemmas and the way in which accents are stored."""
    rows = np.flatnonzero(table.kind <= Kind.EMPTY)
    levels = table.depth[rows] - (table.kind[table.top_of(rows)] == Kind.WRAPPER)
    depths = Coded.of(map(str, range(levels.max(initial=0) + 1)))[levels]
    sizes = np.bincount(table.sentence[rows], minlength=len(table.sentences))
    columns = (
        join_groups(column.to_arrow(), sizes).to_pylist() for column in (depths, table.label[rows], table.form[rows])
    )
    return [composed("\n".join(parts)) for parts in zip(*columns, strict=True)]


class Diff:
    """`touched` are the rows of the old phrases whose label, children or words differ."""

    def __init__(self, old: NodeTable, new: NodeTable) -> None:
        self.old, self.new = old, new
        progress.report("Aligning sentences")
        contents = _contents(old), _contents(new)
        self.twins = align(old, new, contents)
        if not self.twins:
            raise EnrichError("the two treebanks have no sentence in common. Are they versions of the same texts?")
        self.pairs: list[Pair] = []
        self.touched: list[int] = []
        self._missed: Counter[str] = Counter()
        versions = Version(old), Version(new)
        for one in range(len(old.sentences)):
            other = self.twins.get(one, -1)
            if other >= 0 and contents[0][one] != contents[1][other]:
                progress.report("Comparing trees", one, len(old.sentences))
                self._compare(one, other, versions[0].nodes(one), versions[1].nodes(other))
        self._note_unpaired()

    @classmethod
    def of(cls, old: Iterable[Sentence], new: Iterable[Sentence]) -> "Diff":
        progress.report("Reading")
        tables = read_table(list(old)), read_table(list(new))
        warn_of_oddities(tables)
        return cls(*tables)

    def _compare(self, one: int, other: int, old: list[Node], new: list[Node]) -> None:
        changes = compare_trees(old, new)
        if changes:
            self.pairs.append(Pair(one, other, changes))
        inside = {change.phrase for change in changes}
        for node in (node for node in old if node.children):
            twin = node.twin
            is_same = twin is not None and (twin.label, twin.shared) == (node.label, node.shared)
            self._missed["brackets"] += bool(node.words) and not is_same
            children = [[child.label for child in each.children] for each in (node, twin or node)]
            if node.phrase in inside or (node.words and not (is_same and children[0] == children[1])):
                self.touched.append(node.row)
        self._missed["tags"] += sum(
            not node.twin or node.twin.label != node.label for node in old if node in node.words
        )

    def _note_unpaired(self) -> None:
        taken = set(self.twins.values())
        texts = [table.text(table.tops).to_pylist() for table in (self.old, self.new)]
        removed = [one for one in range(len(texts[0])) if one not in self.twins]
        added = [other for other in range(len(texts[1])) if other not in taken]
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
            name = self.old.ids.at(one) if one >= 0 else ""
            for change in changes:
                line = int(self.old.line[change.old_node.row]) if change.old_node else was.line
                rows.append((was.file, was.number, *change[:5], line, name, now.file, now.number))
        return pd.DataFrame(rows, columns=COLUMNS.split())

    def scores(self) -> dict[str, Any]:
        """Over the sentences that both versions have. Brackets are those of phrases with words."""
        sizes = []
        for table, kept in ((self.old, list(self.twins)), (self.new, list(self.twins.values()))):
            start, end = table.span(table.phrases)
            is_paired = np.isin(table.sentence, kept)
            sizes.append((int((is_paired[table.phrases] & (start < end)).sum()), int(is_paired[table.words].sum())))
        (brackets, words), (new_brackets, _) = sizes
        changed = sum(min(pair.old, pair.new) >= 0 for pair in self.pairs)

        def percent(part: int, whole: int) -> float | None:
            return round(100 * part / whole, 2) if whole else None

        return {
            "paired_sentences": len(self.twins),
            "identical_sentences": percent(len(self.twins) - changed, len(self.twins)),
            "bracket_f1": percent(2 * (brackets - self._missed["brackets"]), brackets + new_brackets),
            "tag_agreement": percent(words - self._missed["tags"], words),
        }

    def write(self, table: pd.DataFrame, out: Path) -> None:
        commonest = summarize(table)
        drawn = list(map(self._drawn, self._for_page()))
        kinds = table["kind"].value_counts().reindex(KINDS, fill_value=0)
        page = render_page(
            "changes.html", scores=self.scores(), kinds=kinds, commonest=commonest, pairs=drawn, name=out.name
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
        old = _drawing(
            self.old, pair.old, [change.old_node or _counterpart(change.new_node) for change in pair.changes]
        )
        new = _drawing(
            self.new, pair.new, [change.new_node or _counterpart(change.old_node) for change in pair.changes]
        )
        return {"sentence": self.old.sentences[pair.old], "changes": pair.changes, "old": old, "new": new}


def summarize(table: pd.DataFrame) -> pd.DataFrame:
    """Each distinct change with its count and an example, the commonest first."""
    groups = table.groupby(["kind", "old", "new"], sort=False)["text"].agg(count="size", example="first")
    return groups.reset_index().sort_values("count", ascending=False, kind="stable", ignore_index=True)


def _counterpart(node: Node | None) -> Node | None:
    """In the other tree, the phrase that a node was taken from or added to."""
    return node and node.holder and node.holder.twin


def _drawing(table: NodeTable, sentence: int, marked: list[Node | None]) -> str:
    """The smallest phrase that holds all marked nodes, with what has none of them folded."""
    top = table.tops[sentence : sentence + 1]
    (tree,) = table.trees(top, Tree, plain=True)
    node_at = dict(enumerate(tree.subtrees(), top[0]))
    rows = [node.row for node in marked if node]
    root = max(top[0], table.parent[min(rows, default=top[0])])
    while table.last[root] < max(rows, default=root):
        root = table.parent[root]
    return tree_html(tree, [(node_at[row], "named") for row in rows], node_at[root], depth=1)
