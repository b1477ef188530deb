"""Enough of a sentence to show a construction, with its parts marked."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from treebank.arrays import Ints, join_groups, ranges
from treebank.table import NodeTable

WHOLE, CONTEXT, LONGEST_PART = 10, 3, 6  # in words
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
Mark = tuple[int, int, str]  # the first word, the one after the last, and what they are


class Excerpt(NamedTuple):
    """The words of a sentence with tabs between them, and marks that do not overlap."""

    words: str
    marks: tuple[Mark, ...]

    def pieces(self) -> list[tuple[str, str]]:
        """Texts, each with its mark or none. A short sentence is whole.

        >>> Excerpt("so\\tthey\\tleft\\t.", ((2, 3, "head"), (1, 2, "dependent"))).pieces()
        [('so', ''), ('they', 'dependent'), ('left', 'head'), ('.', '')]
        """
        words = [_BRACKETS.get(word, word) for word in self.words.split("\t")]
        marks = sorted(self.marks)
        context = len(words) if len(words) <= WHOLE else CONTEXT
        place = max(0, marks[0][0] - context)
        pieces = [("…", "")] if place else []
        for start, end, name in marks:
            pieces += [(_shortened(words[place:start]), ""), (_shortened(words[start:end]), name)]
            place = end
        pieces.append((" ".join(words[place : place + context]), ""))
        if place + context < len(words):
            pieces.append(("…", ""))
        return [piece for piece in pieces if piece[0]]


def _shortened(words: Sequence[str]) -> str:
    return " ".join(words if len(words) <= LONGEST_PART else [*words[:3], "…", *words[-2:]])


def sentences_of(table: NodeTable, rows: Ints) -> tuple[list[str], Ints]:
    """The words of each row's sentence as an excerpt holds them, and the index of its first word."""
    distinct, place = np.unique(table.sentence[rows], return_inverse=True)
    start, end = table.span(table.tops[distinct])
    words = table.form[table.words[ranges(start, end - start)]].to_arrow()
    texts = join_groups(words, end - start, "\t").to_pylist()
    return [texts[index] for index in place.tolist()], start[place]
