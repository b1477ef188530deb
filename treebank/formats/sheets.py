"""A table as a spreadsheet saves it."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from treebank.errors import FormatError
from treebank.formats.decoding import read_lines
from treebank.formats.workbooks import is_workbook, read_workbook

Row = tuple[int, list[str]]  # its line, and its cells


def read_sheet(path: Path, encoding: str | None = None) -> list[Row]:
    """The heading and the rows below it, from a workbook or from text, whatever separates its cells.

    Empty rows, and a title above, are left out.
    """
    rows = _tidy(enumerate(read_workbook(path), 1)) if is_workbook(path) else _text_rows(path, encoding)
    if not rows:
        raise FormatError("this table is empty.", str(path))
    filled = [sum(map(bool, cells)) for _, cells in rows]
    title = next((place for place, count in enumerate(filled[:10]) if count > 1), 0)
    margin = min(next(place for place, cell in enumerate(cells) if cell) for _, cells in rows[title:])
    return [(line, cells[margin:]) for line, cells in rows[title:]]


def _text_rows(path: Path, encoding: str | None) -> list[Row]:
    lines = [f"{line}\n" for line in read_lines(path, encoding)]
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0] if lines else ""):
        lines[0] = "\n"
    csv.field_size_limit(2**30)
    readings = [_tidy(_split(lines, separator)) for separator in (declared[1] if declared else ",;\t|")]
    return max(readings, key=_regularity)


def _split(lines: list[str], separator: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    start = 1
    for cells in reader:
        yield start, cells
        start = reader.line_num + 1


def _tidy(rows: Iterable[Row]) -> list[Row]:
    kept = []
    for line, cells in rows:
        # A spreadsheet shows text after an apostrophe as it is; we write one before text that looks like a formula.
        cells = [re.sub(r"^'(?=[=+\-@])", "", cell.strip(" \t\xa0\ufeff\u200b\x1a")) for cell in cells]
        if any(cells):
            kept.append((line, cells))
    return kept


def _regularity(rows: list[Row]) -> tuple[float, int]:
    """The share of rows that have the commonest width above one, and that width."""
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    return max(((count / len(rows), width) for width, count in widths.items()), default=(0, 0))
