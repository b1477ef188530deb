"""Read a Tregex pattern. docs/queries.md lists the relations."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NoReturn, TypeVar

import regex

from treebank.errors import did_you_mean
from treebank.query import relations as r
from treebank.query.descriptions import Attribute, Description, Text
from treebank.query.limits import MAX_NESTING, MAX_PARTS, fault
from treebank.query.matcher import Combined, Condition, Matcher, NestedPattern, Node, Related
from treebank.tagsets.atb import FEATURES

T = TypeVar("T")
ATTRIBUTES = ("word", "head", "lemma", "category", "length", *FEATURES, "status", "violates", "satisfies")
_RELATIONS: dict[str, r.Relation] = {
    "<": r.children,
    ">": r.mother,
    "<<": r.descendants,
    ">>": r.ancestors,
    "<,": r.child_number(1),
    ">,": r.mother_of_number(1),
    "<-": r.child_number(-1),
    ">-": r.mother_of_number(-1),
    "<:": r.only_child,
    ">:": r.mother_of_only,
    "<<,": r.leftmost_descendants,
    ">>,": r.ancestors_of_leftmost,
    "<<-": r.rightmost_descendants,
    ">>-": r.ancestors_of_rightmost,
    "<<:": r.repeated(r.only_child),
    ">>:": r.repeated(r.mother_of_only),
    "<<<": r.leaves,
    "$": r.sisters,
    "$++": r.later_sisters,
    "$--": r.earlier_sisters,
    "$+": r.next_sister,
    "$-": r.previous_sister,
    "..": r.later,
    ",,": r.earlier,
    ".": r.right_after,
    ",": r.right_before,
    "==": r.itself,
    "<=": r.itself_or_child,
    ":": r.same_sentence,
}
_ALIASES = {"$..": "$++", "$,,": "$--", "$.": "$+", "$,": "$-", "<`": "<-", ">`": ">-", "<<`": "<<-", ">>`": ">>-"}
_NUMBERED = {"<": r.child_number, ">": r.mother_of_number, "<<<": r.leaf_number}
_SIGNS = sorted([*_RELATIONS, *_ALIASES, "<#", ">#", "<<#", ">>#", "<..."], key=len, reverse=True)
_RELATION = r"(<<<|<|>)(-?\d{1,6})|([<>.,])\+(?=\s*\()|" + "|".join(map(re.escape, _SIGNS))
_LABEL = r"""[^\s()/|@!#&=?\[\]<>~.,$:;{}"][^\s()/|@!#&=?\[\]<>~.,:;{}]*"""
_NAME = r"\w+"
_STARTS_LABEL = rf'(?=\s*(?:/|"|{_LABEL}))'


def read_tregex(text: str) -> NestedPattern:
    return _Parser(text).pattern()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self.names: set[str] = set()
        self.count = self.nesting = 0

    def peek(self, token: str) -> re.Match[str] | None:
        self.at += len(self.text) - self.at - len(self.text[self.at :].lstrip())
        return re.compile(token).match(self.text, self.at)

    def take(self, token: str) -> re.Match[str] | None:
        found = self.peek(token)
        self.at = found.end() if found else self.at
        return found

    def expect(self, token: str, what: str) -> re.Match[str]:
        return self.take(token) or self.fail(f"expected {what}.")

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise fault(cause, self.text, self.at if at is None else at)

    def pattern(self) -> NestedPattern:
        alternatives = [self.related_node()]
        while self.take(r"\|\|?"):
            self.names = set()
            alternatives.append(self.related_node())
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
        if self.nesting > MAX_NESTING:
            self.fail(f"brackets are nested more than {MAX_NESTING} deep, which is the limit.")
        found = inside()
        if not self.take(re.escape(closer)):
            self.fail("this bracket is never closed.", opened) if self.peek(r"\Z") else self.expect("(?!)", closer)
        self.nesting -= 1
        return found

    def node(self) -> Node:
        if self.take(r"\("):
            return self.nested(self.related_node, ")")
        self.count += 1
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
            labels = [self.label(_LABEL, "a node, such as NP, /^VB/ or __")]
            while self.take(rf"\|{_STARTS_LABEL}"):
                labels.append(self.label(_LABEL, "a label"))
            description = replace(description, labels=tuple(labels))
        attributes = []
        while self.take(r"\{"):
            attributes.append(self.attribute())
            while self.take(","):
                attributes.append(self.attribute())
            self.expect(r"\}", "a comma or }")
        return replace(description, attributes=tuple(attributes))

    def label(self, bare: str, what: str) -> Text:
        if found := self.take(r'"((?:[^"\\]|\\.)*)"'):
            return Text(found[1].replace('\\"', '"'))
        if not self.peek("/"):
            return Text(self.expect(bare, what)[0])
        found = self.take(r"/((?:[^/\\\n]|\\.)*)/") or self.fail("this regular expression is never closed by a /.")
        value = re.sub(r"\\Q(.*?)(?:\\E|$)", lambda quoted: re.escape(quoted[1]), found[1])
        if re.search(r"\{\d{4}|\{\d*,\d{4}", value) or len(value) > 20_000:
            self.fail("a regular expression may repeat up to 999 times and have 20,000 characters.", found.start())
        try:
            regex.compile(value)
        except (regex.error, RecursionError) as error:
            self.fail(f"in this regular expression: {getattr(error, 'msg', 'too deep')}.", found.start())
        return Text(value, True, found[0])

    def attribute(self) -> Attribute:
        name = self.expect(_NAME, f"one of: {', '.join(ATTRIBUTES)}")
        if name[0] not in ATTRIBUTES:
            self.fail(f"unknown attribute. Choose from: {', '.join(ATTRIBUTES)}.", name.start())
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
            found = self.expect(rf"(\d{{1,3}})\s*%\s*({_NAME})", "a group and a variable, as in #1%index")
            labels = description.labels
            if len(labels) != 1 or not labels[0].is_regex or int(found[1]) > regex.compile(labels[0].value).groups:
                self.fail("there is no regular expression with this group before it.", start.start())
            groups.append((int(found[1]), f"%{found[2]}"))
        return tuple(groups)

    def starts_condition(self) -> bool:
        return bool(self.peek(rf"[!?\[]|{_RELATION}|\([\s!?\[(]*(?:{_RELATION})"))

    def any_of(self) -> Condition:
        before = set(self.names)
        parts, named = [self.all_of()], set(self.names)
        while bar := self.take(r"\|\|?"):
            if not self.starts_condition():  # an alternative to the whole pattern follows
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
        return self.all_children() if sign[0] == "<..." else Related(self.relation(sign), self.node())

    def relation(self, sign: re.Match[str]) -> Callable[[Matcher], r.Relation]:
        if sign[2]:
            if not int(sign[2]):
                self.fail("children are counted from 1, or from -1 for the last.", sign.start())
            return _fixed(_NUMBERED[sign[1]](int(sign[2])))
        if sign[3]:
            self.expect(r"\(", "(")
            through = self.nested(lambda: self.description(bool(self.take("!")), bool(self.take("@"))), ")")
            return lambda matcher: r.repeated(_RELATIONS[sign[3]], matcher.mask[through])
        if sign[0].endswith("#"):
            step = r.given_child if sign[0].startswith("<") else r.mother_of_given
            once = len(sign[0]) == 2
            return lambda matcher: (_same if once else r.repeated)(step(matcher.annotation.heads(matcher.nodes)))
        return _fixed(_RELATIONS[_ALIASES.get(sign[0], sign[0])])

    def all_children(self) -> Condition:
        self.expect(r"\{", "{")
        children = [self.nested(self.related_node, "")]
        while self.take(";"):
            children.append(self.nested(self.related_node, ""))
        self.expect(r"\}", "; or }")
        parts: list[Condition] = [Related(_fixed(r.child_number(n)), child) for n, child in enumerate(children, 1)]
        return Combined("all", [*parts, Combined("not", [Related(_fixed(r.child_number(len(parts) + 1)), Node())])])


def _fixed(relation: r.Relation) -> Callable[[Matcher], r.Relation]:
    return lambda _: relation


def _same(relation: r.Relation) -> r.Relation:
    return relation
