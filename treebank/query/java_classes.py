"""The character classes of Java's regular expressions. A set of characters is a number with a bit for each."""

import re
from functools import cache

import numpy as np
import regex

CODE_POINTS = 0x110000
_POSIX = {  # what each class has: by default, and under the flag (?U)
    "Lower": ("a-z", r"\p{Lowercase}"),
    "Upper": ("A-Z", r"\p{Uppercase}"),
    "ASCII": (r"\x00-\x7f", r"\x00-\x7f"),
    "Alpha": ("a-zA-Z", r"\p{Alphabetic}"),
    "Digit": ("0-9", r"\p{Nd}"),
    "Alnum": ("a-zA-Z0-9", r"\p{Alphabetic}\p{Nd}"),
    "Punct": (r"!-/:-@\[-`{-~", r"\p{P}"),
    "Graph": ("!-~", r"^\p{White_Space}\p{Cc}\p{Cs}\p{Cn}"),
    "Print": (" -~", r"^\p{Zl}\p{Zp}\p{Cc}\p{Cs}\p{Cn}"),
    "Blank": (r" \t", r"\p{Zs}\t"),
    "Cntrl": (r"\x00-\x1f\x7f", r"\p{Cc}"),
    "XDigit": ("0-9a-fA-F", r"\p{Nd}\p{Hex_Digit}"),
    "Space": (r" \t-\r", r"\p{White_Space}"),
    "Word": ("a-zA-Z0-9_", r"\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}"),
}
_IGNORABLE = r"\x00-\x08\x0e-\x1b\x7f-\x9f\p{Cf}"
_OTHERS = {
    "javaLowerCase": r"\p{Lowercase}",
    "javaUpperCase": r"\p{Uppercase}",
    "javaTitleCase": r"\p{Lt}",
    "javaDigit": r"\p{Nd}",
    "javaDefined": r"\P{Cn}",
    "javaLetter": r"\p{L}",
    "javaLetterOrDigit": r"\p{L}\p{Nd}",
    "javaAlphabetic": r"\p{Alphabetic}",
    "javaIdeographic": r"\p{Ideographic}",
    "javaSpaceChar": r"\p{Z}",
    "javaWhitespace": r"\t-\r\x1c- \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000",
    "javaISOControl": r"\p{Cc}",
    "javaMirrored": r"\p{Bidi_Mirrored}",
    "javaIdentifierIgnorable": _IGNORABLE,
    "javaJavaIdentifierStart": r"\p{L}\p{Nl}\p{Sc}\p{Pc}",
    "javaJavaIdentifierPart": r"\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}" + _IGNORABLE,
    "javaUnicodeIdentifierStart": r"\p{ID_Start}",
    "javaUnicodeIdentifierPart": r"\p{ID_Continue}" + _IGNORABLE,
    "LD": r"\p{L}\p{Nd}",
    "L1": r"\x00-\xff",
    "all": r"\s\S",
}
_SHORTHANDS = {"d": "Digit", "s": "Space", "w": "Word"}
_SPACES = {"h": r" \t\xa0\u1680\u180e\u2000-\u200a\u202f\u205f\u3000", "v": r"\n-\r\x85\u2028\u2029"}


def between(first: int, last: int) -> int:
    return (1 << last + 1) - (1 << first)


EVERY = between(0, CODE_POINTS - 1)


@cache
def _members(inside: str, below: int = CODE_POINTS) -> int:
    """Of a class as the `regex` module reads it."""
    characters = np.arange(below, dtype="<u4").tobytes().decode("utf-32-le", "surrogatepass")
    return sum(between(run.start(), run.end() - 1) for run in regex.finditer(f"[{inside}]+", characters))


def _posix(name: str, is_unicode: bool) -> int:
    in_ascii, in_unicode = _POSIX[name]
    return _members(in_unicode) if is_unicode else _members(in_ascii, 128)


def shorthand(letter: str, is_unicode: bool) -> int:
    """For one of `dswhv`, or in upper case for the opposite."""
    lower = letter.lower()
    members = _members(_SPACES[lower], 0x3001) if lower in _SPACES else _posix(_SHORTHANDS[lower], is_unicode)
    return EVERY ^ members if letter.isupper() else members


def named(name: str, is_unicode: bool) -> int:
    """For `\\p{name}`. Categories, scripts, blocks and binary properties are the `regex` module's."""
    bare = name.removeprefix("Is")
    if bare in _OTHERS:
        return _members(_OTHERS[bare])
    for posix in _POSIX:
        if posix.lower() == bare.lower():
            return _posix(posix, is_unicode or bare != name)
    if not re.fullmatch(r"[\w =-]+", name):
        raise regex.error("unknown property")
    return _members(rf"\p{{{bare}}}")


def _runs(members: int) -> list[tuple[int, int]]:
    return [(run.start(), run.end() - 1) for run in re.finditer("1+", bin(members)[:1:-1])]


def in_either_case(members: int, is_unicode: bool) -> int:
    cased = members & (_members(r"\p{Cased}") if is_unicode else _posix("Alpha", False))
    for first, last in _runs(cased):
        for letter in map(chr, range(first, last + 1)):
            for other in (letter.lower(), letter.upper(), letter.upper().lower()):
                if len(other) == 1:
                    members |= 1 << ord(other)
    return members


def literal(code: int) -> str:
    character = chr(code)
    return character if code > 127 or character.isalnum() else f"\\x{code:02x}"


def spelled(members: int) -> str:
    """As a class that RE2 and the `regex` module read alike.

    >>> spelled(between(97, 99)), spelled(EVERY ^ between(97, 99))
    ('[a-c]', '[^a-c]')
    """
    if members in (0, EVERY):
        return r"[\s\S]" if members else r"[^\s\S]"
    is_negated = bool(members >> CODE_POINTS - 1)
    listed = EVERY ^ members if is_negated else members
    encodable = listed & ~between(0xD800, 0xDFFF)
    if not encodable:
        return spelled(EVERY if is_negated else 0)
    runs = "".join(f"{literal(first)}-{literal(last)}" for first, last in _runs(encodable))
    return f"[^{runs}]" if is_negated else f"[{runs}]"
