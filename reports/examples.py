"""A few example sentences for each rule: the shortest, which are the easiest to read."""

from typing import NamedTuple, Self

import numpy as np

from treebank.arrays import Array, Ints
from treebank.table import NodeTable

PER_RULE = 3
CHARACTERS_PER_WORD = 20  # of a dependency tree in the report's data


class Examples(NamedTuple):
    """Parallel columns, by rule and then by size. Of equally short sentences the earlier is kept."""

    rule: Ints
    size: Ints
    phrase: Ints  # its number in the sentence
    sentence: Array  # of `Sentence`s

    @classmethod
    def none(cls) -> Self:
        nothing = np.zeros(0, np.int64)
        return cls(nothing, nothing, nothing, np.zeros(0, object))

    @classmethod
    def among(cls, table: NodeTable, phrases: Ints, rule: Ints, sizes: Ints) -> "Examples":
        """`rule` has an entry for each of the rows `phrases`, and `sizes` one for each sentence."""
        sentence = table.sentence[phrases]
        _, once = np.unique(rule * len(sizes) + sentence, return_index=True)
        sentences = np.fromiter(table.sentences, object)[sentence[once]]
        return cls(rule[once], sizes[sentence[once]], table.phrase_number[phrases[once]], sentences)._shortest()

    def merged(self, later: "Examples") -> "Examples":
        return Examples(*map(np.concatenate, zip(self, later, strict=True)))._shortest()

    def ranks(self) -> Ints:
        """0 for the best example of each rule, 1 for the next, and so on."""
        return np.arange(len(self.rule)) - np.searchsorted(self.rule, self.rule)

    def take(self, rows: Array) -> "Examples":
        return Examples(*(column[rows] for column in self))

    def _shortest(self) -> "Examples":
        ordered = self.take(np.argsort(self.rule << 32 | self.size, kind="stable"))
        return ordered.take(ordered.ranks() < PER_RULE)
