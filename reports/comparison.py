"""Two corpora side by side: which properties hold in which, and whether the difference is chance."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse, stats

from induction.counts import CategoryCounts
from induction.grammar import Category, Grammar, Property, Rule, Settings
from reports.stats.differences import ALPHA, fisher_test, welch_over_texts
from reports.violations import is_about_syntax
from solvers.base import is_trivial
from solvers.judge import Judge, is_implied
from solvers.registry import LEXICAL_TYPES, SOLVERS, explain, show
from treebank.arrays import Array, Bools

_CELLS = 1_000_000  # texts × properties, that are held at once
_FEW = 100  # words
_FEW_TEXTS = 5


class Side(NamedTuple):
    """`counts` has a row for each text and a column for each rule. `settings` say what counts as holding."""

    settings: Settings
    counts: sparse.csr_array
    text: str = "text"  # what a row is: a text, or a value of the field that the user made the unit


def unit_of(side: Side) -> str:
    return "word" if side.settings.granularity.of_dependencies else "phrase"


def name_of_test(a: Side, b: Side) -> str:
    texts = a.counts.shape[0], b.counts.shape[0]
    if max(texts) < 2:
        return f"Fisher's exact test, which takes {unit_of(a)}s as independent, since each side is one {a.text}"
    units = "texts" if a.text == "text" else f"the values of {a.text}"
    return f"a cluster-robust t test with {units} as its units ({texts[0]:,} against {texts[1]:,})"


def caveat_of(a: Side, b: Side) -> str:
    """What so few texts cannot show, if anything."""
    fewer, more = sorted(side.counts.shape[0] for side in (a, b))
    if more < 2:
        return (
            f"Each side is one {a.text}, so a difference holds of these two only: it cannot be told from the habits of "
            f"one {a.text}. If a side holds several texts or speakers, name their field with --unit."
        )
    if fewer < 2:
        return (
            f"One side is one {a.text}, so the test only asks whether it lies outside the range of the other side's. "
            "If it holds several texts or speakers, name their field with --unit."
        )
    if fewer < _FEW_TEXTS:
        return f"One side has only {fewer} units, so even a large difference may not be significant."
    return ""


def _borne_out(rules: Sequence[Rule], side: Side, types: list[str]) -> Iterable[Property]:
    grouped: dict[str, dict[Rule, int]] = defaultdict(dict)
    for rule, count in zip(rules, side.counts.sum(axis=0).tolist(), strict=True):
        if count:
            grouped[rule.lhs][rule] = count
    for category, own in grouped.items():
        counts = CategoryCounts(own)
        for kind in types:
            for each in SOLVERS[kind].measure(counts, side.settings):
                if side.settings.admits(each.support, each.exceptions):
                    yield Property(category, kind, each.a, each.b, each.values)


def _matrix(listed: Sequence[Sequence[int]], width: int) -> sparse.csc_array:
    """A 1 in each of the columns that a row lists."""
    columns = np.fromiter((column for row in listed for column in row), np.int64)
    return sparse.csr_array(
        (np.ones(len(columns), np.int64), columns, np.cumsum([0, *map(len, listed)])), (len(listed), width)
    ).tocsc()


class Comparer:
    """Judges every rule once, on the properties that are `given` and on all that any side's trees bear out."""

    def __init__(self, rules: Sequence[Rule], sides: Sequence[Side], given: Iterable[Property]) -> None:
        types = [
            kind
            for kind in SOLVERS
            if kind not in ("constituency", *LEXICAL_TYPES) and all(kind in side.settings.types for side in sides)
        ]
        found: dict[tuple[str, ...], Property] = {}
        for source in (given, *(_borne_out(rules, side, types) for side in sides)):
            for prop in source:
                if prop.type in types and not is_trivial(prop.type, prop.a, prop.b):
                    found.setdefault(prop.key, prop)
        self.properties = sorted(found.values())
        self._of_words = sides[0].settings.granularity.of_dependencies
        union = Grammar(replace(sides[0].settings, types=tuple(types)))
        for prop in self.properties:
            union.categories.setdefault(prop.category, Category()).properties.append(prop)
        place = {id(prop): index for index, prop in enumerate(self.properties)}
        judged = list(map(Judge(union), rules))
        self._violated = _matrix([[place[id(prop)] for prop in each.violated] for each in judged], len(place))
        self._judged = (
            _matrix([[place[id(prop)] for prop in each.satisfied] for each in judged], len(place)) + self._violated
        )
        # An exclusion is judged on every phrase, and its support is that of the rarer of its two children.
        children: dict[tuple[str, str], int] = defaultdict(lambda: len(children))
        having = [[children[rule.lhs, child] for child in set(rule.rhs)] for rule in rules]
        self._implied = np.array(list(map(is_implied, self.properties)), np.bool_)
        self._operands = np.array(
            [(children[p.category, p.a], children[p.category, p.b]) for p in self.properties]
        ).reshape(-1, 2)
        self._having = _matrix(having, len(children))

    def _evidence(self, counts: sparse.csr_array, chosen: Array) -> tuple[Array, Array]:
        """Support and exceptions: a row for each row of `counts`, and a column for each chosen property."""
        having = (counts @ self._having).toarray()
        a, b = self._operands[chosen].T.astype(np.int64)
        rarer = np.where(having.sum(axis=0)[a] <= having.sum(axis=0)[b], a, b)
        support = np.where(self._implied[chosen], having[:, rarer], (counts @ self._judged[:, chosen]).toarray())
        return support, (counts @ self._violated[:, chosen]).toarray()

    def compare(self, a: Side, b: Side) -> pd.DataFrame:
        """A row for each property, with its p, and with whether that counts as a test."""
        everything = np.arange(len(self.properties))
        totals = [self._evidence(sparse.csr_array(side.counts.sum(axis=0)[None, :]), everything) for side in (a, b)]
        ((n_a,), (x_a,)), ((n_b,), (x_b,)) = totals
        held_a, held_b = (1 - x / np.where(n > 0, n, np.nan) for x, n in ((x_a, n_a), (x_b, n_b)))
        holds_a, holds_b = (_admitted(side.settings, n, x) for side, n, x in ((a, n_a, x_a), (b, n_b, x_b)))
        changes = {
            "": (n_a == 0) & (n_b == 0),
            "only in A": n_b == 0,
            "only in B": n_a == 0,
            "lost": holds_a & ~holds_b,
            "gained": holds_b & ~holds_a,
            "shifted": x_a * n_b != x_b * n_a,
        }
        p, counted = fisher_test(n_a, x_a, n_b, x_b)
        if max(a.counts.shape[0], b.counts.shape[0]) > 1:
            tested = np.flatnonzero(p < 1)
            for chosen in np.array_split(tested, 1 + len(tested) * (a.counts.shape[0] + b.counts.shape[0]) // _CELLS):
                p[chosen] = np.maximum(
                    p[chosen], welch_over_texts(*(self._evidence(side.counts, chosen) for side in (a, b)))
                )
        columns = {"change": np.select(list(changes.values()), list(changes), "")}
        columns |= {"support_a": n_a, "exceptions_a": x_a, "support_b": n_b, "exceptions_b": x_b}
        effect = 2 * (np.arcsin(np.sqrt(held_b)) - np.arcsin(np.sqrt(held_a)))  # Cohen's h
        return pd.DataFrame(
            columns | {"confidence_a": held_a, "confidence_b": held_b, "effect": effect, "p": p, "counted": counted}
        )

    def ranked(self, table: pd.DataFrame) -> pd.DataFrame:
        """From one or more results of `compare`: the differences, the significant first, each by size of effect."""
        q = np.where(table["p"].isna(), np.nan, 1.0)
        if table["counted"].any():
            q[table["counted"]] = stats.false_discovery_control(table["p"][table["counted"]])
        table = table.drop(columns="counted").assign(q=q, significant=q < ALPHA)
        table = table[table["change"] != ""]
        support = table["support_a"] + table["support_b"]
        table = table.iloc[
            np.lexsort((-support, -table["effect"].abs(), self._is_slight(table), ~table["significant"]))
        ]
        listed = [self.properties[place] for place in table.index]
        named = pd.DataFrame(
            [(*prop.key, show(prop)) for prop in listed], columns=["category", "type", "a", "b", "property"]
        )
        descriptions = [explain(prop, self._of_words) for prop in listed]
        return pd.concat([named, table.reset_index(drop=True)], axis=1).assign(description=descriptions)

    def _is_slight(self, table: pd.DataFrame) -> Bools:
        """Of dependency trees: what rests on few words, or on relations whose order is a convention."""
        if not self._of_words:
            return np.zeros(len(table), np.bool_)
        is_syntax = np.array([is_about_syntax(prop.key) for prop in self.properties], np.bool_)
        is_rare = np.minimum(table["support_a"], table["support_b"]) < _FEW
        return np.asarray(is_rare | ~is_syntax[table.index.to_numpy(np.int64)])


def _admitted(settings: Settings, support: Array, exceptions: Array) -> Bools:
    return np.array(list(map(settings.admits, support.tolist(), exceptions.tolist())), np.bool_)
