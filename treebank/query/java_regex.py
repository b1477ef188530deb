"""Respell a regular expression of Java's, so that RE2 and the `regex` module mean the same by it."""

import re
import unicodedata

import regex

from treebank.query import java_classes as classes
from treebank.query.canonical import canonical

_CONTROLS = {"t": 9, "n": 10, "r": 13, "f": 12, "a": 7, "e": 27}
_ANCHORS = {"A": "^", "G": "^", "Z": "$", "z": "$", "b": r"\b", "B": r"\B", "X": r"\X"}
_REPEAT = r"(?:[*+?]|\{[0-9]+(?:,[0-9]*)?\})[?+]?"


def from_java(expression: str) -> str:
    r"""Raises `regex.error` for a faulty one.

    >>> from_java(r"^[a-f&&[^c-e]]\d+(?i)x")
    '^[a-bf-f][0-9]+[X-Xx-x]'
    """
    respelled = _Reader(re.sub(r"\\Q(.*?)(?:\\E|\Z)|\\.", _unquoted, expression, flags=re.S)).sequence()
    regex.compile(respelled)
    return respelled


def _unquoted(found: re.Match[str]) -> str:
    if found[1] is None:
        return found[0]
    return "".join(f"\\x{{{ord(character):x}}}" for character in found[1])


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self.flags: set[str] = set()
        self.outer_flags: list[set[str]] = []  # one for each open bracket
        self.groups = 0

    def peek(self, token: str) -> re.Match[str] | None:
        if "x" in self.flags and (blank := re.compile(r"\s*(?:#.*)?").match(self.text, self.at)):
            self.at = blank.end()
        return re.compile(token, re.S).match(self.text, self.at)

    def take(self, token: str) -> re.Match[str] | None:
        found = self.peek(token)
        self.at = found.end() if found else self.at
        return found

    def sequence(self) -> str:
        parts = []
        while self.peek("."):
            parts.append(self.bracket() or self.sign() or self.back_reference() or self.one_of() or self.letters())
        return "".join(parts).replace("(?)", "")

    def bracket(self) -> str:
        if self.take(r"\)"):
            self.flags = self.outer_flags.pop() if self.outer_flags else self.flags
            return ")"
        if switch := self.take(r"\(\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])"):
            if switch[3] == ":":
                self.outer_flags.append(self.flags)
            self.flags = (self.flags | set(switch[1])) - set(switch[2] or "")
            return f"(?{switch[3]}"
        opener = self.take(r"\((?:\?(?:<?[=!]|>|P?<(\w+)>))?")
        if not opener:
            return ""
        if opener[0] == "(" and self.peek(r"\?"):
            raise regex.error("unknown kind of group after (?")
        self.outer_flags.append(self.flags)
        if opener[0] == "(" or opener[1]:
            self.groups += 1
        return f"(?P<{opener[1]}>" if opener[1] else opener[0]

    def sign(self) -> str:
        if self.peek(r"\{,[0-9]+\}"):
            raise regex.error("a repetition needs its least number, as in {0,3}")
        if self.peek(r"\\b\{"):
            raise regex.error(r"\b{g} is not supported, but \X is")
        if anchor := self.take(r"\\([AGZzbBX])"):
            return _ANCHORS[anchor[1]]
        if self.take(r"\\R"):
            return classes.spelled(classes.shorthand("v", False))
        found = self.take(rf"[|^$.]|{_REPEAT}")
        return found[0] if found else ""

    def back_reference(self) -> str:
        if named := self.take(r"\\k<(\w+)>"):
            group = named[1]
        elif numbered := self.take(r"\\([1-9])"):
            group = numbered[1]
            while (digit := self.peek("[0-9]")) and int(group + digit[0]) <= self.groups:
                group, self.at = group + digit[0], digit.end()
        else:
            return ""
        return rf"(?i:\g<{group}>)" if "i" in self.flags else rf"\g<{group}>"

    def one_of(self) -> str:
        members = self.whole_class()
        return "" if members is None else classes.spelled(members)

    def letters(self) -> str:
        """A character, with the combining marks after it, however they are written."""
        text = chr(self.character())
        while self.peek(r"\\u|\\x|\\N"):
            before, mark = self.at, chr(self.character())
            if not unicodedata.combining(mark) or self.peek(_REPEAT):
                self.at = before
                break
            text += mark
        codes = map(ord, canonical(text))
        if "i" in self.flags:
            return "".join(classes.spelled(self.cased(1 << code)) for code in codes)
        return "".join(map(classes.literal, codes))

    def cased(self, members: int) -> int:
        return classes.in_either_case(members, bool(self.flags & {"u", "U"})) if "i" in self.flags else members

    def whole_class(self) -> int | None:
        if self.take(r"\["):
            is_negated = bool(self.take(r"\^"))
            members = self.intersection()
            return classes.EVERY ^ members if is_negated else members
        if letter := self.take(r"\\([dswhvDSWHV])"):
            return classes.shorthand(letter[1], "U" in self.flags)
        if name := self.take(r"\\([pP])(?:\{([^}]*)\}|(\w))"):
            members = classes.named(name[2] or name[3] or "", "U" in self.flags)
            if "i" in self.flags:
                members = classes.in_either_case(members, is_unicode=members.bit_length() > 128)
            return classes.EVERY ^ members if name[1] == "P" else members
        return None

    def intersection(self) -> int:
        """Up to the closing bracket. One that comes first is a character."""
        operands: list[list[int]] = [[]]
        while not (any(operands) and self.take(r"\]")):
            if not self.peek("."):
                raise regex.error("a [ is never closed")
            if self.take("&&"):
                operands.append([])
            else:
                operands[-1].append(self.member())
        common = classes.EVERY
        for parts in filter(None, operands):
            union = 0
            for part in parts:
                union |= part
            common &= union
        return common

    def member(self) -> int:
        members = self.whole_class()
        if members is not None:
            return members
        first = self.character()
        last = self.character() if self.take(r"-(?![\[\]]|\Z)") else first
        if last < first:
            raise regex.error("a range of characters runs backwards")
        return self.cased(classes.between(first, last))

    def character(self) -> int:
        if pair := self.take(r"(?i)\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})"):
            return ord(bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be"))
        if number := self.take(r"\\(?:x([0-9a-fA-F]{2})|u([0-9a-fA-F]{4})|x\{([0-9a-fA-F]+)\})"):
            code = int(number[1] or number[2] or number[3], 16)
            if code >= classes.CODE_POINTS or 0xD800 <= code <= 0xDFFF:
                raise regex.error(f"{number[0]} is no character")
            return code
        if octal := self.take(r"\\0([0-3][0-7]{2}|[0-7]{1,2})"):
            return int(octal[1], 8)
        if control := self.take(r"\\c([ -~])|\\([tnrfae])"):
            return ord(control[1]) ^ 64 if control[1] else _CONTROLS[control[2]]
        if name := self.take(r"\\N\{([^}]*)\}"):
            try:
                return ord(unicodedata.lookup(name[1]))
            except (KeyError, TypeError):
                raise regex.error(f"no character is called {name[1]}") from None
        plain = self.take(r"\\([^a-zA-Z0-9])|([^\\])")
        if not plain:
            raise regex.error(f"bad escape {self.text[self.at : self.at + 2]}")
        return ord(plain[1] or plain[2])
