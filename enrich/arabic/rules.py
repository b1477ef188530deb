"""Read a unification grammar. It is data: nothing in it is ever run. docs/arabic.md describes the notation."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from enrich.arabic.features import Values, values
from treebank.errors import EnrichError, FormatError

MAX_SETTINGS = 200
_SYMBOL = re.compile(r"\s*(\w+(?:/\w+)?)((?:-\w+)*)(?:=([^\s\[\]()]+)|\[([^\[\]]*)\])?")
_SETTING = re.compile(r"(\w+)=(\?\w+|\w+(?:\|\w+)*)")


class Symbol(NamedTuple):
    """`empty` is the word of an empty element, which takes up no input."""

    category: str
    function: str
    constants: tuple[tuple[str, Values], ...]
    variables: tuple[tuple[str, str], ...]
    empty: str | None

    @property
    def label(self) -> str:
        return self.category.partition("/")[0] + self.function


@dataclass(frozen=True, eq=False)
class Rule:
    lhs: Symbol
    rhs: tuple[Symbol, ...]
    cost: float
    line: int

    def __str__(self) -> str:
        return f"{self.lhs.category} -> {' '.join(symbol.category + symbol.function for symbol in self.rhs)}"


@dataclass
class Rules:
    """`constraints` names groups of features, which can be relaxed and by which a failure is explained."""

    start: str = ""
    budget: tuple[float, float] = (math.inf, 0.0)  # the most that a reading may cost: at all, and more for each word
    rules: list[Rule] = field(default_factory=list)
    constraints: dict[str, list[str]] = field(default_factory=dict)


def _statements(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """A line that ends in `->` goes on in the next."""
    start, held = 0, ""
    for number, line in enumerate(lines, 1):
        start, held = start if held else number, f"{held} {line.partition('#')[0]}".strip()
        if held and not held.endswith("->"):
            yield start, held
            held = ""
    if held:
        yield start, held


def read_rules(lines: Iterable[str], file: str, lexical: Iterable[str]) -> Rules:
    """`lexical` are the categories that words have."""
    found = Rules()
    macros: dict[str, list[str]] = {}
    for number, text in _statements(lines):
        try:
            if match := re.fullmatch(r"start\s+(\S+)", text):
                found.start = match[1]
            elif match := re.fullmatch(r"budget\s+(\d+\.?\d*)\s+(\d+\.?\d*)", text):
                found.budget = float(match[1]), float(match[2])
            elif match := re.fullmatch(r"constraint\s+(\w+)\s*=([\w\s]+)", text):
                found.constraints[match[1]] = match[2].split()
            elif match := re.fullmatch(r"(@\w+)\s*=(.*)", text):
                macros[match[1]] = _expand(match[2], macros)
            else:
                found.rules.append(_rule(text, number, macros))
        except EnrichError as error:
            raise FormatError(str(error), file, number) from None
    defined = {rule.lhs.category for rule in found.rules}
    for rule in found.rules:
        for symbol in rule.rhs:
            if symbol.empty is None and symbol.category not in defined and symbol.category not in lexical:
                raise FormatError(f"no rule and no word has the category {symbol.category}.", file, rule.line)
    if found.start not in defined or found.start.startswith("_"):
        raise FormatError("expected a line `start CATEGORY`, naming a category that has a rule.", file)
    _refuse_cycles(found.rules, file)
    return found


def _expand(text: str, macros: dict[str, list[str]]) -> list[str]:
    settings: list[str] = []
    for part in text.replace(",", " ").split():
        if part.startswith("@") and part not in macros:
            raise EnrichError(f"{part} is not defined above.")
        if not part.startswith("@") and not _SETTING.fullmatch(part):
            raise EnrichError(f"expected feature=value or feature=?variable, not {part!r}.")
        settings += macros.get(part, [part])
    if len(settings) > MAX_SETTINGS:
        raise EnrichError(f"a category may have up to {MAX_SETTINGS} features.")
    return settings


def _symbols(text: str, macros: dict[str, list[str]]) -> Iterator[Symbol]:
    at, text = 0, text.rstrip()
    while at < len(text):
        if not (match := _SYMBOL.match(text, at)):
            raise EnrichError(f"expected a category such as NP-SBJ[case=nom], not {text[at:].strip()[:30]!r}.")
        pairs = [setting.partition("=")[::2] for setting in _expand(match[4] or "", macros)]
        constants = tuple((name, values(value)) for name, value in pairs if value[0] != "?")
        yield Symbol(match[1], match[2], constants, tuple(pair for pair in pairs if pair[1][0] == "?"), match[3])
        at = match.end()


def _rule(text: str, line: int, macros: dict[str, list[str]]) -> Rule:
    match = re.fullmatch(r"(.*?)->(.*?)(?::\s*(\d{1,6}(?:\.\d+)?))?", text)
    if match is None:
        raise EnrichError("expected a rule, such as `PP -> PREPOSITION NP[case=gen]`.")
    lhs, rhs = list(_symbols(match[1], macros)), tuple(_symbols(match[2], macros))
    if len(lhs) != 1 or all(symbol.empty for symbol in rhs):
        raise EnrichError("a rule has one category on the left, and on the right at least one that is not empty.")
    return Rule(lhs[0], rhs, float(match[3] or 0), line)


def _refuse_cycles(rules: list[Rule], file: str) -> None:
    """A cycle of rules with one child would give a sentence endless readings."""
    below: dict[str, set[str]] = {}
    for rule in rules:
        if len(overt := [symbol.category for symbol in rule.rhs if symbol.empty is None]) == 1:
            reached = {overt[0], *below.get(overt[0], ())}
            if rule.lhs.category in reached:
                raise FormatError(f"with this rule, {rule.lhs.category} can consist of itself alone.", file, rule.line)
            below.setdefault(rule.lhs.category, set())
            for category, known in below.items():
                if category == rule.lhs.category or rule.lhs.category in known:
                    known |= reached
