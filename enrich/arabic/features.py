"""Flat feature structures whose values are sets of alternatives. A feature that is absent unifies with anything."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

Values = frozenset[str]
Features = Mapping[str, Values]


@lru_cache(maxsize=4096)
def values(text: str) -> Values:
    return frozenset(text.split("|"))


def structure(text: str = "", **more: str) -> dict[str, Values]:
    """From pairs such as `case=acc|gen number=sg`."""
    pairs: Iterable[list[str]] = (pair.split("=", 1) for pair in text.split())
    return {name: values(value) for name, value in (*pairs, *more.items())}


def unify(one: Features, other: Features) -> dict[str, Values] | None:
    """
    >>> unify(structure("case=acc|gen"), structure("case=gen|nom number=sg")) == structure("case=gen number=sg")
    True
    >>> unify(structure("case=acc"), structure("case=nom")) is None
    True
    """
    both = dict(one)
    for name, wanted in other.items():
        if name in both and not (wanted := both[name] & wanted):
            return None
        both[name] = wanted
    return both


@lru_cache(maxsize=4096)
def _spelled(options: Values) -> str:
    return "|".join(sorted(options))


def spell(features: Features) -> dict[str, str]:
    return {name: _spelled(features[name]) for name in sorted(features)}
