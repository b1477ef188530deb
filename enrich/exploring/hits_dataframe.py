"""The DataFrame of a query's hits."""

from collections.abc import Iterable
from typing import ClassVar

import pandas as pd
import pyarrow as pa

from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from enrich.exploring.hits import Counted
from reports.pages.drawing import DrawnHit
from reports.pages.templates import render_page
from treebank.errors import EnrichError

DRAWN = 5
MOST_CELLS = 150_000_000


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
    counted = Counted(found)
    for each in counted:
        tables.append(each.table(whole_sentence))
        if isinstance(each, FoundWords) and counted.total * tables[0].num_columns > MOST_CELLS:
            raise EnrichError(
                f"this request is too costly: its {counted.total:,} or more hits would make a table of over "
                f"{MOST_CELLS:,} cells. Narrow it, or use the command with --count, --by or -o."
            )
        drawn += each.take(slice(DRAWN - len(drawn))).drawn(whole_sentence) if len(drawn) < DRAWN else ()
    hits = Hits(pa.concat_tables(tables).to_pandas())
    hits._drawn = drawn
    return hits
