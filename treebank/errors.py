"""The errors that bad input raises, and the log on which doubtful input is reported."""

import logging
import re
from collections.abc import Iterable
from difflib import get_close_matches

log = logging.getLogger("enrich")


class EnrichError(ValueError):
    """Something that the user can mend. The message says where, what, and what to do."""


class InputError(EnrichError):
    """A fault at a place in a file. Lines and columns count from 1; 0 means unknown."""

    def __init__(self, cause: str, file: str, line: int = 0, column: int = 0) -> None:
        super().__init__(cause, file, line, column)
        self.cause, self.file, self.line, self.column = cause, file, line, column

    def __str__(self) -> str:
        place = [self.file, *(str(n) for n in (self.line, self.column) if n)]
        return f"{':'.join(place)}: {self.cause}"


class EncodingError(InputError):
    """The bytes are not text in the encoding at hand."""


class BracketError(InputError):
    """An unclosed tree, a stray closer, or text outside any tree."""


class LimitError(InputError):
    """A tree far deeper or longer than any real one."""


class FormatError(InputError):
    """A stored file that is damaged, of another kind, or of a newer version."""


def check_version(found: object, known: int, file: str) -> None:
    """Refuse a stored file that this release cannot open whole."""
    if not str(found).isdecimal() or int(str(found)) < 1:
        raise FormatError("this file has no valid format version, so it is damaged or not ours.", file)
    if int(str(found)) > known:
        raise FormatError(
            f"this file has format version {found}, and this release reads up to version {known}. "
            "Upgrade treebank-enrich.",
            file,
        )


def plural(count: int, noun: str, nouns: str = "") -> str:
    """
    >>> plural(1, "tree"), plural(1200, "property", "properties")
    ('1 tree', '1,200 properties')
    """
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"


def choose(what: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise EnrichError(f"unknown {what} {value!r}. Choose from: {', '.join(allowed)}.")


def nearest(name: str, known: Iterable[str], most: int = 3) -> list[str]:
    """The likeliest right spellings: in another letter case or order, without stray marks or an ending, or alike.

    >>> nearest("dt,", ["DT", "NN"]), nearest("NP-SBJ", ["NP", "VP"]), nearest("QQ", ["NP"])
    (['DT'], ['NP'], [])
    >>> nearest("NP-SJB", ["NP", "NP-SBJ"])
    ['NP-SBJ']
    """
    spellings: dict[str, list[str]] = {}
    for each in sorted(known):
        spellings.setdefault(each.casefold(), []).append(each)
    plain = name.casefold().strip(",;\"' ") or name
    sure = [each for each in (plain, re.split("[-=]", plain)[0]) if each in spellings]
    swapped = [each for each in spellings if len(each) == len(plain) > 3 and sorted(each) == sorted(plain)]
    close = sure[:1] if plain in spellings else swapped or sure[:1]
    close = close or get_close_matches(plain, spellings, most, 0.5 if len(plain) < 3 else 0.6)
    return [each for spelling in close for each in spellings[spelling]][:most]


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of a message, or nothing."""
    close = nearest(name, known)
    return f" Did you mean {' or '.join(close)}?" if close else ""
