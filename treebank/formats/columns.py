"""Tagged text in columns, as programs and spreadsheets save it."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from treebank.formats.dependencies import blocks

Row = tuple[str, ...]  # a word, its tag, and any further columns
BLANKS = re.compile(r"[ \t]+")
_HEADINGS = {
    "word": ("word", "words", "token", "tokens", "form", "wordform", "text"),
    "tag": ("tag", "tags", "pos", "postag", "pos_tag", "upos", "xpos"),
    "place": ("id", "index", "n", "no", "nr", "#", "", "token_id", "sentence", "sentence_id", "sent_id"),
}
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')


def separator_of(lines: list[str]) -> str | None:
    """A comma or a semicolon, if it alone cuts all lines into the same number of cells."""
    lines = [line for line in lines if line.strip(" \t,;") and not line.startswith("# ")]
    for separator in ",;":
        try:
            rows = [next(csv.reader([line], delimiter=separator)) for line in lines]
        except csv.Error:
            continue
        spaced = sum(bool(BLANKS.search(line.strip(" \t"))) for line in lines)
        if len(set(map(len, rows))) == 1 and len(rows[0]) > 1 and len(rows) > 1 and spaced <= len(lines) / 5:
            return separator
    return None


def cells(line: str, separator: str | None = None) -> list[str]:
    if separator:
        return [cell.strip(" ") for cell in next(csv.reader([line], delimiter=separator))]
    line = line.strip(" \t")
    found = [cell.strip(" ") for cell in re.split("\t+", line)] if "\t" in line else BLANKS.split(line)
    return [quoted[1].replace('""', '"') if (quoted := _QUOTED.fullmatch(cell)) else cell for cell in found]


def is_tag(cell: str) -> bool:
    """
    >>> is_tag("NN"), is_tag("DET+NOUN.vn"), is_tag("kni+gt"), is_tag("+Tat")
    (True, True, False, False)
    """
    return cell.isascii() and (cell == cell.upper() or ("+" in cell and any(map(str.isupper, cell.split("+")))))


def _is_comment(line: str) -> bool:
    """`#` is a word and a Penn tag too, and a hashtag is a word."""
    if line.startswith("-DOCSTART-"):
        return True
    if not line.startswith("#") or "\t" in line.strip(" \t"):
        return False
    row = re.split("[ ,;]+", line.strip(" "))
    return len(row) < 2 or "=" in row or not all(map(is_tag, row[1:])) or row[1].isdecimal()


def numbered_rows(lines: Iterable[str]) -> Iterator[list[tuple[int, Row]]]:
    """Each sentence's rows with their lines: without comments, a header, or columns that only count."""
    lines = iter(lines)
    head = list(islice(lines, 200))
    separator = separator_of(head)
    lines = (line if line.strip(f" \t{separator or ''}") else "" for line in chain(head, lines))
    order: list[int] | None = None
    counted: bool | None = None  # as the first sentence has it
    for start, block in blocks(lines):
        rows = [(number, cells(line, separator)) for number, line in enumerate(block, start) if not _is_comment(line)]
        if rows and counted is None and order is None and (order := _order_by_header(rows[0][1])):
            del rows[0]
        if not rows:
            continue
        if counted is None:
            counted = order is None and _starts_with_a_count([row for _, row in rows])
        if order:
            yield [(number, tuple(row[at] for at in order if at < len(row))) for number, row in rows]
        else:
            yield [(number, tuple(row[counted and len(row) > 1 :])) for number, row in rows]


def _order_by_header(row: list[str]) -> list[int] | None:
    """The columns to keep, word and tag first; None if this row is no header."""
    roles = [next((role for role, names in _HEADINGS.items() if cell.lower() in names), "") for cell in row]
    if "word" not in roles or "tag" not in roles or (row[roles.index("tag")] == "POS" and row[0].islower()):
        return None
    word, tag = roles.index("word"), roles.index("tag")
    return [word, tag, *(at for at, role in enumerate(roles) if at not in (word, tag) and role != "place")]


def _starts_with_a_count(rows: list[list[str]]) -> bool:
    """A spreadsheet may have made 1.0 of 1."""
    firsts = [row[0].removesuffix(".0") for row in rows]
    if not all(first.isdecimal() and len(first) < 10 for first in firsts) or any(len(row) < 3 for row in rows):
        return False
    counts = [int(first) - int(firsts[0]) for first in firsts] == list(range(len(rows)))
    return counts and not all(is_tag(row[1]) and row[1].isalpha() for row in rows)
