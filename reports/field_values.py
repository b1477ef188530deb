"""Whether a field's values are numbers, and which."""

import re
from decimal import Decimal

_PLAIN = re.compile(r"[+-]?(?:\d{1,15}(?:\.\d+)?|\d(?:\.\d+)?[eE](?:-\d\d|\+0\d|\+1[0-4]))")
_GROUPED = re.compile(r"[+-]?(?!0)\d{1,3}(?:[, \xa0\u202f\u066c]\d{3}){1,4}(?:\.\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d{1,15}[,\u066b]\d+")
_POINT_AND_THREE = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_ROUGH = r"(?:ca?\.?|circa|~|\?) ?\d{3,4}|\d{3,4} ?\?"
_UNKNOWN = re.compile(
    _ROUGH + "|" + r"\d\d[xu?_-]{2}|\d{3}[xu?_-]|\d[xu?_-]{3}|x{4}|[?–—-]+|n\.? ?d\.?|n/?a|unknown|undated", re.I
)


def is_number(value: str) -> bool:
    return bool(_PLAIN.fullmatch(value) or _GROUPED.fullmatch(value) or _DECIMAL_COMMA.fullmatch(value))


def is_unknown(value: str) -> bool:
    """Whether it stands where a number is not known, as `19xx` and `?` do.

    >>> is_unknown("c. 1930"), is_unknown("1930?"), is_unknown("c19")
    (True, True, False)
    """
    return bool(_UNKNOWN.fullmatch(value))


def as_numbers(values: set[str]) -> dict[str, str]:
    """Each number as Python spells it. `1,200` has a decimal comma only beside a value such as `1,5`.

    >>> as_numbers({"1,200"}), as_numbers({"1,200", "1,5"})["1,200"]
    ({'1,200': '1200'}, '1.200')
    """
    decimal_commas = any("," in value and not _GROUPED.fullmatch(value) for value in values)
    numbers = {}
    for value in values:
        if _DECIMAL_COMMA.fullmatch(value) and (decimal_commas or not _GROUPED.fullmatch(value)):
            numbers[value] = re.sub(r"[,\u066b]", ".", value)
        else:
            numbers[value] = re.sub(r"[^\deE.+-]", "", value)
    return numbers


def doubtful_point(values: set[str]) -> str | None:
    """A value such as `1.200`, if no other shows that the point is not there to mark thousands."""
    pointed = [value for value in values if "." in value and is_number(value)]
    return min(pointed) if pointed and all(map(_POINT_AND_THREE.fullmatch, pointed)) else None


def merged_pair(numbers: dict[str, str]) -> tuple[str, str] | None:
    """Two values that differ only in their zeros, as `1.1` and `1.10`. But programs write `7.0` for `7`."""
    first: dict[Decimal, str] = {}
    for value in sorted(numbers):
        other = first.setdefault(Decimal(numbers[value]), value)
        if len(_digits(numbers[other])) != len(_digits(numbers[value])):
            return other, value
    return None


def _digits(number: str) -> str:
    return number.lstrip("+-").removesuffix(".0")
