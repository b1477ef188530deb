"""A table that sums up a query, and how it is saved."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from enrich.exploring.hits import write_tables
from treebank.files import atomic_path

FIGURES = (".png", ".svg", ".pdf")


class Tabled(NamedTuple):
    """The columns `by` come first. `patterns` are the columns that count a pattern each."""

    table: pa.Table
    by: Sequence[str]
    patterns: Sequence[str] = ()
    has_rates: bool = False
    is_association: bool = False
    note: str = ""  # what a reader of the figure must know

    @property
    def is_plain(self) -> bool:
        return not (self.patterns or self.has_rates or self.is_association)

    def save(self, path: Path, title: str) -> None:
        """As a figure or as a table, by the ending."""
        ending = path.suffix.lower()
        if ending not in FIGURES:
            write_tables([self.table], path)
            return
        from reports.figures import queries
        from reports.figures.style import render

        frame = self.table.to_pandas(integer_object_nulls=True)
        if self.is_association:
            figure = queries.attractions(frame, title, self.note)
        else:
            figure = queries.frequencies(frame, self.by, self.patterns, self.has_rates, title, self.note)
        with atomic_path(path) as staged:
            staged.write_bytes(render(figure, ending[1:]))


def beside(names: Sequence[str], taken: Sequence[str], ending: str) -> list[str]:
    """The user's names for columns that stand beside ours.

    >>> beside(["genre", "words"], ["count", "words"], "_field")
    ['genre', 'words_field']
    """
    return [name + ending if name in taken else name for name in names]
