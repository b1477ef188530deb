"""Compile the parser's inner loops with Numba."""

from collections.abc import Callable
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
