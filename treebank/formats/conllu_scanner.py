"""The quick reader of CoNLL-U: from the bytes of plain sentences to columns, with no step for each word.

What is not plain goes to the careful reader in `dependencies`, which locates any fault. A test holds the two equal.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

import numpy as np
import pyarrow.compute as pc

from treebank.arrays import Coded, Ints, cut, to_arrow
from treebank.errors import FormatError
from treebank.formats.dependencies import COLUMNS, checked_words
from treebank.formats.splitter import Skipped
from treebank.sentence import DEPENDENCIES, Sentence
from treebank.words import Words

_TAB, _LINE_END, _SPACE, _HASH = b"\t\n #"
_MOST_DIGITS = 6
_CHECKED_AT_ONCE = 500  # sentences


def read_words(sentences: Sequence[Sentence]) -> Words:
    words = read_plainly(sentences)
    return read_carefully(sentences) if words is None else words


def without_faults(sentences: Iterator[Sentence], skip: Callable[[Skipped], None]) -> Iterator[Sentence]:
    while some := list(islice(sentences, _CHECKED_AT_ONCE)):
        if read_plainly(some) is not None:
            yield from some
            continue
        for sentence in some:
            try:
                checked_words(sentence)
            except FormatError as error:
                skip(Skipped(error, sentence.text))
            else:
                yield sentence


def read_carefully(sentences: Sequence[Sentence]) -> Words:
    checked = list(map(checked_words, sentences))
    rows = [row for own in checked for row in own]
    sizes = np.array([len(own) for own in checked], np.int32)
    heads = np.array([int(cells["HEAD"]) for _, cells in rows], np.int32)
    lines = np.array([line for line, _ in rows], np.int32)
    return Words(sentences, sizes, heads, lines, lambda name: Coded.of(cells[name] for _, cells in rows))


class _Cells:
    """A text cut after each tab and line end."""

    def __init__(self, text: bytes) -> None:
        self.letters = np.frombuffer(text, np.uint8)
        self.ends = np.flatnonzero(self.letters <= _LINE_END)
        self.bounds = np.append(0, self.ends + 1)
        self.last_of_line = np.flatnonzero(self.letters[self.ends] == _LINE_END)
        self.first_of_line = np.append(0, self.last_of_line[:-1] + 1)
        self._all = cut(text, self.bounds)

    def numbers(self, cells: Ints) -> Ints:
        """-1 where a cell is no whole number."""
        start = self.bounds[cells]
        size = self.ends[cells] - start
        value = np.zeros(len(cells), np.int32)
        is_number = (size > 0) & (size <= _MOST_DIGITS)
        for place in range(min(_MOST_DIGITS, size.max(initial=0))):
            digit = self.letters[start + np.minimum(place, size)] - np.uint8(ord("0"))
            is_number &= (place >= size) | (digit <= 9)
            value = np.where(place < size, value * 10 + digit, value)
        return np.where(is_number, value, -1)

    def column(self, cells: Ints) -> Coded:
        with_ends = Coded.of(self._all.take(to_arrow(cells)))
        return Coded(with_ends.codes, pc.ascii_rtrim(with_ends.values, "\t\n"))

    def are_trim(self, lines: Ints) -> bool:
        """Whether no cell of these lines is empty, or starts or ends with a space, or ends with a control sign."""
        starts, ends = self.letters[self.bounds[:-1]], self.letters[self.ends - 1]
        odd = np.flatnonzero((starts <= _SPACE) | (ends == _SPACE) | (self.letters[self.ends] < _TAB))
        return not np.isin(np.searchsorted(self.last_of_line, odd), lines).any()


def read_plainly(sentences: Sequence[Sentence]) -> Words | None:
    """None unless each line is a comment or has ten cells between tabs, and each sentence is a tree."""
    if not sentences or any(sentence.dialect != DEPENDENCIES for sentence in sentences):
        return None
    cells = _Cells("\n\n".join([sentence.text for sentence in sentences] + [""]).encode())
    initials = cells.letters[cells.bounds[cells.first_of_line]]
    gaps = np.flatnonzero(initials == _LINE_END)
    lines = np.flatnonzero((initials != _HASH) & (initials != _LINE_END))
    widths = (cells.last_of_line - cells.first_of_line)[lines] + 1
    if len(gaps) != len(sentences) or (widths != len(COLUMNS)).any() or not cells.are_trim(lines):
        return None

    ids = cells.numbers(cells.first_of_line[lines])
    others = cells.column(cells.first_of_line[lines[ids < 0]])
    if not others.search(r"^[1-9]\d*-[1-9]\d*$|^\d+\.[1-9]\d*$").all():  # multiword tokens and empty nodes
        return None
    lines, ids = lines[ids >= 0], ids[ids >= 0]
    first_cells = cells.first_of_line[lines]
    sizes = np.diff(np.searchsorted(lines, gaps), prepend=0)
    heads = cells.numbers(first_cells + COLUMNS.index("HEAD"))
    if not sizes.all() or (heads < 0).any() or (heads > np.repeat(sizes, sizes)).any():
        return None

    shift = np.array([sentence.line for sentence in sentences]) - np.append(0, gaps[:-1] + 1)
    in_file = lines + np.repeat(shift, sizes)
    words = Words(sentences, sizes, heads, in_file, lambda name: cells.column(first_cells + COLUMNS.index(name)))
    return words if (ids == words.id).all() and (words.depth >= 0).all() else None
