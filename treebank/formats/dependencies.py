"""Read CoNLL-U, CoNLL-U Plus and CoNLL-X, with every fault located."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib.resources import files
from itertools import chain
from typing import NamedTuple

from treebank.errors import FormatError
from treebank.tagsets import ud

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_DECLARED = re.compile(r"\s*#\s*global\.columns\s*=(.*)")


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
    metadata: dict[str, str]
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


def with_columns(lines: Iterable[str], file: str) -> tuple[Sequence[str], Iterator[str]]:
    """The names of the columns, which the first line may declare, and all lines."""
    lines = iter(lines)
    first = next(lines, "")
    declared = _DECLARED.match(first)
    columns = declared[1].split() if declared else COLUMNS
    if missing := [name for name in ("ID", "FORM") if name not in columns]:
        raise FormatError(f"global.columns lacks {missing[0]}.", file, 1)
    return columns, chain([first], lines)


def read_block(line: int, block: list[str], file: str, columns: Sequence[str] = COLUMNS) -> DependencyTree:
    from conllu.exceptions import ParseException
    from conllu.parser import parse_comment_line, parse_id_value, parse_int_value

    tree = DependencyTree(line, [], {}, {})
    unspaced: set[int] = set()
    for number, text in enumerate(block, line):
        text = text.strip(" \t")
        if text.startswith("#"):
            tree.metadata.update({key: value or "" for key, value in parse_comment_line(text)})
            continue
        fields = _fields(text, columns, file, number)
        try:
            index, head = parse_id_value(fields["ID"]), parse_int_value(fields["HEAD"])
        except (ParseException, ValueError):
            raise FormatError("the ID or the HEAD on this line is not a number.", file, number) from None
        if isinstance(index, tuple) and index[1] == "-":
            tree.joined[index[0], index[2]] = fields["FORM"]
            unspaced.update([index[2]] if "SpaceAfter=No" in fields["MISC"] else [])
        elif not isinstance(index, tuple):
            if index != len(tree.words) + 1:
                raise FormatError(f"expected word {len(tree.words) + 1} here. Is a blank line missing?", file, number)
            space_after = "SpaceAfter=No" not in fields["MISC"] and index not in unspaced
            tree.words.append(
                Word(fields["FORM"], fields["LEMMA"], *_tags(fields), head, fields["DEPREL"], space_after)
            )
    return _without_spaces(tree)


def _fields(text: str, columns: Sequence[str], file: str, line: int) -> dict[str, str]:
    """CoNLL-X may end after DEPREL. A FORM of spaces is left empty."""
    cells = text.split("\t") if "\t" in text else text.split()
    fits = len(cells) == len(columns) or (columns is COLUMNS and len(cells) == 8)
    if not fits or not cells[columns.index("FORM")]:
        cause = f"a CoNLL-U line has a word and {len(columns)} columns in all, and this has {len(cells)}."
        raise FormatError(cause, file, line)
    fields = dict.fromkeys(COLUMNS, "_") | {name: cell.strip(" ") for name, cell in zip(columns, cells, strict=False)}
    return fields | {"FORM": fields["FORM"] if fields["FORM"].strip() else ""}


def _tags(fields: dict[str, str]) -> tuple[str, str]:
    """The universal tag, and the label: UPOS with the features; or else XPOS, if that is the one that we know."""
    from conllu.parser import parse_dict_value

    coarse, fine = fields["UPOS"], fields["XPOS"]
    if coarse in ud.UPOS:
        features = {name: str(value) for name, value in (parse_dict_value(fields["FEATS"]) or {}).items()}
        return universal("tags")[coarse], ud.write_tag(coarse, features)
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


def read_conllu(lines: Iterable[str], file: str) -> Iterator[DependencyTree]:
    columns, lines = with_columns(lines, file)
    return (tree for line, block in blocks(lines) if (tree := read_block(line, block, file, columns)).words)
