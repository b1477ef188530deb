"""The careful reader of CoNLL-U, CoNLL-U Plus and CoNLL-X: a line at a time, with every fault located."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib.resources import files
from itertools import chain
from typing import NamedTuple

from treebank.errors import FormatError
from treebank.sentence import DEPENDENCIES, Sentence
from treebank.tagsets import ud

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_DECLARED = re.compile(r"[\s\ufeff]*#\s*global\.columns\s*=(.*)")
_COMMENT = re.compile(r"^[ \t\ufeff]*#([^=\n]*)(?:=(.*))?", re.M)
_NUMBER, _NO_WORD = re.compile(r"0|[1-9][0-9]{0,8}"), re.compile(r"[1-9]\d*-[1-9]\d*|\d+\.[1-9]\d*")


class Word(NamedTuple):
    form: str
    lemma: str
    upos: str  # empty if the tag is of no tagset that we know
    tag: str  # with its features
    head: int | None  # counted from 1; 0 is the root
    relation: str
    space_after: bool


class DependencyTree(NamedTuple):
    """`joined` gives the spelling of each multiword token, by its first and last word."""

    line: int
    words: list[Word]
    joined: dict[tuple[int, int], str]


@cache
def universal(what: str) -> dict[str, str]:
    """The name in Universal Dependencies of each of the `tags` or `relations` that we know."""
    data = tomllib.loads((files("treebank.tagsets") / "data" / "dependencies.toml").read_text(encoding="utf-8"))
    names = {name: name for name in (ud.UPOS if what == "tags" else data["known"].split())}
    for name, others in data[what].items():
        names |= dict.fromkeys(others.split(), name)
    return names


def blocks(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """Runs of lines between blank ones, each with the number of its first line."""
    block: list[str] = []
    for number, line in enumerate(chain(lines, [""]), 1):
        if line.strip(" \t\ufeff\x1a"):
            block.append(line.lstrip("\ufeff"))
        elif block:
            yield number - len(block), block
            block = []


def sentence_blocks(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """Those that hold more than comments."""
    return (entry for entry in blocks(lines) if not all(text.lstrip().startswith("#") for text in entry[1]))


def declared_columns(start: str, file: str) -> str:
    """The dialect of a file that starts so. It names the columns, if the first line declares others than the usual."""
    declared = _DECLARED.match(start)
    columns = tuple(declared[1].split()) if declared else COLUMNS
    if missing := [name for name in ("ID", "FORM") if name not in columns]:
        raise FormatError(f"global.columns lacks {missing[0]}.", file, 1)
    return DEPENDENCIES if columns == COLUMNS else " ".join([DEPENDENCIES, *columns])


def columns_of(sentence: Sentence) -> Sequence[str]:
    return sentence.dialect.split()[1:] or COLUMNS


def read_comments(text: str) -> dict[str, str]:
    """Each `# name = value` of a sentence. Of the comments without a value, only those that start a document count.

    >>> read_comments("# newdoc\\n# a remark\\n# text = a = b\\n1 a")
    {'newdoc': '', 'text': 'a = b'}
    """
    pairs = ((name.strip(), value.strip()) for name, value in _COMMENT.findall(text))
    return {name: value for name, value in pairs if name and (value or name == "newdoc")}


def checked_rows(sentence: Sentence) -> Iterator[tuple[int, dict[str, str]]]:
    """The line and the cells of each word, multiword token and empty node."""
    columns, words = columns_of(sentence), 0
    for line, text in enumerate(sentence.text.split("\n"), sentence.line):
        text = text.strip(" \t\ufeff\x1a")
        if not text or text.startswith("#"):
            continue
        cells = _fields(text, columns, sentence.shown, line)
        is_word = _NUMBER.fullmatch(cells["ID"])
        if not (is_word or _NO_WORD.fullmatch(cells["ID"])) or not (
            cells["HEAD"] == "_" or _NUMBER.fullmatch(cells["HEAD"])
        ):
            raise FormatError("the ID or the HEAD on this line is not a number.", sentence.shown, line)
        words += bool(is_word)
        if is_word and int(cells["ID"]) != words:
            raise FormatError(f"expected word {words} here. Is a blank line missing?", sentence.shown, line)
        yield line, cells


def checked_words(sentence: Sentence) -> list[tuple[int, dict[str, str]]]:
    """The line and the cells of each word of a sentence that is a tree."""
    words = [(line, cells) for line, cells in checked_rows(sentence) if cells["ID"].isdecimal()]
    if not words:
        raise FormatError("this sentence has no words.", sentence.shown, sentence.line)
    for line, cells in words:
        if cells["HEAD"] == "_" or int(cells["HEAD"]) > len(words):
            raise FormatError("the HEAD of this word is missing or points outside its sentence.", sentence.shown, line)
    looping = in_cycle([0, *(int(cells["HEAD"]) for _, cells in words)])
    if looping:
        raise FormatError("the HEAD column has a cycle, through this word.", sentence.shown, words[looping - 1][0])
    return words


def in_cycle(heads: Sequence[int]) -> int:
    """A word that is above itself, or else 0. `heads[0]` stands for the root.

    >>> in_cycle([0, 0, 3, 2]), in_cycle([0, 2, 0])
    (2, 0)
    """
    rooted = {0}
    for word in range(1, len(heads)):
        path: set[int] = set()
        while word not in rooted:
            if word in path:
                return word
            path.add(word)
            word = heads[word]
        rooted |= path
    return 0


def read_dependency_tree(sentence: Sentence) -> DependencyTree:
    """Heads may be missing, as in text that is only tagged."""
    tree = DependencyTree(sentence.line, [], {})
    unspaced: set[int] = set()
    for _, cells in checked_rows(sentence):
        is_attached = "SpaceAfter=No" in cells["MISC"]
        if "-" in cells["ID"]:
            first, last = map(int, cells["ID"].split("-"))
            tree.joined[first, last] = cells["FORM"]
            unspaced.update([last] if is_attached else [])
        elif cells["ID"].isdecimal():
            head = None if cells["HEAD"] == "_" else int(cells["HEAD"])
            space_after = not is_attached and int(cells["ID"]) not in unspaced
            tree.words.append(Word(cells["FORM"], cells["LEMMA"], *_tags(cells), head, cells["DEPREL"], space_after))
    return _without_spaces(tree)


def split_cells(line: str) -> list[str]:
    """At tabs; or where there are none, at spaces."""
    line = line.strip(" \t")
    return line.split("\t") if "\t" in line else line.split()


def _fields(text: str, columns: Sequence[str], file: str, line: int) -> dict[str, str]:
    """CoNLL-X may end after DEPREL. A FORM of spaces is left empty."""
    cells = split_cells(text)
    fits = len(cells) == len(columns) or (columns is COLUMNS and len(cells) == 8)
    if not fits or not cells[columns.index("FORM")]:
        cause = f"a CoNLL-U line has a word and {len(columns)} columns in all, and this has {len(cells)}."
        raise FormatError(cause, file, line)
    fields = dict.fromkeys(COLUMNS, "_") | {name: cell.strip(" ") for name, cell in zip(columns, cells, strict=False)}
    return fields | {"FORM": fields["FORM"] if fields["FORM"].strip() else ""}


def _tags(fields: dict[str, str]) -> tuple[str, str]:
    """The universal tag, and the label: UPOS with the features; or else XPOS, if that is the one that we know."""
    coarse, fine = fields["UPOS"], fields["XPOS"]
    if coarse in ud.UPOS:
        return universal("tags")[coarse], ud.write_tag(coarse, ud.read_pairs(fields["FEATS"]))
    tag = fine if coarse in ("_", "") or fine in universal("tags") else coarse
    return universal("tags").get(tag, ""), tag or "_"


def _without_spaces(tree: DependencyTree) -> DependencyTree:
    """Some tools make a token of extra white space. What depends on one goes to its head."""
    for index in reversed(range(1, len(tree.words) + 1)):
        if tree.words[index - 1].form:
            continue
        space = tree.words.pop(index - 1)
        heads = [space.head if word.head == index else word.head for word in tree.words]
        heads = [head and head - (head > index) for head in heads]
        words = [word._replace(head=head) for word, head in zip(tree.words, heads, strict=True)]
        joined = {(a - (a > index), b - (b > index)): text for (a, b), text in tree.joined.items()}
        tree = tree._replace(words=words, joined=joined)
    return tree
