"""The pattern base and the grammar as arrays, for the search."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from enrich.parsing.hashing import FROM_NUMBA_62, SEEN, mix, seed_table
from enrich.parsing.items import extend_sequence
from enrich.parsing.jit import Array, kernel
from enrich.parsing.verdicts import Properties, compile_properties
from induction.grammar import Grammar
from induction.patterns import PatternBase

FRAGMENT = "FRAG"  # the category under which a deadlock is joined
ANY = -1  # in place of a category: some pattern starts this way
MAX_UNARY = 4


class Knowledge(NamedTuple):
    """`filters[0]` and `filters[1]` list, for each signature, the categories of its unary and its wider patterns."""

    filters: Array  # [unary or wider, signature, 0] is their number, and they follow
    keys: Array  # an open-addressing table of pattern and derivation frequencies
    counts: Array
    properties: Properties
    with_properties: bool
    fragment: int
    cached_keys: Array  # the verdicts on rules met so far
    cached: Array
    seeds: Array
    lost_evidence: bool  # Numba 0.62 dropped two features of a version 1 model, which so share one weight


@kernel
def slot_of(keys: Array, key: int) -> int:
    at = key & (len(keys) - 1)
    while keys[at] and keys[at] != key:
        at = (at + 1) & (len(keys) - 1)
    return at


@kernel
def frequency(knowledge: Knowledge, key: int) -> int:
    return int(knowledge.counts[slot_of(knowledge.keys, key)])


@kernel
def derivation_key(pattern: int, index: int, signature: int) -> int:
    return mix(mix(pattern, index), signature)


def hash_table(counts: Mapping[int, float]) -> tuple[Array, Array]:
    size = 1 << (2 * len(counts) + 1).bit_length()
    keys, values = np.zeros(size, np.int64), np.zeros(size, np.int64)
    _fill(keys, values, np.fromiter(counts, np.int64), np.fromiter(counts.values(), np.int64))
    return keys, values


@kernel
def _fill(keys: Array, values: Array, new_keys: Array, new_values: Array) -> None:
    for index in range(len(new_keys)):
        at = slot_of(keys, new_keys[index])
        keys[at], values[at] = new_keys[index], new_values[index]


def sequences(seeds: Array, children: Sequence[int], head: int) -> list[int]:
    """The hash of a pattern's children after each step in which the parser gathers them."""
    found = [int(seeds[SEEN, children[head]])]
    for index in (*reversed(range(head)), *range(head + 1, len(children))):
        found.append(extend_sequence(found[-1], children[index], index < head))
    return found


def compile_knowledge(
    base: PatternBase, grammar: Grammar, symbols: Mapping[str, int], with_properties: bool, style: str
) -> Knowledge:
    """A tag that `symbols` lacks is `len(symbols)`."""
    seeds = seed_table(style)
    counts: Counter[int] = Counter()
    licensed: dict[tuple[int, int], set[int]] = {}
    for pattern, count in base.frequency.items():
        category, children = symbols[pattern.category], [symbols[child] for child in pattern.children]
        licensed.setdefault((int(len(children) > 1), children[pattern.head]), set()).add(category)
        *partial, whole = sequences(seeds, children, pattern.head)
        counts[key := mix(whole, category)] += count
        for sequence in partial[1:]:
            counts[mix(sequence, ANY)] += count
        for (index, signature), filled in base.derivations[pattern].items():
            counts[derivation_key(key, index, symbols[signature])] += filled
    filters = np.zeros((2, len(symbols) + 1, 1 + max(map(len, licensed.values()), default=0)), np.int64)
    for place, categories in licensed.items():
        filters[place][: len(categories) + 1] = len(categories), *sorted(categories)
    phrasal = 1 + max(symbols[name] for name in (FRAGMENT, *grammar.categories))
    properties = compile_properties(grammar, {**symbols, " unknown": len(symbols)}, phrasal)
    cache = np.zeros(1 << 18, np.int64), np.zeros(1 << 18, np.int64)
    lost = style == FROM_NUMBA_62
    return Knowledge(filters, *hash_table(counts), properties, with_properties, symbols[FRAGMENT], *cache, seeds, lost)
