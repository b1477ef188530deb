"""The hashes on which stored weights depend: a change here is a change of the model format.

All arithmetic that can overflow is unsigned, because Numba leaves signed overflow undefined. Models of version 1 were
hashed with signed numbers, and their compiler folded some hashes of constants in its own way. `seed_table` spells out
what each made of them, so that these models parse as they did under any Numba.
"""

import hashlib
from functools import cache, lru_cache

import numpy as np

from enrich.parsing.jit import Array, kernel

UNSIGNED, UP_TO_NUMBA_61, FROM_NUMBA_62 = STYLES = "unsigned", "numba-0.61", "numba-0.62"
# The rows of a seed table: the kinds of evidence that are hashed with a small number. 1 starts a pattern, too.
SEEN, SEEN_AS, UNIONS, BROKEN, VIOLATED, UPHELD, ANY_VIOLATED, TYPE, OPENING, FINISHED = range(1, 11)
_HASHED_FURTHER = [SEEN_AS, UNIONS, VIOLATED, UPHELD, ANY_VIOLATED]
_SMALL = 4098  # every category is below this
STEP = np.uint64(0x2545F4914F6CDD1D)
_OFFSET, _SCRAMBLE = np.uint64(0x632BE59BD9B4E019), np.uint64(0x5851F42D4C957F2D)
_SPREAD_BITS, _MIDDLE_BITS, _LAST_BITS = 31, 29, 32  # the three shifts that fold high bits into low ones
_FOLDED_BY_NUMBA_62 = -6171436171160190976, 192700051401736192  # what it made of `mix(ANY_VIOLATED, 0 or 1)`


@kernel
def blend(spread: int, b: int) -> int:
    """The second half of `mix`."""
    h = np.int64(np.uint64(spread) * STEP + np.uint64(b) + _OFFSET)
    product = np.uint64(h ^ (h >> _MIDDLE_BITS)) * _SCRAMBLE
    return int(np.int64(product ^ (product >> np.uint64(_LAST_BITS))))


@kernel
def mix(a: int, b: int) -> int:
    """Two numbers hashed into one."""
    return blend(a ^ (a >> _SPREAD_BITS), b)


def _shifted(values: Array, bits: int, keep_sign: bool) -> Array:
    return (values.view(np.int64) >> bits).view(np.uint64) if keep_sign else values >> np.uint64(bits)


@cache
def seed_table(style: str) -> Array:
    """`mix(kind, number)` for every small number. Rows that are hashed further are ready for `blend`."""
    table = np.zeros((FINISHED + 1, _SMALL), np.uint64)
    for kind in range(1, FINISHED + 1):
        h = np.full(_SMALL, kind, np.uint64) * STEP + np.arange(_SMALL, dtype=np.uint64) + _OFFSET
        keep_sign = style != FROM_NUMBA_62 or kind == BROKEN
        product = (h ^ _shifted(h, _MIDDLE_BITS, keep_sign)) * _SCRAMBLE
        table[kind] = product ^ (product >> np.uint64(_LAST_BITS))
    if style == FROM_NUMBA_62:
        table.view(np.int64)[ANY_VIOLATED, :2] = _FOLDED_BY_NUMBA_62
    for kind in _HASHED_FURTHER:
        keep_sign = style != UP_TO_NUMBA_61 or kind != VIOLATED
        table[kind] ^= _shifted(table[kind], _SPREAD_BITS, keep_sign)
    return table.view(np.int64)


@lru_cache(maxsize=1 << 17)
def code(text: str) -> int:
    """A hash that is the same in every process."""
    return int.from_bytes(hashlib.blake2b(text.encode(errors="replace"), digest_size=7).digest(), "big")
