"""The word orders of each value of a field: counted in a corpus, and written beside a comparison."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from enrich.exploring.view import View
from reports.asides import Nodes, universal
from reports.latex import to_latex
from reports.orders import Orders, count_orders, listed
from reports.spreadsheet import versioned, write_table
from reports.stats.typology import LEAST_CASES, ORDER, Typology, typology
from treebank.errors import log
from treebank.formats.fields import read_fields
from treebank.memo import Memo


def _texts(view: View, by: str, unit: str | None) -> pd.DataFrame:
    """A row for each order and text. Subtypes of relations are pooled, as each treebank has its own."""
    orders = Orders()
    for piece in view:
        orders.update(count_orders(Nodes(piece.headed), [by, unit] if unit else [by], by_document=True))
    of_words = view.conventions.granularity.of_dependencies
    kinds, fields_of = {order.kind for order in listed(orders)}, Memo(read_fields)
    counts: dict[tuple[str, str, str, str], list[int]] = defaultdict(lambda: [0, 0])
    for (kind, is_before, text, spelled), count in orders.by_text.items():
        group = fields_of[spelled].get(by)
        if group and kind in kinds:
            dependent = universal(kind.dependent) if of_words else kind.dependent
            own = fields_of[spelled].get(unit) if unit else None
            counts[kind.category, dependent, group, own or text][is_before] += count
    rows = [(*key, before, before + after) for key, (after, before) in counts.items()]
    return pd.DataFrame(rows, columns=[*ORDER, "group", "text", "before", "total"])


class GroupOrders:
    """`found` is None if the groups have too little in common."""

    def __init__(self, view: View, by: str, unit: str | None = None) -> None:
        texts = _texts(view, by, unit)
        self.by = by
        self.has_texts = bool((texts.groupby("group")["text"].nunique() > 1).any())
        self.found: Typology | None = typology(texts) if len(texts) else None
        if self.found is None:
            log.info("no word orders are drawn: none occurs %d times with most values of %s.", LEAST_CASES, by)

    def write(self, folder: Path) -> dict[str, Any] | None:
        """The table and the figures. What the page needs is returned."""
        from reports.figures.typology import figure_files
        from reports.pages.report import embedded

        if self.found is None:
            return None
        write_table(folder, "orders", versioned(pa.Table.from_pandas(self.found.table, preserve_index=False)))
        shares = self.found.shares().add_suffix("_share")
        shares.attrs = {"headings": dict(zip(shares.columns, self.found.groups, strict=True))}
        (folder / "orders.tex").write_bytes(to_latex(shares.reset_index()).encode())
        figures = figure_files(self.found, self.by)
        for name, content in figures.items():
            (folder / name).write_bytes(content)
        rows: dict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
        for row in self.found.shown.to_dict("records"):
            rows[row["category"], row["dependent"]][row["group"]] = row
        about = {"by": self.by, "has_texts": self.has_texts, "least": LEAST_CASES}
        return about | {"found": self.found, "rows": rows, "figures": embedded(figures)}
