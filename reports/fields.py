"""Fields as columns of a table."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pyarrow as pa

from reports.spreadsheet import from_columns, versioned
from treebank.arrays import Coded, Ints, strings, to_arrow
from treebank.errors import EnrichError, did_you_mean, log
from treebank.formats.fields import read_fields
from treebank.sentence import Sentence

_WHOLE = re.compile(r"[+-]?(?:0|[1-9]\d{0,14}|0\d{1,3})(?:\.0+)?")
_FRACTION = re.compile(r"[+-]?\d{1,15}(?:\.\d+|,\d{1,2})?")
MOST_VALUES = 1_000  # that are remembered of each field


class FieldLayout:
    """The fields that a corpus has. One whose values are all numbers is numeric."""

    def __init__(self) -> None:
        self.types: dict[str, pa.DataType] = {}
        self.values: dict[str, set[str]] = {}

    def note(self, spelled: Iterable[str]) -> "FieldLayout":
        last = ""
        for each in spelled:
            for name, value in read_fields(each if each != last else "").items():
                kinds = [pa.int64(), pa.float64(), pa.string()]
                own = 0 if _WHOLE.fullmatch(value) else 1 if _FRACTION.fullmatch(value) else 2
                self.types[name] = kinds[max(own, kinds.index(self.types.get(name, pa.int64())))]
                if len(self.values.setdefault(name, set())) < MOST_VALUES:
                    self.values[name].add(value)
            last = each
        return self

    def is_numeric(self, name: str) -> bool:
        return bool(self.types[name] != pa.string())

    def check(self, name: str, as_number: bool = False) -> None:
        """Raise if there is no such field, and warn if a few slips keep it from being numeric."""
        if name not in self.types:
            advice = f" There are: {', '.join(self.types)}." if self.types else " Give --fields or --metadata."
            raise EnrichError(f"there is no field {name!r}.{did_you_mean(name, self.types) or advice}")
        words = sorted(value for value in self.values[name] if not _FRACTION.fullmatch(value))
        if words and as_number:
            raise EnrichError(f"{name} is no number, as it has values such as {words[0]!r}.")
        if 0 < len(words) < len(self.values[name]) / 2:
            log.warning("%s is taken as text, not as a number, because of the value %r.", name, words[0])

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
                column = to_arrow(np.array([float(value.replace(",", ".") or "nan") for value in values])).cast(kind)
            found[f"{name}_field" if name in taken else name] = column.take(to_arrow(coded.codes[rows]))
        return found

    def table(self, sentences: Sequence[Sentence]) -> pa.Table:
        """A row for each sentence."""
        columns = {"file": [each.file for each in sentences], "sentence": [each.number for each in sentences]}
        place = from_columns(pa.schema([("file", pa.string()), ("sentence", pa.int64())]), columns)
        for name, column in self.columns(sentences, np.arange(len(sentences)), place.column_names).items():
            place = place.append_column(name, column)
        return versioned(place)
