"""An Excel workbook (.xlsx), with its cells as text."""

import datetime
import io
import re
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from treebank.errors import FormatError, log
from treebank.formats.decoding import read_bytes

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FIXED_DIGITS = re.compile(r"(0+)(?:\.(0+))?")


def is_workbook(path: Path) -> bool:
    """By content. A pipe can be read only once, so it is taken for text."""
    return path.is_file() and next(read_bytes(path, str(path)), b"").startswith((_ZIP, _OLD_OFFICE))


def read_workbook(path: Path) -> list[list[str]]:
    """The rows of the first visible sheet that has any."""
    content = b"".join(read_bytes(path, str(path)))
    book = _open(content, path, formulas=False)
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    filled = [sheet for sheet in visible if any(value is not None for row in sheet.values for value in row)]
    if not filled:
        return []
    sheet, *others = filled
    if others:
        log.warning("%s: only the first sheet, %r, is read.", path, sheet.title)
    _check_formulas(sheet, _open(content, path, formulas=True)[sheet.title], path)
    rows = [[_text(cell.value, cell.number_format) for cell in row] for row in sheet.iter_rows()]
    for merged in sheet.merged_cells.ranges:  # a cell that spans several rows holds for each
        column = merged.min_col - 1
        for row in rows[merged.min_row : merged.max_row]:
            row[column] = rows[merged.min_row - 1][column]
    return rows


def _open(content: bytes, path: Path, formulas: bool) -> "Workbook":
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
            return load_workbook(io.BytesIO(content), data_only=not formulas)
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        cause = "this is no .xlsx workbook, or it is damaged or has a password. Save the table as .xlsx or as CSV."
        raise FormatError(cause, str(path)) from None


def _check_formulas(results: "Worksheet", written: "Worksheet", path: Path) -> None:
    """A program that writes a formula may leave it to a spreadsheet to work out."""
    for row in written.iter_rows():
        for cell in row:
            result = results[cell.coordinate]
            if cell.data_type == "f" and result.value is None and result.data_type == "n":
                advice = "Open the file in a spreadsheet and save it."
                log.warning(
                    "%s: formulas without a result, as in %s, count as empty. %s", path, cell.coordinate, advice
                )
                return


def _text(value: object, number_format: str) -> str:
    """Zeros that the cell's format shows are kept, and no digit is rounded away.

    >>> _text(1400.0, "General"), _text(7, "000"), _text(1.1, "0.00"), _text(1.125, "0.0")
    ('1400', '007', '1.10', '1.125')
    """
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if not isinstance(value, int | float):
        return str(value)
    if fixed := _FIXED_DIGITS.fullmatch(number_format):
        shown = f"{value:0{len(number_format)}.{len(fixed[2] or '')}f}"
        if float(shown) == value:
            return shown
    return f"{value:.15g}" if isinstance(value, float) else str(value)
