"""Other spellings of brackets, rewritten as plain ones on the way to the splitter. Lines stay where they are."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from treebank.formats.splitter import BETWEEN

Chunks = Callable[[], Iterator[str]]  # reads a file's text from its start
_ESCAPE = re.compile(r"\\[\\()]")
_ESCAPED = {r"\(": "-LRB-", r"\)": "-RRB-"}
_SQUARE = str.maketrans({"[": "(", "]": ")", "(": "-LRB-", ")": "-RRB-"})
_QTREE_DOT = re.compile(r"(?<=\[)\.(?=\w)")
_NODE_NUMBER = re.compile(r"(?<=\()\d+(?=[ \t\n]+(?:\(|[^\s()]+[ \t\n]+[^\s)]|[^\s()]+\())")


def as_plain_brackets(read: Chunks, head: str, square: bool) -> Iterator[str]:
    if square:
        return (_QTREE_DOT.sub(" ", piece).translate(_SQUARE) for piece in _in_pieces(read()))
    chunks = _without_escapes(read)
    if _is_numbered(head):
        return (_NODE_NUMBER.sub(lambda number: " " * len(number[0]), piece) for piece in chunks)
    return chunks


def _in_pieces(chunks: Iterable[str]) -> Iterator[str]:
    """The same text, cut only before an opening bracket that follows white space."""
    rest = ""
    for chunk in chunks:
        text = rest + chunk
        cut = max(text.rfind(start, -10_000) for start in (" (", "\n(", "\t(", " [", "\n["))
        piece, rest = (text[:cut], text[cut:]) if cut > 0 else (text, "")
        yield piece
    yield rest


def _is_numbered(head: str) -> bool:
    """Whether nodes carry numbers, as CorpusSearch prints them: `(2 NP-SBJ (3 PRO he))`."""
    between = BETWEEN.match(head)
    sample = head[between.end() if between else 0 :][:300]
    return len(_NODE_NUMBER.findall(sample)) > max(1, 0.6 * sample.count("("))


def _without_escapes(read: Chunks) -> Iterator[str]:
    escapes: bool | None = None  # decided when it first matters
    for piece in _in_pieces(read()):
        if "\\" in piece and escapes is None and _ESCAPE.search(piece):
            escapes = _has_escapes(read)
        yield _ESCAPE.sub(lambda found: _ESCAPED.get(found[0], found[0]), piece) if escapes else piece


def _has_escapes(read: Chunks) -> bool:
    r"""Whether `\)` is a word, and not a backslash that ends one: the whole file's balance decides."""
    unclosed = 0
    escaped: Counter[str] = Counter()
    for piece in _in_pieces(read()):
        unclosed += piece.count("(") - piece.count(")")
        escaped.update(_ESCAPE.findall(piece))
    unclosed_if_escaped = unclosed - escaped[r"\("] + escaped[r"\)"]
    if escaped[r"\("]:
        return abs(unclosed_if_escaped) <= abs(unclosed)
    return unclosed != 0 and unclosed_if_escaped == 0
