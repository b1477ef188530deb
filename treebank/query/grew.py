"""Read Grew requests: one as text, or a file of one, or a file of several with names."""

import re
from pathlib import Path
from typing import NamedTuple

from treebank.errors import did_you_mean
from treebank.formats.decoding import read_chunks
from treebank.query.clauses import SENTENCE, Comparison, Distance, Dominance, Edge, Governs, Has, Placement, Structure
from treebank.query.graphs import EDGE, META, NODE, Feature, grew_name
from treebank.query.grew_values import ENHANCED, FEATURE, LEXICONS, SIGN, STRING, ValueReader
from treebank.query.limits import MAX_PARTS
from treebank.query.requests import Item, Request, Requests

_KEYWORDS = ("pattern", "with", "without", "global")
_KEYWORD = rf"(?:{'|'.join(_KEYWORDS)})\b"
_OF_TREGEX = r"\s*(?:head|lemma|word|length|category|status|violates|satisfies)\s*(?:!?=|<|>)"
_OPENING = rf"(?!\w+\{{{_OF_TREGEX}){_KEYWORD}(?:\s|%.*)*+\{{"
_TITLE = rf"(?!{_OPENING})(\w[^\n{{}}]*?)[ ]*(?::|\t|[ ]=)\s*(?={_OPENING})"
_OTHER_COMMENT = r"(?:#|//|;;).*"
_NAME = r"[^\W\d]\w*\$?"
_RULE = r"(?:rule|strat|package) +\w+ +\{"
_IS_GREW = re.compile(rf"^[ \t]*(?:(?:{_TITLE})?{_OPENING}|{_RULE}|[^%#/\"\n]*\]->)", re.M)
_REWRITING = r"(?:commands|rule|strat|package|import|include)\b"
_STRUCTURES = ("projective", "tree", "forest", "cyclic")
_PLACEMENTS = {
    (NODE, "<<", EDGE): "inside",
    (EDGE, "<<", EDGE): "covered",
    (EDGE, "<>", EDGE): "disjoint",
    (EDGE, "><", EDGE): "crossing",
}


def is_grew(text: str) -> bool:
    """
    >>> [is_grew(text) for text in ("pattern { X [] }", "object: pattern{V -> O}", "IN < with{length>0}")]
    [True, True, False]
    """
    return bool(_IS_GREW.search(text))


def read_grew(text: str, file: str = "") -> Requests:
    return _Parser(text, file).requests()


def read_grew_file(path: Path, encoding: str | None = None) -> Requests | None:
    """None if it is in another language."""
    text = "".join(read_chunks(path, encoding)).replace("\x1a", " ")
    return read_grew(text, str(path)) if is_grew(text) or path.suffix.lower() in (".grew", ".req") else None


class _Constraint(NamedTuple):
    """A clause that binds nothing. It is read once all names are known, as those may come later."""

    item: Item
    start: int


class _Parser(ValueReader):
    def requests(self) -> Requests:
        found: list[tuple[int, Request]] = []
        while not found or self.skip() < len(self.text):
            self._skip_comments()
            line = self.text.count("\n", 0, self.at) + 1
            title = self.take(_TITLE)
            found.append((line, self._request(title[1] if title else "")))
        for line, request in found if len(found) > 1 else ():
            request.name = request.name or f"{Path(self.file).name or 'pattern'}:{line}"
        return Requests([request for _, request in found])

    def _skip_comments(self) -> None:
        while self.take(_OTHER_COMMENT):
            pass

    def _request(self, name: str) -> Request:
        request = Request(Item(), [], name)
        self._constraints: list[_Constraint] = []
        self._pattern, self._clauses = request.pattern, 0
        while True:
            keyword = self._keyword()
            if keyword in ("with", "without"):
                request.filters.append(Item(is_negative=keyword == "without"))
            self._item(request.filters[-1] if keyword.startswith("with") else request.pattern, keyword == "global")
            self._skip_comments()
            if self.skip() == len(self.text) or self.peek(_TITLE):
                break
        end = self.at
        for item in request.filters:
            item.nodes = [node for node in item.nodes if node not in request.pattern.nodes]
        for item, start in self._constraints:
            self.at = start
            self._constraint(item)
        self.at = end
        return request

    def _keyword(self) -> str:
        if found := self.take(_KEYWORD):
            return found[0]
        if self.peek(_REWRITING):
            raise self.fault("rules and commands, which rewrite trees, are not supported. Give the request alone.")
        if self.peek(r"#BEGIN|\(\s*\w+\s+from\b|lexicon\b"):
            raise self.fault(LEXICONS)
        word = self.peek(r"\w+")
        advice = did_you_mean(word[0], _KEYWORDS) if word else ""
        advice = advice or " A Grew request looks like: pattern { V -[obj]-> O }"
        raise self.fault(f"expected pattern, with, without or global.{advice}")

    def _item(self, item: Item, is_global: bool) -> None:
        opener = self.expect(r"\{", "{")
        while not self.take(r"\}"):
            if self.at == len(self.text) or self.peek(_OPENING):
                raise self.fault("this { is never closed.", opener.start())
            if self.take(";"):
                continue
            self._clauses += 1
            if self._clauses > MAX_PARTS:
                raise self.fault(f"a request may have {MAX_PARTS} clauses, and this has more.")
            if is_global:
                self._global(item)
            else:
                self._clause(item)
            self._end_of_clause()

    def _end_of_clause(self) -> None:
        """A line end serves as well as a semicolon."""
        before = self.text[: self.skip()]
        starts_line = not before[before.rfind("\n") + 1 :].strip()
        if not (starts_line or self.peek(r"[;}]|\Z")):
            raise self.fault("expected ; or }.")

    def _global(self, item: Item) -> None:
        if found := self.take(r"is_(not_)?(\w+)\b(?!\s*[=<])"):
            if found[2] not in _STRUCTURES:
                known = [f"is_{found[1] or ''}{name}" for name in _STRUCTURES]
                raise self.fault(f"{found[0]} is not supported. There are {', '.join(known)}.", found.start())
            item.tests.append((SENTENCE, Structure(found[2], not found[1])))
            return
        is_absent = self.take("!")
        self.take(r"meta\.")
        feature = self._comment()
        sign = None if is_absent else self.expect(SIGN, "= or <>")
        item.tests.append((SENTENCE, self.compared(feature, sign[0]) if sign else Has(feature, "!")))

    def _comment(self) -> Feature:
        found = self.expect(rf"{STRING}|\w+(?:[:.-]+\w+)*", "the name of a comment, such as sent_id")
        return Feature(META, found[1] or found[0])

    def _clause(self, item: Item) -> None:
        if self.peek(rf"!|(?:length|delta)\s*\(|{_NAME}\s*[.<>]"):
            self._constraints.append(_Constraint(item, self.at))
            self.take(rf"(?:{STRING}|/(?:[^/\\\n]|\\.)*/|[<>=|.,(]\s*|[^;}}%\n])*")
            return
        edge = self.take(rf"({_NAME})\s*:")
        source = self._node(item)
        if not edge and source and not self.peek("-"):
            if self.peek(r"\["):
                item.tests.append((source, self.node_tests()))
            return
        if not edge and source and self.take("->>"):
            item.links.append(Dominance(source, self._node(item) or self._no_star()))
            return
        label = self.arrow()
        target = self._node(item)
        if (edge or not (source or target)) and not (source and target):
            self._no_star()
        item.tests.append((target, label) if target else (source, Governs(label)))
        if source and target:
            item.links.append(Edge(source, target))
        if edge:
            if edge[1] in (*item.edges, *item.nodes, *self._pattern.edges, *self._pattern.nodes):
                raise self.fault(f"the name {edge[1]} is taken.", edge.start())
            item.edges[edge[1]] = target

    def _no_star(self) -> str:
        raise self.fault("expected the name of a node: * cannot stand here.", self.text.rfind("*", 0, self.at))

    def _node(self, item: Item) -> str:
        """Its name; empty for `*`."""
        found = self.expect(rf"\*|{_NAME}", "the name of a node")
        if found[0] in (*item.edges, *self._pattern.edges):
            raise self.fault(f"{found[0]} is an edge, not a node.", found.start())
        if found[0] not in ("*", *item.nodes):
            item.nodes.append(found[0])
        return found[0].strip("*")

    def _known(self, item: Item, may_be_lexicon: bool = False) -> tuple[str, str]:
        """Whether a name is that of a node or of an edge, and the node that it stands for."""
        found = self.expect(_NAME, "the name of a node or an edge")
        nodes, edges = [*self._pattern.nodes, *item.nodes], self._pattern.edges | item.edges
        if found[0] in nodes:
            return NODE, found[0]
        if found[0] in edges:
            return EDGE, edges[found[0]]
        advice = did_you_mean(found[0], {*nodes, *edges})
        advice += f" If it is a lexicon: {LEXICONS}" if may_be_lexicon else f" To add a node, write {found[0]} []."
        raise self.fault(f"no node or edge is called {found[0]}.{advice}", found.start())

    def _feature(self, item: Item, may_be_lexicon: bool = False) -> tuple[str, Feature]:
        if self.take(r"meta\."):
            return SENTENCE, self._comment()
        owner, node = self._known(item, may_be_lexicon)
        self.expect(r"\.", "a point and a feature")
        name = self.expect(FEATURE, "a feature")
        if (owner, name[0]) == (EDGE, "enhanced"):
            raise self.fault(ENHANCED, name.start())
        return node, Feature(owner, grew_name(name[0]))

    def _constraint(self, item: Item) -> None:
        if self.take("!"):
            node, feature = self._feature(item)
            item.tests.append((node, Has(feature, "!")))
        elif measure := self.take(r"(length|delta)\s*\("):
            self._distance(item, signed=measure[1] == "delta")
        elif self.peek(rf"{_NAME}\s*\."):
            self._comparison(item)
        else:
            self._order(item)
        self._end_of_clause()

    def _distance(self, item: Item, signed: bool) -> None:
        ends = []
        for closer in ",)":
            start, (owner, node) = self.skip(), self._known(item)
            if owner != NODE:
                raise self.fault("expected a node, not an edge.", start)
            self.expect(re.escape(closer), closer)
            ends.append(node)
        sign = self.expect(SIGN, "one of = <> < <= > >=")[0]
        number = int(self.expect(r"-?[0-9]{1,6}\b", "a whole number")[0])
        item.links.append(Distance(ends[0], ends[1], sign, number, signed))

    def _comparison(self, item: Item) -> None:
        node, feature = self._feature(item)
        sign = self.expect(SIGN, "one of = <> < <= > >=")[0]
        if self.peek(rf"{_NAME}\."):
            other, of_other = self._feature(item, may_be_lexicon=True)
            item.links.append(Comparison(node, other, feature, sign, of_other))
        else:
            item.tests.append((node, self.compared(feature, sign)))

    def _order(self, item: Item) -> None:
        left = self._known(item)
        found = self.expect(r"><|<>|<<|>>|<|>", "one of < << > >> >< <>")
        right, sign = self._known(item), found[0]
        if sign in (">", ">>"):
            left, right, sign = right, left, sign.replace(">", "<")
        kinds = left[0], sign, right[0]
        if kinds in ((NODE, "<", NODE), (NODE, "<<", NODE)):
            item.links.append(Distance(left[1], right[1], "=" if sign == "<" else ">=", 1))
        elif kinds in _PLACEMENTS:
            item.links.append(Placement(left[1], right[1], _PLACEMENTS[kinds]))
        else:
            raise self.fault(f"{found[0]} cannot stand between this {left[0]} and this {right[0]}.", found.start())
