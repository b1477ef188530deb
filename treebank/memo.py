"""A memo for inner loops, where a dictionary look-up is markedly cheaper than a cached call."""

from collections.abc import Callable
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


class Memo(dict[K, V]):
    """Computes missing values. It starts afresh when full, so a growing vocabulary cannot fill memory."""

    def __init__(self, compute: Callable[[K], V], size: int = 150_000) -> None:
        self._compute, self._size = compute, size

    def __reduce__(self) -> tuple[type, tuple[Callable[[K], V], int]]:
        """It travels to another process empty."""
        return type(self), (self._compute, self._size)

    def __missing__(self, key: K) -> V:
        if len(self) >= self._size:
            self.clear()
        value = self[key] = self._compute(key)
        return value
