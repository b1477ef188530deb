"""Hits as users get them: a DataFrame that draws itself, counts by any column, or a file."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np
import pyarrow as pa

from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from treebank.arrays import Ints, content, join_columns, to_arrow, whole
from treebank.errors import EnrichError, did_you_mean, log
from treebank.files import atomic_path, atomic_text
from treebank.formats.dependencies import columns_of, declared_columns
from treebank.query.canonical import canonical
from treebank.sentence import Sentence
from treebank.serializing import bracket_text

ON_PAGE = 500
AT_ONCE = 50_000  # hits that are described together
_CLAUSE = re.compile(r"\s*([\w$]+)\s*(?:[<>]|-\[|->|\s[$.,])[^\w\[]*(?:.*\]->)?\s*([\w$]+)\s*")  # such as O << V


class Counted:
    """Passes on the hits up to a limit, and counts all."""

    def __init__(self, found: Iterable[Found], limit: int | None = None) -> None:
        self._found, self._limit = found, limit
        self.total = self.given = 0

    def __iter__(self) -> Iterator[Found]:
        for each in self._found:
            self.total += len(each)
            kept = each.take(slice(max(0, self._limit - self.given))) if self._limit else each
            self.given += len(kept)
            for start in range(0, max(1, len(kept)), AT_ONCE):
                yield kept.take(slice(start, start + AT_ONCE))


class _Tally:
    """Counts rows. Values that Unicode holds to be the same count together, as they were first spelled."""

    def __init__(self) -> None:
        self._counts: dict[tuple[object, ...], int] = {}
        self._firsts: list[list[pa.Array]] = []  # the rows that were new in each batch

    def add(self, columns: list[pa.Array]) -> None:
        new = []
        for row, values in enumerate(zip(*(column.to_pylist() for column in columns), strict=True)):
            key = tuple(canonical(value) if isinstance(value, str) else value for value in values)
            if key not in self._counts:
                new.append(row)
            self._counts[key] = self._counts.get(key, 0) + 1
        if new or not self._firsts:
            self._firsts.append([column.take(to_arrow(np.array(new, np.int64))) for column in columns])

    def table(self, names: Sequence[str]) -> pa.Table:
        counts = np.array(list(self._counts.values()), np.int64)
        columns = [*map(pa.concat_arrays, zip(*self._firsts, strict=True)), to_arrow(counts)]
        return pa.Table.from_arrays(columns, [*names, "count"]).take(to_arrow(np.argsort(-counts, kind="stable")))


class HitColumns:
    """Reads columns of hits, a batch at a time. `close` tells of those that the whole corpus lacked."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._lacking: dict[str, set[str]] = {name: set() for name in names}  # with the like columns that there are
        self._lacks_lemmas = True

    def of(self, found: Found) -> list[pa.Array]:
        known = found.columns(self._names)
        if missing := [name for name in self._names if name not in known]:
            raise _no_column(missing[0], list(known), found)
        offers = {name: found.lacking(name) for name in self._lacking}
        self._lacking = {name: self._lacking[name] | more for name, more in offers.items() if more is not None}
        self._lacks_lemmas = self._lacks_lemmas and _counts_forms_as_lemmas(found, self._names)
        return [whole(known[name]) for name in self._names]

    def close(self) -> None:
        for name, offered in self._lacking.items():
            raise _no_column(name, sorted(offered))
        if self._lacks_lemmas:
            from enrich.exploring.annotation import NO_LEMMAS

            log.warning(NO_LEMMAS)


def count_by(found: Iterable[Found], columns: Sequence[str]) -> pa.Table:
    """The commonest values first."""
    tally, reader = _Tally(), HitColumns(columns)
    for each in found:
        tally.add(reader.of(each))
    reader.close()
    return tally.table(columns)


def _no_column(name: str, known: list[str], found: Found | None = None) -> EnrichError:
    if clause := _CLAUSE.fullmatch(name):
        advice = " --by takes a column, not a condition."
        if isinstance(found, FoundWords) and {clause[1], clause[2]} <= set(found.names):
            a, b = sorted(clause.groups(), key=found.names.index)
            advice += f" --by 'delta({a},{b})' counts by how far {b} is after {a}, and is negative where it is before."
        advice += " For the share of each alternative, use `enrich variation` with a --variant for each."
    else:
        advice = did_you_mean(name, known) or f" They are: {_listed(known, found.names if found else [])}."
    return EnrichError(f"hits have no column {name!r}.{advice}")


def _listed(columns: list[str], nodes: list[str]) -> str:
    """All named nodes have the same columns, so only the first one's are spelled out."""
    others = tuple(f"{name}_" for name in nodes[1:])
    listed = ", ".join(column for column in columns if not column.startswith(others))
    return f"{listed}; and for {', '.join(nodes[1:])} as for {nodes[0]}" if others else listed


def _counts_forms_as_lemmas(found: Found, columns: Sequence[str]) -> bool:
    if isinstance(found, FoundWords) or {"lemma", *(f"{name}_lemma" for name in found.names)}.isdisjoint(columns):
        return False
    from enrich.exploring.annotation import has_lemmas

    return not has_lemmas(found.piece)


def write_tables(tables: Iterable[pa.Table], path: Path) -> None:
    from reports.spreadsheet import TableWriter, rows_of

    tables = iter(tables)
    first = next(tables)
    with TableWriter([path], first.schema) as writer:
        for table in chain([first], tables):
            writer.write(rows_of(table, with_csv=path.suffix.lower() == ".csv"))


def _sentences_of(hits: Iterable[Found]) -> Iterator[tuple[Found, Ints]]:
    """The top row of each sentence with a hit, once."""
    piece, last = None, -1
    for found in hits:
        tops = np.unique(found.piece.table.top_of(found.rows))
        yield found, tops[tops != last] if found.piece is piece else tops
        piece, last = found.piece, tops[-1] if len(tops) else -1


def _write_conllu(hits: Iterable[Found], path: Path) -> None:
    """Each sentence as it was written."""
    first: Sentence | None = None
    with atomic_text(path) as file:
        for found, tops in _sentences_of(hits):
            for sentence in (found.piece.sentences[each] for each in found.piece.table.sentence[tops].tolist()):
                if first is None and declared_columns(sentence.text, sentence.shown) != sentence.dialect:
                    file.write(f"# global.columns = {' '.join(columns_of(sentence))}\n")
                first = first or sentence
                if sentence.dialect != first.dialect:
                    raise EnrichError(f"{sentence.shown} has other columns than {first.shown}. Query them apart.")
                file.write(f"{sentence.text}\n\n")


def write_hits(hits: Counted, path: Path, title: str, whole_sentence: bool = False) -> None:
    """As brackets, a whole sentence is written once, however many hits it has."""
    ending = path.suffix.lower()
    if ending == ".mrg":
        with atomic_path(path) as staged, staged.open("wb") as file:
            for found, rows in _sentences_of(hits) if whole_sentence else ((each, each.rows) for each in hits):
                file.write(content(join_columns(bracket_text(found.piece.table, rows), "\n")))
    elif ending == ".conllu":
        _write_conllu(hits, path)
    elif ending == ".html":
        from reports.pages.templates import render_page

        drawn = [hit for found in hits for hit in found.drawn(whole_sentence)]
        with atomic_text(path) as page:
            page.write(render_page("hits.html", hits=drawn, total=hits.total, pattern=title))
    else:
        write_tables((found.table(whole_sentence) for found in hits), path)
