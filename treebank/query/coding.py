"""CorpusSearch's coding queries: in each column, a phrase gets the code of the first condition that it meets."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from treebank.arrays import Ints
from treebank.errors import log
from treebank.query.call_matching import CallPattern, hits_of_each
from treebank.query.call_reader import QueryReader
from treebank.query.calls import calls_in
from treebank.query.command_files import CommandFile, Stretch, entries
from treebank.query.descriptions import Annotation
from treebank.query.limits import fault
from treebank.query.matches import HIT, Matches
from treebank.query.nodes import Nodes

CODING, NO_CODE = "CODING", "_"
MAX_COLUMN = 1000
_COLUMN = re.compile(r"\s*([0-9]{1,9})\s*:\s*(\{)")
_CODE_OR_BRACKET = re.compile(r"(?<![^\s{)])((?:\\.|[^\s:(){}\\])+)\s*:|\\.|[()}]")


class Condition(NamedTuple):
    code: str
    pattern: CallPattern | None  # None for ELSE


@dataclass
class Coding:
    """As a pattern, its hits are all the phrases of the `node:` list. Columns are numbered from 1."""

    boundaries: CallPattern
    columns: dict[int, list[Condition]]

    @property
    def names(self) -> list[str]:
        return []

    def coded(self, nodes: Nodes, annotation: Annotation) -> Ints:
        found = self.boundaries.match(nodes, annotation)[HIT]
        return found[~(nodes.is_tag | nodes.is_leaf)[found]]

    def values(self, nodes: Nodes, annotation: Annotation, at: Ints) -> dict[int, list[str]]:
        """For each column, the codes of the nodes `at`. A node that the query does not code has `_` in all."""
        is_coded = np.isin(at, self.coded(nodes, annotation))
        choices = {column: np.where(is_coded, own, -1) for column, own in self._choices(nodes, annotation, at)}
        return {column: self._spelled(column, own) for column, own in choices.items()}

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        """`values_of` reads the codes from the result."""
        coded = self.coded(nodes, annotation)
        return {HIT: coded} | {f":{column}": own for column, own in self._choices(nodes, annotation, coded)}

    def values_of(self, matches: Matches) -> dict[int, list[str]]:
        return {column: self._spelled(column, matches[f":{column}"]) for column in self.columns}

    def _choices(self, nodes: Nodes, annotation: Annotation, at: Ints) -> Iterator[tuple[int, Ints]]:
        """Each column, with the first condition that each node meets, or -1."""
        hits = hits_of_each(_patterns(self.columns), nodes, annotation)
        for column, conditions in self.columns.items():
            chosen = np.full(len(at), -1)
            for place, (_, pattern) in enumerate(conditions):
                meets = np.isin(at, next(hits)) if pattern else True
                chosen[(chosen < 0) & meets] = place
            yield column, chosen

    def _spelled(self, column: int, choices: Ints) -> list[str]:
        codes = [*(condition.code for condition in self.columns[column]), NO_CODE]
        return [codes[choice] for choice in choices.tolist()]


def written_strings(nodes: Nodes, at: Ints) -> list[str | None]:
    """What the CODING node holds that each of these is, or has as its first child."""
    is_coding = np.append(nodes.label.search(f"^{CODING}") & nodes.is_tag, False)
    own = np.where(is_coding[at] | nodes.is_leaf[at], at, at + 1)
    strings = nodes.label[np.where(is_coding[own], own + 1, own)].tolist()
    return [string if has_one else None for string, has_one in zip(strings, is_coding[own].tolist(), strict=True)]


def recoded(strings: Sequence[str | None], values: dict[int, list[str]]) -> list[str]:
    """Columns that the query lacks keep what they have.

    >>> recoded(["a:b", None], {1: ["x", "y"], 4: ["z", "_"]})
    ['x:b:_:z', 'y:_:_:_']
    """
    found = []
    for place, string in enumerate(strings):
        codes = string.split(":") if string else []
        codes += [NO_CODE] * (max(values) - len(codes))
        for column, own in values.items():
            codes[column - 1] = own[place]
        found.append(":".join(codes))
    return found


def read_coding(file: CommandFile) -> Coding:
    rest = file.settings["coding_query"][-1]
    for head, value in file.revisions:
        value.fail("a coding query cannot revise too. Make two files, and join them with --then.", head.start())
    for value in file.settings["coding_query"][:-1]:
        value.fail("this file has a second `coding_query:`. Put all its columns under one.")
    reader = QueryReader(file)
    columns: dict[int, list[Condition]] = {}
    while str(rest) or not columns:
        head = _COLUMN.match(rest.text, rest.start, rest.end) or rest.fail("expected a column, as in `1: {`.")
        column = int(head[1])
        if column in columns or not 1 <= column <= MAX_COLUMN:
            rest.fail(f"each column needs a number of its own, from 1 to {MAX_COLUMN}.")
        codes, end = _codes(rest._replace(start=head.end()))
        body = rest._replace(start=head.end(), end=end)
        if not str(body):
            rest.fail("this column has no codes.")
        columns[column] = [_condition(reader, *entry) for entry in entries(body, codes, "a: (IP* iDoms NEG)")]
        rest = rest._replace(start=end + 1)
    _warn_of_own_columns(file, columns)
    return Coding(reader.every(reader.boundary()), dict(sorted(columns.items())))


def _codes(body: Stretch) -> tuple[list[re.Match[str]], int]:
    """The codes of a column, and where its brace closes."""
    codes: list[re.Match[str]] = []
    opened: list[int] = []
    for token in _CODE_OR_BRACKET.finditer(body.text, body.start, body.end):
        if token[0] == "(":
            opened.append(token.start())
        elif token[0] == ")":
            opened = opened[:-1]
        elif opened:
            continue
        elif token[0] == "}":
            return codes, token.start()
        elif _COLUMN.match(body.text, token.start()):
            break
        elif token[1]:
            codes.append(token)
    what, at = ("bracket", opened[0]) if opened else ("brace", body.start - 1)
    raise fault(f"this {what} is never closed.", body.text, at, body.file)


def _condition(reader: QueryReader, head: re.Match[str], value: Stretch) -> Condition:
    code = re.sub(r"\\(.)", r"\1", head[1])
    if re.search(r"[:()\s]", code):
        value.fail("a code cannot hold a colon, a space or a round bracket.", head.start())
    return Condition(code, None if str(value).upper() == "ELSE" else reader.pattern(value))


def _patterns(columns: dict[int, list[Condition]]) -> list[CallPattern]:
    return [pattern for conditions in columns.values() for _, pattern in conditions if pattern]


def _warn_of_own_columns(file: CommandFile, columns: dict[int, list[Condition]]) -> None:
    calls = (call for pattern in _patterns(columns) for call in calls_in(pattern.query))
    asked = {call.number for call in calls if call.function == "column"}
    if own := sorted(asked.intersection(columns)):
        log.warning(
            "%s: as in CorpusSearch, `column` sees the codes that the trees have already, not those that this query "
            "gives (column %s). To use them, code the trees with `enrich rewrite` and run the query on the result.",
            file.path,
            ", ".join(map(str, own)),
        )
