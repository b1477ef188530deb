"""Compute once: `Memo` for inner loops, where a look-up is cheaper than a cached call, and `lazy` for attributes."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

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


class lazy(Generic[V]):
    """`functools.cached_property` without its lock, which on Python 3.11 makes all threads wait for one."""

    def __init__(self, compute: Callable[[Any], V]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: object, owner: type | None = None) -> V:
        if instance is None:
            return self  # type: ignore[return-value]
        value = instance.__dict__[self._compute.__name__] = self._compute(instance)
        return value
