"""The hits of one question, which can be narrowed by their columns and read a page at a time."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from enrich.exploring.found import Found
from enrich.exploring.hits import Counted
from enrich.workbench.asking.lines import SIDES, lines_of
from treebank.arrays import Bools, Coded, to_arrow, whole
from treebank.errors import EnrichError, did_you_mean
from treebank.memo import lazy
from treebank.query.canonical import canonical
from treebank.scripts import is_right_to_left

PAGE = 50
Only = Mapping[str, str]  # the value that each of some columns must have; empty for a missing one
_NOT_COUNTED = ("sentence", "id", "line", "phrase")


def as_text(column: pa.Array) -> Coded:
    """Empty where a value is missing."""
    return Coded.of(whole(column).cast(pa.string()).fill_null(""))


def has_value(column: Coded, value: str) -> Bools:
    wanted = canonical(value)
    return column.test(lambda each: canonical(each) == wanted)


def _values(found: Found, name: str) -> pa.Array:
    """A field is had without the rest of the table."""
    of_sentences = found.of_sentences(name)
    if of_sentences is None:
        return whole(found.columns([name])[name])
    return of_sentences.take(to_arrow(found.piece.table.sentence[found.rows]))


class Result:
    def __init__(self, found: Sequence[Found]) -> None:
        self.parts = list(Counted(found))
        self.view = self.parts[0].piece.view
        self._columns: dict[str, Coded] = {}

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    @lazy
    def types(self) -> dict[str, pa.DataType]:
        """Of the columns that hits can be counted by."""
        schema = self.parts[0].take(slice(0)).table().schema
        return {field.name: field.type for field in schema if field.name not in _NOT_COUNTED}

    def check(self, name: str) -> None:
        if name not in self.types:
            raise EnrichError(f"these hits have no column {name!r}.{did_you_mean(name, self.types)}")

    def is_numeric(self, name: str) -> bool:
        return bool(pa.types.is_integer(self.types[name]) or pa.types.is_floating(self.types[name]))

    def is_of_sentences(self, name: str) -> bool:
        self.check(name)
        return self.parts[0].of_sentences(name) is not None

    def column(self, name: str) -> Coded:
        self.check(name)
        if name not in self._columns:
            self._columns[name] = as_text(pa.concat_arrays([_values(part, name) for part in self.parts]))
        return self._columns[name]

    def kept(self, only: Only) -> Bools:
        kept = np.ones(len(self), np.bool_)
        for name, value in only.items():
            kept &= has_value(self.column(name), value)
        return kept

    def narrowed(self, only: Only, places: slice = slice(None)) -> Iterator[Found]:
        """The hits that have these values; of them, those at `places`."""
        chosen, start = np.flatnonzero(self.kept(only))[places], 0
        for part in self.parts:
            yield part.take(chosen[(chosen >= start) & (chosen < start + len(part))] - start)
            start += len(part)

    def page(self, only: Only, page: int) -> dict[str, Any]:
        """A page beyond the last gives the last, since edits may have made the hits fewer."""
        total = int(self.kept(only).sum())
        pages = max(1, -(-total // PAGE))
        page = min(max(page, 1), pages)
        shown = filter(len, self.narrowed(only, slice((page - 1) * PAGE, page * PAGE)))
        lines = [line for found in shown for line in lines_of(found)]
        text = " ".join(run for line in lines for side in SIDES for run, _ in line[side])
        counts = {"total": total, "all": len(self), "page": page, "pages": pages, "first": (page - 1) * PAGE + 1}
        return counts | {"lines": lines, "direction": "rtl" if is_right_to_left(text) else "ltr"}
