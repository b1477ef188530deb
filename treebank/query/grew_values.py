"""The small parts of a Grew request: values, regular expressions, and the tests between square brackets."""

import re

from treebank.errors import EnrichError
from treebank.query.canonical import canonical
from treebank.query.clauses import Fits, Has
from treebank.query.cursor import Cursor
from treebank.query.descriptions import Text
from treebank.query.graphs import EDGE, NODE, Feature, grew_name

STRING = r'"((?:[^"\\\n]|\\.)*)"'
SIGN = r"<>|<=|>=|=|<|>"
NUMBER = r"-?[0-9]+(?:\.[0-9]+)?"
_LETTERS = r"""[^\s\[\]{}(),;|=<>!*^"%./-]"""
_BARE = rf"{NUMBER}(?![\w-])|{_LETTERS}(?:{_LETTERS}|-(?![>\[]))*"
FEATURE = r"\w+(?:-\w+)*(?:\[\w+\])?"
_STR_PART = re.compile(r"\[\^?\]?[^\]]*\]|\\.|.", re.S)
_ANY_EDGE = Has(Feature(EDGE, "label"), "*")
LEXICONS = "lexicons are not supported. List the values, as in [lemma=eat|drink]."
ENHANCED = "enhanced arcs (DEPS) are not supported: only the basic tree is matched."


def from_ocaml(expression: str) -> str:
    r"""In OCaml's Str, groups and alternatives take a backslash, and a class knows no escapes.

    >>> print(from_ocaml(r"\(a\|b\)+(c|d)[\w]"))
    (a|b)+\(c\|d\)[\\w]
    """
    parts = []
    for part in _STR_PART.findall(expression):
        if part.startswith("[") and len(part) > 1:
            parts.append("[" + re.sub(r"[\\\[\]]", r"\\\g<0>", part[1:-1]) + "]")
        elif part in (r"\(", r"\)", r"\|"):
            parts.append(part[1])
        elif re.fullmatch(r"\\[b1-9]|[.*+?^$\[]", part):
            parts.append(part)
        elif re.fullmatch(r"\\[dswDSWp]", part):
            raise re.error(f're"…" has no {part}, but /…/ has')
        else:
            parts.append(re.escape(part[-1]))
    return "".join(parts)


class ValueReader(Cursor):
    BLANK = re.compile(r"(?:\s+|%.*)*+")  # comments too

    def fault(self, cause: str, at: int | None = None) -> EnrichError:
        return super().fault(cause, min(self.at, len(self.text.rstrip())) if at is None else at)

    def value(self) -> Text:
        if found := self.take(rf"re{STRING}|/((?:[^/\\\n]|\\.)*)/(i?)"):
            return self._expression(found)
        if found := self.take(STRING):
            return Text(canonical(re.sub(r'\\(["\\])', r"\1", found[1])), written=found[0])
        if self.peek(r'(?:re)?"|/'):
            raise self.fault("this is never closed.")
        if self.peek(r"[^\W\d]\w*\.\w"):
            raise self.fault(f"{LEXICONS} A value with a point needs quotes.")
        return Text(canonical(self.expect(_BARE, 'a value, such as VERB, "être" or re"a.*"')[0]))

    def _expression(self, found: re.Match[str]) -> Text:
        """It must fit the whole value."""
        import regex

        try:
            inner = canonical(found[2]) if found[1] is None else from_ocaml(canonical(found[1]))
            regex.compile(inner)
        except (re.error, regex.error, RecursionError, OverflowError) as error:
            cause = getattr(error, "msg", "it is too large")
            raise self.fault(f"this regular expression is faulty: {cause}.", found.start()) from None
        return Text(f"{'(?i)' if found[3] else ''}^(?:{inner})$", True, found[0])

    def values(self) -> tuple[Text, ...]:
        found = [self.value()]
        while self.take(r"\|"):
            found.append(self.value())
        return tuple(found)

    def compared(self, feature: Feature, sign: str) -> Has:
        """What follows a feature and its sign."""
        if sign not in ("=", "<>"):
            return Has(feature, sign, (Text(self.expect(NUMBER, f"a number after {sign}")[0]),))
        if sign == "=" and self.take(r"\*"):
            return Has(feature, "*")
        start, values = self.skip(), self.values()
        if feature == (EDGE, "label") and any(value.value.startswith(("E:", "^(?:E:")) for value in values):
            raise self.fault(ENHANCED, start)
        return Has(feature, sign, values)

    def _tests(self, owner: str) -> tuple[Has, ...]:
        """Up to a closing bracket."""
        tests = []
        while not self.peek(r"\]"):
            is_absent = self.take("!")
            name = self.expect(FEATURE, "a feature, or ]")
            feature = Feature(owner, grew_name(name[0]))
            if feature == (EDGE, "enhanced"):
                if not is_absent:
                    raise self.fault(ENHANCED, name.start())
            elif is_absent:
                tests.append(Has(feature, "!"))
            elif sign := self.take(SIGN):
                tests.append(self.compared(feature, sign[0]))
            elif owner == EDGE:
                raise self.fault(f"expected = or <>. For any value, write {name[0]}=*.")
            else:
                tests.append(Has(feature, "*"))
            if not self.peek(r"\]"):
                self.expect(",", "a comma, or ]")
        return tuple(tests)

    def node_tests(self) -> Fits:
        """As in `[upos=VERB, !Tense]|[upos=AUX]`."""
        alternatives: list[tuple[Has, ...]] = []
        while not alternatives or self.take(r"\|"):
            self.expect(r"\[", "[")
            alternatives.append(self._tests(NODE))
            self.expect(r"\]", "]")
        return Fits(tuple(alternatives))

    def arrow(self) -> Fits:
        """`->`, or one with labels or features."""
        if self.take("->"):
            return Fits(((_ANY_EDGE,),))
        self.expect(r"-\[", "an edge, such as -> or -[obj]->")
        if self.peek(r"!|\w+\s*(?:=|<|>)"):
            tests = self._tests(EDGE)
        else:
            tests = (self.compared(_ANY_EDGE.feature, "<>" if self.take(r"\^") else "="),)
        if self.peek(r"\]->>"):
            raise self.fault("a path with labels is not supported. Write X ->> Y.")
        self.expect(r"\]->", "]->")
        return Fits(((_ANY_EDGE, *tests),))
