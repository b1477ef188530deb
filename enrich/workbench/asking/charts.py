"""Count hits by a column, as `enrich query --by` does. What a field or a file gives also gets its rates."""

from typing import Any

import numpy as np

from enrich.exploring.hits import count_by
from enrich.exploring.tables.tabled import Tabled
from enrich.exploring.tables.wanted import Wanted
from enrich.workbench.asking.results import Only, Result, as_text, has_value
from treebank.arrays import to_arrow

MOST_BARS = 300
_MEASURES = ("count", "words", "per_million", "low", "high")


def has_rates(result: Result, column: str) -> bool:
    """For a field with very many values, such as a translation, rates would be slow and tell little."""
    fields = result.view.fields.values
    values = fields.get(column) or fields.get(column.removesuffix("_field")) or set()
    return column == "file" or (result.is_of_sentences(column) and 0 < len(values) <= MOST_BARS)


def counted(result: Result, by: str, only: Only) -> Tabled:
    """A choice of files or of a field's values narrows the words too. Any other narrows only the hits."""
    if not has_rates(result, by):
        return Tabled(count_by(result.narrowed(only), [by]), [by])
    of_texts = {name: value for name, value in only.items() if result.is_of_sentences(name)}
    hits = result.narrowed({name: value for name, value in only.items() if name not in of_texts})
    made = Wanted([*of_texts, by], rates=True, association=False, unit=None).make(hits)
    kept = np.ones(made.table.num_rows, np.bool_)
    for name, value in zip(made.by, of_texts.values(), strict=False):
        kept &= has_value(as_text(made.table[name]), value)
    return made._replace(table=made.table.filter(to_arrow(kept)))


def chart(made: Tabled, is_numeric: bool) -> dict[str, Any]:
    """Numbers in their order, and other values with the commonest first."""
    table = made.table.sort_by([("count", "descending")]).slice(0, MOST_BARS)
    measures = table.select(_MEASURES if made.has_rates else ["count"]).to_pylist()
    values = as_text(table.column(len(made.by) - 1)).tolist()
    bars = [{"value": value} | own for value, own in zip(values, measures, strict=True)]
    is_ordered = is_numeric and len(bars) == made.table.num_rows
    if is_ordered:
        bars.sort(key=lambda bar: float(bar["value"] or "inf"))
    shown = {"bars": bars, "values": made.table.num_rows, "is_ordered": is_ordered, "has_rates": made.has_rates}
    return shown | {"over_texts": "Poisson" not in made.note}
