"""The DataFrame of a query's hits."""

from collections.abc import Iterable
from typing import ClassVar

import pandas as pd
import pyarrow as pa

from enrich.exploring.query import Found
from reports.pages.drawing import DrawnHit
from reports.pages.templates import render_page

DRAWN = 5


class Hits(pd.DataFrame):
    """In a notebook, it draws its first hits above the table. What is derived from it is a plain DataFrame."""

    _metadata: ClassVar[list[str]] = ["_drawn"]
    _drawn: list[DrawnHit]

    def _repr_html_(self) -> str:
        table = pd.DataFrame(self).to_html(max_rows=10)
        return render_page("notebook-hits.html", hits=self._drawn, total=len(self), table=table)


def hits_dataframe(found: Iterable[Found], whole_sentence: bool = False) -> Hits:
    tables = []
    drawn: list[DrawnHit] = []
    for each in found:
        tables.append(each.table(whole_sentence))
        drawn += each.take(slice(DRAWN - len(drawn))).drawn(whole_sentence) if len(drawn) < DRAWN else ()
    hits = Hits(pa.concat_tables(tables).to_pandas())
    hits._drawn = drawn
    return hits
