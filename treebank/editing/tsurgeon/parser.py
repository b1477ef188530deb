"""Read a line of operations into steps, and check each name in it."""

import re
from collections.abc import Callable, Iterable
from functools import partial

import regex

from treebank.editing.nodes import Node, read_nodes
from treebank.editing.operations import insert
from treebank.editing.tsurgeon.surgery import Position, Source, Step, Surgery
from treebank.editing.tsurgeon.templates import NewTree, Piece, Substitution
from treebank.errors import did_you_mean, log
from treebank.query.canonical import canonical
from treebank.query.cursor import Cursor
from treebank.query.java_regex import from_java
from treebank.query.limits import MAX_NESTING

_TOKEN = r"[^\s()\[\]]+"
_IDENTIFIER = r"[^\s\d()/|@!#%&=?\[\]<>~_.,$:{};][^\s()/@!#%&=?\[\]<>~.,$:]*(?![^\s\]])"
_POSITION = r"\$[-+]|>(?!-0)-?[0-9]{1,6}"
_SLASHED = r"/((?:\\.|[^/\\])*)/"
_NAMED = re.compile(r"((?:\\.|[^\\])*)=([^=]+)")
_FOOT = re.compile(r"((?:\\.|[^\\])*)@")
# A substitution of which Tsurgeon reads only the first half: it stops at a backslash that is not before / ] or \.
_CUT_SHORT = r"/([^/\\\]\s()]+(?:\([^/\\\]\s()]+\)[^/\\\]\s()]*)+)/[^/\\\s]*\\[^/\]\\][^/\s]*/\s*\Z"
_PIECE = re.compile(r"(?P<sign>[=%])\{(?P<name>\w+)\}|\$(?P<group>[0-9]+|\{\w+\})|\\?(?P<text>.)")


def unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)


class Parser(Cursor):
    """For the lines of one rule. `names` are those of the pattern's nodes and `%variables`; new trees add theirs.

    `file` is the script's, or empty for operations that are given one by one.
    """

    def __init__(self, names: Iterable[str], file: str) -> None:
        super().__init__("", file or "operation")
        self.names, self.is_script = set(names), bool(file)
        self.copied: set[str] = set()
        self.nesting = self.brackets = 0

    def line(self, text: str, number: int) -> list[Step]:
        self.text, self.at = "\n" * (number - 1) + text, number - 1
        steps = self.steps()
        self.expect(r"\Z", "the end of the line. Give each operation a line, or [brackets], of its own")
        return steps

    def steps(self) -> list[Step]:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            self.fail(f"operations are nested more than {MAX_NESTING} deep, which is the limit.")
        steps: list[Step] = []
        while opener := self.take(r"\["):
            self.brackets += 1
            steps += self.steps()
            if self.peek(r"\Z"):
                self.fail("this bracket is never closed.", opener.start())
            self.expect(r"\]", "]")
            self.brackets -= 1
        steps = steps or [self.operation()]
        self.nesting -= 1
        return steps

    def operation(self) -> Step:
        word = self.expect(r"\w+", "an operation, such as relabel. An empty line goes before the next pattern")
        if word[0] not in OPERATIONS:
            advice = did_you_mean(word[0], OPERATIONS) or f" Choose from: {', '.join(OPERATIONS)}."
            self.fail(f"unknown operation.{advice}", word.start())
        return OPERATIONS[word[0]](self)

    def condition(self) -> Step:
        wanted = not self.take(r"not\b")
        self.expect(r"exists\b", "`if exists` or `if not exists`")
        return partial(Surgery.if_exists, name=self.name(), wanted=wanted, steps=self.steps())

    def name(self) -> str:
        found = self.expect(_TOKEN, "the name of a node")
        return self.known(found[0], found.start())

    def known(self, name: str, at: int) -> str:
        if name not in self.names:
            what, example = ("variable", f"/(.*)/#1{name}") if name.startswith("%") else ("node", f"NP={name}")
            advice = did_you_mean(name, self.names) or f" Name one in the pattern, as in {example}."
            self.fail(f"no {what} is named {name}.{advice}", at)
        return name

    def several_names(self, most: int | None = None) -> list[str]:
        names = [self.name()]
        while len(names) != most and self.peek(_TOKEN):
            names.append(self.name())
        return names

    def position(self) -> Position:
        return Position(self.expect(_POSITION, "a position: $+, $-, >1 or >-1, and a name")[0], self.name())

    def source(self) -> Source:
        found = self.peek(_TOKEN)
        if not (self.peek(_IDENTIFIER) or (found and found[0] in self.names)):
            return self.tree()
        name = self.name()
        self.copied.add(name)
        return name

    def sources(self) -> list[Source]:
        sources = [self.source()]
        while isinstance(sources[0], NewTree) and self.peek(r"[^\]]"):
            sources.append(self.tree())
        return sources

    def tree(self, needs_foot: bool = False) -> NewTree:
        if self.peek(r"\$[-+]\s|>-?\d+\s") or not self.peek(rf"\(|{_TOKEN}"):
            self.fail("expected a tree, such as (DT the).")
        start, tree = self.at, NewTree(Node(""))
        if self.peek(r"\("):
            self.bracketed(tree, needs_foot)
        else:
            tree.top = self.new_node(self.expect(f"({_TOKEN})", "a tree"), tree, needs_foot)
        if needs_foot and not tree.foot:
            self.fail("this tree needs a foot: a leaf that ends in @, as in (VP (ADVP so) VP@).", start)
        self.names.update(tree.names)
        return tree

    def bracketed(self, tree: NewTree, needs_foot: bool) -> None:
        opened: list[tuple[Node, int]] = []
        while True:
            if self.take(r"\)"):
                tree.top, _ = opened.pop()
                if not opened:
                    return
                continue
            found = self.take(r"\(([^\s()]*)") or self.take(r"([^\s()]+)")
            if not found:
                self.fail("this bracket is never closed.", opened[-1][1])
            node = self.new_node(found, tree, needs_foot)
            if opened:
                insert(node, opened[-1][0], len(opened[-1][0].children))
            if found[0].startswith("("):
                opened.append((node, found.start()))

    def new_node(self, found: re.Match[str], tree: NewTree, needs_foot: bool) -> Node:
        label, is_word = found[1], not found[0].startswith("(")
        foot = _FOOT.fullmatch(label) if is_word or self.peek(r"\)") else None
        if foot and (needs_foot or foot[1]):
            label = foot[1]
        named = _NAMED.fullmatch(label)
        node = Node(unescaped(named[1] if named else label), is_word=is_word and not (foot and needs_foot))
        if not node.label and (node.is_word or (not foot and self.peek(r"[^(]"))):
            self.fail("expected a label. For an = that is part of one, write \\=.", found.start(1))
        if foot and needs_foot:
            if tree.foot:
                self.fail("this is a second foot. For an @ that is part of a word, write \\@.", found.start(1))
            tree.foot = node
        if named:
            tree.names[named[2]] = node
        return node

    def subtree(self) -> NewTree:
        """A label alone is its own foot."""
        tree = self.tree(needs_foot=bool(self.peek(r"\((?![^\s()]*[^\s()@]\s*\))")))
        tree.top.is_word = False
        return tree

    def relabeling(self) -> Step:
        """A script gives what it gives in Tsurgeon, even where that is hardly what its author meant."""
        name = self.name()
        found = self.take(_CUT_SHORT) if self.is_script else None
        if not found:
            return partial(Surgery.relabel, name=name, label=self.label())
        cause = (
            f"Tsurgeon drops a replacement with this backslash and writes {found[1]} as the label, brackets and all. "
            "The same is done here, which spoils the tree. Leave the backslash out: $ and = need none."
        )
        log.warning("%s", self.fault(cause, self.text.index("\\", found.start())))
        return partial(Surgery.relabel_with_brackets, name=name, label=read_nodes(f"({found[1]})").top)

    def label(self) -> str | Substitution:
        replacement = r"((?:\\.|[^\\\]])*)" if self.brackets else r"((?:\\.|[^\\])*)"
        if found := self.take(f"{_SLASHED}{replacement}/"):
            return self.substitution(found)
        if found := self.take(_SLASHED):
            return unescaped(found[1])
        if self.peek("/"):
            self.fail("this is never closed by a /.")
        return self.expect(rf"\|(?:\\.|[^|\\])*\||{_TOKEN}", "a label, /a label/ or /expression/replacement/")[0]

    def substitution(self, found: re.Match[str]) -> Substitution:
        try:
            expression = regex.compile(from_java(canonical(found[1])))
        except (regex.error, RecursionError) as error:
            self.fail(f"in this regular expression: {getattr(error, 'msg', 'too deep')}.", found.start())
        pieces = []
        for piece in _PIECE.finditer(self.text, *found.span(2)):
            if piece["name"]:
                pieces.append(Piece("name", self.known(piece["sign"].strip("=") + piece["name"], piece.start())))
            elif piece["text"]:
                pieces.append(Piece("text", piece["text"]))
            else:
                pieces += self.group(piece["group"], expression, piece.start())
        return Substitution(expression, pieces)

    def group(self, written: str, expression: "regex.Pattern[str]", at: int) -> list[Piece]:
        """As in Java, `$12` is group 1 and a 2, unless there are twelve groups."""
        if written.strip("{}") in expression.groupindex:
            return [Piece("group", str(expression.groupindex[written.strip("{}")]))]
        if not written.isdecimal() or int(written[0]) > expression.groups:
            self.fail("the regular expression has no such group.", at)
        length = 2 if int(written[:2]) <= expression.groups else 1
        return [Piece("group", written[:length]), Piece("text", written[length:])]


OPERATIONS: dict[str, Callable[[Parser], Step]] = {
    "delete": lambda read: partial(Surgery.delete, names=read.several_names()),
    "prune": lambda read: partial(Surgery.prune, names=read.several_names()),
    "excise": lambda read: partial(Surgery.excise, upper=read.name(), lower=read.name()),
    "relabel": Parser.relabeling,
    "insert": lambda read: partial(Surgery.insert, source=read.source(), position=read.position()),
    "move": lambda read: partial(Surgery.move, name=read.name(), position=read.position()),
    "moveprune": lambda read: partial(Surgery.move_and_prune, name=read.name(), position=read.position()),
    "replace": lambda read: partial(Surgery.replace, name=read.name(), sources=read.sources()),
    "createSubtree": lambda read: partial(Surgery.create_subtree, tree=read.subtree(), names=read.several_names(2)),
    "adjoin": lambda read: partial(Surgery.adjoin, tree=read.tree(needs_foot=True), name=read.name()),
    "adjoinH": lambda read: partial(Surgery.adjoin_to_head, tree=read.tree(needs_foot=True), name=read.name()),
    "adjoinF": lambda read: partial(Surgery.adjoin_to_foot, tree=read.tree(needs_foot=True), name=read.name()),
    "coindex": lambda read: partial(Surgery.coindex, names=read.several_names()),
    "if": Parser.condition,
}
