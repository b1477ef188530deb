"""Numbers by 64-bit keys, in an open-addressing table that kernels can read."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from enrich.parsing.jit import Array, inlined, kernel


class Table(NamedTuple):
    keys: Array
    values: Array


@inlined
def _slot(keys: Array, key: int) -> int:
    """Where `key` is, or else the empty slot where it would go. An empty slot has the key 0."""
    mask = len(keys) - 1
    at = key & mask
    while keys[at] and keys[at] != key:
        at = (at + 1) & mask
    return at


@kernel
def look_up(table: Table, key: int) -> int:
    """0 where there is nothing."""
    return int(table.values[_slot(table.keys, key)])


@kernel
def _fill(table: Table, keys: Array, values: Array) -> None:
    for index in range(len(keys)):
        at = _slot(table.keys, keys[index])
        table.keys[at], table.values[at] = keys[index], values[index]


def hash_table(numbers: Mapping[int, float]) -> Table:
    size = 1 << (2 * len(numbers) + 1).bit_length()  # a power of two, and less than half full
    table = Table(np.zeros(size, np.int64), np.zeros(size, np.int64))
    _fill(table, np.fromiter(numbers, np.int64), np.fromiter(numbers.values(), np.int64))
    return table
