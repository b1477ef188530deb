"""Read a Tregex pattern. docs/queries.md lists the relations."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import regex

from treebank.errors import EnrichError, did_you_mean, log
from treebank.query import tregex_relations as relations
from treebank.query.canonical import canonical
from treebank.query.cursor import Cursor
from treebank.query.descriptions import Attribute, Description, Text
from treebank.query.java_regex import from_java
from treebank.query.limits import MAX_NESTING, MAX_PARTS
from treebank.query.matcher import Combined, Condition, NestedPattern, Node, Related

T = TypeVar("T")
ATTRIBUTES = ("word", "head", "lemma", "category", "length", "status", "violates", "satisfies")  # and features
_LETTER = r"[^\s()/|@!#&=?\[\]<>~.,$:;{}]"
_NAME = r"""[^\s()/|@!#%&=?\[\]<>~.,$:;{}"]+"""
_STARTS_NODE = rf"[\s(!@]*(?:[/~]|(?<=[\s(!])=(?!=)|{_LETTER})"
_SISTER = rf"\$(?>\+\+|--|\.\.|,,|[-+.,]|){_STARTS_NODE}"
_LABEL = rf"{_LETTER}(?:{_LETTER}|(?!{_SISTER})\$)*"  # PRP$ is a label wherever its $ cannot be a relation
_NUMBERED = rf"(<<<|<|>)(?:(-?[0-9]{{1,6}})|(-?\s+-?[0-9]{{1,6}})(?=[\s(/!@])(?={_STARTS_NODE}))"
_RELATION = rf"{_NUMBERED}|([<>.,])\+(?=\s*[(\[/!])|{relations.SIGN}"
STARTS_CONDITION = rf"[?\[]|[\s!?\[(]*(?:{_RELATION})"
QUOTED = r'"(?!\s)((?:[^"\\\n]|\\.)*)"'
REGEX = r"/((?:[^/\\\n]|\\.)*)/"


def read_tregex(text: str, start: int = 0, file: str = "") -> NestedPattern:
    """The pattern runs from `start` to the end of the text."""
    parser = _Parser(text, start, file)
    pattern = parser.pattern()
    for doubt in parser.doubts:
        log.warning("%s", doubt)
    return pattern


def is_tregex(text: str) -> bool:
    try:
        _Parser(text, 0, "").pattern()
    except EnrichError:
        return False
    return True


class _Parser(Cursor):
    def __init__(self, text: str, start: int, file: str) -> None:
        super().__init__(text, file, start)
        self.names: set[str] = set()
        self.count = self.nesting = self.brackets = 0
        self.doubts: list[EnrichError] = []  # where Tregex's reading may not be the one that was meant
        self.loose_bar: int | None = None  # in the last node, a bar that Tregex would not take as part of a label

    def doubt(self, cause: str, at: int) -> None:
        self.doubts.append(self.fault(cause, at))

    def pattern(self) -> NestedPattern:
        if undecoded := re.search("[\ud800-\udfff]", self.text):
            self.fail("this is not UTF-8. Set the terminal to UTF-8, or put the pattern in a file.", undecoded.start())
        alternatives = [self.related_node()]
        while bar := self.take(r"\|\|?"):
            self.names = set()
            is_bare = not self.peek(r"\(")
            alternatives.append(self.related_node())
            if is_bare and bool(alternatives[-2].conditions) != bool(alternatives[-1].conditions):
                self.doubt("this bar parts two whole patterns. For either label, write A|B or /a|b/.", bar.start())
        if not self.peek(r"\Z"):
            self.fail("this bracket was never opened." if self.peek(r"[)\]]") else "expected a relation, such as <.")
        return NestedPattern(alternatives)

    def related_node(self) -> Node:
        node = self.node()
        if self.starts_condition():
            node.conditions.append(self.any_of())
        return node

    def nested(self, inside: Callable[[], T], closer: str) -> T:
        opened = self.at - 1
        self.nesting += 1
        self.brackets += len(closer)
        if self.nesting > MAX_NESTING:
            self.fail(f"brackets are nested more than {MAX_NESTING} deep, which is the limit.")
        found = inside()
        if not self.take(re.escape(closer)):
            self.fail("this bracket is never closed.", opened) if self.peek(r"\Z") else self.expect("(?!)", closer)
        self.nesting -= 1
        self.brackets -= len(closer)
        self.loose_bar = None
        return found

    def node(self) -> Node:
        if self.take(r"\("):
            return self.nested(self.related_node, ")")
        self.count += 1
        self.loose_bar = None
        if self.count > MAX_PARTS:
            self.fail(f"this pattern has more than {MAX_PARTS} nodes, which is the limit.")
        negated, basic = bool(self.take("!")), bool(self.take("@"))
        node = Node(Description(negated=negated, basic=basic))
        if self.take("="):
            node.same_as = self.reference()
            return node
        if self.take("~"):
            node.label_of = self.reference()
        else:
            node.description = self.description(negated, basic)
            node.groups = self.groups(node.description)
        if self.take("=(?!=)"):
            name = self.expect(_NAME, "a name")
            if name[0] in self.names:
                self.fail(f"this name is taken. To mean the same node again, write ={name[0]} alone.", name.start())
            node.name = name[0]
            self.names.add(node.name)
        return node

    def reference(self) -> str:
        name = self.expect(_NAME, "a name")
        if name[0] not in self.names:
            self.fail(f"no node before this has that name.{did_you_mean(name[0], self.names)}", name.start())
        return name[0]

    def description(self, negated: bool, basic: bool) -> Description:
        description = Description(negated=negated, basic=basic)
        if self.take(r"_ROOT_\b"):
            description = replace(description, top_only=True)
        elif not self.take(r"__(?![\w-])") and not self.peek(r"\{"):
            description = replace(description, labels=self.labels())
        attributes = []
        while self.take(r"\{"):
            attributes.append(self.attribute())
            while self.take(","):
                attributes.append(self.attribute())
            self.expect(r"\}", "a comma or }")
        return replace(description, attributes=tuple(attributes))

    def labels(self) -> tuple[Text, ...]:
        """Outside brackets, a bar after a space or a regular expression starts another whole pattern."""
        labels = [self.label(_LABEL, "a node, such as NP, /^VB/ or __")]
        while True:
            end = self.at
            bar = self.peek(rf"\|(?=\s*(?:/|{_LETTER}))")
            is_loose = self.at > end or labels[-1].is_regex or self.text[end + 1 : end + 2].isspace()
            if not bar or (is_loose and not self.brackets):
                break
            self.loose_bar = bar.start() if is_loose else self.loose_bar
            self.at = bar.end()
            labels.append(self.label(_LABEL, "a label"))
        if self.at == end and not labels[-1].is_regex:
            self.take(r"\|(?=\s*\))")  # Tregex lets a list of labels end in a bar
        if self.at == end and self.peek(r"\$[-+]?\w"):
            self.doubt('this $ is a relation. If it is part of a label, put the label in "quotes".', end)
        return tuple(labels)

    def label(self, bare: str, what: str) -> Text:
        if found := self.take(QUOTED):
            return Text(canonical(found[1].replace('\\"', '"')))
        if self.peek(r'"\w'):
            self.fail('this label is never closed by a ".')
        if not self.peek("/"):
            return Text(canonical(self.expect(bare, what)[0]))
        found = self.take(REGEX) or self.fail("this regular expression is never closed by a /.")
        if re.search(r"(?<!\\x)\{(\d*,)?\d{4}", found[1]) or len(found[1]) > 20_000:
            self.fail("a regular expression may repeat up to 999 times and have 20,000 characters.", found.start())
        if re.search(r"\[:[a-z]{4,6}:\]", found[1]):
            self.doubt(r"Java reads [:alpha:] as a list of letters. The class is \p{Alpha}.", found.start())
        try:
            return Text(from_java(canonical(found[1])), True, found[0])
        except (regex.error, RecursionError) as error:
            self.fail(f"in this regular expression: {getattr(error, 'msg', 'too deep')}.", found.start())

    def attribute(self) -> Attribute:
        """Any name may be a feature of a UD corpus, so only the corpus can refuse it."""
        name = self.expect(r"\w+(?:\[\w+\])?", f"a feature, or one of: {', '.join(ATTRIBUTES)}")
        if name[0] == "length":
            sign = self.expect("[<>!]?=|[<>]", "=, !=, <, <=, > or >=")[0]
            return Attribute(name[0], sign, (Text(self.expect(r"\d{1,9}", "a number")[0]),))
        sign, values = self.expect("!?=", "= or !=")[0], [self.label(r"[^\s,|{}]+", "a value")]
        while self.take(r"\|"):
            values.append(self.label(r"[^\s,|{}]+", "a value"))
        return Attribute(name[0], sign, tuple(values))

    def groups(self, description: Description) -> tuple[tuple[int, str], ...]:
        groups = []
        while start := self.take("#"):
            found = self.expect(rf"(\d{{1,3}})\s*\\?%\s*({_NAME})", "a group and a variable, as in #1%index")
            labels = description.labels
            if len(labels) != 1 or not labels[0].is_regex or int(found[1]) > regex.compile(labels[0].value).groups:
                self.fail("there is no regular expression with this group before it.", start.start())
            groups.append((int(found[1]), f"%{found[2]}"))
        return tuple(groups)

    def starts_condition(self) -> bool:
        return bool(self.peek(STARTS_CONDITION))

    def any_of(self) -> Condition:
        before = set(self.names)
        parts, named = [self.all_of()], set(self.names)
        while bar := self.take(r"\|\|?"):
            if not self.starts_condition():  # an alternative to the whole pattern follows
                if self.brackets:
                    self.fail("expected a relation. A bar parts whole patterns only outside all brackets.")
                self.at = bar.start()
                break
            self.names = set(before)
            parts.append(self.all_of())
            named |= self.names
        self.names = named
        return parts[0] if len(parts) == 1 else Combined("any", parts)

    def all_of(self) -> Condition:
        parts = [self.condition()]
        while self.take("&") or self.starts_condition():
            parts.append(self.condition())
        return parts[0] if len(parts) == 1 else Combined("all", parts)

    def condition(self) -> Condition:
        if mark := self.take("[!?]"):
            before = set(self.names)
            part = self.nested(self.condition, "")
            self.names = before if mark[0] == "!" else self.names
            return Combined("not" if mark[0] == "!" else "maybe", [part])
        if bracket := self.take(r"[\[(]"):
            return self.nested(self.any_of, "]" if bracket[0] == "[" else ")")
        sign = self.expect(_RELATION, "a relation, such as <")
        if sign[0] == "<...":
            return self.all_children()
        related = Related(self.relation(sign), self.node(), sign[0])
        if self.loose_bar is not None and self.starts_condition():
            self.fail("for either label, write A|B. A bar parts whole patterns only outside brackets.", self.loose_bar)
        return related

    def relation(self, sign: re.Match[str]) -> relations.Maker:
        if number := sign[2] or sign[3]:
            place = int(re.sub(r"-\s*-?", "-", number))
            if not place:
                self.fail("children are counted from 1, or from -1 for the last.", sign.start())
            return relations.numbered(sign[1], place)
        if not sign[4]:
            return relations.plain(sign[0])
        bracket = self.take(r"[(\[]")
        closer = {"(": ")", "[": "]"}[bracket[0]] if bracket else ""
        through = self.nested(lambda: self.description(bool(self.take("!")), bool(self.take("@"))), closer)
        return relations.chained(sign[4], through)

    def all_children(self) -> Condition:
        self.expect(r"\{", "{")
        children = [] if self.peek(r"\}") else [self.nested(self.related_node, "")]
        while self.take(";"):
            children.append(self.nested(self.related_node, ""))
        self.expect(r"\}", "; or }")
        parts: list[Condition] = [Related(relations.numbered("<", n), child) for n, child in enumerate(children, 1)]
        one_more = Related(relations.numbered("<", len(parts) + 1), Node())
        return Combined("all", [*parts, Combined("not", [one_more])])
