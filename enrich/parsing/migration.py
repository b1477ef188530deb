"""Tell which hashes a parser model of version 1 has."""

from collections.abc import Container, Mapping

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.features import ATOMS, NEIGHBOURS, hash_templates, read_atoms
from enrich.parsing.hashing import FROM_NUMBA_62, UP_TO_NUMBA_61, seed_table
from enrich.parsing.jit import Array
from enrich.parsing.knowledge import sequences
from enrich.parsing.workspace import EMPTY_STACK
from induction.patterns import Pattern, PatternBase

_SENTENCE = 1  # the row above the empty stack


def styles_found(base: PatternBase, symbols: Mapping[str, int], cooccurrences: Container[int]) -> list[str]:
    """The styles that have left their mark. Every training tree left the 64-bit key of its finished sentence."""
    roots = [pattern for pattern in base.frequency if pattern.primitive]
    found = []
    for style in (UP_TO_NUMBA_61, FROM_NUMBA_62):
        seeds = seed_table(style)
        if any(_key_of_sentence(root, symbols, seeds) in cooccurrences for root in roots):
            found.append(style)
    return found


def _key_of_sentence(root: Pattern, symbols: Mapping[str, int], seeds: Array) -> int:
    """The narrowest context of an analysis that has read all its words, and has only `root` on its stack."""
    tokens = np.zeros((1, it.TOKEN_FIELDS), np.int64)
    rows = np.zeros((_SENTENCE + 1, it.FIELDS), np.int64)
    rows[EMPTY_STACK, it.CATEGORY] = it.NOTHING
    rows[_SENTENCE, it.END] = len(tokens)
    rows[_SENTENCE, it.CATEGORY] = symbols[root.category]
    children = [symbols[child] for child in root.children]
    rows[_SENTENCE, it.SEQUENCE] = sequences(seeds, children, root.head)[-1]
    atoms, hashes = np.zeros(ATOMS, np.int64), np.zeros(len(NEIGHBOURS), np.int64)
    read_atoms(rows, tokens, _SENTENCE, atoms)
    hash_templates(NEIGHBOURS, atoms, 0, hashes)
    return int(hashes[-1])
