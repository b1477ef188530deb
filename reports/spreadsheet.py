"""Tables on disk: CSV for spreadsheets, Parquet for programs."""

import codecs
import operator
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any, Self

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from treebank.atomic import atomic_path
from treebank.errors import FormatError, check_version
from treebank.sources import PathLike

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

VERSION = 1
_VERSION_KEY = b"treebank-enrich"
_TYPES = {"": pa.string(), "int": pa.int64(), "float": pa.float64(), "bool": pa.bool_()}


def schema(columns: str) -> pa.Schema:
    """A schema from names with types, as in `file sentence:int quality:float`."""
    fields = (column.partition(":") for column in columns.split())
    return pa.schema([(name, _TYPES[kind]) for name, _, kind in fields], {_VERSION_KEY: str(VERSION)})


def versioned(table: pa.Table) -> pa.Table:
    return table.replace_schema_metadata({_VERSION_KEY: str(VERSION)})


def from_rows(layout: pa.Schema, rows: Iterable[Sequence[Any]]) -> pa.Table:
    columns = list(zip(*rows, strict=True)) or [()] * len(layout)
    return pa.table([pa.array(c, field.type) for c, field in zip(columns, layout, strict=True)], schema=layout)


def csv_bytes(table: pa.Table, header: bool = False) -> bytes:
    """Rows of CSV, in which no text can be taken for a formula."""
    sink = pa.BufferOutputStream()
    safe = pa.table([_for_spreadsheet(column) for column in table.columns], names=table.column_names)
    pyarrow.csv.write_csv(safe, sink, pyarrow.csv.WriteOptions(include_header=False))
    head = codecs.BOM_UTF8 + ",".join(table.column_names).encode() + b"\n" if header else b""
    return head + bytes(sink.getvalue())


def _for_spreadsheet(column: pa.ChunkedArray) -> pa.Array:
    is_text = pa.types.is_string(column.type) or pa.types.is_large_string(column.type)
    if not (is_text or pa.types.is_floating(column.type)):
        return column
    coded = column.combine_chunks().dictionary_encode()  # few distinct values, each treated once
    if is_text:
        return pc.replace_substring_regex(coded.dictionary, r"^([=+\-@\t\r])", r"'\1").take(coded.indices)
    rounded = [float(f"{value:.6g}") for value in coded.dictionary.to_pylist()]
    return pa.array(rounded, pa.float64()).take(coded.indices)


class SharedColumns:
    """Rows that end many rows of a long table. Each is turned into CSV once, and its text is not repeated in memory."""

    def __init__(self, table: pa.Table) -> None:
        self._table = table

    @cached_property
    def _lines(self) -> list[bytes]:
        return [b",%b\n" % line for line in csv_bytes(self._table).split(b"\n")[:-1]]

    def after(self, own: pa.Table, rows: "np.ndarray") -> tuple[pa.Table, bytes]:
        """`own` with the shared row that `rows` names after each of its own: as a table, and as CSV."""
        indices = pa.array(rows, pa.int32())
        shared = (
            pa.DictionaryArray.from_arrays(indices, column.combine_chunks())
            if pa.types.is_string(column.type)
            else column.take(indices)
            for column in self._table.columns
        )
        joined = pa.table([*own.columns, *shared], names=[*own.column_names, *self._table.column_names])
        starts = csv_bytes(own).split(b"\n")[:-1]
        if (len(starts), len(self._lines)) != (own.num_rows, self._table.num_rows):  # some text holds a line end
            return joined, csv_bytes(joined.cast(pa.schema([*own.schema, *self._table.schema])))
        return joined, b"".join(map(operator.add, starts, map(self._lines.__getitem__, rows.tolist())))


def write_csv(frame: "pd.DataFrame", path: PathLike) -> None:
    with atomic_path(path) as staged:
        staged.write_bytes(csv_bytes(pa.Table.from_pandas(frame, preserve_index=False), header=True))


class TableWriter:
    """Writes `path.csv` and `path.parquet` a part at a time."""

    def __init__(self, path: Path, layout: pa.Schema) -> None:
        repeating = [name for name in layout.names if name not in ("text", "tree")]
        with ExitStack() as files:
            self._csv, parquet = (
                files.enter_context(files.enter_context(atomic_path(path.with_suffix(ending))).open("wb"))
                for ending in (".csv", ".parquet")
            )
            self._csv.write(csv_bytes(layout.empty_table(), header=True))
            self._parquet = files.enter_context(
                pyarrow.parquet.ParquetWriter(parquet, layout, write_statistics=False, use_dictionary=repeating)
            )
            self._files = files.pop_all()

    def write(self, part: pa.Table, csv: bytes | None = None) -> None:
        if part.num_rows:
            self._csv.write(csv_bytes(part) if csv is None else csv)
            self._parquet.write_table(part.cast(self._parquet.schema))

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._files.__exit__(kind, error, trace)


def write_table(folder: Path, name: str, table: pa.Table) -> None:
    with TableWriter(folder / name, table.schema) as writer:
        writer.write(table)


def read_table(*parts: Path) -> "pd.DataFrame":
    """One table from its Parquet file, or from those of its parts."""
    tables = []
    for path in parts:
        try:
            tables.append(pyarrow.parquet.ParquetFile(path).read())
        except (OSError, pa.ArrowException):
            raise FormatError("this table is missing or damaged. Repeat the run that wrote it.", str(path)) from None
        check_version((tables[-1].schema.metadata or {}).get(_VERSION_KEY, b"").decode(), VERSION, str(path))
    frame: pd.DataFrame = pa.concat_tables(tables).to_pandas()
    return frame
