"""A list of suspects as it comes back from a spreadsheet or the review page, with all that the user typed into it."""

import re
import zlib
from collections.abc import Mapping
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from enrich.cleaning.code_pages import likeliest_code_page
from reports.spreadsheet import VERSION
from treebank.errors import EncodingError, FormatError, check_version, log, plural
from treebank.formats.sheets import Row, read_sheet

_COLUMNS = (
    "file sentence phrase line score text violations repair rule repaired_rule accept id "
    "apply sentence_id check edit tree path seal"
)
COLUMNS = _COLUMNS.split()
REMEMBERED = ["id", "accept", "file", "sentence", "text", "rule", "path"]
GROUP, WHOLE_GROUP = "repair_group", "all"  # a column of lists with learned repairs, and the mark for all rows of one
REPAIR = ("repair", "edit")
EXPLAINING = ("text", "violations", "rule", "repaired_rule", "check")
_YES = {"x", "×", "✓", "✔", "☑", "y", "yes", "true", "1", "1.0", "ok", "wahr", "vrai", "verdadero"}
_NO = {"", "n", "no", "false", "0", "0.0", "falsch", "faux", "falso"}


class Marked(NamedTuple):
    """A row by its column names. `place` is its file and line."""

    place: str
    cells: dict[str, str]
    accept: bool
    apply: bool

    def get(self, column: str) -> str:
        return self.cells.get(column, "")

    def number(self, column: str) -> int:
        """0 if the cell holds none."""
        digits = re.match(r"\d+", self.get(column).replace(",", ""))
        return int(digits[0]) if digits else 0

    @property
    def id(self) -> str:
        return self.get("id").lower()

    @property
    def notes(self) -> dict[str, str]:
        """What stands in the user's own columns."""
        return {name: cell for name, cell in self.cells.items() if cell and name not in (*COLUMNS, GROUP)}

    def was_changed(self, columns: tuple[str, ...]) -> bool | None:
        """Whether the user typed in `REPAIR`, or in `EXPLAINING`. None if the row has no seal to tell by."""
        if not re.fullmatch(r"k\w{6}-\w{6}(-\w{12})?", self.get("seal")):
            return None
        return _checksum(self.cells, columns) not in self.get("seal")[:14]

    def was_written(self, column: str, cell: str) -> bool | None:
        """Whether this is what we wrote in a column of `REPAIR`. None if the seal is too old to tell."""
        if not re.fullmatch(r"k\w{6}-\w{6}-\w{12}", self.get("seal")):
            return None
        start = 15 + 6 * REPAIR.index(column)
        return self.get("seal")[start : start + 6] == _checksum({column: cell}, (column,))


class Sheet(NamedTuple):
    """`own_columns` are the user's. `is_doubtful` says that something was guessed or passed over, with a warning.

    `heading` is the line of the headings, with the name that each is read as.
    """

    rows: list[Marked]
    own_columns: list[str]
    is_doubtful: bool = False
    heading: Row = (0, [])


def seal(cells: Mapping[str, Any], typed_in: Marked | None = None) -> str:
    """Checksums of a row as it is written, by which a later run knows the user's words from its own.

    If its repair was `typed_in` an earlier row, the seal goes on saying so.
    """
    if typed_in is None:
        each = "".join(_checksum(cells, (column,)) for column in REPAIR)
        return f"k{_checksum(cells, REPAIR)}-{_checksum(cells, EXPLAINING)}-{each}"
    each = typed_in.get("seal")[14:] if typed_in.was_changed(REPAIR) is not None else ""
    return f"k{_checksum({**cells, 'edit': 'typed'}, REPAIR)}-{_checksum(cells, EXPLAINING)}{each}"


def _checksum(cells: Mapping[str, Any], columns: tuple[str, ...]) -> str:
    """Blind to the signs of ours that a spreadsheet may lose."""
    content = "|".join(re.sub(r"[\s?'\"“”→≈←]", "", cells.get(name, "")) for name in columns)
    return f"{zlib.crc32(content.encode()):08x}"[:6]


def is_yes(cell: str, column: str) -> bool:
    return cell.strip().lower() in {*_YES, column}


def read_list(path: Path, needed: tuple[str, ...] = ("id", "accept"), literal: tuple[str, ...] = ()) -> Sheet:
    """The columns `needed` may have been renamed, but for the `literal` ones."""
    rows, doubts = _read_rows(path)
    for at, (line, cells) in enumerate(rows[:10]):
        names, renamed = _column_names(cells)
        if not set(needed) <= set(names) or set(literal) & set(renamed.values()):
            continue
        if len(renamed) > len(COLUMNS) // 2 and not _holds_ids(rows[at + 1 :], names):
            continue
        doubts += [f"the column `{heading}` is read as `{name}`" for heading, name in renamed.items()]
        if at or _has_title(path, line):
            doubts.append("what stands above the headings is passed over")
        for doubt in doubts:
            log.warning("%s: %s.", path, doubt)
        width = max(len(cells) for _, cells in rows[at:])
        names = _distinct(names + [""] * (width - len(names)))
        marked = [_marked(f"{path}:{line}", dict(zip(names, cells, strict=False))) for line, cells in rows[at + 1 :]]
        own = [name for name in names if name not in (*COLUMNS, GROUP)]
        used = [name for name in own if name in cells or any(row.get(name) for row in marked)]
        return Sheet(_with_groups(marked), used, bool(doubts), (line, names[: len(cells)]))
    columns = ", ".join(f"`{name}`" for name in needed)
    raise FormatError(f"expected a list as `enrich suspects` writes it, with the columns {columns}.", str(path), 1)


def _read_rows(path: Path) -> tuple[list[Row], list[str]]:
    """With what had to be guessed."""
    if path.suffix.lower() == ".parquet":
        return _parquet_rows(path), []
    try:
        return read_sheet(path), []
    except EncodingError:
        page = likeliest_code_page(path.read_bytes())
        return read_sheet(path, page), [f"this is not UTF-8, and is read as {page}"]


def _parquet_rows(path: Path) -> list[Row]:
    """pandas saves a list without our version mark."""
    import pyarrow as pa
    import pyarrow.parquet

    try:
        stored = pyarrow.parquet.ParquetFile(path).read()
    except (OSError, pa.ArrowException):
        raise FormatError("this table is missing or damaged.", str(path)) from None
    check_version((stored.schema.metadata or {}).get(b"treebank-enrich", b"1").decode(), VERSION, str(path))
    table = stored.to_pandas().astype(object)
    table = table.where(table.notna(), "").astype(str)
    return list(enumerate([list(table.columns), *table.values.tolist()], 1))


def _column_names(headings: list[str]) -> tuple[list[str], dict[str, str]]:
    """A strange heading that stands just where one of ours is missing is that one renamed. These are returned too."""
    names = [heading.lower() if heading.lower() in (*COLUMNS, GROUP) else heading for heading in headings]
    ours = COLUMNS if "seal" in names else COLUMNS[:-1]  # the first lists had none
    renamed = {}
    for _, start, end, first, beyond in SequenceMatcher(None, ours, list(names), autojunk=False).get_opcodes():
        if end - start == beyond - first:
            for name, at in zip(ours[start:end], range(first, beyond), strict=True):
                if name not in names and names[at] not in (*COLUMNS, GROUP):
                    renamed[names[at] or f"column {at + 1}"] = name
                    names[at] = name
    return names, renamed


def _has_title(path: Path, heading_line: int) -> bool:
    """A first line that names the separator is none."""
    names_separator = b"sep=" in path.read_bytes()[:20].replace(b"\0", b"")
    return heading_line > 1 + names_separator


def _holds_ids(rows: list[Row], names: list[str]) -> bool:
    ids = (dict(zip(names, cells, strict=False)).get("id", "") for _, cells in rows[:1])
    return any(re.fullmatch("s[0-9a-f]{14}", each) for each in ids)


def _distinct(names: list[str]) -> list[str]:
    found: list[str] = []
    for number, name in enumerate(names, 1):
        found.append(name if name and name not in found else f"{name or 'column'} {number}")
    return found


def _marked(place: str, cells: dict[str, str]) -> Marked:
    """What is no known mark gets a warning, and counts as none."""
    marks = {}
    for column in ("accept", "apply"):
        written = cells.get(column, "")
        is_for_group = column == "apply" and written.strip().lower() == WHOLE_GROUP and bool(cells.get(GROUP))
        marks[column] = is_yes(written, column) or is_for_group
        if not marks[column] and written.strip().lower() not in _NO:
            log.warning("%s: %r in `%s` is no mark, so the row stays open. Write x.", place, written, column)
    if all(marks.values()):
        log.warning("%s: this row is marked both to accept and to apply, so it stays open.", place)
        marks = dict.fromkeys(marks, False)
    return Marked(place, cells, **marks)


def _with_groups(rows: list[Marked]) -> list[Marked]:
    """`all` becomes an x in its row, and in each row of its group that the user has not touched.

    So it never reaches a row that a later list adds to the group.
    """
    rows = list(rows)
    for at, leader in enumerate(rows):
        if not leader.apply or leader.get("apply").strip().lower() != WHOLE_GROUP:
            continue
        others = [place for place, row in enumerate(rows) if row.get(GROUP) == leader.get(GROUP) and place != at]
        if leader.was_changed(REPAIR):
            log.warning("%s: you changed this repair, so `all` marks this row alone.", leader.place)
            others = []
        covered = [place for place in others if _is_untouched(rows[place])]
        left = sum(not rows[place].apply for place in others) - len(covered)
        for place in (at, *covered):
            rows[place] = rows[place]._replace(cells=rows[place].cells | {"apply": "x"}, apply=True)
        if others:
            but = f", but not {left:,} that you marked or changed" if left else ""
            more = plural(len(covered), "more row")
            log.info("%s: `all` marks %s of “%s”%s.", leader.place, more, leader.get(GROUP), but)
    return rows


def _is_untouched(row: Marked) -> bool:
    return not (row.get("accept").strip() or row.get("apply").strip() or row.was_changed(REPAIR))
