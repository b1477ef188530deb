"""Fields as columns of a table."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from reports.field_values import as_numbers, doubtful_point, is_number, is_unknown, merged_pair
from reports.spreadsheet import from_columns, versioned
from treebank.arrays import Coded, Ints, strings, to_arrow
from treebank.errors import EnrichError, did_you_mean, log
from treebank.formats.fields import read_fields
from treebank.sentence import Sentence

MOST_VALUES = 1_000  # that are remembered of a field with words in it


class _Field(NamedTuple):
    kind: pa.DataType
    numbers: dict[str, float]  # for each value that is one, if the field is numeric
    merged: tuple[str, str] | None = None  # two values that keep it from being so


def _field(values: set[str]) -> _Field:
    known = {value for value in values if not is_unknown(value)}
    if not known or not all(map(is_number, known)):
        return _Field(pa.string(), {})
    spelled = as_numbers(known)
    if merged := merged_pair(spelled):
        return _Field(pa.string(), {}, merged)
    numbers = {value: float(number) for value, number in spelled.items()}
    return _Field(pa.int64() if all(map(float.is_integer, numbers.values())) else pa.float64(), numbers)


class FieldLayout:
    """The fields that a corpus has. One whose known values are all different numbers is numeric."""

    def __init__(self) -> None:
        self.values: dict[str, set[str]] = {}
        self._worded: set[str] = set()
        self._fields: dict[str, _Field] = {}
        self._told: set[str] = set()

    def note(self, spelled: Iterable[str]) -> "FieldLayout":
        last = ""
        for each in spelled:
            for name, value in read_fields(each if each != last else "").items():
                values = self.values.setdefault(name, set())
                if value in values or (name in self._worded and len(values) >= MOST_VALUES):
                    continue
                values.add(value)
                self._fields.pop(name, None)
                if not is_number(value) and not is_unknown(value):
                    self._worded.add(name)
            last = each
        return self

    def _of(self, name: str) -> _Field:
        if name not in self._fields:
            self._fields[name] = _field(self.values[name])
        return self._fields[name]

    @property
    def types(self) -> dict[str, pa.DataType]:
        return {name: self._of(name).kind for name in self.values}

    def has_numbers(self, name: str) -> bool:
        """Whether the field is numeric. `number` reads its values."""
        return bool(self._of(name).numbers)

    def number(self, name: str, value: str) -> float:
        """A value of a numeric field; NaN if it is missing, as `19xx` is."""
        return self._of(name).numbers.get(value, math.nan)

    def check(self, name: str, as_number: bool = False) -> None:
        """Raise if there is no such field, and warn if a few slips keep it from being numeric."""
        if name not in self.values:
            advice = f" There are: {', '.join(self.values)}." if self.values else " Give --fields or --metadata."
            raise EnrichError(f"there is no field {name!r}.{did_you_mean(name, self.values) or advice}")
        if self.has_numbers(name):
            return
        words = sorted((is_unknown(value), value) for value in self.values[name] if not is_number(value))
        if merged := self._of(name).merged:
            cause = f"the values {merged[0]!r} and {merged[1]!r}, which would be one number"
        else:
            cause = f"the value {words[0][1]!r}"
        if as_number:
            raise EnrichError(f"{name} is no number, because of {cause}.")
        if len(words) < len(self.values[name]) / 2:
            log.warning("%s is taken as text, not as a number, because of %s.", name, cause)

    def _tell_doubts(self, name: str) -> None:
        if name not in self._told:
            self._told.add(name)
            if unknown := sorted(self.values[name] - self._of(name).numbers.keys()):
                log.warning("%s is a number, so it is missing where it is %s.", name, " or ".join(map(repr, unknown)))
            if value := doubtful_point(self.values[name]):
                log.warning("%s: %s is read as a fraction. If its point marks thousands, leave it out.", name, value)

    def columns(self, sentences: Sequence[Sentence], rows: Ints, taken: Sequence[str] = ()) -> dict[str, pa.Array]:
        """For the sentences at `rows`. A field with a name that is `taken` gets `_field` after it."""
        coded = Coded.of(sentence.fields for sentence in sentences)
        distinct = list(map(read_fields, coded.names))
        found = {}
        for name, kind in self.types.items():
            values = [each.get(name, "") for each in distinct]
            if kind == pa.string():
                column = Coded(np.arange(len(values)), strings(values)).or_null().to_arrow()
            else:
                self._tell_doubts(name)
                column = to_arrow(np.array([self.number(name, value) for value in values])).cast(kind)
            found[f"{name}_field" if name in taken else name] = column.take(to_arrow(coded.codes[rows]))
        return found

    def table(self, sentences: Sequence[Sentence]) -> pa.Table:
        """A row for each sentence."""
        columns = {"file": [each.file for each in sentences], "sentence": [each.number for each in sentences]}
        place = from_columns(pa.schema([("file", pa.string()), ("sentence", pa.int64())]), columns)
        for name, column in self.columns(sentences, np.arange(len(sentences)), place.column_names).items():
            place = place.append_column(name, column)
        return versioned(place)
