"""Children as the lexical types see them: with a role, features, and for a trace its antecedent.

A role is the same at every granularity: a word's coarse category, or a phrase's with its first function tag.
Batches describe children as text, which is quick to count, and `read_children` turns that into objects.
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from induction.grammar import Child, Rule
from treebank.arrays import Coded, Ints, join_columns, join_groups, strings
from treebank.lens import Headed
from treebank.memo import lazy
from treebank.table import Kind
from treebank.traces import find_traces

FEATURES = ("case", "definiteness", "gender", "mood", "number", "person")
PART, CHILD, FIELD = "\x1d", "\x1e", "\x1f"  # separators, from the outermost in
TRACE = f"{FIELD}trace="
UNINDEXED, NO_ANTECEDENT = "unindexed", "none"
LEAST_USES = 5  # of a lemma in a category, below which nothing is learned of it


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
        self.category = self.table.tag.map(headed.lens.category.__getitem__)[phrases]
        self.lemma = headed.lemma[phrases].where((self.head >= 0) & (self.table.kind[self.head] == Kind.WORD), "")

    @lazy
    def described(self) -> Coded:
        """For each node: its role, then `name=value` for each of its features."""
        headed = self.headed
        names = [name for name in FEATURES if name in headed.lens.granularity.scheme.feature_names]
        return combined(headed.role, *map(self._feature, names), self._traces(), separator="")

    def _feature(self, name: str) -> Coded:
        return self.headed.feature(name).map(lambda value: value and f"{FIELD}{name}={value}")

    def _traces(self) -> Coded:
        base = self.table.tag.map(self.headed.lens.base.__getitem__)
        traces = find_traces(self.table)
        spelled = [""]
        for trace in traces:
            found = "+".join(base.names[base.codes[row]] for row in trace.antecedents or ()) or NO_ANTECEDENT
            antecedent, host = UNINDEXED if trace.antecedents is None else found, base.names[base.codes[trace.host]]
            spelled.append(f"{TRACE}{trace.kind}{FIELD}host={host}{FIELD}antecedent={antecedent}")
        codes = np.zeros(len(self.table), np.int32)
        codes[[trace.row for trace in traces]] = np.arange(1, len(spelled))
        return Coded.of(spelled)[codes]

    def evidence(self) -> "LexicalCounts":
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


@lru_cache(maxsize=1 << 16)
def read_children(text: str) -> tuple[Child, ...]:
    """Each is its place, its role and its features."""
    children = []
    for spelled in filter(None, text.split(CHILD)):
        place, role, *features = spelled.split(FIELD)
        children.append(Child(int(place), role, tuple(features)))
    return tuple(children)


def _as_head(described: str) -> Child:
    return read_children(f"1{FIELD}{described}")[0]._replace(is_head=True)


class CategoryEvidence(NamedTuple):
    """What the phrases of one category show. Each rule here has the children of one role, and no others.

    Those in `with_head` have the head too, at place 1. `uses` counts the phrases that each lemma heads as a word.
    The rules in `with_traces` have all the traces of a phrase.
    """

    with_head: dict[Rule, int]
    with_lemma: dict[Rule, int]
    uses: dict[str, int]
    with_traces: dict[Rule, int]


class LexicalCounts(NamedTuple):
    by_head: Counter[str]
    by_lemma: Counter[str]
    uses: Counter[str]
    traces: Counter[str]

    @classmethod
    def none(cls) -> "LexicalCounts":
        return cls(Counter(), Counter(), Counter(), Counter())

    def update(self, other: "LexicalCounts") -> None:
        for own, more in zip(self, other, strict=True):
            own.update(more)

    def by_category(self) -> dict[str, CategoryEvidence]:
        """Rare lemmas are pooled as the lemma `PART`."""
        found: dict[str, CategoryEvidence] = {}
        for text, count in self.uses.items():
            category, _, lemma = text.partition(PART)
            uses = found.setdefault(category, CategoryEvidence({}, {}, {}, {})).uses
            if lemma:
                lemma = lemma if count >= LEAST_USES else PART
                uses[lemma] = uses.get(lemma, 0) + count
        for text, count in self.by_lemma.items():
            category, lemma, children = text.split(PART, 2)
            if lemma:
                lemma = lemma if lemma in found[category].uses else PART
                rule, rules = Rule(category, (), lemma=lemma, seen=read_children(children)), found[category].with_lemma
                rules[rule] = rules.get(rule, 0) + count
        for text, count in self.by_head.items():
            category, head, children = text.split(PART, 2)
            rule, rules = Rule(category, (), seen=(_as_head(head), *read_children(children))), found[category].with_head
            rules[rule] = rules.get(rule, 0) + count
        for text, count in self.traces.items():
            category, children = text.split(PART, 1)
            found[category].with_traces[Rule(category, (), seen=read_children(children))] = count
        return found
