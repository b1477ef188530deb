"""Tables on disk: CSV for spreadsheets, Parquet for programs."""

import codecs
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple, Self, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from treebank.arrays import (
    Array,
    Bools,
    Coded,
    Ints,
    content,
    join_columns,
    row_by_row,
    scalar,
    starts_with_any,
    strings,
    to_arrow,
    whole,
)
from treebank.errors import FormatError, check_version
from treebank.files import PathLike, atomic_path

if TYPE_CHECKING:
    import pandas as pd

VERSION = 1
Column: TypeAlias = Coded | Array | Sequence[Any] | pa.Array | pa.ChunkedArray
_VERSION_KEY = b"treebank-enrich"
_BUFFER = 1 << 20  # bytes. Without one, the Parquet writer waits for Python's lock at each page.
_FORMULA_SIGNS = b"=+-@\t\r"
_TYPES = {"": pa.string(), "int": pa.int64(), "float": pa.float64(), "bool": pa.bool_()}


def schema(columns: str) -> pa.Schema:
    """A schema from names with types, as in `file sentence:int quality:float`."""
    fields = (column.partition(":") for column in columns.split())
    return pa.schema([(name, _TYPES[kind]) for name, _, kind in fields], {_VERSION_KEY: str(VERSION)})


def versioned(table: pa.Table) -> pa.Table:
    return table.replace_schema_metadata({_VERSION_KEY: str(VERSION)})


def from_rows(layout: pa.Schema, rows: Iterable[Sequence[Any]]) -> pa.Table:
    columns = list(zip(*rows, strict=True)) or [()] * len(layout)
    return from_columns(layout, dict(zip(layout.names, columns, strict=True)))


def from_columns(layout: pa.Schema, columns: Mapping[str, Column]) -> pa.Table:
    """The columns that `layout` names, in its order and with its types."""
    return pa.Table.from_arrays([_as_arrow(columns[field.name], field.type) for field in layout], schema=layout)


def _as_arrow(column: Column, kind: pa.DataType) -> pa.Array:
    if isinstance(column, Coded):
        return column.to_arrow()
    if isinstance(column, pa.Array | pa.ChunkedArray):
        return column
    if pa.types.is_string(kind):
        return strings(column)
    if isinstance(column, np.ndarray) and column.dtype.kind == "i":
        return to_arrow(column).cast(kind)
    return to_arrow(np.asarray(column, np.bool_ if pa.types.is_boolean(kind) else np.float64)).cast(kind)


class Rows(NamedTuple):
    """Part of a table, with its CSV."""

    table: pa.Table
    csv: pa.Buffer | None


def rows_of(table: pa.Table, with_csv: bool = True) -> Rows:
    return Rows(table, _lines(map(_cells, table.columns)) if with_csv else None)


def _lines(cells: Iterable[pa.Array]) -> pa.Buffer:
    *others, last = cells
    return content(join_columns(*others, join_columns(last, "\n"), separator=","))


def _cells(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    """A column as CSV. No text can be taken for a formula, and fractions have six significant digits."""
    column = whole(column)
    if pa.types.is_floating(column.type):
        coded = column.dictionary_encode()
        rounded = np.array([float(f"{value:.6g}") for value in coded.dictionary.to_pylist()])
        return to_arrow(rounded).cast(pa.string()).take(coded.indices)
    text = column.cast(pa.string())
    if not (pa.types.is_string(column.type) or pa.types.is_large_string(column.type)):
        return text
    quote = scalar('"')
    opening = pc.if_else(to_arrow(_like_formulas(text)), scalar("\"'"), quote)
    if b'"' in content(text).to_pybytes():
        text = pc.replace_substring(text, '"', '""')
    return pc.binary_join_element_wise(opening, text, quote, scalar(""))


def _like_formulas(texts: pa.Array) -> Bools:
    """A dash alone, which is a usual code and mark, is none."""
    signed = starts_with_any(texts, _FORMULA_SIGNS)
    if signed.any():
        signed[signed] = [text != "-" for text in texts.filter(to_arrow(signed)).to_pylist()]
    return signed


def _heading(names: Iterable[str]) -> bytes:
    """Names that come from a user's own tables may need the care that cells get."""
    spelled = (name if name.isidentifier() else _cells(strings([name]))[0].as_py() for name in names)
    return codecs.BOM_UTF8 + ",".join(spelled).encode() + b"\n"


def _coded_cells(column: Coded | Ints, ending: str) -> Coded:
    """Numbers are small or close together, so each one in their range is spelled."""
    if not isinstance(column, Coded):
        least, greatest = (column.min(), column.max()) if len(column) else (0, 0)
        column = Coded(column - least, to_arrow(np.arange(least, greatest + 1)))
    return Coded(column.codes, join_columns(_cells(column.values), ending))


class SharedColumns:
    """Rows that recur in the middle of a long table. Each is turned into CSV once."""

    def __init__(self, table: pa.Table) -> None:
        self._table = table
        self._csv = join_columns(*map(_cells, table.columns), "", separator=",")

    def among(self, layout: pa.Schema, own: Mapping[str, Coded | Ints], rows: Ints) -> Rows:
        """A table of `own` columns and of the shared rows that `rows` names, whose columns are adjacent in `layout`."""
        shared = self._table.take(to_arrow(rows))
        table = from_columns(layout, {**own, **dict(zip(shared.column_names, shared.columns, strict=True))})
        cells = []
        for name in layout.names:
            if name in own:
                cells.append(_coded_cells(own[name], "\n" if name == layout.names[-1] else ","))
            elif name == shared.column_names[0]:
                cells.append(Coded(rows, self._csv))
        return Rows(table, row_by_row(cells))


def write_dataframe(frame: "pd.DataFrame", path: PathLike) -> None:
    """As Parquet if the name ends so, else as CSV."""
    table = versioned(pa.Table.from_pandas(frame, preserve_index=False))
    with TableWriter([Path(path)], table.schema) as writer:
        writer.write(rows_of(table, with_csv=not _is_parquet(Path(path))))


def _is_parquet(path: Path) -> bool:
    return path.suffix.lower() == ".parquet"


def both_kinds(path: Path) -> list[Path]:
    return [path.with_suffix(".csv"), path.with_suffix(".parquet")]


class TableWriter:
    """Writes a table a part at a time, to a Parquet file, a CSV file, or one of each."""

    def __init__(self, paths: Sequence[Path], layout: pa.Schema) -> None:
        repeating = [name for name in layout.names if name not in ("text", "tree")]
        self._csv: BinaryIO | None = None
        self._parquet: Any = None
        with ExitStack() as files:
            for path in paths:
                file = files.enter_context(files.enter_context(atomic_path(path)).open("wb"))
                if _is_parquet(path):
                    buffered = files.enter_context(pa.output_stream(file, buffer_size=_BUFFER))
                    writer = pyarrow.parquet.ParquetWriter(
                        buffered, layout, write_statistics=False, use_dictionary=repeating
                    )
                    self._parquet = files.enter_context(writer)
                else:
                    self._csv = file
                    file.write(_heading(layout.names))
            self._files = files.pop_all()

    def write(self, rows: Rows) -> None:
        if self._parquet and rows.table.num_rows:
            self._parquet.write_table(rows.table)
        if self._csv and rows.csv:
            self._csv.write(rows.csv)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._files.__exit__(kind, error, trace)


def write_table(folder: Path, name: str, table: pa.Table) -> None:
    with TableWriter(both_kinds(folder / name), table.schema) as writer:
        writer.write(rows_of(table))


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
