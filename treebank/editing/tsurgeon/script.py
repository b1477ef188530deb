"""Read a script: patterns and their operations in turn, with empty lines between; comments; and macros."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from treebank.editing.drafts import Rule
from treebank.editing.tsurgeon.parser import OPERATIONS, Parser, unescaped
from treebank.editing.tsurgeon.rule import TsurgeonRule
from treebank.errors import EnrichError, InputError
from treebank.formats.decoding import read_chunks
from treebank.query.limits import fault
from treebank.query.matcher import NestedPattern
from treebank.query.tregex import is_tregex, read_tregex

_COMMENT = re.compile(r"(?P<kept>\\%|#\d+%(?=\w)|(?<=\S)%\{\w+\})|%.*")  # #1%index and %{index} are variables
_MACRO = re.compile(r"\s*macro\s+(?P<name>[^\s<>$!.,]\S*)\s+(?P<text>\S.*)|\s*macros\s+(?P<file>[\w./][^<>$]*)")
_OPERATION = re.compile(rf"[\s\[]*(?:{'|'.join(OPERATIONS)})\s+[\w(]")
Macros = list[tuple[re.Pattern[str], str]]


class Line(NamedTuple):
    number: int
    text: str

    def fault(self, cause: str, file: Path) -> EnrichError:
        text = "\n" * (self.number - 1) + self.text
        return fault(cause, text, len(text) - len(self.text.lstrip()), str(file))


def tsurgeon_rule(pattern: str, operations: Sequence[str]) -> Rule:
    """Neither has comments, so a % needs no backslash."""
    texts = [text for operation in operations for text in operation.splitlines() or [""]]
    lines = [Line(number, text.replace("\\%{", "%{")) for number, text in enumerate(texts, 1)]
    return _rule(" ".join(pattern.split()), read_tregex(pattern), lines, "")


def read_tsurgeon(path: Path, encoding: str | None = None) -> list[Rule]:
    rules: list[Rule] = []
    macros: Macros = []
    paragraphs = _paragraphs(_lines(path, encoding))
    for lines in paragraphs:
        while lines and (definition := _MACRO.fullmatch(lines[0].text.rstrip())):
            macros += _macros(definition, lines.pop(0), path, encoding)
        if not lines:
            continue
        pattern, operations = _pattern(lines, macros, path), next(paragraphs, None)
        if not operations:
            raise lines[0].fault("this pattern has no operations. They follow it after an empty line.", path)
        rules.append(_rule(f"{path.name}:{lines[0].number}", pattern, operations, str(path)))
    if not rules:
        raise InputError("this holds no rule. Expected a pattern, an empty line, and operations.", str(path))
    return rules


def _rule(name: str, pattern: NestedPattern, lines: list[Line], file: str) -> Rule:
    parser = Parser([*pattern.names, *pattern.variables], file)
    steps = [step for line in lines for step in parser.line(line.text, line.number)]
    return TsurgeonRule(name, pattern, steps, parser.copied)


def _lines(path: Path, encoding: str | None) -> list[Line]:
    text = "".join(read_chunks(path, encoding)).replace("\x1a", " ")
    return [Line(number, line) for number, line in enumerate(text.split("\n"), 1)]


def _paragraphs(lines: list[Line]) -> Iterator[list[Line]]:
    """Without comments. A line that is all comment does not end a paragraph."""
    paragraph: list[Line] = []
    for number, written in [*lines, Line(0, "")]:
        text = _COMMENT.sub(lambda found: (found["kept"] or "").removeprefix("\\"), written)
        if text.strip():
            paragraph.append(Line(number, text))
        elif paragraph and not written.strip():
            yield paragraph
            paragraph = []


def _pattern(lines: list[Line], macros: Macros, path: Path) -> NestedPattern:
    text = ""
    for line in lines:
        if _OPERATION.match(line.text):
            cause = "a rule is a pattern, one empty line, and then its operations with no empty line among them."
            raise line.fault(cause, path)
        expanded = line.text
        for name, replacement in macros:
            expanded = name.sub(replacement.replace("\\", "\\\\"), expanded)
        text += "\n" * (line.number - 1 - text.count("\n")) + expanded
    start = lines[0].number - 1
    joined = text[:start] + text[start:].replace("\n", "")  # as Tsurgeon has it, where a line may end within a label
    breaks_label = len(lines) > 1 and (re.search(r"\|\n|\n\|", text[start:]) or not is_tregex(text))
    return read_tregex(joined if breaks_label and is_tregex(joined) else text, start, str(path))


def _macros(definition: re.Match[str], line: Line, path: Path, encoding: str | None) -> Macros:
    """One that the script spells out; or those of a file in Tregex's format, whose names are regular expressions."""
    if definition["name"]:
        return [(re.compile(rf"(?<!\w){re.escape(definition['name'])}(?!\w)"), definition["text"])]
    file, macros = path.parent / definition["file"], []
    if not file.is_file():
        raise line.fault(f"there is no file {file}.", path)
    for each in _lines(file, encoding):
        if not each.text.strip() or each.text.lstrip().startswith("#"):
            continue
        name, tab, replacement = each.text.partition("\t")
        if not (name and tab):
            raise each.fault("expected a name, a tab, and what the name stands for.", file)
        try:
            macros.append((re.compile(name), unescaped(replacement)))
        except re.error as error:
            raise each.fault(f"in this regular expression: {error.msg}.", file) from None
    return macros
