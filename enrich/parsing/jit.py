"""Numba, and the hashing on which stored weights depend: a change here is a change of the model format."""

import hashlib
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
Array = NDArray[Any]


def kernel(function: F) -> F:
    """Compile on first use, and keep the result on disk. Kernels allocate nothing, so they need no reference counts."""
    try:
        return cast(F, numba.njit(cache=True, nogil=True, _nrt=False)(function))
    except RuntimeError:  # there is no folder that the cache may be written to
        return cast(F, numba.njit(nogil=True, _nrt=False)(function))


@kernel
def mix(a: int, b: int) -> int:
    """Two numbers hashed into one, in wrapping 64-bit arithmetic."""
    h = (a ^ (a >> 31)) * 0x2545F4914F6CDD1D + b + 0x632BE59BD9B4E019
    h = (h ^ (h >> 29)) * 0x5851F42D4C957F2D
    return h ^ ((h >> 32) & 0xFFFFFFFF)


@lru_cache(maxsize=1 << 17)
def code(text: str) -> int:
    """A hash that is the same in every process."""
    return int.from_bytes(hashlib.blake2b(text.encode(errors="replace"), digest_size=7).digest(), "big")
