"""A list of suspects as it comes back from a spreadsheet or the review page, with the user's marks."""

from pathlib import Path
from typing import NamedTuple

from reports.spreadsheet import read_table
from treebank.errors import FormatError, log
from treebank.formats.sheets import read_sheet

REMEMBERED = ["id", "accept", "file", "sentence", "text", "rule"]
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

    @property
    def id(self) -> str:
        return self.get("id").lower()


def read_marks(path: Path, needed: tuple[str, ...] = ("id", "accept")) -> list[Marked]:
    """The rows with anything in `accept` or `apply`. What is no known mark gets a warning, and counts as none."""
    found = []
    for line, cells in _records(path, needed):
        place, marks = f"{path}:{line}", {}
        for column in ("accept", "apply"):
            written = cells.get(column, "").strip().lower()
            marks[column] = written in _YES or written == column
            if not marks[column] and written not in _NO:
                log.warning("%s: %r in `%s` is no mark, so the row stays open. Write x.", place, cells[column], column)
        if all(marks.values()):
            log.warning("%s: this row is marked both to accept and to apply, so it stays open.", place)
            marks = dict.fromkeys(marks, False)
        if cells.get("accept") or cells.get("apply"):
            found.append(Marked(place, cells, **marks))
    return found


def _records(path: Path, needed: tuple[str, ...]) -> list[tuple[int, dict[str, str]]]:
    if path.suffix.lower() == ".parquet":
        table = read_table(path).astype(object).fillna("").astype(str)
        rows = list(enumerate([list(table.columns), *table.values.tolist()], 1))
    else:
        rows = read_sheet(path, "latin-1")  # ids and edits are ASCII, so a wrong guess at a code page loses no mark
    for at, (_, cells) in enumerate(rows[:10]):
        heading = [name.lower() for name in cells]
        if set(needed) <= set(heading):
            return [(line, dict(zip(heading, cells, strict=False))) for line, cells in rows[at + 1 :]]
    columns = ", ".join(f"`{name}`" for name in needed)
    raise FormatError(f"expected a list as `enrich suspects` writes it, with the columns {columns}.", str(path), 1)
