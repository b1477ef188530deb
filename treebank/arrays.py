"""Columns, and the way between NumPy and Arrow.

Arrow's own conversions import pandas, which takes longer than reading half a million words. These do not.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from treebank.memo import lazy

Ints = NDArray[np.signedinteger[Any]]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Array = NDArray[Any]


def to_arrow(values: Array) -> pa.Array:
    """Numbers or truth values. NaN becomes null."""
    values = np.ascontiguousarray(values)
    present = _bits(~np.isnan(values)) if values.dtype.kind == "f" else None
    content = _bits(values) if values.dtype.kind == "b" else pa.py_buffer(values)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [present, content])


def _bits(flags: Bools) -> pa.Buffer:
    return pa.py_buffer(np.packbits(flags, bitorder="little"))


def to_numpy(values: pa.Array) -> Array:
    """Whole numbers or truth values without nulls, read-only."""
    if pa.types.is_boolean(values.type):
        return to_numpy(values.cast(pa.int8())).view(np.bool_)
    return np.frombuffer(values.buffers()[1] or b"", str(values.type))[values.offset :][: len(values)]


def whole(column: pa.Array | pa.ChunkedArray) -> pa.Array:
    if not isinstance(column, pa.ChunkedArray):
        return column
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def offsets(sizes: Array) -> Ints:
    """Where each of some adjacent stretches starts, and then where the last one ends."""
    found = np.zeros(len(sizes) + 1, np.int32)
    found[1:] = sizes
    return np.cumsum(found, dtype=np.int32, out=found)


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """
    >>> ranges(np.array([5, 2]), np.array([3, 1])).tolist()
    [5, 6, 7, 2]
    """
    before = np.cumsum(sizes) - sizes
    return np.asarray(np.repeat(starts - before, sizes) + np.arange(sizes.sum()))


def distinct(numbers: Ints) -> tuple[Ints, Ints]:
    """The numbers that occur, and the place of each among them. Unlike `np.unique`, it does not sort.

    >>> [each.tolist() for each in distinct(np.array([7, -1, 7]))]
    [[7, -1], [0, 1, 0]]
    """
    encoded = to_arrow(numbers).dictionary_encode()
    return to_numpy(encoded.dictionary), to_numpy(encoded.indices)


def cut(content: Any, bounds: Ints) -> pa.Array:
    """The strings between successive offsets into UTF-8 bytes, without a copy."""
    buffers = [None, pa.py_buffer(np.ascontiguousarray(bounds, np.int32)), pa.py_buffer(content)]
    return pa.Array.from_buffers(pa.string(), len(bounds) - 1, buffers)


def strings(texts: Iterable[str]) -> pa.Array:
    encoded = list(map(str.encode, texts))
    return cut(b"".join(encoded), offsets(np.fromiter(map(len, encoded), np.int32, len(encoded))))


@lru_cache(256)
def scalar(text: str) -> pa.Scalar:
    return strings([text])[0]


def _bounds(texts: pa.Array) -> Ints:
    return np.frombuffer(texts.buffers()[1], np.int32)[texts.offset :][: len(texts) + 1]


def regroup(texts: pa.Array, bounds: Ints) -> pa.Array:
    """Adjacent strings run together, from each bound up to the next, without a copy."""
    return cut(texts.buffers()[2] or b"", _bounds(texts)[bounds])


def content(texts: pa.Array) -> pa.Buffer:
    """All strings as one stretch of UTF-8, without a copy."""
    bounds = _bounds(texts)
    return (texts.buffers()[2] or pa.py_buffer(b""))[int(bounds[0]) : int(bounds[-1])]


def starts_with_any(texts: pa.Array, signs: bytes) -> Bools:
    """
    >>> starts_with_any(strings(["a=", "", "=a", ""]), b"=+").tolist()
    [False, False, True, False]
    """
    is_sign = np.zeros(256, np.bool_)
    is_sign[list(signs)] = True
    bounds = _bounds(texts)
    letters = np.frombuffer(texts.buffers()[2] or b" ", np.uint8)
    initials = letters.take(bounds[:-1], mode="clip")
    return np.asarray(is_sign.take(initials) & (bounds[1:] > bounds[:-1]))


def join_groups(texts: pa.Array, sizes: Ints, separator: str = " ") -> pa.Array:
    """
    >>> join_groups(strings("abc"), np.array([2, 0, 1])).to_pylist()
    ['a b', '', 'c']
    """
    return pc.binary_join(pa.ListArray.from_arrays(to_arrow(offsets(sizes)), texts), scalar(separator))


def join_columns(*columns: pa.Array | str, separator: str = "") -> pa.Array:
    """Row by row. A plain string stands in every row, and a null is left empty."""
    parts = [scalar(column) if isinstance(column, str) else column for column in (*columns, separator)]
    return pc.binary_join_element_wise(*parts, null_handling="replace")


class Coded:
    """A column of text with few distinct values: `values[codes[row]]`. What is done to it is done once for each value.

    >>> Coded.of(["NP-1", "VP", "NP-2"]).map(lambda label: label[:2]).tolist()
    ['NP', 'VP', 'NP']
    """

    def __init__(self, codes: Ints, values: pa.Array) -> None:
        self.codes: Ints = codes.astype(np.int32, copy=False)
        self.values = values

    @classmethod
    def of(cls, texts: pa.Array | Iterable[str]) -> Self:
        encoded = (texts if isinstance(texts, pa.Array) else strings(texts)).dictionary_encode()
        return cls(to_numpy(encoded.indices), encoded.dictionary)

    @lazy
    def names(self) -> list[str]:
        """The values as Python strings."""
        return list(self.values.to_pylist())

    def __getitem__(self, rows: Any) -> Self:
        is_list = isinstance(rows, np.ndarray) and rows.dtype.kind == "i"  # for which `take` is twice as quick
        return type(self)(self.codes.take(rows) if is_list else self.codes[rows], self.values)

    def at(self, row: int) -> str:
        return str(self.values[int(self.codes[row])].as_py())

    def with_values(self, values: pa.Array | Sequence[str]) -> Self:
        """Each value replaced by the one in its place. Equal ones get one code."""
        changed = type(self).of(values)
        return type(self)(changed.codes.take(self.codes), changed.values)

    def map(self, change: Callable[[str], str]) -> Self:
        return self.with_values(list(map(change, self.names)))

    def compact(self) -> Self:
        """Without the values that no row has."""
        used = np.zeros(len(self.values), np.bool_)
        used[self.codes] = True
        return type(self)((np.cumsum(used) - 1).take(self.codes), self.values.filter(to_arrow(used)))

    def test(self, holds: Callable[[str], object]) -> Bools:
        return np.array([bool(holds(name)) for name in self.names], np.bool_).take(self.codes)

    def is_filled(self) -> Bools:
        """Where the text is not empty."""
        return np.asarray(np.diff(_bounds(self.values)) > 0).take(self.codes)

    def search(self, pattern: str) -> Bools:
        """Where a regular expression, in RE2's syntax, is found."""
        return to_numpy(pc.match_substring_regex(self.values, pattern)).take(self.codes)

    def where(self, keep: Bools, other: "Coded | str") -> Self:
        """This column where `keep` holds, and `other` elsewhere."""
        if isinstance(other, str):
            other = Coded(np.zeros(1, np.int32), strings([other]))
        codes = np.where(keep, self.codes, other.codes + len(self.values))
        return type(self)(codes, pa.concat_arrays([self.values, other.values]))

    def or_null(self) -> Self:
        """For a table, in which the empty string would not show as missing."""
        is_empty = pc.equal(self.values, scalar(""))
        return type(self)(self.codes, pc.if_else(is_empty, pa.nulls(len(self.values), pa.string()), self.values))

    def to_arrow(self) -> pa.Array:
        return self.values.take(to_arrow(self.codes))

    def tolist(self) -> list[str]:
        return list(self.to_arrow().to_pylist())

    def counts(self) -> dict[str, int]:
        """How often each value that occurs does so."""
        found: dict[str, int] = {}
        for name, count in zip(self.names, np.bincount(self.codes).tolist(), strict=False):
            if count:
                found[name] = found.get(name, 0) + count
        return found


def combined(*columns: Coded, separator: str) -> Coded:
    """The columns joined row by row. Each distinct combination is spelled once."""
    keys = np.zeros(len(columns[0].codes), np.int64)
    for column in columns:
        keys = keys * len(column.values) + column.codes
        if keys.max(initial=0) > 2**40:
            keys = np.unique(keys, return_inverse=True)[1]
    _, first, codes = np.unique(keys, return_index=True, return_inverse=True)
    return Coded(codes, join_columns(*(column[first].to_arrow() for column in columns), separator=separator))


def row_by_row(columns: Sequence[Coded]) -> pa.Buffer:
    """The values of the first row run together, then those of the second, and so on.

    >>> row_by_row([Coded.of("aab"), Coded.of("123")]).to_pybytes()
    b'a1a2b3'
    """
    pieces = np.empty((len(columns[0].codes), len(columns)), np.int32)
    known = 0
    for place, column in enumerate(columns):
        pieces[:, place] = column.codes + known
        known += len(column.values)
    return content(pa.concat_arrays([column.values for column in columns]).take(to_arrow(pieces.ravel())))
