"""What the evaluations of the parser, the chunkers and the tagger share."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, TypeVar

import pandas as pd

from treebank.errors import EnrichError, plural
from treebank.tree import escape

T = TypeVar("T")
U = TypeVar("U")


@dataclass(frozen=True)
class Evaluation:
    """`overall` has the headline figures, and `tables` break them down. Scores are percentages."""

    overall: dict[str, Any]
    tables: dict[str, pd.DataFrame]

    def to_json(self) -> str:
        tables = {name: json.loads(table.to_json(orient="records")) for name, table in self.tables.items()}
        return json.dumps(self.overall | tables, ensure_ascii=False, indent=2)

    def __repr__(self) -> str:
        def shown(value: object) -> str:
            return "n/a" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)

        lines = [f"{name.replace('_', ' '):<24}{shown(value):>9}" for name, value in self.overall.items()]
        for name, table in self.tables.items():
            if len(table):
                lines += (
                    "",
                    name.replace("_", " ").capitalize(),
                    table.to_string(index=False, float_format=shown, na_rep="n/a"),
                )
        return "\n".join(lines)


def percent(part: float, whole: float) -> float | None:
    return 100 * part / whole if whole else None


def scores(matched: int, found: int, gold: int) -> dict[str, float | None]:
    return {
        "precision": percent(matched, found),
        "recall": percent(matched, gold),
        "f1": percent(2 * matched, found + gold),
    }


def by_label(pairs: Iterable[tuple[Counter[Any], Counter[Any]]]) -> pd.DataFrame:
    """From each sentence's gold and found items, which start with their label."""
    counts: list[Counter[str]] = [Counter(), Counter(), Counter()]
    for gold, found in pairs:
        for total, items in zip(counts, (gold & found, found, gold), strict=True):
            total.update(item[0] for item in items.elements())
    labels = sorted({*counts[1], *counts[2]}, key=lambda label: (-counts[2][label], label))
    return table(
        {"label": label, "gold": counts[2][label], **scores(*(each[label] for each in counts))} for label in labels
    )


def table(rows: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(
        [{name: float("nan") if value is None else value for name, value in row.items()} for row in rows]
    )


def length_bands(lengths: Sequence[int], items: Sequence[T]) -> dict[str, list[T]]:
    """Items by sentence length, in steps of ten words up to 50."""
    bands: dict[int, list[T]] = {}
    for length, item in zip(lengths, items, strict=True):
        bands.setdefault(min(max(length - 1, 0) // 10, 5), []).append(item)
    return {f"{10 * band + 1}-{10 * band + 10}" if band < 5 else "51+": bands[band] for band in sorted(bands)}


def folds(items: Sequence[T], count: int) -> Iterator[tuple[list[T], list[T]]]:
    """Training and test parts. Each test part is one stretch, so that a text seldom lies on both sides."""
    if not 2 <= count <= len(items):
        raise EnrichError(f"--folds lies between 2 and the number of sentences ({len(items):,}), not {count}.")
    for fold in range(count):
        start, end = fold * len(items) // count, (fold + 1) * len(items) // count
        yield [*items[:start], *items[end:]], list(items[start:end])


def aligned(
    gold: Iterable[tuple[str, list[str], T]], found: Iterable[tuple[str, list[str], U]]
) -> Iterator[tuple[T, U]]:
    """Pair sentences, given as place, words and content. The first that differs in its words is an error."""
    for number, (one, other) in enumerate(zip_longest(gold, found), 1):
        if one is None or other is None:
            others = plural(number - 1, "sentence")
            raise EnrichError(f"{(one or other)[0]}: sentence {number} has no partner; the other side has {others}.")
        for place, pair in enumerate(zip_longest(one[1], other[1], fillvalue=""), 1):
            if escape(pair[0]) != escape(pair[1]):
                raise EnrichError(
                    f"{other[0]}: sentence {number} differs from the gold one at {one[0]}: "
                    f"word {place} is {pair[1]!r}, not {pair[0]!r}."
                )
        yield one[2], other[2]
