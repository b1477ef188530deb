"""Find the phrases of an earlier list's rows again, in a corpus that may have changed since."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from enrich.cleaning.judged import Placed
from enrich.cleaning.marks import REPAIR, Marked
from treebank.formats.sources import Source


class Files:
    """Which file of the corpus a row is about."""

    def __init__(self, sources: Iterable[Source], names: Iterable[str]) -> None:
        self._by_path = {source.path.resolve(): source.name for source in sources}
        self._names = set(names)

    def by_path(self, row: Marked, folder: Path) -> str | None:
        """`folder` is that of the row's list."""
        return self._by_path.get((folder / row.get("path")).resolve()) if row.get("path") else None

    def name(self, row: Marked, folder: Path) -> str | None:
        return self.by_path(row, folder) or (row.get("file") if row.get("file") in self._names else None)

    def is_outside(self, row: Marked, folder: Path) -> bool:
        """Whether the row's file is still where it was, but is not among those that are read now."""
        exists = bool(row.get("path")) and (folder / row.get("path")).is_file()
        return exists and self.by_path(row, folder) is None


def find_again(wanted: list[Marked], rows: list[Marked], survey: Placed, files: Files, folder: Path) -> dict[str, int]:
    """The phrase of each `wanted` row that still has one, by the row's place. `rows` are all of the list."""
    ids = {row.id for row in wanted if row.id}
    if not ids:
        return {}
    table = survey.table
    sentence_of = table.sentence[table.phrases]
    file_of = table.files[sentence_of]
    names = {files.name(row, folder) for row in wanted}
    searched = np.flatnonzero(file_of.test(lambda name: None in names or name in names))
    phrases: dict[tuple[str | None, str], list[int]] = defaultdict(list)
    for phrase, name in zip(searched.tolist(), survey.ids.of(searched), strict=True):
        if name in ids:
            phrases[file_of.at(phrase), name].append(phrase)
            phrases[None, name].append(phrase)

    alike: dict[tuple[str | None, str, str], list[Marked]] = defaultdict(list)
    for row in rows:
        if row.id in ids and not files.is_outside(row, folder):
            alike[files.name(row, folder), row.get("file"), row.id].append(row)
    found: dict[str, int] = {}
    taken: set[int] = set()
    for (file, _, name), group in sorted(alike.items(), key=lambda item: item[0][0] is None):
        free = [phrase for phrase in phrases[file, name] if phrase not in taken]
        if file is None and len({file_of.at(phrase) for phrase in free}) > 1:
            continue  # its file was renamed, and could be any of these
        matched = _match(group, free, survey, {row.place for row in wanted})
        found |= matched
        taken.update(matched.values())
    return {row.place: found[row.place] for row in wanted if row.place in found}


def merged(rows: list[Marked]) -> Marked:
    """One row with all that the user typed into several."""
    if len(rows) == 1:
        return rows[0]
    typed = {"accept", "apply", *REPAIR, *(name for row in rows for name in row.notes)}
    cells = {name: "; ".join(dict.fromkeys(row.get(name) for row in rows if row.get(name))) for name in typed}
    if applied := [row for row in rows if row.apply]:
        cells["apply"] = applied[0].get("apply")
    return rows[0]._replace(cells=rows[0].cells | cells, apply=bool(applied))


def _match(rows: list[Marked], phrases: list[int], survey: Placed, wanted: set[str]) -> dict[str, int]:
    """Equal phrases of one file: in their order if all are listed, and else by sentence ID and nearness."""
    rows = sorted(rows, key=lambda row: (row.number("sentence"), row.number("phrase")))
    if len(rows) == len(phrases):
        return {row.place: phrase for row, phrase in zip(rows, phrases, strict=True)}
    table, found, free = survey.table, {}, list(phrases)

    def distance(row: Marked, phrase: int) -> tuple[bool, int]:
        sentence = table.sentence[table.phrases[phrase]]
        return table.ids.at(sentence) != row.get("sentence_id"), abs(table.numbers[sentence] - row.number("sentence"))

    for row in rows:
        if free and row.place in wanted:
            _, found[row.place] = min((distance(row, phrase), phrase) for phrase in free)
            free.remove(found[row.place])
    return found
