"""Hits as users get them: a DataFrame that draws itself, counts by any column, or a file."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa

from enrich.exploring.annotation import NO_LEMMAS, has_lemmas
from enrich.exploring.query import Found
from reports.spreadsheet import TableWriter, rows_of
from treebank.arrays import content, join_columns
from treebank.errors import EnrichError, did_you_mean, log
from treebank.files import atomic_path, atomic_text
from treebank.query.canonical import canonical
from treebank.serializing import bracket_text

ON_PAGE = 500


class Counted:
    """Passes on the hits up to a limit, and counts all."""

    def __init__(self, found: Iterable[Found], limit: int | None = None) -> None:
        self._found, self._limit = found, limit
        self.total = self.given = 0

    def __iter__(self) -> Iterator[Found]:
        for each in self._found:
            self.total += len(each)
            kept = each.take(slice(max(0, self._limit - self.given))) if self._limit else each
            self.given += len(kept)
            yield kept


def count_by(found: Iterable[Found], columns: Sequence[str]) -> pa.Table:
    """The commonest values first."""
    counts: dict[tuple[object, ...], int] = {}
    lacks_lemmas = True
    for each in found:
        table = each.table()
        lemma_columns = {"lemma", *(f"{name}_lemma" for name in each.names)}
        lacks_lemmas = lacks_lemmas and not lemma_columns.isdisjoint(columns) and not has_lemmas(each.piece)
        if missing := [name for name in columns if name not in table.column_names]:
            advice = did_you_mean(missing[0], table.column_names) or f" They are: {', '.join(table.column_names)}."
            raise EnrichError(f"hits have no column {missing[0]!r}.{advice}")
        layout = table.select(list(columns)).schema.append(pa.field("count", pa.int64()))
        for values in zip(*(table[name].to_pylist() for name in columns), strict=True):
            counts[values] = counts.get(values, 0) + 1
    if lacks_lemmas:
        log.warning(NO_LEMMAS)
    ranked = sorted(_merge_spellings(counts).items(), key=lambda item: -item[1])
    return pa.Table.from_pylist([dict(zip(layout.names, (*values, n), strict=True)) for values, n in ranked], layout)


def _merge_spellings(counts: dict[tuple[object, ...], int]) -> dict[tuple[object, ...], int]:
    """Values that Unicode holds to be the same count together, as they were first spelled."""
    first_spelling: dict[tuple[object, ...], tuple[object, ...]] = {}
    merged: dict[tuple[object, ...], int] = {}
    for values, count in counts.items():
        key = tuple(canonical(value) if isinstance(value, str) else value for value in values)
        spelling = first_spelling.setdefault(key, values)
        merged[spelling] = merged.get(spelling, 0) + count
    return merged


def write_tables(tables: Iterable[pa.Table], path: Path) -> None:
    tables = iter(tables)
    first = next(tables)
    with TableWriter([path], first.schema) as writer:
        for table in chain([first], tables):
            writer.write(rows_of(table, with_csv=path.suffix.lower() == ".csv"))


def write_hits(hits: Counted, path: Path, title: str, whole_sentence: bool = False) -> None:
    """As brackets, a whole sentence is written once, however many hits it has."""
    ending = path.suffix.lower()
    if ending == ".mrg":
        with atomic_path(path) as staged, staged.open("wb") as file:
            for found in hits:
                rows = np.unique(found.piece.table.top_of(found.rows)) if whole_sentence else found.rows
                file.write(content(join_columns(bracket_text(found.piece.table, rows), "\n")))
    elif ending == ".html":
        from reports.pages.templates import render_page

        drawn = [hit for found in hits for hit in found.drawn(whole_sentence)]
        with atomic_text(path) as page:
            page.write(render_page("hits.html", hits=drawn, total=hits.total, pattern=title))
    else:
        write_tables((found.table(whole_sentence) for found in hits), path)
