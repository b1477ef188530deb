"""Change single cells of a user's list, and no other byte: its separator, code page, titles and order stay."""

import codecs
import re
import shutil
from pathlib import Path

from enrich.cleaning.marks import Marked, Sheet
from treebank.editing.replacing import Replacement, obstacles
from treebank.errors import EnrichError
from treebank.files import atomic_path
from treebank.formats.decoding import detect_encoding
from treebank.formats.workbooks import is_workbook

REMARK = "remark"
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_LINE_END = re.compile(r"\r\n|\r|\n")


class Cells:
    """`content` is what the `sheet` was read from. A cell's text is as it is written, with its quotes."""

    def __init__(self, path: Path, content: bytes, sheet: Sheet) -> None:
        if is_workbook(path):
            raise EnrichError(f"{path} is a workbook, in which no mark can be set. Save it as CSV.")
        self._path, self._content = path, content
        self._codec = _codec_of(content)
        self._mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
        self._text = content[len(self._mark) :].decode(self._codec)
        self._starts = [0, *(found.end() for found in _LINE_END.finditer(self._text))]
        self._heading, self._names = sheet.heading[0], list(sheet.heading[1])
        self._separator = max(",;\t|", key=lambda each: len(self._split(self._heading, each)))
        self._margin = len(self._split(self._heading, self._separator)) - len(self._names)
        self._rows = sheet.rows
        self._changed: dict[int, list[str]] = {}  # the cells of rows, by their lines

    def _split(self, line: int, separator: str) -> list[str]:
        pattern = re.compile(rf'(?: *"(?:[^"]|"")*+")?[^{separator}\r\n]*')
        at, cells = self._starts[line - 1], []
        while found := pattern.match(self._text, at):
            cells.append(found[0])
            if not self._text.startswith(separator, found.end()):
                break
            at = found.end() + 1
        return cells

    def _cells(self, line: int) -> list[str]:
        return self._changed.get(line) or self._split(line, self._separator)

    def _set(self, line: int, column: int, cell: str) -> None:
        cells = self._changed[line] = self._cells(line)
        cells += [""] * (self._margin + column + 1 - len(cells))
        cells[self._margin + column] = cell

    def written(self, row: Marked, column: str) -> str:
        return next(iter(self._cells(_line_of(row))[self._margin + self._names.index(column) :]), "")

    def mark(self, row: Marked, column: str, is_set: bool) -> None:
        """A remark that stands where the mark is to go moves to a column of remarks."""
        if row.id not in self.written(row, "id").lower():
            raise EnrichError(f"{row.place}: this row's cells cannot be told apart. Save the list as plain CSV.")
        old, mark = self.written(row, column), "x" * is_set
        if is_set and row.get(column):
            self._set(_line_of(row), self._column_for_remark(row), old)
        self._set(_line_of(row), self._names.index(column), f'"{mark}"' if old.startswith('"') else mark)

    def _column_for_remark(self, row: Marked) -> int:
        """A new one is added to all rows, since the separator is known by their equal widths."""
        for at, name in enumerate(self._names):
            if name.startswith(REMARK) and not row.get(name):
                return at
        at = max(len(self._names), *(len(each.cells) for each in self._rows))
        self._names += [""] * (at - len(self._names)) + [REMARK]
        self._set(self._heading, at, REMARK)
        for each in self._rows:
            self._set(_line_of(each), at, "")
        return at

    def write(self) -> None:
        parts, end = [], 0
        for line, cells in sorted(self._changed.items()):
            start = self._starts[line - 1]
            parts += [self._text[end:start], self._separator.join(cells)]
            end = start + len(self._separator.join(self._split(line, self._separator)))
        new = self._mark + "".join([*parts, self._text[end:]]).encode(self._codec)
        if causes := obstacles([Replacement(self._path, self._content, new, "")]):
            raise EnrichError(f"{causes[0]} No mark was changed.")
        with atomic_path(self._path) as staged:
            staged.write_bytes(new)
            shutil.copymode(self._path, staged)


def _line_of(row: Marked) -> int:
    return int(row.place.rpartition(":")[2])


def _codec_of(content: bytes) -> str:
    """Where separators and quotes are single bytes, any code page can be passed through as Latin-1."""
    if b"\0" not in content[:200]:
        return "latin-1"
    width = "32" if "32" in detect_encoding(content, None) else "16"
    order = "be" if content.startswith((b"\0", codecs.BOM_UTF16_BE)) else "le"
    return f"utf-{width}-{order}"
