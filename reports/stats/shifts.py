"""The word orders that differ by a field more than texts differ anyway."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from reports.fields import FieldLayout
from reports.orders import Orders, listed
from treebank.formats.fields import read_fields
from treebank.memo import Memo

Pair = tuple[str, str]  # a category, and a dependent in it
LEAST_TEXTS, LEAST_TOKENS, LEAST_IN_GROUP = 6, 100, 30


class Shift(NamedTuple):
    """How often a dependent comes first in the two groups of a field that differ most: name, count and total."""

    pair: Pair
    field: str
    groups: tuple[tuple[str, int, int], ...]

    @property
    def size(self) -> float:
        (_, one, of_one), (_, other, of_other) = self.groups
        return float(abs(np.arcsin(np.sqrt(one / of_one)) - np.arcsin(np.sqrt(other / of_other))))


def shifts(orders: Orders, layout: FieldLayout) -> list[Shift]:
    """The orders that vary by a field, the most first.

    Texts are the units: their shares are tested by Spearman's correlation or by Kruskal and Wallis, at a false
    discovery rate of 5%. A numeric field is shown by the lowest and the highest third of the texts.
    """
    from scipy import stats

    cells: dict[tuple[Pair, str], dict[tuple[str, str], list[int]]] = defaultdict(lambda: defaultdict(lambda: [0, 0]))
    fields_of = Memo(read_fields)
    varying = {order.kind for order in listed(orders) if order.minority and order.total >= LEAST_TOKENS}
    for (kind, before, file, spelled), count in orders.by_text.items():
        if kind in varying:
            pair = kind.category, kind.dependent
            for name, value in fields_of[spelled].items():
                cells[pair, name][value, file][before] += count
    tested = []
    for (pair, name), texts in cells.items():
        rows = [(value, before, before + after) for (value, _), (after, before) in texts.items() if before + after >= 5]
        number = partial(layout.number, name) if layout.has_numbers(name) else None
        if number:
            rows = [row for row in rows if not math.isnan(number(row[0]))]
        if len(rows) >= LEAST_TEXTS and len({before / total for _, before, total in rows}) > 1:
            found = _by_number(rows, number) if number else _by_group(rows)
            tested += [(found[0], Shift(pair, name, found[1]))] if found else []
    rates = stats.false_discovery_control([p for p, _ in tested]) if tested else []
    significant = [shift for (_, shift), rate in zip(tested, rates, strict=True) if rate < 0.05]
    significant = [shift for shift in significant if all(total >= LEAST_IN_GROUP for *_, total in shift.groups)]
    return sorted(
        significant, key=lambda shift: -shift.size * min(1, min(total for *_, total in shift.groups) / 500) ** 0.5
    )


Rows = list[tuple[str, int, int]]  # for each text: the field's value, how often the dependent is first, and the total
Tested = tuple[float, tuple[tuple[str, int, int], ...]] | None


def _pooled(name: str, rows: Iterable[tuple[str, int, int]]) -> tuple[str, int, int]:
    _, befores, totals = zip(*rows, strict=True)
    return name, sum(befores), sum(totals)


def _by_number(rows: Rows, number: Callable[[str], float]) -> Tested:
    from scipy import stats

    rows = sorted(rows, key=lambda row: number(row[0]))
    values = [number(value) for value, *_ in rows]
    low, high = len(rows) // 3 - 1, -(len(rows) // 3)
    if values[low] == values[high]:
        return None
    early = _pooled(
        f"up to {rows[low][0]}", (row for row, value in zip(rows, values, strict=True) if value <= values[low])
    )
    late = _pooled(
        f"from {rows[high][0]}", (row for row, value in zip(rows, values, strict=True) if value >= values[high])
    )
    p = stats.spearmanr(values, [before / total for _, before, total in rows]).pvalue
    least_p = 2 / math.factorial(min(len(rows), 20))  # of a perfect ranking, which the approximation puts at 0
    return max(p, least_p), (early, late)


def _by_group(rows: Rows) -> Tested:
    from scipy import stats

    groups = {value: [row for row in rows if row[0] == value] for value in sorted({row[0] for row in rows})}
    groups = {value: own for value, own in groups.items() if len(own) > 1}
    shares = [[before / total for _, before, total in own] for own in groups.values()]
    if len(groups) < 2 or len({share for own in shares for share in own}) < 2:
        return None
    pooled = sorted(map(_pooled, groups, groups.values()), key=lambda group: group[1] / group[2])
    return stats.kruskal(*shares).pvalue, (pooled[0], pooled[-1])
