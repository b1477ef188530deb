"""The files of a review: the list, its page, and the memory of what was accepted."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from enrich.cleaning.marks import REMEMBERED, Marked, read_marks
from enrich.cleaning.suspect import Suspect
from reports.pages.templates import render_page
from reports.spreadsheet import write_dataframe
from treebank.errors import FormatError, choose, log, plural
from treebank.files import atomic_text
from treebank.formats.sources import Source

COLUMNS = (
    "file sentence phrase line score text violations repair rule repaired_rule accept id "
    "apply sentence_id check edit tree path"
)
ON_PAGE = 1_000


class Review:
    """Marks come from the list that is about to be replaced, from its memory, and from a `given` list."""

    def __init__(self, out: Path | None, given: Path | None) -> None:
        self._out = out
        self._given = read_marks(given) if given else []
        self._earlier: list[Marked] = []
        self._remembered: list[Marked] = []
        if out is not None:
            choose("ending", out.suffix.lower(), (".csv", ".parquet"))
            self._memory = out.with_suffix(".accepted.csv")
            self._remembered = read_marks(self._memory) if self._memory.is_file() else []
            self._earlier = _if_a_list(out) if out != given else self._given
        everything = [row for row in (*self._remembered, *self._earlier, *self._given) if row.id]
        self.accepted = {row.id for row in everything if row.accept}
        self.is_wrong = {row.id: row.apply for row in everything if row.accept or row.apply}

    def table(self, rows: list[dict[str, Any]], sources: Iterable[Source]) -> pd.DataFrame:
        """Remarks, and repairs that are marked but not yet made, are carried over."""
        folder = self._out.parent if self._out else Path()
        paths = {source.name: _path_from(folder, source) for source in sources}
        open_rows = {(row.id, row.get("sentence")): row for row in self._earlier if not row.accept}
        for row in rows:
            row["path"] = paths.get(row["file"], "")
            if earlier := open_rows.get((row["id"], str(row["sentence"]))):
                row["accept"] = earlier.get("accept")
                row["apply"] = earlier.get("apply") if earlier.get("edit") == row["edit"] else ""
        return pd.DataFrame(rows, columns=COLUMNS.split())

    def write(self, table: pd.DataFrame, suspects: list[Suspect], phrases: int) -> None:
        if self._out is None:
            return
        kept = {row.id: row for row in (*self._remembered, *self._earlier) if row.accept and row.id}
        if kept:
            rows = [[row.get(name) for name in REMEMBERED] for row in kept.values()]
            write_dataframe(pd.DataFrame(rows, columns=REMEMBERED), self._memory)
            log.info("%s accepted, as listed in %s.", plural(len(kept), "phrase"), self._memory)
        entries = list(zip(table.head(ON_PAGE).to_dict("records"), suspects, strict=False))
        page = render_page("suspects.html", entries=entries, listed=len(table), phrases=phrases, name=self._out.name)
        with atomic_text(self._out.with_suffix(".html")) as file:
            file.write(page)
        write_dataframe(table, self._out)


def _if_a_list(path: Path) -> list[Marked]:
    try:
        return read_marks(path) if path.is_file() else []
    except FormatError:
        return []


def _path_from(folder: Path, source: Source) -> str:
    """Empty for a stream."""
    if str(source.path) != source.shown:
        return ""
    try:
        return Path(os.path.relpath(source.path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return source.path.resolve().as_posix()
