"""Cut bracket text into trees without parsing them, and find the way on after a broken one.

Stretches of plain layout are cut at once by `plain_layout`; all else is read with care, a tree at a time.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from treebank.errors import BracketError, InputError, LimitError, plural
from treebank.sentence import Sentence
from treebank.tagsets.labels import WRAPPER

MAX_DEPTH = 2_000
MAX_LENGTH = 2_000_000
_PLAIN_STRETCH = 1_000_000  # characters that are tried at once
_WORTH_A_TRY = 20_000  # for fewer, reading carefully is as quick

# Balanced brackets to a depth that nearly all trees stay within; `_scan` takes the others.
_SHALLOW_TREE = re.compile(r"\([^()]*+(?:" * 60 + r"\([^()]*+\)" + r"[^()]*+)*+\)" * 60)
_SGML = r"<([A-Za-z]\w*+)[^<>\n]*+>(?![ \t]*+\()[^<\n]*+</\1>|<!--.*?-->|<[/?!]?[A-Za-z][^<>]*+>"
BETWEEN = re.compile(rf"(?:[ \t\n\ufeff\x1a\x0c]++|(?:[;#%]|//|\*x\*)[^\n]*+|/~?\*.*?\*~?/|{_SGML})*+", re.S)
_ID = re.compile(r"""<s\s[^<>]*?\bid\s*=\s*["']?([^\s"'<>]+)|sent_id\s*=[ \t]*+(\S+)|</s>""", re.I)
_WRAPPER = re.compile(rf"\([ \t\n]*+(?:{WRAPPER}[ \t\n]*+)?(?=\()")
_WRAPPER_ON_NEW_LINE = re.compile(rf"\n[ \t]*+({_WRAPPER.pattern})")
_TREE_ON_NEW_LINE = re.compile(r"\n([ \t]*+)\(")
_TREE_AFTER_GAP = re.compile(r"\n[ \t]*+(?:;;[^\n]*+)?\n[ \t]*+\(")
_OPENING = re.compile(r"\([ \t\n]*+[^() \t\n]*+")
_BRACKET = re.compile(r"[()]")
ADVICE = "Mend it, or pass --skip-bad."


class Skipped(NamedTuple):
    error: InputError
    text: str


def split_trees(
    chunks: Iterable[str], file: str, skip: Callable[[Skipped], None] | None = None, name: str = ""
) -> Iterator[Sentence]:
    """The trees of a text, one per outermost bracket. `file` is for messages, and `name` for outputs.

    A fault raises, or goes to `skip` if that is given. A skipped tree uses up its number,
    so the others keep theirs when it is mended.

    >>> [tree.text for tree in split_trees([";; two\\n(A a) (B", " (C c))"], "example")]
    ['(A a)', '(B (C c))']
    """
    return _Splitter(iter(chunks), file, skip, name).trees()


class _Splitter:
    """A window on the text that always reaches `MAX_LENGTH` beyond the current position."""

    def __init__(self, chunks: Iterator[str], file: str, skip: Callable[[Skipped], None] | None, name: str) -> None:
        self.chunks, self.file, self.skip, self.name = chunks, file, skip, name
        self.text, self.at, self.ended = "", 0, False
        self.line, self.column, self.number = 1, 1, 0
        self.never_closed: set[int] = set()
        self.careful_until = 0
        self.id, self.id_lasts = "", False  # an SGML element may hold several trees

    def trees(self) -> Iterator[Sentence]:
        # A tree is held back with those that may be pieces of it, cut off by one closer too many.
        held: list[Sentence] = []
        while self._reach_next():
            if plain := self._plain_trees():
                held += plain
            elif self.text[self.at] == ")":
                self._stray_closer(held)
            elif self.text[self.at] != "(":
                self._stray_text()
            elif tree := self._tree():
                if held and not (len(held) < 1000 and _may_be_piece(tree, held[0])):
                    yield from held
                    held.clear()
                held.append(tree)
                continue
            yield from held
            held.clear()
        yield from held

    def _plain_trees(self) -> list[Sentence]:
        """The trees that can be cut at once from here. If they are few, the stretch is left to careful reading."""
        ready = self.at >= self.careful_until and not self.id and self.column == 1 and self.text[self.at] == "("
        if not ready or len(self.text) - self.at < _WORTH_A_TRY:
            return []
        from treebank.formats.plain_layout import plain_trees

        stretch = self.text[self.at : self.at + _PLAIN_STRETCH]
        trees = []
        size = 0
        for start, size, lines in zip(*plain_trees(stretch, MAX_DEPTH), strict=True):
            self.number += 1
            trees.append(Sentence(self.name, self.number, self.line + lines, 1, stretch[start:size], self.file))
        if size < len(stretch) // 2:
            self.careful_until = self.at + len(stretch)
        self._take(self.at + size)
        return trees

    def _reach_next(self) -> bool:
        while True:
            self._fill()
            between = BETWEEN.match(self.text, self.at)
            if between is None or between.end() == self.at:
                return self.at < len(self.text)
            for mark in _ID.finditer(self._take(between.end())):
                self.id = mark[1] or mark[2] or ""
                self.id_lasts = mark[1] is not None

    def _fill(self) -> None:
        if self.ended or len(self.text) - self.at > MAX_LENGTH:
            return
        parts = [self.text[self.at :]]
        size = len(parts[0])
        while size <= 2 * MAX_LENGTH and not self.ended:
            chunk = next(self.chunks, None)
            self.ended = chunk is None
            parts.append(chunk or "")
            size += len(parts[-1])
        self.careful_until -= self.at
        self.text, self.at, self.never_closed = "".join(parts), 0, set()

    def _take(self, end: int) -> str:
        taken = self.text[self.at : end]
        if lines := taken.count("\n"):
            self.line += lines
            self.column = len(taken) - taken.rindex("\n")
        else:
            self.column += len(taken)
        self.at = end
        return taken

    def _fault(self, kind: type[InputError], cause: str, end: int, before: str = "") -> None:
        error = kind(f"{cause} {ADVICE}", self.file, self.line, self.column)
        if self.skip is None:
            raise error
        self.skip(Skipped(kind(cause, self.file, self.line, self.column), before + self._take(end).rstrip()))

    def _stray_closer(self, held: list[Sentence]) -> None:
        pieces = ""
        if len(held) > 1:
            pieces = " ".join(piece.text for piece in held)
            self.number = held[0].number
            held.clear()
        following = self.text.find("(", self.at)
        end = len(self.text) if following < 0 else following
        self._fault(BracketError, "this closing bracket has no opening one.", end, pieces)

    def _stray_text(self) -> None:
        start = _TREE_ON_NEW_LINE.search(self.text, self.at)
        end = start.end() - 1 if start else len(self.text)
        inline = self.text.find("(", self.at, end)
        if inline >= 0 and _WRAPPER.match(self.text, inline):
            end = inline
        shown = self.text[self.at : self.at + 30].split("\n")[0]
        self._fault(BracketError, f"text outside any tree: {shown!r}. Trees start with '('.", end)

    def _tree(self) -> Sentence | None:
        self.number += 1
        own_id, self.id = self.id, self.id if self.id_lasts else ""
        end, closed, too_deep = self._scan()
        if closed and not self._holds_next_tree(end):
            return Sentence(self.name, self.number, self.line, self.column, self._take(end), self.file, own_id)
        following = self._next_tree(end)
        if following is None and too_deep:
            cause = f"this tree is nested more than {MAX_DEPTH:,} levels deep, which is the limit."
            self._fault(LimitError, cause, self._next_line_of_trees(end))
        elif following is None and end - self.at >= MAX_LENGTH:
            cause = f"this tree is longer than {MAX_LENGTH:,} characters, which is the limit."
            self._fault(LimitError, cause, self._next_line_of_trees(end))
        else:
            end = following or end
            missing = self.text.count("(", self.at, end) - self.text.count(")", self.at, end)
            cause = f"this tree is never closed ({plural(max(missing, 1), 'bracket')} missing)."
            self._fault(BracketError, cause, end)
        return None

    def _scan(self) -> tuple[int, bool, bool]:
        """How far the tree reaches, whether it is closed there, and whether it is too deep."""
        limit = min(len(self.text), self.at + MAX_LENGTH)
        if self.at in self.never_closed:
            return limit, False, False
        if shallow := _SHALLOW_TREE.match(self.text, self.at, limit):
            return shallow.end(), True, False
        opened: list[int] = []
        for bracket in _BRACKET.finditer(self.text, self.at, limit):
            if bracket[0] == "(":
                opened.append(bracket.start())
            else:
                opened.pop()
            if not opened:
                return bracket.end(), True, False
            if len(opened) > MAX_DEPTH:
                limit = bracket.end()
                break
        # Remembered so that a file full of unclosed trees is not scanned anew for each.
        sure = limit if self.ended and limit == len(self.text) else (self.at + limit) // 2
        self.never_closed.update(start for start in opened if start < sure)
        return limit, False, len(opened) > MAX_DEPTH

    def _inside_wrappers(self) -> int:
        inside = self.at
        while wrapper := _WRAPPER.match(self.text, inside):
            inside = wrapper.end()
        return inside

    def _holds_next_tree(self, end: int) -> bool:
        """Whether the brackets balance only because a later tree has a closer too many."""
        if self.text.find("\n", self.at, end) < 0 or not _WRAPPER.match(self.text, self.at):
            return False
        inside = self._inside_wrappers()
        if self._next_line_of_trees(self.at, inside + 1) <= inside:
            return False  # nothing is indented, so the start of a line tells nothing
        inner = _WRAPPER_ON_NEW_LINE.finditer(self.text, inside, end)
        return any(len(match[0]) - len(match[1]) <= self.column for match in inner)

    def _next_tree(self, limit: int) -> int | None:
        """Where the tree after an unclosed one starts: the one guess that uses line layout."""
        text = self.text
        on_new_line = self._next_line_of_trees(self.at, limit)
        if _WRAPPER.match(text, self.at) and (wrapper := _WRAPPER.search(text, self._inside_wrappers(), limit)):
            return wrapper.start()
        if on_new_line < limit:
            # Without indentation, inner brackets start lines too; then a blank line is the better sign.
            unindented = text.find("(", self.at + 1) == on_new_line
            if unindented and (gap := _TREE_AFTER_GAP.search(text, self.at, limit)):
                return gap.end() - 1
            return on_new_line
        return self._next_twin(limit)

    def _next_line_of_trees(self, start: int, limit: int | None = None) -> int:
        limit = len(self.text) if limit is None else limit
        indent = self.column - 1 if not self.text[max(0, self.at - self.column + 1) : self.at].strip() else 0
        for match in _TREE_ON_NEW_LINE.finditer(self.text, start, limit):
            if len(match[1]) <= indent:
                return match.end() - 1
        return limit

    def _next_twin(self, limit: int) -> int | None:
        """On one long line: the next closed bracket with this tree's label whose parent is never closed."""
        opening = _OPENING.match(self.text, self.at)
        label = opening[0] if opening else ""
        opened: list[int] = []
        for bracket in _BRACKET.finditer(self.text, self.at, limit):
            if bracket[0] == "(":
                opened.append(bracket.start())
            elif len(opened) > 1:
                start = opened.pop()
                twin = _OPENING.match(self.text, start)
                if opened[-1] in self.never_closed and twin and twin[0] == label and self.ended:
                    return start
        return None


def _may_be_piece(tree: Sentence, first: Sentence) -> bool:
    if tree.column <= first.column or _WRAPPER.match(tree.text):
        return False
    return bool(_WRAPPER.match(first.text)) or tree.line > first.line
