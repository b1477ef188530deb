"""The one writer: a user's file with some of its trees changed, and every other byte as it was."""

import codecs
import difflib
import gzip
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Self

from treebank.editing.layout import Style, write_tree
from treebank.editing.nodes import Node, Read, column_of, indent_of, read_nodes
from treebank.editing.replacing import Replacement
from treebank.errors import EnrichError, InputError
from treebank.formats.decoding import CHUNK, detect_encoding
from treebank.memo import lazy
from treebank.sentence import CONVERTED, Sentence

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_HUNK = re.compile(r"@@ -(\d+)(\S*) \+(\d+)(\S*) @@")
_CONTEXT = 3  # lines
_WHITE_SPACE = re.compile(r"[ \t\r\n]*")
_OTHER_FORMAT = "only files of round brackets or CoNLL-U can be edited; `enrich convert` writes one"


class TreeFile:
    """Its methods take the `Sentence`s that a `Corpus` has read from it. Nothing is written until `replace_files`."""

    def __init__(self, path: Path, encoding: str | None = None, content: bytes | None = None) -> None:
        self.path = path
        try:
            self._stored = path.read_bytes() if content is None else content
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}.", str(path)) from None
        self.is_packed = self._stored[:2] == b"\x1f\x8b"
        content = gzip.decompress(self._stored) if self.is_packed else self._stored
        self._codec = _with_byte_order(detect_encoding(content[:CHUNK], encoding), content)
        self.text = content.decode(self._codec, "replace")
        if self.text.encode(self._codec, "replace") != content:
            raise InputError(f"this file cannot be written back unchanged as {self._codec}.", str(path))
        self._changes: dict[int, tuple[int, str]] = {}  # by where they start: their end, and the new text
        self._ends: dict[int, int] = {}  # of the trees that were read, by their start

    @classmethod
    def listing(cls, sentences: Sequence[Sentence]) -> tuple[Self, list[Sentence]]:
        """For trees from elsewhere: a file in memory with a tree on each line, and the sentences as they are there."""
        listed = []
        for line, sentence in enumerate(sentences, 1):
            dialect = "" if sentence.dialect == CONVERTED else sentence.dialect
            listed.append(
                sentence._replace(line=line, column=1, text=str(read_nodes(sentence.text).top), dialect=dialect)
            )
        return cls(Path(sentences[0].file), content="".join(f"{each.text}\n" for each in listed).encode()), listed

    def holds(self, sentence: Sentence) -> bool:
        """Whether the tree stands here in round brackets."""
        try:
            self.tree(sentence)
        except EnrichError:
            return False
        return True

    @lazy
    def style(self) -> Style:
        return Style.of(self.text)

    @lazy
    def _line_starts(self) -> list[int]:
        plain = self.text.replace("\r\n", " \n").replace("\r", "\n")  # of the same length, and quicker to search
        return [int(self.text.startswith("\ufeff")), *(found.end() for found in re.finditer("\n", plain))]

    def _start(self, sentence: Sentence) -> int:
        if not 0 < sentence.line <= len(self._line_starts):
            raise EnrichError(_OTHER_FORMAT)
        return self._line_starts[sentence.line - 1] + sentence.column - 1

    def tree(self, sentence: Sentence) -> Node:
        """A new copy of the tree as the file has it, to change and `put` back."""
        start = self._start(sentence)
        top, self._ends[start] = self._read(sentence, start)
        return top

    def _read(self, sentence: Sentence, start: int) -> Read:
        if self.text.startswith(sentence.text, start):
            return read_nodes(self.text, start)
        expected = str(read_nodes(sentence.text).top)
        for escapes in (False, True):
            try:
                read = read_nodes(self.text, start, escapes)
            except EnrichError:
                continue
            if str(read.top) == expected:
                return read
        raise EnrichError(_OTHER_FORMAT)

    def put(self, sentence: Sentence, trees: Sequence[Node]) -> bool:
        """These take the place of a sentence's tree: one as a rule, none to remove it, or several to split it.

        Returns whether the text differs from what the file has.
        """
        start = self._start(sentence)
        end = self._ends.get(start) or self._read(sentence, start).end
        column = column_of(self.text, start)
        written = self._gap_after(end).join(write_tree(top, self.style, column) for top in trees)
        self._change(start, end if trees else self._past_space(end), written)
        return start in self._changes

    def _past_space(self, offset: int) -> int:
        found = _WHITE_SPACE.match(self.text, offset)
        return found.end() if found else offset

    def _gap_after(self, end: int) -> str:
        """What stands between two trees."""
        following = self._past_space(end)
        if following < len(self.text) and indent_of(self.text[end:following]) is not None:
            return self.text[end:following]
        return self.style.line_end * (1 + self.style.indented)

    def put_lines(self, sentence: Sentence, text: str) -> None:
        """For CoNLL-U: the sentence's text with some of its lines changed. Each keeps its line end."""
        lines = zip(sentence.text.split("\n"), text.split("\n"), strict=True)
        for line, (old, new) in enumerate(lines, sentence.line):
            start = self._line_starts[line - 1]
            self._change(start, start + len(old), new)

    def check_writable(self, text: str) -> None:
        try:
            text.encode(self._codec)
        except UnicodeEncodeError as error:
            raise EnrichError(f"{text[error.start : error.end]} cannot be written in {self._codec}") from None

    def _change(self, start: int, end: int, text: str) -> None:
        self.check_writable(text)
        if text == self.text[start:end]:
            self._changes.pop(start, None)
        else:
            self._changes[start] = end, text

    @property
    def has_changes(self) -> bool:
        return bool(self._changes)

    def new_text(self) -> str:
        return self._spliced(0, len(self.text), sorted(self._changes))

    def _spliced(self, done: int, limit: int, changes: list[int]) -> str:
        parts: list[str] = []
        for start in changes:
            end, text = self._changes[start]
            parts += self.text[done:start], text
            done = end
        return "".join(parts) + self.text[done:limit]

    def new_bytes(self) -> bytes:
        if not self._changes:
            return self._stored
        content = self.new_text().encode(self._codec)
        return gzip.compress(content, 6, mtime=0) if self.is_packed else content

    def diff(self, name: str) -> Iterator[str]:
        """Unified, as `patch` takes it. Only the lines around the changes are compared."""
        if self._changes:
            yield from (f"--- {name}\n", f"+++ {name}\n")
        growth = 0
        for first, start, end, changes in self._regions():
            old, new = (_LINE.findall(text) for text in (self.text[start:end], self._spliced(start, end, changes)))
            for line in islice(difflib.unified_diff(old, new, n=_CONTEXT), 2, None):
                if hunk := _HUNK.match(line):
                    line = f"@@ -{int(hunk[1]) + first}{hunk[2]} +{int(hunk[3]) + first + growth}{hunk[4]} @@\n"
                yield line if line.endswith(("\n", "\r")) else f"{line}\n\\ No newline at end of file\n"
            growth += len(new) - len(old)

    def _regions(self) -> list[tuple[int, int, int, list[int]]]:
        """Stretches of whole lines: how many lines precede each, its start and end, and the changes in it."""
        starts = [0, *self._line_starts[1:], len(self.text)]
        regions: list[tuple[int, int, int, list[int]]] = []
        for change, (change_end, _) in sorted(self._changes.items()):
            first = max(0, bisect_right(starts, change) - 1 - _CONTEXT)
            end = starts[min(len(starts) - 1, bisect_right(starts, change_end) + _CONTEXT)]
            if regions and starts[first] <= regions[-1][2]:
                regions[-1][3].append(change)
                regions[-1] = (*regions[-1][:2], end, regions[-1][3])
            else:
                regions.append((first, starts[first], end, [change]))
        return regions

    def replacement(self, name: str) -> Replacement:
        """`name` is the file's place among the backups."""
        return Replacement(self.path, self._stored, self.new_bytes(), name)


def _with_byte_order(codec: str, content: bytes) -> str:
    """A codec that reads and writes a byte-order mark as any other character."""
    if codec in ("utf-16", "utf-32"):
        return f"{codec}-{'le' if content.startswith(codecs.BOM_UTF16_LE) else 'be'}"
    return codec.removesuffix("-sig")
