"""A table as a spreadsheet saves it."""

import csv
import re
from collections import Counter
from pathlib import Path

from treebank.errors import FormatError
from treebank.formats.decoding import read_lines

Row = tuple[int, list[str]]  # its line, and its cells


def read_sheet(path: Path, encoding: str | None = None) -> list[Row]:
    """The heading and the rows below it, whatever separates the cells. Empty rows, and a title above, are left out."""
    lines = [f"{line}\n" for line in read_lines(path, encoding)]
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0] if lines else ""):
        lines[0] = "\n"
    csv.field_size_limit(2**30)
    readings = [_rows(lines, separator) for separator in (declared[1] if declared else ",;\t|")]
    rows = max(readings, key=_regularity)
    if not rows:
        raise FormatError("this table is empty.", str(path))
    filled = [sum(map(bool, cells)) for _, cells in rows]
    title = next((place for place, count in enumerate(filled[:10]) if count > 1), 0)
    margin = min(next(place for place, cell in enumerate(cells) if cell) for _, cells in rows[title:])
    return [(line, cells[margin:]) for line, cells in rows[title:]]


def _rows(lines: list[str], separator: str) -> list[Row]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = []
    start = 1
    for cells in reader:
        # A spreadsheet shows text after an apostrophe as it is; we write one before text that looks like a formula.
        cells = [re.sub(r"^'(?=[=+\-@])", "", cell.strip(" \t\xa0\ufeff\u200b\x1a")) for cell in cells]
        if any(cells):
            rows.append((start, cells))
        start = reader.line_num + 1
    return rows


def _regularity(rows: list[Row]) -> tuple[int, int]:
    """How many rows have the commonest width above one, and that width."""
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    return max(((count, width) for width, count in widths.items()), default=(0, 0))
