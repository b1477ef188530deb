"""What the corpus usually does: its labels for such words and children, its empty elements, and its common rules."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from enrich.exploring.view import Piece, View
from induction.grammar import Rule
from treebank.arrays import Ints
from treebank.editing.operations import indices
from treebank.memo import lazy
from treebank.table import Kind, NodeTable
from treebank.tagsets.labels import is_empty_tag, without_indices
from treebank.tree import Tree

_INDICES = re.compile(r"(?<=[^\s(])([-=][0-9]+)+(?=[\s)])")
_COMMON = 300  # rules of a category, among which the usual forms are sought
_LIKENESS = 8  # a rule that is wholly like the faulty one outweighs e⁸ times the frequency


class _Counted:
    """What is remembered of a piece, until a save replaces it."""

    def __init__(self, view: View, table: NodeTable) -> None:
        self._view, self.table = view, table

    @lazy
    def _rules(self) -> tuple[dict[tuple[str, ...], list[tuple[str, int]]], Ints]:
        rules, codes = self._view.rules.of_table(self.table)
        by_children = defaultdict(list)
        for code, rule in enumerate(rules):
            if rule:
                by_children[rule.rhs].append((rule.lhs, code))
        return by_children, codes

    def phrases(self, children: tuple[str, ...], category: str | None = None) -> Ints:
        by_children, codes = self._rules
        wanted = [code for lhs, code in by_children.get(children, ()) if category in (None, lhs)]
        return self.table.phrases[np.isin(codes, wanted)]

    @lazy
    def empties(self) -> Counter[str]:
        """The largest nodes without words, and without their indices."""
        table = self.table
        is_silent = (table.length(np.arange(len(table))) == 0) & (table.kind <= Kind.EMPTY)
        rows = np.flatnonzero(is_silent & (table.parent >= 0) & ~is_silent[table.parent])
        return Counter(_INDICES.sub("", " ".join(str(tree).split())) for tree in table.trees(rows, Tree))

    @lazy
    def indexed(self) -> Counter[tuple[str, bool]]:
        """How often each trace has an index: on itself, or (True) only on the phrase that holds it alone."""
        table = self.table
        rows = np.flatnonzero(table.kind == Kind.EMPTY)
        is_alone = table.label[rows].test(is_empty_tag) & (table.last[table.parent[rows]] - table.parent[rows] == 1)
        labels = table.label[np.where(is_alone, table.parent[rows], rows)].tolist()
        found: Counter[tuple[str, bool]] = Counter()
        for label, trace in zip(labels, table.word[rows].tolist(), strict=True):
            if indices(trace) or indices(label):
                found[without_indices(trace), not indices(trace)] += 1
        return found


class Habits:
    def __init__(self, view: View) -> None:
        self._view = view
        self._counted: WeakKeyDictionary[Piece, _Counted] = WeakKeyDictionary()

    def _pieces(self) -> Iterator[_Counted]:
        for piece in self._view:
            yield self._counted.setdefault(piece, _Counted(self._view, piece.table))

    def empties(self) -> Counter[str]:
        return sum((piece.empties for piece in self._pieces()), Counter())

    def indexed_on_labels(self) -> list[str]:
        """The traces whose index this corpus writes on their phrase."""
        counts: Counter[tuple[str, bool]] = sum((piece.indexed for piece in self._pieces()), Counter())
        return sorted({trace for trace, _ in counts if counts[trace, True] > counts[trace, False]})

    def labels_over(self, children: Sequence[str]) -> Counter[str]:
        """Of the phrases whose children have the same categories as these labels."""
        categories = tuple(map(self._view.judge.grammar.settings.granularity.category, children))
        found: Counter[str] = Counter()
        for piece in self._pieces():
            found.update(piece.table.tag[piece.phrases(categories)].counts())
        return found

    def tags_of(self, word: str) -> Counter[str]:
        found: Counter[str] = Counter()
        for piece in self._view:
            if self._view.sentences.keeps_dependencies:
                forms, tags = piece.graph.words.cells["FORM"], piece.graph.words.tag
            else:
                forms, tags = piece.table.form, piece.table.tag
            found.update(tags[forms.test(word.__eq__)].counts())
        return found

    def relations(self, tag: str, head_tag: str, head_is_first: bool) -> Counter[str]:
        found: Counter[str] = Counter()
        for words in (piece.graph.words for piece in self._view):
            is_like = words.tag.test(tag.__eq__) & words.tag.test(head_tag.__eq__)[words.head] & (words.head >= 0)
            is_like &= (words.head < np.arange(len(words))) == head_is_first
            found.update(words.cells["DEPREL"][is_like].counts())
        return found

    def usual(self, faulty: Rule, most: int = 3) -> list[dict[str, Any]]:
        """Frequent rules that are like this one and violate nothing, each with an example."""
        judge = self._view.judge
        category = judge.grammar.categories.get(faulty.lhs)
        counts = Counter(category.rules if category else {})

        def merit(children: tuple[str, ...]) -> float:
            return math.log(counts[children]) + _LIKENESS * SequenceMatcher(None, children, faulty.rhs).ratio()

        found: list[dict[str, Any]] = []
        for children in sorted((each for each, _ in counts.most_common(_COMMON)), key=merit, reverse=True):
            example = self._example(Rule(faulty.lhs, children))
            if example:
                found.append(example | {"count": counts[children]})
            if len(found) == most:
                break
        return found

    def _example(self, rule: Rule) -> dict[str, Any] | None:
        """A short one, with a word for each child if there is such a one."""
        if self._view.judge(rule).violated:
            return None
        for piece in self._pieces():
            table, rows = piece.table, piece.phrases(rule.rhs, rule.lhs)
            if len(rows):
                row = rows[np.abs(table.length(rows) - len(rule.rhs) - 1).argmin()]
                sentence, text = table.sentences[table.sentence[row]], table.text(np.array([row]))[0].as_py()
                place = {"file": sentence.file, "sentence": sentence.number, "phrase": int(table.phrase_number[row])}
                return place | {"rule": str(rule), "text": text or "∅"}
        return None
