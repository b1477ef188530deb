"""A file of Tregex patterns, each with a name or without."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from treebank.errors import InputError
from treebank.formats.decoding import read_chunks
from treebank.query.descriptions import Annotation
from treebank.query.matcher import NestedPattern
from treebank.query.matches import HIT, PATTERN, Matches, concatenate, size, take
from treebank.query.nodes import Nodes
from treebank.query.tregex import QUOTED, REGEX, STARTS_CONDITION, is_tregex, read_tregex

_NO_COMMENT = rf"(?<!\w){REGEX}|{QUOTED}|#[ ]*\d+[ ]*\\?%"
_COMMENT = re.compile(rf"(?P<comment>^[ \t]*#.*|(?<!\S)(?:%|#(?!\d)|;;|//).*)|{_NO_COMMENT}", re.M)
_GOES_ON = re.compile(rf"\s*(?:[|&)\]}};]|{STARTS_CONDITION})")
_BEFORE_COLON = re.compile(r"\s*(?!__)(\w[^:\t]*?)(\s*)(?<![<>]):")
_BEFORE_TAB_OR_EQUALS = re.compile(r"\s*(\S[^\t]*?) *\t(?=\s*\S)|\s*(\w[\w .,'’-]*?) +=(?= )")


@dataclass
class NamedPatterns:
    """A node that fits several patterns is a hit of each."""

    patterns: dict[str, NestedPattern]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(name for pattern in self.patterns.values() for name in pattern.names))

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        parts = []
        for number, pattern in enumerate(self.patterns.values()):
            matches = pattern.match(nodes, annotation, every_binding)
            parts.append(matches | {PATTERN: np.full(size(matches), number)})
        found = concatenate(parts)
        return take(found, np.argsort(found[HIT], kind="stable"))


@dataclass
class _Entry:
    """A name, and the stretch of the file that holds its pattern."""

    name: str
    start: int
    end: int


def read_named_patterns(path: Path, encoding: str | None = None) -> dict[str, NestedPattern]:
    """Patterns with one name are alternatives. One without a name is called after its file and line."""
    written = "".join(read_chunks(path, encoding)).replace("\x1a", " ")
    text = _COMMENT.sub(lambda found: " " * len(found[0]) if found["comment"] else found[0], written)
    patterns: dict[str, NestedPattern] = {}
    for entry in _entries(text, path.name):
        pattern = read_tregex(text[: entry.end], entry.start, str(path))
        patterns.setdefault(entry.name, NestedPattern([])).alternatives.extend(pattern.alternatives)
    return patterns


def read_pattern_file(path: Path, encoding: str | None = None) -> NamedPatterns:
    patterns = read_named_patterns(path, encoding)
    if not patterns:
        raise InputError("this holds no pattern. Expected lines such as `clause: S < VP`.", str(path))
    return NamedPatterns(patterns)


def _entries(text: str, file: str) -> list[_Entry]:
    """A line goes on with the pattern before it if it starts with a relation, or if that pattern is unfinished."""
    entries: list[_Entry] = []
    for number, line in enumerate(re.finditer(r"^.*$", text, re.M), 1):
        if not line[0].strip():
            continue
        goes_on = bool(entries and _GOES_ON.match(line[0]))
        name, start = ("", 0) if goes_on else _name_of(line[0])
        if entries and not name and not goes_on:
            after_gap = "\n\n" in text[entries[-1].end : line.start()]
            goes_on = not after_gap and not is_tregex(text[entries[-1].start : entries[-1].end])
        if goes_on:
            entries[-1].end = line.end()
        else:
            entries.append(_Entry(name or f"{file}:{number}", line.start() + start, line.end()))
    return entries


def _name_of(line: str) -> tuple[str, int]:
    """The name, if there is one, and where the pattern starts. A colon is also a relation of Tregex's.

    >>> [_name_of(line)[0] for line in ("clause, finite:S < VP", "S : NP", "NP < /a:b/", "VO/OV: S")]
    ['clause, finite', '', '', 'VO/OV']
    """
    if found := _BEFORE_COLON.match(line):
        name, space = found.groups()
        may_be_pattern = re.search(r'[<>$/{"]', name) or (space and re.match(r"[A-Z][-A-Z0-9]*\b", name))
        if not (may_be_pattern and is_tregex(line)) and not re.search(r'[\s(!@][/"][^/"]*$', name):
            return name, found.end()
    found = _BEFORE_TAB_OR_EQUALS.match(line)
    if found and (found[2] or is_tregex(line[found.end() :])) and not (found[1] and is_tregex(line)):
        return found[1] or found[2], found.end()
    if found and found[1] and re.fullmatch(r"[\w ,-]+", found[1]) and not _GOES_ON.match(line, found.end()):
        return found[1], found.end()
    return "", 0
