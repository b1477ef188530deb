"""Read a file of chunk rules. docs/chunker.md describes the notation."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from enrich.arabic.text import fold
from enrich.chunking.automaton import Automaton, Expression, TooLargeError
from treebank.errors import FormatError
from treebank.tagsets.atb import FEATURES

MAX_NESTING = 50
FLAGS = ("def", "indef", "single")
_SYMBOL = re.compile(r'\s*(?:(#.*)|(<(?:"[^"]*"|[^<>"])*>|@?[\w-]+|\S))')
_INSIDE = re.compile(r'"[^"]*"|[^\s"]+')


class Test(NamedTuple):
    """What a token must be: of one of `tags`, one of `words` if any are given, with all `flags` and `features`."""

    tags: tuple[str, ...]
    words: frozenset[str]
    flags: tuple[str, ...]
    features: tuple[tuple[str, str], ...]


class Context(NamedTuple):
    automaton: Automaton[Test]
    negated: bool


class ChunkRule(NamedTuple):
    label: str
    body: Automaton[Test]
    left: Context | None
    right: Context | None


@dataclass
class RuleFile:
    tags: list[tuple[str, list[Test]]] = field(default_factory=list)
    levels: tuple[list[ChunkRule], list[ChunkRule]] = field(default_factory=lambda: ([], []))
    named: list[str] = field(default_factory=list)  # the tags in its first-level tests


def read_rules(lines: Iterable[str], file: str) -> RuleFile:
    rules, level = RuleFile(), 0
    macros: dict[str, Expression[Test]] = {}
    for number, text in enumerate(lines, 1):
        line = _Line(text, file, number, macros)
        if not line.next:
            continue
        name = line.take()
        if name == "level" and line.next != ":":
            level = int(line.expect("1", "2")) - 1
        elif name == "tag" and line.next != ":":
            rules.tags.append(line.mapping())
        elif name.startswith("@") and len(name) > 1:
            line.expect("=")
            macros[name] = line.choice(0)
        elif re.fullmatch(r"\w[\w-]*", name):
            line.expect(":")
            rules.levels[level].append(line.rule(name))
        else:
            line.fail("expected a rule such as `NP: {<SN> <ADJ>*}`", back=1)
        line.expect("")
        rules.named += line.named if level == 0 else []
    if not rules.levels[0]:
        raise FormatError("this file has no first-level rule, such as `NP: {<SN> <ADJ>*}`.", file)
    return rules


class _Line:
    def __init__(self, text: str, file: str, number: int, macros: dict[str, Expression[Test]]) -> None:
        self.named: list[str] = []
        self.file, self.number, self.macros, self.at = file, number, macros, 0
        self.symbols = [(match[2], match.start(2)) for match in _SYMBOL.finditer(text) if match[2]]
        self.symbols.append(("", len(text.rstrip())))

    @property
    def next(self) -> str:
        return self.symbols[self.at][0]

    def take(self) -> str:
        symbol = self.next
        self.at += bool(symbol)
        return symbol

    def fail(self, cause: str, back: int = 0) -> NoReturn:
        raise FormatError(f"{cause}.", self.file, self.number, self.symbols[self.at - back][1] + 1)

    def expect(self, *symbols: str) -> str:
        if self.next == "<":
            self.fail("this `<` is never closed")
        if self.next not in symbols:
            spelled = [f"`{symbol}`" if symbol else "the end of the line" for symbol in (*symbols, self.next)]
            self.fail(f"expected {' or '.join(spelled[:-1])}, not {spelled[-1]}")
        return self.take()

    def mapping(self) -> tuple[str, list[Test]]:
        name = self.take()
        self.expect("=")
        tests = [self.test()]
        while self.next == "|":
            self.take()
            tests.append(self.test())
        return name, tests

    def rule(self, label: str) -> ChunkRule:
        try:
            left = None if self.next in ("{", "") else self.context()
            self.expect("{")
            body = Automaton(self.choice(0))
            self.expect("}")
            return ChunkRule(label, body, left, self.context() if self.next else None)
        except TooLargeError:
            self.fail("this rule is too large, with its macros written out", back=self.at)

    def context(self) -> Context:
        if negated := self.next == "!":
            self.take()
        return Context(Automaton(self.choice(0)), negated)

    def choice(self, depth: int) -> Expression[Test]:
        options = [self.sequence(depth)]
        while self.next == "|":
            self.take()
            options.append(self.sequence(depth))
        return Expression("|", tuple(options))

    def sequence(self, depth: int) -> Expression[Test]:
        parts = [self.item(depth)]
        while self.next[:1] in ("<", "(", "@", "^", "$"):
            parts.append(self.item(depth))
        return Expression("sequence", tuple(parts))

    def item(self, depth: int) -> Expression[Test]:
        item: Expression[Test]
        if depth > MAX_NESTING:
            self.fail(f"brackets are nested more than {MAX_NESTING} deep")
        if self.next == "(":
            self.take()
            item = self.choice(depth + 1)
            self.expect(")")
        elif self.next in ("^", "$"):
            item = Expression(self.take())
        elif self.next.startswith("@"):
            item = self.macros.get(self.next) or self.fail(f"{self.next} is not defined above")
            self.take()
        else:
            item = Expression("token", test=self.test())
        while self.next in ("?", "*", "+"):
            item = Expression(self.take(), (item,))
        return item

    def test(self) -> Test:
        if len(self.next) < 2 or not self.next.startswith("<"):
            self.expect("<TAG>")
        parts = _INSIDE.findall(re.sub(r"\s*\|\s*", "|", self.next[1:-1]))
        if not parts or parts[0].startswith('"'):
            self.fail("a tag comes first between `<` and `>`; `<*>` is any")
        tags, *conditions = parts
        words = frozenset(fold(part[1:-1]).lower() for part in conditions if part.startswith('"'))
        plain = [part.partition("=") for part in conditions if not part.startswith('"')]
        for name, equals, value in plain:
            if not (name in FEATURES and value if equals else name in FLAGS):
                known = f"{', '.join(FLAGS)}, a quoted word, or a feature as in number=pl"
                self.fail(f"unknown condition `{name}{equals}{value}`. Use {known}")
        self.take()
        self.named += tags.split("|")
        flags = tuple(name for name, equals, _ in plain if not equals)
        return Test(tuple(tags.split("|")), words, flags, tuple((name, value) for name, _, value in plain if value))
