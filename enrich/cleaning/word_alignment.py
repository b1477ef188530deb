"""Which word of one dependency treebank is which of another, by the rules of the CoNLL 2018 shared task.

The text is the tokens' characters without spaces. Two words correspond if they cover the same characters. Where
multiword tokens overlap, the words in them correspond by their forms, as a longest common subsequence.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from enrich.cleaning.alignment import composed
from treebank.formats.dependencies import checked_rows
from treebank.words import Words

Twins = list[tuple[int, int]]  # rows of old and new words, in order
_RANGE = re.compile(r"\d-\d+[ \t]")


class Placed(NamedTuple):
    """A word with the characters of its token, from `start` up to `end`."""

    row: int
    form: str
    start: int
    end: int
    is_part: bool  # of a multiword token


def _unspaced(form: str) -> str:
    return composed("".join(letter for letter in form if unicodedata.category(letter) != "Zs"))


class Text:
    """`spellings` has the characters of each sentence."""

    def __init__(self, words: Words) -> None:
        self.forms = words.cells["FORM"].map(composed).tolist()
        self._first: list[int] = words.first.tolist()
        self._letters = words.cells["FORM"].map(_unspaced).tolist()  # all of a token's are at its first word
        self._sizes: dict[int, int] = {}  # of each multiword token, by the row of its first word
        for index, sentence in enumerate(words.sentences):
            for _, cells in checked_rows(sentence) if _RANGE.search(sentence.text) else ():
                if "-" in cells["ID"]:
                    first, last = map(int, cells["ID"].split("-"))
                    self._join(self.rows(index)[first - 1 : last], cells["FORM"])
        self.spellings = ["".join(self._letters[row] for row in self.rows(at)) for at in range(len(words.sentences))]

    def _join(self, rows: range, form: str) -> None:
        for row in rows:
            self._letters[row] = "" if row > rows[0] else _unspaced(form)
            self._sizes[rows[0]] = len(rows)

    def rows(self, sentence: int) -> range:
        return range(self._first[sentence], self._first[sentence + 1])

    def spelling(self, sentences: Sequence[int]) -> str:
        return "".join(self.spellings[sentence] for sentence in sentences)

    def placed(self, sentences: Sequence[int]) -> list[Placed]:
        found = []
        start = end = token_end = 0
        for row in (row for sentence in sentences for row in self.rows(sentence)):
            if row >= token_end:
                start, end = end, end + len(self._letters[row])
                token_end = row + self._sizes.get(row, 0)
            found.append(Placed(row, self.forms[row], start, end, row < token_end))
        return found


def align_words(old: Text, ones: Sequence[int], new: Text, others: Sequence[int]) -> Twins:
    """Of some sentences of each version. Where their characters differ, words with equal forms correspond."""
    was, now = old.placed(ones), new.placed(others)
    if old.spelling(ones) == new.spelling(others):
        return list(_by_characters(was, now))
    matcher = SequenceMatcher(None, [word.form for word in was], [word.form for word in now], autojunk=False)
    blocks = matcher.get_matching_blocks()
    return [(was[a + step].row, now[b + step].row) for a, b, size in blocks for step in range(size)]


def _by_characters(old: list[Placed], new: list[Placed]) -> Iterator[tuple[int, int]]:
    a = b = 0
    while a < len(old) and b < len(new):
        one, other = old[a], new[b]
        if one.is_part or other.is_part:
            end = one.end if one.is_part else other.end
            a += not one.is_part and one.start < other.start
            b += not other.is_part and other.start < one.start
            beyond_a, beyond_b = _beyond_overlap(old, a, new, b, end)
            yield from _common_forms(old[a:beyond_a], new[b:beyond_b])
            a, b = beyond_a, beyond_b
        elif (one.start, one.end) == (other.start, other.end):
            yield one.row, other.row
            a, b = a + 1, b + 1
        elif one.start <= other.start:
            a += 1
        else:
            b += 1


def _beyond_overlap(old: list[Placed], a: int, new: list[Placed], b: int, end: int) -> tuple[int, int]:
    """The first word of each version after a stretch that goes to `end`, or as far as its multiword tokens reach."""

    def is_inside(words: list[Placed], at: int) -> bool:
        if at == len(words):
            return False
        return words[at].end <= end or (words[at].is_part and words[at].start < end)

    while is_inside(old, a) or is_inside(new, b):
        if b == len(new) or (a < len(old) and old[a].start <= new[b].start):
            taken, a = old[a], a + 1
        else:
            taken, b = new[b], b + 1
        if taken.is_part:
            end = max(end, taken.end)
    return a, b


def _common_forms(old: list[Placed], new: list[Placed]) -> Iterator[tuple[int, int]]:
    """Letter case aside. Of two ways that are as good, the one that passes over an old word is taken."""
    ones, others = ([word.form.lower() for word in words] for words in (old, new))
    longest = [[0] * (len(new) + 1) for _ in range(len(old) + 1)]  # from each pair of places on
    for a in reversed(range(len(old))):
        for b in reversed(range(len(new))):
            is_same = ones[a] == others[b]
            longest[a][b] = longest[a + 1][b + 1] + 1 if is_same else max(longest[a + 1][b], longest[a][b + 1])
    a = b = 0
    while a < len(old) and b < len(new):
        if ones[a] == others[b]:
            yield old[a].row, new[b].row
            a, b = a + 1, b + 1
        elif longest[a + 1][b] == longest[a][b]:
            a += 1
        else:
            b += 1
