"""Sentences as tokens with tags, from columns, word/TAG lines, CoNLL-U or trees."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from treebank.errors import FormatError
from treebank.formats.brackets import read_tree
from treebank.formats.corpus import CONLLU, Corpus, is_xml
from treebank.formats.decoding import read_chunks, read_lines
from treebank.formats.dependencies import blocks, read_conllu
from treebank.formats.sources import Source
from treebank.tagsets.granularity import choose
from treebank.tagsets.labels import UNTAGGED
from treebank.tree import Tree

FORMATS = ("auto", "columns", "slashes", "conllu", "trees", "tokens", "text")
Row = tuple[str, ...]  # a word, its tag, and any further columns
_BLANKS = re.compile(r"[ \t]+")
_TREES = re.compile(
    r"(?:\s*+(?:;;|#|//|\*x\*)[^\n]*+)*+\s*+"  # comments
    r"(?:/~?\*"
    r"|(?:\(\s*+)*\([^\s()]++\s*+(?:\(|[^\s()]++\)\s*+(?:[()]|\Z))"  # a label, then a child or the end of a word
    r"|(?:\( *+)++\S++ ++\( *+\S++ ++\S)"  # the same with spaces after the brackets
)
_SLASHED = re.compile(r".+/[^/]+")


class Tagged(NamedTuple):
    rows: list[Row]
    shown: str = "<input>"
    line: int = 0
    attached: list[bool] | None = None  # where it is known: whether no space follows each token

    @property
    def words(self) -> list[str]:
        return [row[0] for row in self.rows]

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return [(row[0], row[1]) for row in self.rows]


def _fields(line: str) -> list[str]:
    line = line.strip(" \t")
    return [field.strip(" ") for field in re.split("\t+", line)] if "\t" in line else _BLANKS.split(line)


def detect_format(source: Source, encoding: str | None, given: str = "auto") -> str:
    """Tell the format from a file's first lines."""
    choose("format", given, FORMATS)
    if given != "auto":
        return given
    head = next(read_chunks(source.path, encoding, source.shown))[:100_000]
    if CONLLU.match(head):
        return "conllu"
    if _TREES.match(head) or (is_xml(source) and "<treebank" in head):
        return "trees"
    lines = [line for _, block in blocks(head.split("\n")[:200]) for line in block]
    rows = [_fields(line) for line in lines]
    tokens = [token for line in lines for token in _BLANKS.split(line.strip(" \t"))]
    if tokens and sum(bool(_SLASHED.fullmatch(token)) for token in tokens) > 0.7 * len(tokens):
        return "slashes"
    tagged = sum(len(row) > 1 and ("\t" in line or _is_tag(row[1])) for line, row in zip(lines, rows, strict=True))
    widths = set(map(len, rows))
    if tagged >= 0.6 * len(rows) or (len(rows) > 4 and widths in ({2}, {3}) and all(row[1].isascii() for row in rows)):
        return "columns"
    return "tokens" if widths == {1} and len(rows) > 1 else "text"


def _is_tag(field: str) -> bool:
    return field.isascii() and (field == field.upper() or "+" in field)


def read_tagged(corpus: Corpus, given: str = "auto") -> Iterator[Tagged]:
    for source in corpus.sources:
        yield from read_tags(corpus, source, detect_format(source, corpus.encoding, given))


def read_tags(corpus: Corpus, source: Source, found: str) -> Iterator[Tagged]:
    """A file in which every token must have a tag."""
    if found in ("text", "tokens"):
        cause = "this looks like text without tags. Expected columns of word and tag, word/TAG, CoNLL-U or trees."
        raise FormatError(cause, source.shown, 1)
    return read_source(corpus, source, found)


def read_source(corpus: Corpus, source: Source, found: str) -> Iterator[Tagged]:
    """A file in any format but `text`. With `tokens`, rows hold a word alone."""
    lines = read_lines(source.path, corpus.encoding, source.shown)
    if found == "trees":
        for sentence in corpus.read(source):
            pairs = read_tree(sentence, Tree).pos()
            yield Tagged([(word, tag or UNTAGGED) for word, tag in pairs], sentence.shown, sentence.line)
    elif found == "conllu":
        for tree in read_conllu(lines, source.shown):
            inside = {index for first, last in tree.joined for index in range(first, min(last, len(tree.words)))}
            attached = [index in inside or not word.space_after for index, word in enumerate(tree.words, 1)]
            yield Tagged([(word.form, word.tag) for word in tree.words], source.shown, tree.line, attached)
    elif found == "slashes":
        yield from _read_slashes(lines, source.shown)
    else:
        for start, block in blocks(lines):
            rows = [tuple(_fields(line)) if found == "columns" else (line.strip(" \t"),) for line in block]
            for number, row in enumerate(rows, start):
                if len(row) < 2 and found == "columns":
                    raise FormatError(f"the word {row[0]!r} has no tag.", source.shown, number)
            yield Tagged(rows, source.shown, start)


def _read_slashes(lines: Iterable[str], shown: str) -> Iterator[Tagged]:
    for start, block in blocks(lines):
        for number, line in enumerate(block, start):
            tokens = _BLANKS.split(line.strip(" \t"))
            if faulty := [token for token in tokens if not _SLASHED.fullmatch(token)]:
                raise FormatError(f"expected word/TAG, not {faulty[0]!r}.", shown, number)
            yield Tagged([tuple(token.rsplit("/", 1)) for token in tokens], shown, number)


def column_text(rows: Iterable[Row]) -> str:
    """One sentence in column form, with the blank line after it."""
    return "".join("\t".join(row) + "\n" for row in rows) + "\n"
