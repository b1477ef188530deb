"""Fields from a table with a row for each file or sentence."""

import re
from pathlib import Path

from treebank.errors import FormatError, log
from treebank.formats.file_names import FileNames, plain
from treebank.formats.sheets import Row, read_sheet
from treebank.sentence import Sentence

_ID_NOTE = re.compile(r"\(ID\s+([^()]*?)\s*\)")
_FILE_HEADING = re.compile(r"file[ _-]?(?:name|path)?s?|path", re.I)
_NUMBER = re.compile(r"[\d.,+-]*")
_MISSING = ("", "na", "n/a", "nan", "#n/a")
MOST_HEADING_ROWS = 5


class _Keys:
    """The table as it reads if one column names the files or sentences. `repeated` is why it cannot."""

    def __init__(self, column: int, heading: list[str], rows: list[Row], file: str) -> None:
        self.column = column
        self.rows: dict[str, dict[str, str]] = {}
        self.repeated: FormatError | None = None
        named = [(place, name) for place, name in enumerate(heading) if name and place != column]
        for line, cells in rows:
            values = {name: cells[place] for place, name in named if cells[place].lower() not in _MISSING}
            key = cells[column]
            if key and self.rows.setdefault(plain(key), values) != values and not self.repeated:
                self.repeated = FormatError(f"{key} is listed twice, with different fields.", file, line)
        self.files = FileNames(cells[column] for _, cells in rows if cells[column])


class FieldTable:
    """One column names a file, with or without its ending, or a sentence ID. The corpus shows which column it is."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.file = str(path)
        self._heading, rows = _headed(read_sheet(path, encoding), self.file)
        self._candidates = _key_columns(self._heading, rows, self.file)
        if error := self._candidates[0].repeated:
            raise error
        self._owners: dict[str, str] = {}  # the first file that took each row
        self._said: set[str] = set()

    @property
    def unused_names(self) -> list[str]:
        """Of the rows that no file has taken."""
        taken = set(map(plain, self._owners))
        return [name for name in self._candidates[0].rows if name not in taken]

    def of_file(self, sentence: Sentence) -> dict[str, str] | None:
        for keys in self._candidates:
            if names := keys.files.fitting(sentence.file, sentence.shown):
                self._settle(keys)
                values, *others = (keys.rows[plain(name)] for name in names)
                if any(other != values for other in others):
                    self._warn(f"{sentence.file} could be {' or '.join(names[:5])}, so it gets neither's fields.")
                    return {}
                owner = self._owners.setdefault(names[0], sentence.file)
                if Path(owner).parent != Path(sentence.file).parent:
                    self._warn(f"the row {names[0]} serves both {owner} and {sentence.file}.")
                return values
        return None

    def of_sentence(self, sentence: Sentence) -> dict[str, str] | None:
        note = _ID_NOTE.search(sentence.text)
        name = plain(note[1] if note else sentence.id)
        for keys in self._candidates:
            if name in keys.rows:
                self._settle(keys)
                return keys.rows[name]
        return None

    def _settle(self, keys: _Keys) -> None:
        """Once a column has named something, no less likely one is asked."""
        if keys.repeated:
            raise keys.repeated
        del self._candidates[self._candidates.index(keys) + 1 :]

    def _warn(self, message: str) -> None:
        if message not in self._said and len(self._said) < 10:
            self._said.add(message)
            log.warning("%s: %s", self.file, message)


def _key_columns(heading: list[str], rows: list[Row], file: str) -> list[_Keys]:
    """The columns that may name the files or sentences, the likeliest first."""
    titled = [place for place, name in enumerate(heading) if _FILE_HEADING.fullmatch(name)]
    worded = [place for place in range(len(heading)) if not all(_NUMBER.fullmatch(row[place]) for _, row in rows)]
    if titled:
        places = [0, *titled] if 0 in worded else [*titled, 0]
    else:
        places = [0, *(place for place in worded if _are_distinct([row[place] for _, row in rows]))]
    candidates = [_Keys(place, heading, rows, file) for place in dict.fromkeys(places)]
    return sorted(candidates, key=lambda keys: keys.repeated is not None)


def _are_distinct(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(set(filled)) == len(filled) > len(cells) / 2


def _headed(sheet: list[Row], file: str) -> tuple[list[str], list[Row]]:
    """The name of each column, and the rows below, all of one width."""
    last = _last_heading_row([cells for _, cells in sheet[:MOST_HEADING_ROWS]])
    (start, heading), *rows = sheet[last:]
    if last:
        heading = _joined(sheet[last - 1][1], heading)
    if len(heading) < 2 or not rows:
        raise FormatError("expected a row of headings, then a file or a sentence ID and its fields.", file, start)
    if repeated := [name for name in heading[1:] if name and heading[1:].count(name) > 1]:
        raise FormatError(f"two columns are called {repeated[0]!r}.", file, start)
    for line, cells in rows:
        if any(cells[len(heading) :]):
            raise FormatError(f"this row has more cells than there are headings ({len(heading)}).", file, line)
    rows = [(line, _padded(cells, len(heading))) for line, cells in rows]
    for place, name in enumerate(heading[1:], 1):
        if not name and (filled := [cells[place] for _, cells in rows if cells[place]]):
            log.warning("%s: the column with %r has no heading, so it gives no field.", file, filled[0])
    return heading, rows


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _last_heading_row(rows: list[list[str]]) -> int:
    """Above the columns' own headings may stand a title, or headings for groups of columns, with gaps between them."""
    titled = [any(map(_FILE_HEADING.fullmatch, cells)) for cells in rows]
    if len(rows) < 3:
        return 0
    if any(titled[1:]) and not titled[0]:
        return titled.index(True)
    upper, lower = rows[0], _padded(rows[1], len(rows[0]))
    if any(cell[:1].isdecimal() for cell in lower):
        return 0
    gaps = [place for place in range(1, len(upper)) if lower[place] and not upper[place]]
    if titled[0]:  # then its cell spans both rows, or the second row is a file's
        place = next(place for place, name in enumerate(upper) if _FILE_HEADING.fullmatch(name))
        return int(bool(gaps) and lower[place] in ("", upper[place]))
    return int(bool(gaps) and any(upper[gaps[0] :]))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """The lower headings. The upper ones fill their gaps, and tell apart those that are alike."""
    width = max(len(upper), len(lower))
    names, group = [], ""
    for above, name in zip(_padded(upper, width), _padded(lower, width), strict=True):
        group = above or group
        names.append(f"{group} {name}".strip() if name and lower.count(name) > 1 else name or above)
    return names
