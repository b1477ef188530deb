"""The summary tables of the report, after the paper's tables 2 to 6. All derive from a run's tidy tables."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
import pyarrow as pa

from reports.asides import is_mark
from solvers.base import is_trivial
from solvers.registry import SOLVERS
from treebank.tagsets.labels import HEAD


@dataclass(frozen=True)
class RunTables:
    properties: pd.DataFrame
    rules: pd.DataFrame
    categories: pd.DataFrame

    @classmethod
    def of(cls, tables: Mapping[str, pa.Table]) -> Self:
        return cls(**{name: table.to_pandas() for name, table in tables.items()})

    @property
    def of_words(self) -> bool:
        """Whether the trees are dependency trees, in which every rule has HEAD."""
        children = self.rules["children"]
        return len(children) > 0 and all(HEAD in each.split(" ") for each in children)

    @property
    def unit(self) -> str:
        """What has a rule."""
        return "word" if self.of_words else "phrase"

    @property
    def types(self) -> list[str]:
        """In table order. One that a user added to another installation comes last."""
        present = sorted(self.properties["type"].unique())
        return [name for name in dict.fromkeys([*SOLVERS, *present]) if name in present]


def phrases_by_category(run: RunTables) -> pd.DataFrame:
    table = run.categories[["category", "phrases", "constituents", "rules", "violating", "violating_share"]]
    if run.of_words:
        table.attrs = {"headings": {"category": "UPOS", "phrases": "words", "constituents": "relations and HEAD"}}
    return table


def without_trivial(properties: pd.DataFrame) -> pd.DataFrame:
    columns = (properties[name].tolist() for name in ("type", "a", "b"))
    return properties[~np.array(list(map(is_trivial, *columns)), np.bool_)]


def _per_type(run: RunTables, keys: list[str]) -> pd.DataFrame:
    grouped = run.properties.groupby(keys).agg(
        properties=("type", "size"), satisfied=("satisfied", "sum"), violated=("violated", "sum")
    )
    table = grouped.reset_index()
    table.insert(len(keys) + 1, "verdicts", table["satisfied"] + table["violated"])
    table["satisfied_share"] = table["satisfied"] / table["verdicts"].where(table["verdicts"] > 0)
    order = {"category": list(run.categories["category"]), "type": run.types}
    ranks = {key: {name: rank for rank, name in enumerate(names)} for key, names in order.items()}
    return table.sort_values(keys, key=lambda column: column.map(ranks[str(column.name)]), ignore_index=True)


def properties_by_category(run: RunTables) -> pd.DataFrame:
    """One column per type: how many properties the category has."""
    counts = Counter(zip(run.properties["category"], run.properties["type"], strict=True))
    types = run.types
    rows = [(name, *(counts[name, kind] for kind in types)) for name in run.categories["category"]]
    table = pd.DataFrame(rows, columns=["category", *types])
    return table.assign(total=table[types].sum(axis=1).astype(int))


def totals(run: RunTables) -> pd.DataFrame:
    return _per_type(run, ["type"])


def satisfaction(run: RunTables) -> pd.DataFrame:
    return _per_type(run, ["category", "type"])


def strong_properties(run: RunTables) -> pd.DataFrame:
    """Exclusions come last: there are many, and most say little."""
    strong = without_trivial(run.properties[run.properties["strong"]])
    ranked = strong.assign(last=strong["type"] == "exclusion").sort_values(
        ["last", "support"], ascending=[True, False], kind="stable", ignore_index=True
    )
    return ranked[["category", "type", "property", "support", "exceptions", "weight", "satisfied", "violated"]]


SUMMARIES: dict[str, tuple[str, Callable[[RunTables], pd.DataFrame]]] = {
    "phrases-by-category": ("Phrases, constituents and rules by category", phrases_by_category),
    "properties-by-category": ("Properties by category and type", properties_by_category),
    "totals": ("Properties and verdicts by type", totals),
    "satisfaction": ("Satisfaction rates by category and type", satisfaction),
    "strong-properties": ("Strong properties", strong_properties),
}


def word_order(rules: pd.DataFrame, most: int = 15) -> tuple[list[str], np.ndarray, int]:
    """For one category's rules: its commonest children, a matrix, and the number of all its children.

    Cell [a, b] counts the phrases with both children in which the first `a` is before the first `b`.
    Children are sorted by how often they come first, so that a fixed order fills one triangle; punctuation is last.
    """
    sequences: list[tuple[Sequence[str], int]] = [
        (list(dict.fromkeys(filter(None, children.split(" ")))), count)
        for children, count in zip(rules["children"].tolist(), rules["count"].tolist(), strict=True)
    ]
    frequency: Counter[str] = Counter()
    for children, count in sequences:
        for child in children:
            frequency[child] += count
    ranked = sorted(frequency, key=lambda child: (is_mark(child), -frequency[child]))
    index = {child: place for place, child in enumerate(ranked[:most])}
    cells = [[0] * len(index) for _ in index]
    for children, count in sequences:
        shown = [index[child] for child in children if child in index]
        for place, a in enumerate(shown):
            for b in shown[place + 1 :]:
                cells[a][b] += count
    before = np.array(cells, dtype=np.int64).reshape(len(index), len(index))
    lead = ((before - before.T) / np.maximum(before + before.T, 1)).sum(axis=1)
    order = np.lexsort((-lead, [is_mark(child) for child in index]))
    return [list(index)[place] for place in order], before[np.ix_(order, order)], len(frequency)
