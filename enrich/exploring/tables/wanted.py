"""Which table the options of a query ask for. Each kind imports its libraries only when it is made."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple, Self

from enrich.exploring.found import Found
from enrich.exploring.hits import count_by
from enrich.exploring.tables.tabled import FIGURES, Tabled
from treebank.errors import EnrichError

ENDINGS = (".csv", ".parquet", *FIGURES)
_BETWEEN_COLUMNS = re.compile(r",(?![^(]*\))")  # but not in length(X,Y)
_UNNAMED = re.compile(r".*:\d+")  # a pattern that is called after its file and line


class Wanted(NamedTuple):
    by: list[str]
    rates: bool
    association: bool
    unit: str | None

    @classmethod
    def of(cls, by: str | Iterable[str] | None, rates: bool, association: bool, unit: str | None) -> Self | None:
        """None if the hits themselves are wanted."""
        given = [by] if isinstance(by, str) else by or ()
        columns = list(dict.fromkeys(name for each in given for name in _BETWEEN_COLUMNS.split(each)))
        if rates and association:
            raise EnrichError("give --rates or --association, not both.")
        if unit is not None and not rates:
            raise EnrichError("--unit says what the intervals of --rates count as one text, so it needs --rates.")
        if association and len(columns) != 1:
            raise EnrichError("--association needs --by with just one column of words, such as v_lemma.")
        return cls(columns, rates, association, unit) if columns or rates else None

    def make(self, found: Iterable[Found], limit: int | None = None) -> Tabled:
        made = self._whole(found, limit)
        return made._replace(table=made.table.slice(0, limit or None))

    def _whole(self, found: Iterable[Found], limit: int | None) -> Tabled:
        batches = iter(found)
        first = next(batches)
        found = chain([first], batches)
        if self.association:
            from enrich.exploring.tables.association import association_table

            return association_table(found, self.by[0])
        has_named = len(first.patterns) > 1 or not all(map(_UNNAMED.fullmatch, first.patterns))
        of_hits = [name for name in self.by if first.of_sentences(name) is None] if self.rates or has_named else []
        if not self.rates and (of_hits or not has_named):
            return Tabled(count_by(found, self.by), self.by)
        from enrich.exploring.tables.by_texts import by_patterns, by_values
        from enrich.exploring.tables.cells import Cells

        if has_named and not of_hits:
            return by_patterns(Cells(found, self.by, ["pattern"], self.unit), first.patterns, self.rates)
        of_texts = [name for name in self.by if name not in of_hits]
        return by_values(Cells(found, of_texts, of_hits, self.unit), self.by, first.patterns, limit)
