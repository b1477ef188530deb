"""What the rest of a corpus says of each node: counts and probabilities that leave the node itself out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from treebank.arrays import Coded, Floats, Ints
from treebank.memo import lazy

Keys = NDArray[np.uint64]
Rows = Ints | slice
EVERY = slice(None)
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def keys_of(column: Coded) -> Keys:
    """A 64-bit key for each row's text, the same in every corpus."""
    hashed: Keys = pd.util.hash_array(np.array(column.names, object))
    return hashed[column.codes]


def joined(*columns: NDArray[Any]) -> Keys:
    """One key for each row's combination of values."""
    total = np.zeros(len(columns[0]), np.uint64)
    for column in columns:
        total = (total + column.astype(np.uint64) + np.uint64(1)) * _SPREAD
        total ^= total >> np.uint64(29)
    return total


def of_stretches(keys: Keys, start: Ints, end: Ints) -> Keys:
    """One key for each `keys[start:end]`, the same wherever it stands."""
    base = int(_SPREAD)
    powers, inverses = (np.cumprod(np.full(len(keys) + 1, each, np.uint64)) for each in (base, pow(base, -1, 2**64)))
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(keys * powers[:-1])])
    return joined((sums[end] - sums[start]) * inverses[start])


class Context:
    """For each row: how many `others` have its context, and how many of them have the `same` outcome."""

    def __init__(self, contexts: Keys, outcomes: NDArray[Any]) -> None:
        self._contexts, self._outcomes = contexts, outcomes
        self._group = pd.factorize(contexts)[0].astype(np.int32)
        pair, self._pairs = pd.factorize(joined(contexts, outcomes))
        self._counts = np.bincount(pair).astype(np.int32)
        self._example = np.empty(len(self._pairs), np.int32)
        self._example[pair] = np.arange(len(pair))
        self.others: Ints = np.bincount(self._group).astype(np.int32)[self._group] - 1
        self.same: Ints = self._counts[pair] - 1
        kinds = np.bincount(self._group[self._example])[self._group] - (self.same == 0)
        self._doubt = 2 * np.maximum(kinds, 1).astype(np.float32)

    @lazy
    def _index(self) -> "pd.Index[Any]":
        return pd.Index(self._pairs)

    def count(self, rows: Rows, outcomes: NDArray[Any] | None = None) -> Ints:
        """How many others in each row's context have these outcomes, or else the row's own."""
        if outcomes is None:
            return self.same[rows]
        at = self._index.get_indexer(pd.Index(joined(self._contexts[rows], outcomes)))
        return np.asarray(np.where(at < 0, 0, self._counts[at]) - (outcomes == self._outcomes[rows]))

    def probability(self, wider: Floats, rows: Rows = EVERY, outcomes: NDArray[Any] | None = None) -> Floats:
        """Backing off to a wider context's estimate, after Witten and Bell."""
        doubt = self._doubt[rows]
        return np.asarray((self.count(rows, outcomes) + doubt * wider) / (self.others[rows] + doubt))

    def surprisal(self) -> NDArray[np.float32]:
        """−log of the own outcome's share, less what a context of so many kinds makes usual."""
        return np.asarray(np.log((self.others + self._doubt / 2) / (self.same + self._doubt / 2)), np.float32)

    def commonest(self, rows: Ints, ranks: int) -> list[Ints]:
        """For each row, and each rank from the first: a row with that outcome. Where there is none, any row."""
        groups = self._group[self._example]
        order = np.lexsort((-self._counts, groups))
        first = np.searchsorted(groups[order], self._group[rows])
        return [self._example[order[np.minimum(first + rank, len(order) - 1)]] for rank in range(ranks)]


def backed_off(
    chain: Sequence[Context], prior: Floats, rows: Rows = EVERY, outcomes: NDArray[Any] | None = None
) -> Floats:
    """The probability of the outcomes, through contexts from the widest to the narrowest."""
    for context in chain:
        prior = context.probability(prior, rows, outcomes)
    return prior
