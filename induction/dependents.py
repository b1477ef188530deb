"""Children as the lexical types see them: with a role, features, and for a trace its antecedent.

A role is the same at every granularity: a word's coarse category, or a phrase's with its first function tag.
"""

import re
from collections import Counter

import numpy as np

from induction.lexical_counts import (
    ADPOSITION,
    CHILD,
    FEATURES,
    FIELD,
    NO_ANTECEDENT,
    PART,
    TRACE,
    UNINDEXED,
    LexicalCounts,
)
from treebank.arrays import Coded, Ints, combined, join_columns, join_groups, strings
from treebank.dependency_table import DependencyTable
from treebank.headed import Headed
from treebank.memo import lazy
from treebank.table import Kind
from treebank.traces import find_traces

_SEPARATOR = re.compile(r"[\s;\[\]]")  # in the rules table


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
        more = self._adpositions() if isinstance(self.table, DependencyTable) else self._traces()
        return combined(headed.role, *map(self._feature, names), more, separator="")

    def _feature(self, name: str) -> Coded:
        return self.headed.feature(name).map(lambda value: value and f"{FIELD}{name}={value}")

    def _adpositions(self) -> Coded:
        """The lemma of each `case` dependent, with those of its `fixed` parts: in dependencies, it governs its head."""
        table, relation = self.table, self.headed.role
        rows = np.flatnonzero(relation.test(lambda role: role.partition(":")[0] == ADPOSITION))
        lemmas = dict(zip(rows.tolist(), self.headed.lemma_of(rows).tolist(), strict=True))
        parts = np.flatnonzero(relation.test("fixed".__eq__))
        for mother, part in zip(table.parent[parts].tolist(), self.headed.lemma_of(parts).tolist(), strict=True):
            if mother in lemmas:
                lemmas[mother] += f"_{part}"
        codes = np.zeros(len(table), np.int32)
        codes[rows] = np.arange(1, len(rows) + 1)
        return Coded.of(["", *(f"{FIELD}lemma={_SEPARATOR.sub('_', lemma)}" for lemma in lemmas.values())])[codes]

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
