"""Where each kind of dependent stands, before its head or after it: what the report's first screen tells."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reports.fields import FieldLayout
from treebank.arrays import Coded
from treebank.formats.fields import read_fields, spell_fields
from treebank.headed import Headed
from treebank.memo import Memo
from treebank.tagsets.labels import is_punctuation

Pair = tuple[str, str]  # a category, and a dependent in it
LEAST_TEXTS, LEAST_TOKENS, MOST_VALUES = 6, 100, 30


@dataclass
class Orders:
    """Counts by pair and by whether the dependent comes first. Traces and punctuation are no dependents."""

    counts: Counter[tuple[Pair, bool]] = field(default_factory=Counter)
    heads: Counter[tuple[str, str]] = field(default_factory=Counter)  # by category
    examples: dict[tuple[Pair, bool], tuple[int, str]] = field(default_factory=dict)  # the shortest, with its length
    by_text: Counter[tuple[Pair, bool, str, str]] = field(default_factory=Counter)  # with the file and its fields

    def update(self, other: "Orders") -> None:
        self.counts.update(other.counts)
        self.heads.update(other.heads)
        self.by_text.update(other.by_text)
        for key, example in other.examples.items():
            self.examples[key] = min(example, self.examples.get(key, example), key=lambda each: each[0])


def count_orders(headed: Headed, varying: list[str]) -> Orders:
    """`varying` are the fields to count by."""
    table, conventions = headed.table, headed.conventions
    children = headed.shapes.children
    heads = headed.head_child[table.parent[children]]
    start, end = table.span(np.arange(len(table)))
    overt = (start < end) & ~table.tag.map(conventions.base.__getitem__).test(is_punctuation)
    category = table.tag.map(conventions.category.__getitem__)
    dependent = headed.role
    counted = overt[children] & overt[heads] & (dependent.codes[children] != dependent.codes[heads])
    children, heads = children[counted], heads[counted]
    mothers = table.parent[children]
    keys = (category.codes[mothers].astype(np.int64) * len(dependent.values) + dependent.codes[children]) * 2 + (
        children < heads
    )

    def named(key: int) -> tuple[Pair, bool]:
        mother, child = divmod(key // 2, len(dependent.values))
        return (category.names[mother], dependent.names[child]), bool(key % 2)

    order = np.argsort(keys << 20 | (end - start)[mothers], kind="stable")
    distinct, first, counts = np.unique(keys[order], return_index=True, return_counts=True)
    names, shortest = list(map(named, distinct.tolist())), mothers[order[first]]
    found = Orders(Counter(dict(zip(names, counts.tolist(), strict=True))))
    examples = zip((end - start)[shortest].tolist(), table.text(shortest).to_pylist(), strict=True)
    found.examples = dict(zip(names, examples, strict=True))
    width = len(category.values)
    headings, counts = np.unique(
        category.codes[mothers].astype(np.int64) * width + category.codes[heads], return_counts=True
    )
    for heading, count in zip(headings.tolist(), counts.tolist(), strict=True):
        found.heads[category.names[heading // width], category.names[heading % width]] = count
    if varying:
        values = Coded.of(sentence.fields for sentence in table.sentences).map(lambda each: _kept(each, varying))
        texts = Coded.of(map("\n".join, zip(values.tolist(), table.files.tolist(), strict=True)))
        cells, counts = np.unique(keys * len(texts.values) + texts.codes[table.sentence[mothers]], return_counts=True)
        for cell, count in zip(cells.tolist(), counts.tolist(), strict=True):
            key, text = divmod(cell, len(texts.values))
            spelled, _, file = texts.names[text].partition("\n")
            found.by_text[*named(key), file, spelled] = count
    return found


def _kept(spelled: str, names: list[str]) -> str:
    return spell_fields({name: value for name, value in read_fields(spelled).items() if name in names})


def varying_fields(layout: FieldLayout) -> list[str]:
    """Those by which texts can be ordered or grouped."""
    sizes = {name: len(values) for name, values in layout.values.items()}
    return [name for name, size in sizes.items() if 1 < size <= (500 if layout.is_numeric(name) else MOST_VALUES)]


class Order(NamedTuple):
    category: str
    dependent: str
    before: int
    total: int
    example: str  # of the commoner order

    @property
    def share(self) -> float:
        return self.before / self.total


def listed(orders: Orders) -> list[Order]:
    """The commonest first."""
    found = []
    for pair in {pair for pair, _ in orders.counts}:
        before, after = orders.counts[pair, True], orders.counts[pair, False]
        found.append(Order(*pair, before, before + after, orders.examples[pair, before > after][1]))
    return sorted(found, key=lambda order: (-order.total, order))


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
    for (pair, before, file, spelled), count in orders.by_text.items():
        if orders.counts[pair, True] and orders.counts[pair, True] + orders.counts[pair, False] >= LEAST_TOKENS:
            for name, value in fields_of[spelled].items():
                cells[pair, name][value, file][before] += count
    tested = []
    for (pair, name), texts in cells.items():
        rows = [(value, before, before + after) for (value, _), (after, before) in texts.items() if before + after >= 5]
        if len(rows) >= LEAST_TEXTS and len({before / total for _, before, total in rows}) > 1:
            found = (_by_number if layout.is_numeric(name) else _by_group)(rows)
            tested += [(found[0], Shift(pair, name, found[1]))] if found else []
    rates = stats.false_discovery_control([p for p, _ in tested]) if tested else []
    significant = [shift for (_, shift), rate in zip(tested, rates, strict=True) if rate < 0.05]
    return sorted(
        significant, key=lambda shift: -shift.size * min(1, min(total for *_, total in shift.groups) / 500) ** 0.5
    )


Rows = list[tuple[str, int, int]]  # for each text: the field's value, how often the dependent is first, and the total
Tested = tuple[float, tuple[tuple[str, int, int], ...]] | None


def _pooled(name: str, rows: Iterable[tuple[str, int, int]]) -> tuple[str, int, int]:
    _, befores, totals = zip(*rows, strict=True)
    return name, sum(befores), sum(totals)


def _by_number(rows: Rows) -> Tested:
    from scipy import stats

    rows = sorted(rows, key=lambda row: float(row[0].replace(",", ".")))
    values = [float(value.replace(",", ".")) for value, *_ in rows]
    low, high = len(rows) // 3 - 1, -(len(rows) // 3)
    if values[low] == values[high]:
        return None
    early = _pooled(
        f"up to {rows[low][0]}", (row for row, value in zip(rows, values, strict=True) if value <= values[low])
    )
    late = _pooled(
        f"from {rows[high][0]}", (row for row, value in zip(rows, values, strict=True) if value >= values[high])
    )
    return stats.spearmanr(values, [before / total for _, before, total in rows]).pvalue, (early, late)


def _by_group(rows: Rows) -> Tested:
    from scipy import stats

    groups = {value: [row for row in rows if row[0] == value] for value in sorted({row[0] for row in rows})}
    groups = {value: own for value, own in groups.items() if len(own) > 1}
    shares = [[before / total for _, before, total in own] for own in groups.values()]
    if len(groups) < 2 or len({share for own in shares for share in own}) < 2:
        return None
    pooled = sorted(map(_pooled, groups, groups.values()), key=lambda group: group[1] / group[2])
    return stats.kruskal(*shares).pvalue, (pooled[0], pooled[-1])
