"""Count words and hits in each text, in one pass."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from enrich.exploring.found import Found
from enrich.exploring.hits import HitColumns
from treebank.arrays import Coded, Ints
from treebank.errors import EnrichError, log, plural
from treebank.formats.fields import read_fields
from treebank.query.canonical import canonical

Values = tuple[Any, ...]


class Cells:
    """A cell is the part of a text that lies in one group. A group is a set of values of the columns `of_texts`.

    `groups`, `texts` and `words` have an item for each cell. `hits` has, for each set of values of the columns
    `of_hits`, the number of hits by cell.
    """

    def __init__(
        self, found: Iterable[Found], of_texts: Sequence[str], of_hits: Sequence[str], unit: str | None
    ) -> None:
        self.of_texts, self.of_hits, self._unit = of_texts, of_hits, unit
        self.groups: list[Values] = []
        self.texts: list[str] = []
        self.words: list[int] = []
        self.hits: dict[Values, Counter[int]] = defaultdict(Counter)
        self.types: dict[str, pa.DataType] = {}
        self._numbers: dict[tuple[Values, str], int] = {}
        self._spellings: dict[str, str] = {}
        self._without_unit = 0
        self._count(found)

    def _count(self, found: Iterable[Found]) -> None:
        reader, piece, sentences = HitColumns(self.of_hits), None, 0
        checked = HitColumns([name for name in self.of_texts if name.startswith("meta.")])
        for each in found:
            if each.piece is not piece:
                piece, cell_of = each.piece, self._add_sentences(each)
                sentences += len(cell_of)
                checked.of(each.take(slice(0)))
            values = self._rows(self.of_hits, reader.of(each), len(each))
            for value, cell in zip(values, cell_of[each.piece.table.sentence[each.rows]].tolist(), strict=True):
                self.hits[value][cell] += 1
        reader.close()
        checked.close()
        if self._without_unit == sentences > 0:
            raise EnrichError(f"no sentence has a value for {self._unit}.")
        if self._without_unit:
            lacking = plural(self._without_unit, "sentence has", "sentences have")
            log.warning("%s no %s, so the file or document serves.", lacking, self._unit)

    def _add_sentences(self, found: Found) -> Ints:
        """Returns the cell of each sentence of the batch."""
        table, size = found.piece.table, len(found.piece.sentences)
        groups = self._rows(self.of_texts, [found.of_sentences(name) for name in self.of_texts], size)
        lengths = np.bincount(table.sentence[table.words], minlength=size).tolist()
        cells = []
        for group, text, length in zip(groups, self._texts(found), lengths, strict=True):
            cell = self._numbers.setdefault((group, text), len(self.words))
            if cell == len(self.words):
                self.groups.append(group)
                self.texts.append(text)
                self.words.append(0)
            self.words[cell] += length
            cells.append(cell)
        return np.array(cells, np.int64)

    def _texts(self, found: Found) -> list[str]:
        """A text is a file, or a document in one; or a value of the unit's field."""
        sentences = found.piece.sentences
        documents = Coded.of(each.fields for each in sentences).map(lambda fields: read_fields(fields).get("doc", ""))
        texts = [f"{each.file}\t{document}" for each, document in zip(sentences, documents.tolist(), strict=True)]
        if self._unit is None:
            return texts
        units = found.of_sentences(self._unit)
        if units is None:
            found.piece.view.fields.check(self._unit)
            raise EnrichError(f"{self._unit} is a column of the hits. For the field, write {self._unit}_field.")
        self._without_unit += units.null_count
        pairs = zip(units.to_pylist(), texts, strict=True)
        return [text if unit is None else canonical(str(unit)) for unit, text in pairs]

    def _rows(self, names: Sequence[str], columns: Sequence[pa.Array], size: int) -> list[Values]:
        """Values that Unicode holds to be the same are given as they were first spelled."""
        spelled = []
        for name, column in zip(names, columns, strict=True):
            self.types[name] = column.type
            values = column.to_pylist()
            words = (value for value in dict.fromkeys(values) if isinstance(value, str))
            first = {word: self._spellings.setdefault(canonical(word), word) for word in words}
            spelled.append([first.get(value, value) for value in values])
        return list(zip(*spelled, strict=True)) if spelled else [()] * size
