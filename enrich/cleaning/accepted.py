"""The phrases that a user has looked at and accepted."""

import csv
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from reports.spreadsheet import read_table
from treebank.errors import FormatError
from treebank.formats.decoding import read_lines

COLUMNS = ["id", "accept", "file", "sentence", "text", "rule"]
_UNMARKED = {"", "0", "n", "no", "false"}


def _marked(records: Iterable[Mapping[Any, str]]) -> dict[str, list[str]]:
    marked = (row for row in records if row.get("accept", "").lower() not in _UNMARKED and row.get("id"))
    return {row["id"].lower(): [row.get(name, "") for name in COLUMNS] for row in marked}


def read_accepted(path: Path, required: bool = True) -> dict[str, list[str]]:
    """The marked rows of a CSV file, by id, however a spreadsheet has saved it."""
    if path.suffix.lower() == ".parquet":
        return _marked(read_table(path).fillna("").astype(str).to_dict("records"))
    # Ids are ASCII, so a wrong guess at a legacy code page cannot lose a mark.
    lines = [f"{line}\n" for line in read_lines(path, "latin-1")]
    csv.field_size_limit(2**30)
    for start, line in enumerate(lines[:10]):
        for delimiter in ",;\t|":
            header = [name.strip().lower() for name in next(csv.reader([line], delimiter=delimiter), [])]
            if "id" in header and "accept" in header:
                rows = csv.reader(lines[start + 1 :], delimiter=delimiter)
                records = (dict(zip(header, map(str.strip, row), strict=False)) for row in rows)
                return _marked(records)
    if required:
        raise FormatError("expected a CSV file with the columns `id` and `accept`.", str(path), 1)
    return {}
