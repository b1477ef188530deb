"""Children as the lexical types see them: with a role, features, and for a trace its antecedent.

A role is the same at every granularity: a word's coarse category, or a phrase's with its first function tag.
"""

from collections import Counter

import numpy as np

from induction.lexical_counts import CHILD, FEATURES, FIELD, NO_ANTECEDENT, PART, TRACE, UNINDEXED, LexicalCounts
from treebank.arrays import Coded, Ints, join_columns, join_groups, strings
from treebank.headed import Headed
from treebank.memo import lazy
from treebank.table import Kind
from treebank.traces import find_traces


def combined(*columns: Coded, separator: str) -> Coded:
    """The columns joined row by row. Each distinct combination is spelled once."""
    keys = np.zeros(len(columns[0].codes), np.int64)
    for column in columns:
        keys = keys * len(column.values) + column.codes
        if keys.max(initial=0) > 2**40:
            keys = np.unique(keys, return_inverse=True)[1]
    _, first, codes = np.unique(keys, return_index=True, return_inverse=True)
    return Coded(codes, join_columns(*(column[first].to_arrow() for column in columns), separator=separator))


class Dependents:
    """The columns with an entry for each of `shapes.children`, and those with one for each phrase."""

    def __init__(self, headed: Headed) -> None:
        self.headed, self.table = headed, headed.table
        shapes, phrases = headed.shapes, headed.table.phrases
        self.rows = shapes.children
        self.phrase: Ints = np.repeat(np.arange(len(phrases)), shapes.widths)
        self.place: Ints = np.arange(len(self.rows)) - shapes.first_child[self.phrase]
        self.head = headed.head_child[phrases]
        self.category = self.table.tag.map(headed.conventions.category.__getitem__)[phrases]
        self.lemma = headed.lemma[phrases].where((self.head >= 0) & (self.table.kind[self.head] == Kind.WORD), "")

    @lazy
    def described(self) -> Coded:
        """For each node: its role, then `name=value` for each of its features."""
        headed = self.headed
        names = [name for name in FEATURES if name in headed.conventions.granularity.scheme.feature_names]
        return combined(headed.role, *map(self._feature, names), self._traces(), separator="")

    def _feature(self, name: str) -> Coded:
        return self.headed.feature(name).map(lambda value: value and f"{FIELD}{name}={value}")

    def _traces(self) -> Coded:
        base = self.table.tag.map(self.headed.conventions.base.__getitem__)
        traces = find_traces(self.table)
        spelled = [""]
        for trace in traces:
            found = "+".join(base.names[base.codes[row]] for row in trace.antecedents or ()) or NO_ANTECEDENT
            antecedent, host = UNINDEXED if trace.antecedents is None else found, base.names[base.codes[trace.host]]
            spelled.append(f"{TRACE}{trace.kind}{FIELD}host={host}{FIELD}antecedent={antecedent}")
        codes = np.zeros(len(self.table), np.int32)
        codes[[trace.row for trace in traces]] = np.arange(1, len(spelled))
        return Coded.of(spelled)[codes]

    def evidence(self) -> LexicalCounts:
        """Each phrase is counted once for each role among its children, with just the children of that role."""
        head = self.head[self.phrase]
        order = np.argsort(
            self.phrase * len(self.headed.role.values) + self.headed.role.codes[self.rows], kind="stable"
        )
        order = order[(self.rows != head)[order]]
        rows, phrase = self.rows[order], self.phrase[order]
        starts = np.flatnonzero(
            (np.diff(phrase, prepend=-1) != 0) | (np.diff(self.headed.role.codes[rows], prepend=-1) != 0)
        )
        side = Coded((rows > head[order]).astype(np.int32), strings([f"0{FIELD}", f"2{FIELD}"]))
        placed = join_columns(side.to_arrow(), self.described[rows].to_arrow())
        groups = Coded.of(join_groups(placed, np.diff(starts, append=len(rows)), CHILD))
        phrase = phrase[starts]
        by_head = combined(self.category[phrase], self.described[self.head[phrase]], groups, separator=PART)
        by_lemma = combined(self.category[phrase], self.lemma[phrase], groups, separator=PART)
        uses = combined(self.category, self.lemma, separator=PART)
        return LexicalCounts(
            Counter(by_head.counts()), Counter(by_lemma.counts()), Counter(uses.counts()), self._with_traces()
        )

    def _with_traces(self) -> Counter[str]:
        """The phrases that have traces, each with all of them."""
        traces = np.flatnonzero(self.described.search(TRACE)[self.rows])
        phrases, sizes = np.unique(self.phrase[traces], return_counts=True)
        placed = join_columns(f"0{FIELD}", self.described[self.rows[traces]].to_arrow())
        groups = Coded.of(join_groups(placed, sizes, CHILD))
        return Counter(combined(self.category[phrases], groups, separator=PART).counts())
