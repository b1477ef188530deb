"""The trees of a run's folder, from the table in which it keeps them as they were written."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from treebank.errors import FormatError, check_version
from treebank.formats.sources import MANIFEST, read_manifest
from treebank.sentence import Sentence

TABLE = "sources"
_DAMAGED = "this table is missing or damaged. Repeat the run that wrote it."


def table_files(files: list[str], name: str) -> list[str]:
    """Among a run's files, the Parquet file of a table or those of its parts."""
    parts = [file for file in files if file.startswith(f"tables/{name}/") and file.endswith(".parquet")]
    return parts or [file for file in files if file == f"tables/{name}.parquet"]


def read_run(folder: Path) -> Iterator[Sentence]:
    """The first release kept each tree on one line, in the sentences table, and no more."""
    import pyarrow as pa
    import pyarrow.parquet

    manifest = read_manifest(folder) or {}
    files = manifest.get("files")
    check_version(manifest.get("version"), 1, str(folder / MANIFEST))
    names = (table_files(files, TABLE) or table_files(files, "sentences")) if isinstance(files, list) else []
    if not names:
        raise FormatError("this folder was written by us, but is no run, and so holds no trees.", str(folder))
    for name in names:
        try:
            with pyarrow.parquet.ParquetFile(folder / name) as table:
                for batch in table.iter_batches(2_000):
                    yield from map(_sentence, batch.to_pylist())
        except (OSError, KeyError, pa.ArrowException):
            raise FormatError(_DAMAGED, str(folder / name)) from None


def _sentence(row: dict[str, Any]) -> Sentence:
    more = {name: row[name] for name in ("id", "lemmas", "dialect", "fields", "lifted") if name in row}
    return Sentence(row["file"], row["sentence"], row["line"], 1, row["tree"], row["file"], **more)
