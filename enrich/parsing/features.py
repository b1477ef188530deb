"""What the learned ranking sees of an analysis. Stored weights depend on all of it, in this order.

An atom is named by its place and its kind. `s0` to `s3` are items from the top of the stack, and `q0` to `q3`
the next words. Kinds: c category, w and t head word and tag, m its morphology, e its ending, p pattern so far,
h signature, n length, f and l first and last word (F and L their tags), a and z first and last child (A and Z
their head words), b the tag before.
"""

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.hashing import STEP, mix
from enrich.parsing.jit import Array, kernel

_KINDS = "cwtmephnflFLazAZb"
_ATOMS = [
    "none",
    *(f"s{place}{kind}" for place in (0, 1) for kind in _KINDS),
    *(f"s{place}{kind}" for place in (2, 3) for kind in "cwt"),
    *(f"q{place}{kind}" for place in range(4) for kind in "wtme"),
]
ATOMS = len(_ATOMS)


def _templates(text: str) -> Array:
    named = [[_ATOMS.index(atom) for atom in template.split("+")] for template in text.split()]
    return np.array([atoms + [0] * (5 - len(atoms)) for atoms in named], np.int64)


# For choosing the operation.
OPERATION = _templates("""
    s0c s0c+s0t s0c+s0w s1c+s1t s1c+s1w s2c+s2t s2c+s2w s3c+s3t q0t q0w+q0t q1w+q1t q2w+q2t q3t s0w+s1w s0w+s1c+s0c
    s0c+s1w+s1c s0c+s1c s0w+q0w s0w+q0t+s0c s0c+q0w s0c+q0t q0w+q1w q0w+q1t q0t+q1w q0t+q1t s1w+q0w s1w+q0t s1c+q0w
    s1c+q0t s0c+s1c+s2c s0w+s1c+s2c s0c+s1w+s2c s0c+s1c+s2w s0c+s1c+q0t s0w+s1c+q0t s0c+s1w+q0t s0c+s1c+q0w
    s0c+s1c+s2c+s3c s0c+s1c+s2c+q0t s0c+s1c+q0t+q1t s0c+q0t+q1t s0c+q0t+q1t+q2t s0c+q0w+q1t s0c+q0t+q1w
    s0c+s0t+s1c+s1t s0t+s1t+q0t s0t+s1t+s2t s0c+q0t+q1t+q2t+q3t s0c+s1c+q0t+q1t+q2t s0c+s0p s1c+s1p s0c+s0p+q0t
    s0c+s0p+s1c s1c+s1p+s0c s0p+s1p+s0c+s1c s1p+s0c+q0t s1p+s1w+s0c s1p+s0c+s0w s0p+s0c+q0w s0c+s0a+s0A s0c+s0z+s0Z
    s1c+s1a+s1A s1c+s1z+s1Z s1w+s0w+s0Z s1t+s0w+s0Z s1Z+s0w+s1c s1w+s0Z+s0c s0w+s0z+q0w s1p+s2c+s2w s0c+s0f s0c+s0l
    s1c+s1f s1c+s1l s0c+s0F+s0L s1c+s1F+s1L s1L+s0F+s0c+s1c s0l+q0w s0L+q0t+s0c s1l+s0f s1w+s0f s1b+s1F+s0L+q0t
    s0c+s0n s0c+s1c+s0n s0c+s1c+s1n s0c+s0n+q0t s1c+s1n+s0w s0t+s2t+s1w+s0c s0w+s2w s0w+q1w s0e+s1e+s0c s0e+q0e
    s0e+q0t+s0c s1e+s0w s0m+s1m+s0c+s1c s0m+q0m+s0c s0m+s0c s1m+s1c+s0c q0m s1m+q0m
""")
# For choosing the category; `s0` is then the pattern that is about to be closed.
CATEGORY = _templates("""
    s0h s0p s0p+s0w s0p+s0t s0p+q0t s0p+s1c s0h+s1c+q0t s0h+s1c+s1w s0h+q0w s0h+s0b+q0t s0h+q0t+q1t s0h+s0w+q0t
    s0h+s0w+s1c s0h+s0a+s0z s0h+s0A+s0Z s0h+s0f s0h+s0l s0h+s0F+s0L s0h+s0n s0h+s1p+s1c s0h+s0m s0h+s1c+s2c+q0t
    s0h+s0e s0h+s0w+q0w
""")
# The neighbouring patterns by which the co-occurrence score counts, from the widest context to the narrowest.
NEIGHBOURS = _templates("s0c s0c+s1c+q0t s0c+s0p+s1c+s1p+q0t")


@kernel
def _token(tokens: Array, at: int, column: int) -> int:
    return int(tokens[at, column]) if 0 <= at < len(tokens) else -1


@kernel
def magnitude(number: int) -> int:
    """0, 1, 2 and 3 as they are, then one step for each doubling."""
    steps = 0
    while number > 3:
        number, steps = number >> 1, steps + 1
    return number if not steps else 3 + steps


@kernel
def read_atoms(rows: Array, tokens: Array, item: int, atoms: Array) -> None:
    at, position = 1, rows[item, it.END]
    for place in range(4):
        row = rows[item]
        head = row[it.HEAD_WORD] if item else -1
        atoms[at] = -3 - row[it.SIGNATURE] if row[it.CATEGORY] == it.OPEN else row[it.CATEGORY]
        atoms[at + 1], atoms[at + 2] = _token(tokens, head, it.WORD), _token(tokens, head, it.TAG)
        at += 3
        if place < 2:
            start, end = (row[it.START], row[it.END] - 1) if item else (-1, -1)
            atoms[at], atoms[at + 1] = _token(tokens, head, it.MORPHOLOGY), _token(tokens, head, it.ENDING)
            atoms[at + 2], atoms[at + 3], atoms[at + 4] = row[it.SEQUENCE], row[it.SIGNATURE], magnitude(end - start)
            atoms[at + 5], atoms[at + 6] = _token(tokens, start, it.WORD), _token(tokens, end, it.WORD)
            atoms[at + 7], atoms[at + 8] = _token(tokens, start, it.TAG), _token(tokens, end, it.TAG)
            for side in range(2):
                child = row[it.LAST if side else it.FIRST]
                atoms[at + 9 + side] = rows[child, it.CATEGORY]
                atoms[at + 11 + side] = tokens[rows[child, it.HEAD_WORD], it.WORD] if child else -1
            atoms[at + 13] = _token(tokens, start - 1, it.TAG)
            at += 14
        item = row[it.BELOW]
    for ahead in range(4):
        for column in range(4):
            atoms[at + 4 * ahead + column] = _token(tokens, position + ahead, column)


@kernel
def hash_templates(templates: Array, atoms: Array, seed: int, hashes: Array) -> None:
    for index in range(len(templates)):
        total = np.uint64(seed + index)
        for slot in range(5):
            total = total * STEP + np.uint64(atoms[templates[index, slot]])
        hashes[index] = mix(int(np.int64(total)), index)
