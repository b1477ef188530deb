"""An n-gram grammar, and its text form."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from treebank.errors import EnrichError, FormatError, check_version

VERSION = 2  # a grammar that does not attach to the right is still written as version 1
Symbol = str | int  # a tag, or the number of a nonterminal
_HEADER = re.compile(r"# treebank-enrich n-gram grammar, version (\S+?)(, full tags)?(, attach right)?\s*")
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[^ \t]+')
_NONTERMINAL = re.compile(r"NT([1-9][0-9]{0,8})")


class NgramRule(NamedTuple):
    rhs: tuple[Symbol, ...]
    frequency: int


@dataclass
class Ngrams:
    """`rules` are in the order found. `variants` gives each merged tag's general tag, and its frequency."""

    rules: dict[int, NgramRule] = field(default_factory=dict)
    starts: Counter[tuple[Symbol, ...]] = field(default_factory=Counter)
    variants: dict[str, tuple[str, int]] = field(default_factory=dict)
    full_tags: bool = False
    attach_right: bool = False

    def tags_of(self, symbols: Iterable[Symbol]) -> Iterator[str]:
        pending = list(symbols)[::-1]
        while pending:
            symbol = pending.pop()
            if isinstance(symbol, str):
                yield symbol
            else:
                pending += reversed(self.rules[symbol].rhs)


def spell(symbol: Symbol) -> str:
    """A tag that could be taken for something else is quoted.

    >>> print(*map(spell, [3, "PRP$", "#", "NT3"]))
    NT3 PRP$ "#" "NT3"
    """
    if isinstance(symbol, int):
        return f"NT{symbol}"
    doubtful = symbol in ("S", "->") or _NONTERMINAL.fullmatch(symbol) or re.search(r'^[#"]|\s', symbol)
    return json.dumps(symbol, ensure_ascii=False) if doubtful else symbol


def productions(grammar: Ngrams) -> Iterator[tuple[str, str, int]]:
    for number, (rhs, frequency) in grammar.rules.items():
        yield spell(number), " ".join(map(spell, rhs)), frequency
    for rhs, frequency in grammar.starts.most_common():
        yield "S", " ".join(map(spell, rhs)), frequency
    for tag, (merged, frequency) in grammar.variants.items():
        yield spell(merged), spell(tag), frequency


def to_lines(grammar: Ngrams) -> Iterator[str]:
    """The version comes last, so that the rule on line n is NTn, and a file cut short can be told."""
    yield from (f"{lhs} -> {rhs}  # {frequency}" for lhs, rhs, frequency in productions(grammar))
    options = ", full tags" * grammar.full_tags + ", attach right" * grammar.attach_right
    yield f"# treebank-enrich n-gram grammar, version {VERSION if grammar.attach_right else 1}{options}"


def from_lines(lines: Iterable[str], file: str) -> Ngrams:
    numbered = list(enumerate(lines, 1))
    marks = [match for _, line in numbered if (match := _HEADER.fullmatch(line.strip()))]
    if marks:
        check_version(marks[0][1], VERSION, file)
    grammar = Ngrams(full_tags=bool(marks and marks[0][2]), attach_right=bool(marks and marks[0][3]))
    for number, line in numbered:
        try:
            _read_line(_TOKEN.findall(line), grammar)
        except (EnrichError, json.JSONDecodeError) as error:
            cause = str(error) if isinstance(error, EnrichError) else "a quoted tag is not closed."
            raise FormatError(cause, file, number) from None
    if not marks or not grammar.starts:
        last = "# treebank-enrich n-gram grammar, version 1"
        raise FormatError(f"this is no whole n-gram grammar: that has rules for S, and ends with `{last}`.", file)
    return grammar


def _read_line(tokens: list[str], grammar: Ngrams) -> None:
    end = next((at for at, token in enumerate(tokens) if token.startswith("#")), len(tokens))
    if not end:
        return
    if end < 3 or tokens[1] != "->":
        raise EnrichError("expected a rule such as `NT1 -> DEF NOUN  # 12`.")
    lhs, *rhs = (
        int(found[1]) if (found := _NONTERMINAL.fullmatch(token)) else json.loads(token) if token[0] == '"' else token
        for token in (tokens[0], *tokens[2:end])
    )
    count = re.fullmatch(r"#\s*([0-9]{1,15})", " ".join(tokens[end:]))
    frequency = max(1, int(count[1])) if count else 1
    if missing := [symbol for symbol in rhs if isinstance(symbol, int) and symbol not in grammar.rules]:
        raise EnrichError(f"NT{missing[0]} is not defined above.")
    if tokens[0] == "S":
        grammar.starts[tuple(rhs)] += frequency
    elif isinstance(lhs, int) and len(rhs) > 1 and lhs not in grammar.rules:
        grammar.rules[lhs] = NgramRule(tuple(rhs), frequency)
    elif isinstance(lhs, str) and len(rhs) == 1 and isinstance(rhs[0], str):
        grammar.variants[rhs[0]] = lhs, frequency
    else:
        raise EnrichError("a nonterminal has one rule, with two symbols or more; a general tag has one tag in each.")
