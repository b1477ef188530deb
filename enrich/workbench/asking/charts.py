"""Count hits by a column. What a field or a file gives is also set against its number of words."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from enrich.exploring.view import Piece
from enrich.workbench.asking.results import Only, Result, as_text, has_value
from treebank.arrays import Coded, to_arrow
from treebank.query.canonical import canonical

if TYPE_CHECKING:
    import pandas as pd

MOST_BARS = 300


def chart(result: Result, by: str, only: Only) -> dict[str, Any]:
    """Numbers in their order, and other values with the commonest first. A chosen bar does not narrow its own chart."""
    others = {name: value for name, value in only.items() if name != by}
    bars = counted(result, by, others)
    shown = {"by": by, "values": len(bars), "is_ordered": result.is_numeric(by), "has_rates": has_rates(result, by)}
    if len(bars) > MOST_BARS:
        shown["is_ordered"], bars = False, sorted(bars, key=lambda bar: -bar["count"])[:MOST_BARS]
    return shown | {"bars": bars}


def counted(result: Result, by: str, only: Only) -> list[dict[str, Any]]:
    kept = result.kept(only)
    counts: dict[str, dict[str, Any]] = {}
    for value, count in result.column(by)[kept].counts().items():
        counts.setdefault(canonical(value), {"value": value, "count": 0})["count"] += count
    if has_rates(result, by):
        for rate in _rates(result, by, only).to_dict("records"):
            bar = counts.setdefault(rate["group"], {"value": rate["group"], "count": 0})
            bar |= {"words": rate["words"], "over_texts": rate["over_texts"]}
            bar |= {name: rate[name] if rate["words"] else None for name in ("rate", "low", "high")}
    if result.is_numeric(by):
        return sorted(counts.values(), key=lambda bar: float(bar["value"] or "inf"))
    return sorted(counts.values(), key=lambda bar: -bar["count"])


def _field_of(result: Result, column: str) -> str | None:
    """The field that a column of hits holds, if it holds one."""
    fields = result.view.fields.types
    if column in fields and f"{column}_field" not in result.types:
        return column
    return column.removesuffix("_field") if column.endswith("_field") and column[:-6] in fields else None


def has_rates(result: Result, column: str) -> bool:
    """For a field with very many values, such as a translation, rates would be slow and tell nothing."""
    field = _field_of(result, column)
    return column == "file" or (field is not None and len(result.view.fields.values[field]) <= MOST_BARS)


def _rates(result: Result, by: str, only: Only) -> "pd.DataFrame":
    """A choice of files or of a field's values narrows the words too. A text is a file, or a document in one."""
    import pandas as pd

    from reports.stats.rates import rates_by_group

    pieces = list(dict.fromkeys(part.piece for part in result.parts))
    hits = {piece: np.zeros(len(piece.sentences), np.int64) for piece in pieces}
    for found in result.narrowed(only):
        np.add.at(hits[found.piece], found.piece.table.sentence[found.rows], 1)
    cells = []
    for piece in pieces:
        columns = _of_sentences(result, piece)
        kept = np.ones(len(piece.sentences), np.bool_)
        for name in only.keys() & columns.keys():
            kept &= has_value(columns[name], only[name])
        parts = [columns[name].tolist() for name in ("file", "doc") if name in columns]
        texts = ["\t".join(each) for each in zip(*parts, strict=True)]
        own = {"group": columns[by].map(canonical).tolist(), "text": texts, "count": hits[piece]}
        cells.append(pd.DataFrame(own | {"words": piece.table.length(piece.table.tops)})[kept])
    return rates_by_group(pd.concat(cells))


def _of_sentences(result: Result, piece: Piece) -> dict[str, Coded]:
    fields: dict[str, pa.Array] = result.view.fields.columns(piece.sentences, np.arange(len(piece.sentences)))
    named = {name: _field_of(result, name) for name in result.types}
    return {name: as_text(fields[field]) for name, field in named.items() if field} | {"file": piece.table.files}


def counts_table(result: Result, by: str, only: Only) -> pa.Table:
    """The chart's numbers, with every value."""
    bars = counted(result, by, {name: value for name, value in only.items() if name != by})
    values = pa.array([bar["value"] or None for bar in bars], pa.string()).cast(result.types[by])
    columns = {by: values, "count": to_arrow(np.array([bar["count"] for bar in bars], np.int64))}
    if has_rates(result, by):
        for name, key in {"words": "words", "per_million": "rate", "low": "low", "high": "high"}.items():
            columns[name] = pa.array([bar[key] for bar in bars], pa.int64() if name == "words" else pa.float64())
    return pa.table(columns)
