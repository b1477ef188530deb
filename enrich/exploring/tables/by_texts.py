"""Tables with a row for each group of texts, whether or not it has hits: rates, and texts by patterns."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from enrich.exploring.tables.cells import Cells, Values
from enrich.exploring.tables.tabled import Tabled, beside
from reports.spreadsheet import versioned
from treebank.arrays import Array
from treebank.errors import EnrichError, log, plural

if TYPE_CHECKING:
    import pandas as pd

MOST_VALUES = 2_000  # of columns of hits, since each gets its own intervals
MOST_ROWS = 200_000
FEW_TEXTS = 4
_OF_RATES = {"per_million": "rate", "low": "low", "high": "high"}
_OURS = ("count", "words", *_OF_RATES, "texts")


class _Groups:
    """In the order of their values. Sentences that hold only notes make no group."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        with_hits = {cell for counts in cells.hits.values() for cell in counts}
        self._kept = [cell for cell, words in enumerate(cells.words) if words or cell in with_hits]
        self.values = sorted({cells.groups[cell] for cell in self._kept}, key=_missing_last)
        place = {group: number for number, group in enumerate(self.values)}
        self._group = np.array([place[cells.groups[cell]] for cell in self._kept], np.int64)
        self._text = np.unique(np.array(cells.texts, object)[self._kept], return_inverse=True)[1]
        self._words = np.array(cells.words, np.int64)[self._kept]

    def _by_cell(self, hits: Counter[int]) -> Array:
        counts = np.zeros(len(self._cells.words), np.int64)
        counts[list(hits)] = list(hits.values())
        return counts[self._kept]

    def counts(self, hits: Counter[int]) -> Array:
        return np.bincount(self._group, self._by_cell(hits), len(self.values)).astype(np.int64)

    def rates(self, hits: Counter[int]) -> "pd.DataFrame":
        import pandas as pd

        from reports.stats.rates import rates_by_group

        cells = {"group": self._group, "text": self._text, "count": self._by_cell(hits), "words": self._words}
        return rates_by_group(pd.DataFrame(cells))


def _missing_last(values: Values) -> list[tuple[bool, object]]:
    return [(value is None, value) for value in values]


def _labels(cells: Cells, names: Sequence[str], rows: Sequence[Values]) -> dict[str, pa.Array]:
    return {name: pa.array([row[place] for row in rows], cells.types[name]) for place, name in enumerate(names)}


def _rate_columns(parts: Sequence["pd.DataFrame"]) -> dict[str, pa.Array]:
    columns = {}
    for name in _OURS:
        values = [value for part in parts for value in part[_OF_RATES.get(name, name)].tolist()]
        columns[name] = pa.array(values, pa.float64() if name in _OF_RATES else pa.int64(), from_pandas=True)
    return columns


def by_values(cells: Cells, by: Sequence[str], patterns: Sequence[str], limit: int | None) -> Tabled:
    """Rates. Each value of a column of hits, the commonest first, is set against all the words of each group."""
    groups = _Groups(cells)
    values = sorted(cells.hits, key=lambda value: -cells.hits[value].total()) if cells.of_hits else [()]
    if list(cells.of_hits) == ["pattern"]:
        values += [(name,) for name in patterns if (name,) not in cells.hits]
    values = values[: limit or None]
    if len(values) > MOST_VALUES or (cells.of_hits and len(values) * len(groups.values) > MOST_ROWS):
        raise EnrichError(
            f"{', '.join(cells.of_hits)} has {len(values):,} values, which are too many to give each its rates. "
            "Narrow the pattern, or give --limit."
        )
    if cells.of_hits:
        whose = "its group" if cells.of_texts else "the corpus"
        log.info("each value of %s is set against all the words of %s.", ", ".join(cells.of_hits), whose)
    parts = [groups.rates(cells.hits[value]) for value in values]
    rows = [(*value, *group) for value in values for group in groups.values]
    labels = _labels(cells, [*cells.of_hits, *cells.of_texts], rows)
    names = beside(by, _OURS, "_field")
    columns = {name: labels[given] for name, given in zip(names, by, strict=True)} | _rate_columns(parts)
    return Tabled(versioned(pa.table(columns)), names, has_rates=True, note=_tell_of_texts(groups, parts))


def by_patterns(cells: Cells, patterns: Sequence[str], with_rates: bool) -> Tabled:
    """`count` is the sum of the patterns' columns."""
    groups = _Groups(cells)
    hits = [cells.hits[name,] for name in patterns]
    total = sum(hits, Counter[int]())
    by = beside(cells.of_texts, _OURS, "_field")
    columns = dict(zip(by, _labels(cells, cells.of_texts, groups.values).values(), strict=True))
    derived = [f"{name}_{part}" for name in patterns for part in _OF_RATES]
    names = beside(patterns, [*by, *_OURS, *derived], "_pattern")
    if not with_rates:
        for name, own in zip(["count", *names], [total, *hits], strict=True):
            columns[name] = pa.array(groups.counts(own))
        return Tabled(versioned(pa.table(columns)), by, names)
    columns |= _rate_columns([groups.rates(total)])
    parts = [groups.rates(own) for own in hits]
    for name, part in zip(names, parts, strict=True):
        own_rates = _rate_columns([part])
        columns |= {name: own_rates["count"]} | {f"{name}_{end}": own_rates[end] for end in _OF_RATES}
    return Tabled(versioned(pa.table(columns)), by, names, has_rates=True, note=_tell_of_texts(groups, parts))


def _tell_of_texts(groups: _Groups, parts: Sequence["pd.DataFrame"]) -> str:
    """Warns where an interval is not one over the group's own texts. Returns what the intervals are, for a figure."""
    if not parts or not groups.values:
        return ""
    single = [group for group, texts in zip(groups.values, parts[0]["texts"], strict=True) if texts == 1]
    poisson = "describe only the texts at hand (Poisson), and are too narrow for a claim about other texts"
    if len(single) == len(groups.values):
        subject = "each group has" if len(single) > 1 else "there is"
        log.warning("%s one text only, so the intervals %s.", subject, poisson)
        return f"{subject.capitalize()} one text only. The 95% intervals {poisson}."
    note = "Lines are 95% intervals over texts."
    if single:
        named = "; ".join(", ".join("-" if value is None else str(value) for value in group) for group in single[:8])
        named += "; …" if len(single) > 8 else ""
        how_many = plural(len(single), "group has", "groups have")
        log.warning("%s one text only (%s). Texts are taken to vary there as in the other groups.", how_many, named)
        if 0 < (spare := int((parts[0]["texts"] - 1).clip(lower=0).sum())) < FEW_TEXTS:
            log.warning("groups have just %s beyond their first, so all intervals are wide.", plural(spare, "text"))
        note += " A hollow dot rests on one text, which is taken to vary as those of other groups do."
    if not all(part["over_texts"].all() for part in parts):
        caveat = f"here no group of several texts has a hit, the intervals {poisson}."
        log.warning("w%s", caveat)
        note += f" W{caveat}"
    return note
