"""What the learned ranking sees of an analysis. Stored weights depend on all of it, in this order.

An atom is named by its place and its kind. `s0` to `s3` are items from the top of the stack, and `q0` to `q3`
the next words. Kinds: c category, w and t head word and tag, m its morphology, e its ending, p pattern so far,
h signature, n length, f and l first and last word (F and L their tags), a and z first and last child (A and Z
their head words), b the tag before.
"""

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.hashing import STEP, mix
from enrich.parsing.jit import Array, inlined, kernel

_KINDS = "cwtmephnflFLazAZb"
(
    _CATEGORY,
    _WORD,
    _TAG,
    _MORPHOLOGY,
    _ENDING,
    _PATTERN,
    _SIGNATURE,
    _LENGTH,
    _FIRST_WORD,
    _LAST_WORD,
    _FIRST_TAG,
    _LAST_TAG,
    _FIRST_CHILD,
    _LAST_CHILD,
    _FIRST_CHILD_WORD,
    _LAST_CHILD_WORD,
    _TAG_BEFORE,
) = range(len(_KINDS))
_WORD_COLUMNS = it.WORD, it.TAG, it.MORPHOLOGY, it.ENDING
_LOOKAHEAD = 4
_ATOMS = [
    "none",  # always 0: it fills a template up to `_SLOTS` atoms
    *(f"s{place}{kind}" for place in (0, 1) for kind in _KINDS),
    *(f"s{place}{kind}" for place in (2, 3) for kind in "cwt"),
    *(f"q{place}{kind}" for place in range(_LOOKAHEAD) for kind in "wtme"),
]
ATOMS = len(_ATOMS)
_S0, _S1, _S2, _S3, _Q0 = map(_ATOMS.index, ("s0c", "s1c", "s2c", "s3c", "q0w"))  # where the atoms of each start
_SLOTS = 5
_ABSENT = -1  # any atom of a word that is not there
_OPEN_SIGNATURES = it.NOTHING - 1  # for its category, an open pattern shows its signature, counted down from here


def _templates(text: str) -> Array:
    """[template, slot]: the index of an atom."""
    templates = text.split()
    table = np.zeros((len(templates), _SLOTS), np.uint8)
    for index, template in enumerate(templates):
        for slot, atom in enumerate(template.split("+")):
            table[index, slot] = _ATOMS.index(atom)
    return table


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


@inlined
def _token(tokens: Array, at: int, column: int) -> int:
    return int(tokens[at, column]) if 0 <= at < len(tokens) else _ABSENT


@inlined
def magnitude(number: int) -> int:
    """0, 1, 2 and 3 as they are, then one step for each doubling."""
    steps = 0
    while number > 3:
        number, steps = number >> 1, steps + 1
    return number if not steps else 3 + steps


@kernel
def read_atoms(rows: Array, tokens: Array, item: int, atoms: Array) -> None:
    next_word = rows[item, it.END]
    for start in (_S0, _S1, _S2, _S3):
        _read_head(rows, tokens, item, atoms[start:])
        if start < _S2:
            _read_details(rows, tokens, item, atoms[start:])
        item = rows[item, it.BELOW]
    at = _Q0
    for ahead in range(_LOOKAHEAD):
        for column in _WORD_COLUMNS:
            atoms[at] = _token(tokens, next_word + ahead, column)
            at += 1


@inlined
def _head_word(rows: Array, item: int) -> int:
    return int(rows[item, it.HEAD_WORD]) if item else _ABSENT


@inlined
def _read_head(rows: Array, tokens: Array, item: int, atoms: Array) -> None:
    category, head = rows[item, it.CATEGORY], _head_word(rows, item)
    atoms[_CATEGORY] = _OPEN_SIGNATURES - rows[item, it.SIGNATURE] if category == it.OPEN else category
    atoms[_WORD] = _token(tokens, head, it.WORD)
    atoms[_TAG] = _token(tokens, head, it.TAG)


@inlined
def _read_details(rows: Array, tokens: Array, item: int, atoms: Array) -> None:
    row, head = rows[item], _head_word(rows, item)
    first, last = (row[it.START], row[it.END] - 1) if item else (_ABSENT, _ABSENT)
    atoms[_MORPHOLOGY] = _token(tokens, head, it.MORPHOLOGY)
    atoms[_ENDING] = _token(tokens, head, it.ENDING)
    atoms[_PATTERN] = row[it.SEQUENCE]
    atoms[_SIGNATURE] = row[it.SIGNATURE]
    atoms[_LENGTH] = magnitude(last - first)
    atoms[_FIRST_WORD] = _token(tokens, first, it.WORD)
    atoms[_LAST_WORD] = _token(tokens, last, it.WORD)
    atoms[_FIRST_TAG] = _token(tokens, first, it.TAG)
    atoms[_LAST_TAG] = _token(tokens, last, it.TAG)
    atoms[_FIRST_CHILD] = rows[row[it.FIRST], it.CATEGORY]
    atoms[_LAST_CHILD] = rows[row[it.LAST], it.CATEGORY]
    atoms[_FIRST_CHILD_WORD] = _token(tokens, _head_word(rows, row[it.FIRST]), it.WORD)
    atoms[_LAST_CHILD_WORD] = _token(tokens, _head_word(rows, row[it.LAST]), it.WORD)
    atoms[_TAG_BEFORE] = _token(tokens, first - 1, it.TAG)


@kernel
def hash_templates(templates: Array, atoms: Array, seed: int, hashes: Array) -> None:
    for index in range(len(templates)):
        total = np.uint64(seed + index)
        for slot in range(_SLOTS):
            total = total * STEP + np.uint64(atoms[templates[index, slot]])
        hashes[index] = mix(int(np.int64(total)), index)
