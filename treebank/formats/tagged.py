"""Sentences as tokens with tags, from columns, word/TAG lines, CoNLL-U or trees."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from treebank.errors import FormatError, choose
from treebank.formats.brackets import read_tree
from treebank.formats.columns import BLANKS, Row, is_tag, numbered_rows, separator_of
from treebank.formats.conllu import split_conllu
from treebank.formats.corpus import Corpus
from treebank.formats.decoding import read_chunks, read_lines
from treebank.formats.dependencies import blocks, read_dependency_tree
from treebank.formats.detection import refuse_by_name, tree_format
from treebank.formats.sources import Source
from treebank.formats.splitter import BETWEEN
from treebank.tagsets.labels import UNTAGGED
from treebank.tree import Tree

FORMATS = ("auto", "columns", "slashes", "conllu", "trees", "tokens", "text")
_TREE = re.compile(  # and not a bracket in running text
    r"(?:\(\s*+)*\([^\s()]++\s*+(?:\(|[^\s()]++\)\s*+(?:[()<]|\Z))"  # a label, then a child or the end of a word
    r"|(?:\( *+)++\S++ ++\( *+\S++ ++\S"  # the same with spaces after the brackets
    r"|\(\s*+(?:\(\s*+\)|ROOT|TOP)\s*+\)|\[\S++\s++\["  # a failed parse; square brackets
)
_JOINED = {"/": re.compile(r".+/[^/]+"), "_": re.compile(r".+?_[^a-z\W][^a-z]*|.+_[^\w]+")}
_RULER = re.compile(r"=+|\*x\*.*")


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


def detect_format(source: Source, encoding: str | None, given: str = "auto") -> str:
    """Tell the format from a file's first lines."""
    choose("format", given, FORMATS)
    if given != "auto" or source.is_run:
        return "trees" if source.is_run else given
    head = next(read_chunks(source.path, encoding, source.shown))[:100_000]
    refuse_by_name(head, source.shown)
    found = tree_format(head)
    if found == "conllu":
        return found
    between = BETWEEN.match(head)
    if found == "conll-2012" or (found == "xml" and "<treebank" in head):
        return "trees"
    if found in ("brackets", "square") and between and _TREE.match(head, between.end()):
        return "trees"
    lines = head.split("\n")[:200]
    if _joiner(lines):
        return "slashes"
    rows = [row for sentence in numbered_rows(lines) for _, row in sentence]
    widths = set(map(len, rows))
    tabbed = sum("\t" in line.strip(" \t") for line in lines)
    tagged = max(tabbed, sum(map(_is_tagged_word, rows)))
    regular = (len(rows) > 4 or separator_of(lines)) and widths in ({2}, {3}) and all(row[1].isascii() for row in rows)
    if tagged >= 0.6 * len(rows) or regular:
        return "columns"
    return "tokens" if widths == {1} and len(rows) > 1 else "text"


def _is_tagged_word(row: Row) -> bool:
    """A lemma may follow the tag, but no more plain words, as they do in `Then I went home`."""
    return len(row) > 1 and is_tag(row[1]) and sum(cell.isalpha() and cell.islower() for cell in row[2:]) < 2


def _tokens(line: str) -> list[str]:
    """Without the chunk brackets and the rulers of the Penn Treebank's .pos files."""
    line = line.strip(" \t")
    return [] if _RULER.fullmatch(line) else [token for token in BLANKS.split(line) if token not in ("[", "]", "")]


def _joiner(lines: list[str]) -> str | None:
    """The sign that joins word and tag in most tokens."""
    tokens = [token for line in lines for token in _tokens(line)]
    for sign, joined in _JOINED.items():
        if sum(bool(joined.fullmatch(token)) for token in tokens) > 0.7 * len(tokens):
            return sign
    return None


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
        sentences = split_conllu(read_chunks(source.path, corpus.encoding, source.shown), source)
        for tree in (tree for tree in map(read_dependency_tree, sentences) if tree.words):
            inside = {index for first, last in tree.joined for index in range(first, min(last, len(tree.words)))}
            attached = [index in inside or not word.space_after for index, word in enumerate(tree.words, 1)]
            yield Tagged([(word.form, word.tag) for word in tree.words], source.shown, tree.line, attached)
    elif found == "slashes":
        yield from _read_joined(list(lines), source.shown)
    elif found == "columns":
        yield from _read_columns(lines, source.shown)
    else:
        for start, block in blocks(lines):
            yield Tagged([(line.strip(" \t"),) for line in block], source.shown, start)


def _read_columns(lines: Iterable[str], shown: str) -> Iterator[Tagged]:
    for sentence in numbered_rows(lines):
        for number, row in sentence:
            if len(row) < 2 or not all(row[:2]):
                raise FormatError(f"the word {row[0] if row else ''!r} has no tag.", shown, number)
        yield Tagged([row for _, row in sentence], shown, sentence[0][0])


def _read_joined(lines: list[str], shown: str) -> Iterator[Tagged]:
    """A line is a sentence; but in a .pos file, a ruler or the line of a full stop ends one."""
    sign = _joiner(lines[:200]) or "/"
    runs_on = any(line.startswith(("[ ", "=====")) for line in lines[:200])
    rows: list[Row] = []
    start = 0
    for number, line in enumerate(lines, 1):
        line = line.lstrip("\ufeff").rstrip("\x1a")
        start = start if rows else number
        for token in _tokens(line):
            if not _JOINED[sign].fullmatch(token):
                raise FormatError(f"expected word{sign}TAG, not {token!r}.", shown, number)
            word, tag = token.rsplit("/", 1) if sign == "/" else re.split(r"(?<=.)_(?=[^a-z]+$)", token, maxsplit=1)
            rows.append((word, tag.partition("|")[0] or tag))  # of two tags that were left open, the first
        ended = line.startswith("=====") or any(tag == "." for _, tag in rows[-2:])
        if rows and (ended or not runs_on or number == len(lines)):
            yield Tagged(rows, shown, start)
            rows = []


def column_text(rows: Iterable[Row]) -> str:
    """One sentence in column form, with the blank line after it."""
    return "".join("\t".join(row) + "\n" for row in rows) + "\n"
