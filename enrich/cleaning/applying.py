"""Make marked repairs in the user's own files, and change no other byte."""

import codecs
import difflib
import gzip
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, permutations
from pathlib import Path

from enrich.cleaning.code_pages import PAGES
from enrich.cleaning.edits import Edit, Splice, Written, fingerprint, locate, spliced, splices, touched
from enrich.cleaning.marks import Marked
from enrich.cleaning.wording import intended_edit
from treebank.editing.replacing import Replacement
from treebank.errors import EnrichError, InputError
from treebank.formats.corpus import Corpus
from treebank.formats.decoding import CHUNK, detect_encoding
from treebank.sentence import Sentence

NEEDED = ("apply", "edit", "tree", "file", "sentence")
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_OTHER_FORMAT = "only files of round brackets can be edited; `enrich convert` writes one"


def find_file(row: Marked, listed_in: Path, folder: Path | None) -> Path:
    """In `folder` by its name, if that is given; else by its path from the list, or from here."""
    name = row.get("file") if folder else row.get("path") or row.get("file")
    for base in [folder] if folder else [listed_in.parent, Path()]:
        for spelling in _readings(name):
            if (base / spelling).is_file():
                return (base / spelling).resolve()
    raise EnrichError(f"{row.get('path') or row.get('file')} is not found. Name the treebank's folder with --in")


def _readings(cell: str) -> list[str]:
    """The list's code page may have been guessed wrong."""
    return [cell, *(cell.encode(read, "replace").decode(saved, "replace") for read, saved in permutations(PAGES, 2))]


@dataclass
class Mending:
    """One file, with the repairs that have been taken so far."""

    path: Path
    name: str
    encoding: str | None
    _splices: list[Splice] = field(default_factory=list)
    _taken: dict[tuple[int, int], Marked] = field(default_factory=dict)  # by sentence and node

    def __post_init__(self) -> None:
        try:
            self._stored = self.path.read_bytes()
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}.", str(self.path)) from None
        self._is_packed = self._stored[:2] == b"\x1f\x8b"
        self._sentences = {each.number: each for each in Corpus([self.path], self.encoding, skip_bad=True)}
        content = gzip.decompress(self._stored) if self._is_packed else self._stored
        self._codec = _with_byte_order(detect_encoding(content[:CHUNK], self.encoding), content)
        self._text = content.decode(self._codec)
        if self._text.encode(self._codec) != content:
            raise InputError(f"this file cannot be written back unchanged as {self._codec}.", str(self.path))
        self._lines = [line.start() for line in _LINE.finditer(self._text)]
        self._by_tree: dict[str, list[Sentence]] = defaultdict(list)
        for sentence in self._sentences.values():
            self._by_tree[fingerprint(sentence.text)].append(sentence)

    def take(self, row: Marked) -> Edit:
        """Returns the edit that it makes. Raises with the reason if the row cannot be applied."""
        sentence = self._sentence(row)
        edit, nodes = intended_edit(row, sentence), self._nodes(sentence)
        claimed = [(sentence.number, node) for node in touched(edit, nodes)]
        if clashing := next(filter(None, map(self._taken.get, claimed)), None):
            raise EnrichError(f"it clashes with {clashing.place}")
        changes = splices(edit, nodes, self._text)
        if not all(new == new.encode(self._codec, "replace").decode(self._codec) for _, _, new in changes):
            raise EnrichError(f"{edit.value} cannot be written in {self._codec}")
        self._splices += changes
        self._taken |= dict.fromkeys(claimed, row)
        return edit

    def _sentence(self, row: Marked) -> Sentence:
        """The one with its number. If sentences have shifted, the only one with its tree."""
        there = self._sentences.get(row.number("sentence"))
        same = self._by_tree[row.get("tree").lower()]
        if there in same:
            return there
        has_shifted = there is None or not same or _words(there) != _words(same[0])
        if len(same) != 1 or not has_shifted:
            raise EnrichError("its tree has changed since the list was made")
        return same[0]

    def _nodes(self, sentence: Sentence) -> list[Written]:
        expected = locate(sentence.text)
        labels = [sentence.text[node.label_start : node.label_end] for node in expected]
        start = self._lines[sentence.line - 1] + sentence.column - 1 if 0 < sentence.line <= len(self._lines) else 0
        start += sentence.line == 1 and self._text.startswith("\ufeff")
        for escapes in (False, True):
            nodes = locate(self._text, start, escapes)
            found = [self._text[node.label_start : node.label_end] for node in nodes]
            if len(found) == len(labels) and all(a == b or "\\" in a for a, b in zip(found, labels, strict=True)):
                return nodes
        raise EnrichError(_OTHER_FORMAT)

    @property
    def has_changes(self) -> bool:
        return bool(self._splices)

    def diff(self, name: str) -> Iterator[str]:
        old, new = _LINE.findall(self._text), _LINE.findall(spliced(self._text, self._splices))
        for line in difflib.unified_diff(old, new, name, name):
            yield line if line.endswith(("\n", "\r")) else f"{line}\n\\ No newline at end of file\n"

    def replacement(self) -> Replacement:
        content = spliced(self._text, self._splices).encode(self._codec)
        return Replacement(self.path, self._stored, gzip.compress(content) if self._is_packed else content, self.name)


def _words(sentence: Sentence) -> list[str]:
    return re.findall(r"([^()\s]+)\s*\)", sentence.text)


def _with_byte_order(codec: str, content: bytes) -> str:
    """A codec that reads and writes a byte-order mark as any other character."""
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-{'le' if content.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return codec.removesuffix("-sig")


def backup_folder(listed_in: Path) -> Path:
    """A new one each time. It is hidden from the readers, like every name that ends in a tilde."""
    names = (listed_in.with_name(f"{listed_in.stem}.backup-{number}~") for number in count(1))
    return next(name for name in names if not name.exists())
