"""The files of a review: the list, its page, and the memory of what was accepted.

What the user typed into the list goes into the next one, or into the memory. What cannot is named, and then the
old list is kept.
"""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from enrich.cleaning.carrying import Files, find_again, merged
from enrich.cleaning.finder import Entry, Finder
from enrich.cleaning.judged import Placed
from enrich.cleaning.marks import COLUMNS, EXPLAINING, GROUP, REMEMBERED, REPAIR, Marked, Sheet, is_yes, read_list, seal
from enrich.cleaning.wording import is_typed
from enrich.cleaning.words.converted import Converted
from reports.pages.templates import render_page
from reports.spreadsheet import write_dataframe
from treebank.editing.repairs import fingerprint
from treebank.editing.replacing import write_private
from treebank.errors import InputError, choose, log, plural
from treebank.files import atomic_text
from treebank.formats.sources import Source
from treebank.sentence import Sentence
from treebank.tagsets.labels import HEAD

ON_PAGE = 1_000
MOST_NAMED = 20


class Review:
    """Marks come from the list that is about to be replaced, from its memory, and from a `given` list.

    `accepted` holds pairs of a file and an id. The file is None where an acceptance holds in any file.
    """

    def __init__(self, out: Path | None, given: Path | None, sources: list[Source], sentences: list[Sentence]) -> None:
        self._out, self._folder = out, out.parent if out else Path()
        self._paths = {source.name: path_from(self._folder, source) for source in sources}
        self._files = Files(sources, (sentence.file for sentence in sentences))
        self._earlier = self._remembered = Sheet([], [])
        self._stored = b""
        if out is not None:
            choose("ending", out.suffix.lower(), (".csv", ".parquet"))
            self._memory = memory_of(out)
            if self._memory.is_file():
                self._remembered = read_list(self._memory)
            self._stored = content_of(out)
            if self._stored.strip():
                self._earlier = _if_a_list(out)
        self._needs_backup = self._earlier.is_doubtful
        self._typed = _typed_repairs(self._earlier.rows, sentences)
        self.accepted: set[tuple[str | None, str]] = set()
        self.is_wrong: dict[str, bool] = {}
        self._marked: list[Marked] = []
        self._converted: Converted | None = None
        self._note_marks([*self._remembered.rows, *self._earlier.rows], self._folder)
        if given and (given != out or not self._earlier.rows):
            self._note_marks(read_list(given).rows, given.parent)

    def _note_marks(self, rows: list[Marked], folder: Path) -> None:
        for row in (row for row in rows if row.id and (row.accept or row.apply)):
            self._marked.append(row)
            self.is_wrong[row.id] = row.apply
            if row.accept:
                is_placed = row.get("path") or row.get("tree")  # the first memories had one row for all equal phrases
                self.accepted.add((self._files.name(row, folder) if is_placed else None, row.id))

    @property
    def names_phrases(self) -> bool:
        """Whether some row with anything of the user's is about a phrase, as far as its rule tells."""
        rows = [*self._marked, *filter(self._is_users, self._earlier.rows)]
        return any(row.id and HEAD not in row.get("rule").split() for row in rows)

    def take_over(self, converted: Converted, words: Placed) -> None:
        """What was marked on a phrase of the converted trees holds for its head word."""
        self._converted, table = converted, converted.placed.table
        for phrase, name in enumerate(converted.placed.ids.of(np.arange(len(table.phrases)))):
            if name in self.is_wrong:
                word = words.ids[converted.head_word(phrase)]
                self.is_wrong.setdefault(word, self.is_wrong[name])
                files = (None, table.files.at(table.sentence[table.phrases[phrase]]))
                self.accepted |= {(file, word) for file in files if (file, name) in self.accepted}

    def _find_again(self, kept: list[Marked], survey: Placed) -> dict[str, int]:
        found = find_again(kept, self._earlier.rows, survey, self._files, self._folder)
        if self._converted:
            phrases = find_again(kept, self._earlier.rows, self._converted.placed, self._files, self._folder)
            found |= {place: self._converted.head_word(phrase) for place, phrase in phrases.items()}
        return found

    def table(self, suspects: list[Entry], finder: Finder) -> pd.DataFrame:
        """Phrases whose earlier rows hold something of the user's are added to `suspects`, if they are not there."""
        kept = [row for row in self._earlier.rows if not (row.accept and row.id) and self._is_users(row)]
        phrases = self._find_again(kept, finder.survey)
        rows_of: dict[int, list[Marked]] = defaultdict(list)
        for row in sorted(kept, key=lambda row: row.place not in self._typed):
            if row.place in phrases:
                rows_of[phrases[row.place]].append(row)
        earlier = {phrase: merged(rows_of[phrase]) for phrase in phrases.values()}
        listed = {suspect.phrase for suspect in suspects}
        for phrase in (phrase for phrase in earlier if phrase not in listed):
            entry = finder.with_repair(phrase, float(finder.scores[phrase]))
            is_own = entry.phrase == phrase
            suspects.append(entry if is_own else finder.without_repair(phrase, float(finder.scores[phrase])))
        rows = [self._row(suspect, earlier.get(suspect.phrase)) for suspect in suspects]

        lost = [row for row in kept if row.place not in phrases]
        self._name(lost, "not carried over, since the phrase was mended, changed or removed, or is not in this corpus")
        reworded = [row for row in self._earlier.rows if row.was_changed(EXPLAINING)]
        self._name(reworded, f"changes in {', '.join(EXPLAINING)} are not carried over. Put notes in a new column")
        self._needs_backup |= any(row.was_changed(EXPLAINING) is None for row in self._earlier.rows)
        grouped = [GROUP] * any(row[GROUP] for row in rows)
        return pd.DataFrame(rows, columns=[*COLUMNS, *grouped, *self._earlier.own_columns])

    def _is_users(self, row: Marked) -> bool:
        """A row without an id is one that the user added."""
        return bool(row.get("accept") or row.get("apply") or row.notes or row.place in self._typed or not row.id)

    def _row(self, suspect: Entry, earlier: Marked | None) -> dict[str, Any]:
        row: dict[str, Any] = {GROUP: ""} | suspect.row() | dict.fromkeys(self._earlier.own_columns, "")
        row |= {"path": self._paths.get(row["file"], ""), "seal": seal(row)}
        if earlier is None:
            return row
        row |= earlier.notes | {"accept": earlier.get("accept"), "apply": earlier.get("apply")}
        is_own = earlier.place in self._typed
        is_other = earlier.apply and earlier.get("repair") != row["repair"]
        if is_own or is_other:  # the mark is on that repair, and its numbers are those of that tree
            suspect.proposal = None
            row |= {name: earlier.get(name) for name in (*REPAIR, "repaired_rule")}
            row[GROUP] = "" if is_own else earlier.get(GROUP)
            if is_own and earlier.was_written("edit", "") is not None:  # an older seal needs the proposal's rule
                row["repaired_rule"] = suspect.rule_after(earlier)
            row["seal"] = seal(row, earlier if is_own else None)
            if earlier.get("tree").lower() != row["tree"]:
                row["tree"] = earlier.get("tree")
                self._name([earlier], "the repair is kept, but its tree has changed, so `apply` will skip it")
        return row

    def _name(self, rows: list[Marked], fate: str) -> None:
        self._needs_backup |= bool(rows)
        for row in rows[:MOST_NAMED]:
            where = f" ({row.get('file')}, sentence {row.get('sentence')})" if row.get("sentence") else ""
            log.warning("%s%s: %s.", row.place, where, fate)
        if others := rows[MOST_NAMED:]:
            lines = ", ".join(row.place.rpartition(":")[2] for row in others)
            log.warning("%s: the same holds for the lines %s.", self._out, lines)

    def write(self, table: pd.DataFrame, suspects: list[Entry], finder: Finder) -> None:
        if self._out is None:
            return
        records = table.head(ON_PAGE).to_dict("records")
        entries = [(row, each, _remarks(row)) for row, each in zip(records, suspects, strict=False)]
        totals = {"listed": len(table), "phrases": len(finder.scores), "unit": finder.unit}
        page = render_page("suspects.html", entries=entries, columns=list(table.columns), name=self._out.name, **totals)
        if content_of(self._out) != self._stored:
            log.warning("%s: this was saved again during the run, and those changes are not carried over.", self._out)
            self._needs_backup = True
        if self._needs_backup and self._out.is_file():
            back_up(self._out)
        self._remember(finder.unit)
        with atomic_text(self._out.with_suffix(".html")) as file:
            file.write(page)
        write_dataframe(table, self._out)

    def _remember(self, unit: str) -> None:
        """Accepted rows take the user's notes and repairs with them."""
        rows = [row.cells for row in self._remembered.rows]
        known = len(rows)
        for row in (row for row in self._earlier.rows if row.accept and row.id):
            names = [*REMEMBERED, *row.notes, *["apply"] * bool(row.get("apply")), *REPAIR * (row.place in self._typed)]
            cells = {name: row.get(name) for name in names}
            if cells not in rows:
                rows.append(cells)
        if len(rows) > known:
            if self._remembered.is_doubtful:
                back_up(self._memory)
            columns = dict.fromkeys([*REMEMBERED, *self._remembered.own_columns])
            for cells in rows:
                columns |= dict.fromkeys(name for name, cell in cells.items() if cell)
            write_dataframe(pd.DataFrame(rows, columns=list(columns)).fillna("").astype(str), self._memory)
        if accepted := sum(is_yes(cells.get("accept", ""), "accept") for cells in rows):
            log.info("%s accepted, as listed in %s.", plural(accepted, unit), self._memory)


def _remarks(row: Mapping[Any, Any]) -> dict[str, str]:
    """What the user wrote in a row, other than a repair or a mark that we know."""
    unknown = [name for name in ("accept", "apply") if not is_yes(row[name], name)]
    own = [name for name in row if name not in (*COLUMNS, GROUP)]
    return {name: row[name] for name in (*unknown, *own) if row[name]}


def _typed_repairs(rows: list[Marked], sentences: Iterable[Sentence]) -> set[str]:
    """The places of the rows whose repair the user changed."""
    by_tree: dict[str, Sentence] = {}
    if any(row.was_changed(REPAIR) is None and row.get("edit") for row in rows):
        by_tree.update((fingerprint(sentence.text), sentence) for sentence in sentences)
    return {row.place for row in rows if is_typed(row, by_tree.get(row.get("tree").lower()))}


def memory_of(listed_in: Path) -> Path:
    return listed_in.with_suffix(".accepted.csv")


def content_of(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _if_a_list(path: Path) -> Sheet:
    try:
        return read_list(path, ("id",))
    except InputError as error:
        log.warning("%s Nothing in it is carried over.", error)
        return Sheet([], [], is_doubtful=True)


def back_up(path: Path) -> None:
    """The name ends in a tilde, so that the readers of treebanks pass over it."""
    names = (path.with_name(f"{path.name}.old-{number}~") for number in count(1))
    copy = next(name for name in names if not name.exists())
    write_private(copy, path.read_bytes())
    log.warning("%s as it was is kept as %s.", path, copy)


def path_from(folder: Path, source: Source) -> str:
    """Empty for a stream."""
    if str(source.path) != source.shown:
        return ""
    try:
        return Path(os.path.relpath(source.path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # it is on another drive
        return source.path.resolve().as_posix()
