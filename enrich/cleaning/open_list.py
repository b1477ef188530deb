"""A list of suspects and its memory, marked a row at a time while the user may have them open elsewhere too."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from enrich.cleaning.carrying import Files
from enrich.cleaning.cells import Cells
from enrich.cleaning.marks import REMEMBERED, WHOLE_GROUP, Marked, Sheet, read_list
from enrich.cleaning.review import back_up, content_of, memory_of, path_from
from reports.spreadsheet import write_dataframe
from treebank.errors import EnrichError, InputError
from treebank.formats.sources import Source


class _Stored:
    """Read again whenever its bytes have changed."""

    def __init__(self, path: Path) -> None:
        self.path, self.content, self._sheet = path, b"", Sheet([], [])

    def read(self) -> Sheet:
        if (content := content_of(self.path)) != self.content:
            self._sheet = read_list(self.path) if content.strip() else Sheet([], [])
            self.content = content
        return self._sheet

    def mark(self, rows: Sequence[Marked], column: str, is_set: bool) -> None:
        """The rows are of the last reading."""
        if rows:
            cells = Cells(self.path, self.content, self._sheet)
            for row in rows:
                cells.mark(row, column, is_set)
            cells.write()


class OpenList:
    """As for `Review`, an acceptance is a file and an id, and the file is None where it holds in any."""

    def __init__(self, path: Path, sources: Sequence[Source], names: Sequence[str]) -> None:
        self.path, self._folder = path, path.parent
        self._list, self._memory = _Stored(path), _Stored(memory_of(path))
        self._files = Files(sources, names)
        self._paths = {source.name: path_from(self._folder, source) for source in sources}
        self._names: dict[tuple[str, str], tuple[str | None, bool]] = {}

    @property
    def exists(self) -> bool:
        return bool(content_of(self.path).strip())

    def _whose(self, row: Marked) -> tuple[str | None, bool]:
        key = row.get("path"), row.get("file")
        if key not in self._names:
            self._names[key] = self._files.name(row, self._folder), self._files.is_outside(row, self._folder)
        return self._names[key]

    def file_of(self, row: Marked) -> str | None:
        """None if it is none of this treebank's."""
        name, is_outside = self._whose(row)
        return None if is_outside else name

    def rows(self) -> list[Marked]:
        rows = [row for row in self._list.read().rows if row.id]
        if rows and not any(map(self.file_of, rows)):
            raise self.foreign(rows[0])
        return rows

    def foreign(self, row: Marked) -> InputError:
        about = row.get("path") or row.get("file")
        cause = f"this is the list of another treebank ({about}), so it is left alone."
        return InputError(f"{cause} Start `enrich open` with --suspects and another name.", str(self.path))

    def _acceptance(self, row: Marked) -> tuple[str | None, str]:
        return self._whose(row)[0] if row.get("path") or row.get("tree") else None, row.id

    def accepted(self) -> set[tuple[str | None, str]]:
        return {self._acceptance(row) for row in (*self._memory.read().rows, *self.rows()) if row.accept}

    def accept(self, phrase: Marked, listed_as: str) -> None:
        """`phrase` has the cells that the memory needs. Its row in the list has the id `listed_as`, if it has one.

        That is another id if its sentence was split or joined since.
        """
        file = phrase.get("file")
        listed = [row for row in self.rows() if row.id in (phrase.id, listed_as) and self.file_of(row) == file]
        if applied := [row for row in listed if row.apply]:
            raise EnrichError(f"{applied[0].place}: this row is marked for `enrich apply`. Take that mark back first.")
        self._list.mark([row for row in listed if not row.accept], "accept", True)
        if not any(row.id == phrase.id for row in listed):
            self._remember(phrase.cells | {"accept": "x", "path": self._paths.get(file, "")})

    def _remember(self, cells: dict[str, str]) -> None:
        sheet = self._memory.read()
        known = [row for row in sheet.rows if (row.id, row.get("path")) == (cells["id"], cells["path"])]
        if known:
            self._memory.mark([row for row in known if not row.accept], "accept", True)
            return
        if sheet.is_doubtful:
            back_up(self._memory.path)
        rows = [*(row.cells for row in sheet.rows), {name: cells[name] for name in REMEMBERED}]
        filled = (name for row in rows for name, cell in row.items() if cell)
        columns = list(dict.fromkeys([*REMEMBERED, *sheet.own_columns, *filled]))
        write_dataframe(pd.DataFrame(rows, columns=columns).fillna("").astype(str), self._memory.path)

    def take_back(self, file: str, ids: Sequence[str]) -> None:
        """The acceptance of a phrase, wherever it is written. Rows stay, with their notes."""
        wanted = {(name, each) for name in (file, None) for each in ids}
        for stored in (self._list, self._memory):
            rows = [row for row in stored.read().rows if row.accept and self._acceptance(row) in wanted]
            stored.mark(rows, "accept", False)

    def unmark_apply(self, row: Marked) -> None:
        group = row.get("repair_group")
        if group and self._has_group_mark(group):
            raise EnrichError(f"{row.place}: `all` marks this row's whole group. Take that back in the list itself.")
        self._list.mark([row], "apply", False)

    def _has_group_mark(self, group: str) -> bool:
        cells = Cells(self.path, self._list.content, sheet := self._list.read())
        rows = (row for row in sheet.rows if row.apply and row.get("repair_group") == group)
        return any(WHOLE_GROUP in cells.written(row, "apply").lower() for row in rows)
