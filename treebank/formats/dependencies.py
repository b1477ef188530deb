"""Read CoNLL-U, with every fault located."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from treebank.errors import FormatError
from treebank.tagsets import ud


class Word(NamedTuple):
    form: str
    lemma: str
    upos: str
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


def blocks(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """Runs of lines between blank ones, each with the number of its first line."""
    block: list[str] = []
    for number, line in enumerate(chain(lines, [""]), 1):
        if line.strip(" \t\ufeff\x1a"):
            block.append(line.lstrip("\ufeff"))
        elif block:
            yield number - len(block), block
            block = []


def read_block(line: int, block: list[str], file: str) -> DependencyTree:
    from conllu.exceptions import ParseException
    from conllu.parser import parse_comment_line, parse_dict_value, parse_id_value, parse_int_value

    tree = DependencyTree(line, [], {}, {})
    for number, text in enumerate(block, line):
        text = text.strip(" \t")
        if text.startswith("#"):
            tree.metadata.update({key: value or "" for key, value in parse_comment_line(text)})
            continue
        fields = [field.strip(" ") for field in text.split("\t")] if "\t" in text else text.split()
        if len(fields) != 10 or not fields[1]:
            raise FormatError(
                f"a CoNLL-U line has a word and 10 columns in all, and this has {len(fields)}.", file, number
            )
        try:
            index, head = parse_id_value(fields[0]), parse_int_value(fields[6])
        except (ParseException, ValueError):
            raise FormatError("the ID or the HEAD on this line is not a number.", file, number) from None
        if isinstance(index, tuple):
            if index[1] == "-":
                tree.joined[index[0], index[2]] = fields[1]
            continue
        if index != len(tree.words) + 1:
            raise FormatError(f"expected word {len(tree.words) + 1} here. Is a blank line missing?", file, number)
        tag = ud.write_tag(fields[3], {name: str(value) for name, value in (parse_dict_value(fields[5]) or {}).items()})
        tree.words.append(Word(fields[1], fields[2], fields[3], tag, head, fields[7], "SpaceAfter=No" not in fields[9]))
    return tree


def read_conllu(lines: Iterable[str], file: str) -> Iterator[DependencyTree]:
    return (tree for line, block in blocks(lines) if (tree := read_block(line, block, file)).words)
