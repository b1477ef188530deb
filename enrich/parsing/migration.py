"""Tell which hashes a parser model of version 1 has."""

from collections.abc import Container, Mapping

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.features import ATOMS, NEIGHBOURS, hash_templates, read_atoms
from enrich.parsing.hashing import FROM_NUMBA_62, UP_TO_NUMBA_61, seed_table
from enrich.parsing.knowledge import sequences
from induction.patterns import PatternBase


def styles_found(base: PatternBase, symbols: Mapping[str, int], cooccurrences: Container[int]) -> list[str]:
    """The styles that have left their mark. Every training tree left the 64-bit key of its finished sentence."""
    rows, tokens = np.zeros((2, it.FIELDS), np.int64), np.zeros((1, it.TOKEN_FIELDS), np.int64)
    rows[0, it.CATEGORY], rows[1, it.END] = it.NOTHING, 1
    atoms, hashes = np.zeros(ATOMS, np.int64), np.zeros(len(NEIGHBOURS), np.int64)
    found = []
    for style in (UP_TO_NUMBA_61, FROM_NUMBA_62):
        for pattern in (pattern for pattern in base.frequency if pattern.primitive):
            children = [symbols[child] for child in pattern.children]
            rows[1, it.CATEGORY] = symbols[pattern.category]
            rows[1, it.SEQUENCE] = sequences(seed_table(style), children, pattern.head)[-1]
            read_atoms(rows, tokens, 1, atoms)
            hash_templates(NEIGHBOURS, atoms, 0, hashes)
            if int(hashes[-1]) in cooccurrences:
                found.append(style)
                break
    return found
