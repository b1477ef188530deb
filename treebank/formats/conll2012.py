"""The columns of CoNLL-2012 (OntoNotes), whose sixth holds each word's piece of the tree."""

from collections.abc import Callable, Iterable, Iterator

from treebank.errors import FormatError
from treebank.formats.dependencies import sentence_blocks
from treebank.formats.sources import Source
from treebank.formats.splitter import Skipped
from treebank.sentence import Sentence
from treebank.tree import escape


def read_conll_2012(lines: Iterable[str], source: Source, skip: Callable[[Skipped], None] | None) -> Iterator[Sentence]:
    for number, (line, block) in enumerate(sentence_blocks(lines), 1):
        rows = [(at, text.split()) for at, text in enumerate(block, line) if not text.lstrip().startswith("#")]
        try:
            text = _tree(rows, source.shown)
        except FormatError as error:
            if skip is None:
                raise
            skip(Skipped(error, "\n".join(block)))
            continue
        yield Sentence(source.name, number, rows[0][0], 1, text, source.shown)


def _tree(rows: list[tuple[int, list[str]]], file: str) -> str:
    """With a line for each word, as in the file."""
    pieces: list[str] = []
    depth = 0
    for line, fields in rows:
        if len(fields) < 6 or fields[5].count("*") != 1:
            raise FormatError("expected a piece of a tree with one `*` in the sixth column.", file, line)
        _document, _part, _index, word, tag, piece = fields[:6]
        opening, _, closing = piece.partition("*")
        if (pieces and depth <= 0) or not (pieces or opening.startswith("(")) or ")" in opening or closing.strip(")"):
            raise FormatError("this word is outside its sentence's tree. Is a blank line missing?", file, line)
        depth += opening.count("(") - len(closing)
        pieces.append(f"{opening.replace('(', ' (')} ({escape(tag)} {escape(word)}){closing}")
    if depth:
        raise FormatError("the brackets in this sentence's sixth column do not balance.", file, rows[0][0])
    return "\n".join(pieces).lstrip(" ")
