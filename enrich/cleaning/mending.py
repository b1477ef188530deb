"""A user's file with repairs under way. What is common to brackets and CoNLL-U: its bytes, and its sentences."""

import codecs
import difflib
import gzip
import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from enrich.cleaning.edits import Splice, fingerprint, spliced
from enrich.cleaning.marks import Marked
from treebank.editing.replacing import Replacement
from treebank.errors import EnrichError, InputError
from treebank.formats.corpus import Corpus
from treebank.formats.decoding import CHUNK, detect_encoding
from treebank.sentence import Sentence

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


@dataclass
class Outcome:
    """What becomes of a marked row. With a `reason` it is skipped; a `note` is what the user should look at."""

    row: Marked
    edit: str = ""
    reason: str = ""
    note: str = ""

    def skip(self, error: EnrichError) -> None:
        self.edit, self.reason, self.note = "", str(error).removesuffix("."), ""


class Mending(ABC):
    """Rows are taken one by one, and then the file is settled."""

    def __init__(self, path: Path, name: str, corpus: Corpus) -> None:
        self.path, self.name = path, name
        self._splices: list[Splice] = []
        self._taken: dict[tuple[int, int], Marked] = {}  # by sentence, and node or word
        try:
            self._stored = self.path.read_bytes()
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}.", str(self.path)) from None
        self._is_packed = self._stored[:2] == b"\x1f\x8b"
        self._sentences = {each.number: each for each in corpus}
        content = gzip.decompress(self._stored) if self._is_packed else self._stored
        self._codec = _with_byte_order(detect_encoding(content[:CHUNK], corpus.encoding), content)
        self._text = content.decode(self._codec)
        if self._text.encode(self._codec) != content:
            raise InputError(f"this file cannot be written back unchanged as {self._codec}.", str(self.path))
        self._lines = [line.start() for line in _LINE.finditer(self._text)]
        self._by_tree: dict[str, list[Sentence]] = defaultdict(list)
        for sentence in self._sentences.values():
            self._by_tree[fingerprint(sentence.text)].append(sentence)

    @abstractmethod
    def take(self, outcome: Outcome) -> None:
        """Notes the edit in the outcome. Raises with the reason if its row cannot be applied."""

    @abstractmethod
    def settle(self) -> None:
        """Skips the rows that fail only when all are known."""

    @abstractmethod
    def _words(self, sentence: Sentence) -> list[str]: ...

    def _claim(self, row: Marked, sentence: Sentence, parts: Iterable[int]) -> None:
        claimed = [(sentence.number, part) for part in parts]
        if clashing := next(filter(None, map(self._taken.get, claimed)), None):
            raise EnrichError(f"it clashes with {clashing.place}")
        self._taken |= dict.fromkeys(claimed, row)

    def _check_writable(self, value: str) -> None:
        if value != value.encode(self._codec, "replace").decode(self._codec):
            raise EnrichError(f"{value} cannot be written in {self._codec}")

    def _start_of(self, line: int) -> int:
        """Where a line starts in the text, after any byte-order mark of the file."""
        start = self._lines[line - 1] if 0 < line <= len(self._lines) else 0
        return start + (line == 1 and self._text.startswith("\ufeff"))

    def _sentence(self, row: Marked) -> Sentence:
        """The one with its number. If sentences have shifted, the only one with its tree."""
        there = self._sentences.get(row.number("sentence"))
        same = self._by_tree[row.get("tree").lower()]
        if there in same:
            return there
        has_shifted = there is None or not same or self._words(there) != self._words(same[0])
        if len(same) != 1 or not has_shifted:
            raise EnrichError("its tree has changed since the list was made")
        return same[0]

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


def _with_byte_order(codec: str, content: bytes) -> str:
    """A codec that reads and writes a byte-order mark as any other character."""
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-{'le' if content.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return codec.removesuffix("-sig")
