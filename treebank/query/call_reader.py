"""Read CorpusSearch's calls, such as `(NP* iDoms PP) AND (PP iDoms P)`, and its lists of labels."""

import re
from dataclasses import replace
from typing import NoReturn

from treebank.errors import did_you_mean, log
from treebank.query.call_matching import CallPattern
from treebank.query.calls import Argument, Call, Logic, arguments, calls_in
from treebank.query.canonical import canonical
from treebank.query.command_files import CommandFile, Stretch
from treebank.query.descriptions import Text
from treebank.query.limits import MAX_NESTING, MAX_PARTS

# The lists that CorpusSearch 2 runs with. Its Users Guide also names ID and /, which the program does not ignore.
IGNORED_NODES = r"COMMENT*|CODE|LB|'|\"|,|E_S|\.|RMV*"
IGNORED_WORDS = rf"{IGNORED_NODES}|0|\**"
# What follows each function's name: n a number, t what may intervene, y the second argument.
FUNCTIONS = {"exists": "", "isroot": "", "inid": "", "column": "ny", "idomsnumber": "ny"}
FUNCTIONS |= {"idomsmod": "ty", "idomsviatrace": "ty"}
FUNCTIONS |= {name + sign: "n" for name in ("domswords", "idomstotal") for sign in ("", "<", ">")}
FUNCTIONS |= dict.fromkeys(("ccommands", "dominates", "hassister", "idoms", "idomsfirst", "idomslast"), "y")
FUNCTIONS |= dict.fromkeys(("idomsonly", "iprecedes", "precedes", "sameindex", "haslabel"), "y")
SPELLINGS = {"doms": "dominates", "idominates": "idoms", "idomsnum": "idomsnumber", "pres": "precedes"}
SPELLINGS |= {"ipres": "iprecedes", "col": "column"}
_FLAG = r"\{[\d, ]*\}"
_TOKEN = re.compile(r"[()]|(?:\\.|\{[\d, ]*\}\s*|\s*\|\s*|!\s*|[^\s()])+")
_TERM = re.compile(r"\\(.)|(\[\^?[^\]]+\]|\.)([*+?]?)|(.)", re.S)


def _as_regex(alternative: str) -> str:
    """`*` is any text and `#` a number. After `.` or a class in square brackets, `*`, `+` and `?` repeat it."""
    parts = []
    for escaped, one_of, repeat, plain in _TERM.findall(alternative):
        if one_of:
            parts.append(one_of.replace("[", r"\[").replace(r"\[", "[", 1) + repeat)
        else:
            parts.append({"*": ".*", "#": "[0-9]+"}.get(plain) or re.escape(escaped or plain))
    return "".join(parts)


class QueryReader:
    """Reads the queries of one file. `with_flags`, it notes in `flags` which variables bear each `{n}`."""

    def __init__(self, file: CommandFile, with_flags: bool = False) -> None:
        self.file, self.with_flags = file, with_flags
        self.flags: dict[int, list[str]] = {}
        self.ignored_nodes = self.listed("ignore_nodes", IGNORED_NODES, "add_to_ignore")
        self.ignored_words = self.listed("ignore_words", IGNORED_WORDS, "add_to_ignore_words")

    def listed(self, name: str, default: str = "", additions: str = "") -> Argument:
        """The labels that a command lists."""
        own = self.file.settings.get(name, [])[-1:]
        given = own + self.file.settings.get(additions, [])
        texts = [*([] if own else [default]), *map(str, given)]
        text = "|".join(each for each in texts if each and each.lower() != "null")
        return self.labels(text, given[-1] if given else Stretch("", 0, 0, str(self.file.path)))

    def boundary(self) -> Argument:
        self.file.needed("node", "IP*` or `node: $ROOT")
        return self.listed("node")

    def every(self, argument: Argument) -> CallPattern:
        """Its hits are all nodes with these labels, ignored or not."""
        nothing = self.listed("")
        return CallPattern(Call("exists", argument), argument, nothing, nothing)

    def pattern(self, source: Stretch) -> CallPattern:
        boundary, parser = self.boundary(), _Parser(self, source)
        query = parser.query()
        searches = (call for call in calls_in(query) if call.function != "column")
        for argument in (argument for call in searches for argument in arguments(call)):
            if self.ignored_nodes.labels.search(str(argument.labels).replace("\\", "")):
                log.warning(
                    "%s: %s is on the ignore list, so it is never found. Set ignore_nodes.",
                    source.file,
                    argument.labels,
                )
        return CallPattern(query, boundary, self.ignored_nodes, self.ignored_words, parser.shown)

    def labels(self, text: str, place: Stretch) -> Argument:
        alternatives = self.expanded(re.sub(r"\s*\|\s*", "|", canonical(text)), place, ())
        if unclosed := [each for each in alternatives if re.search(r"(?<!\\)\[(?![^\]]+\])", each)]:
            place.fail(f"the [ in {unclosed[0]} is never closed.")
        plain = [_as_regex(each) for each in alternatives if each not in ("$ROOT", "$METAROOT")]
        labels = Text(f"^(?:{'|'.join(plain)})$" if plain else r"[^\s\S]", True, text)
        try:
            re.compile(labels.value)
        except re.error as error:
            place.fail(f"in {text}: {error.msg}.")
        return Argument(labels, root="$ROOT" in alternatives, metaroot="$METAROOT" in alternatives)

    def expanded(self, text: str, place: Stretch, within: tuple[str, ...]) -> list[str]:
        found = []
        for each in filter(None, re.split(r"(?<!\\)\|", text)):
            name = each.removeprefix("$")
            if name in self.file.definitions and name not in within and len(within) < MAX_NESTING:
                found += self.expanded(self.file.definitions[name], place, (*within, name))
            else:
                found.append(each)
            if len(found) > 20_000:
                place.fail("this list has more than 20,000 labels, which is the limit.")
        return found


class _Parser:
    def __init__(self, reader: QueryReader, source: Stretch) -> None:
        self.reader, self.source = reader, source
        self.tokens = list(_TOKEN.finditer(source.text, source.start, source.end))[::-1]
        self.shown: dict[str, str] = {}
        self.calls = 0

    @property
    def next(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def fail(self, cause: str) -> NoReturn:
        end = len(self.source.text[: self.source.end].rstrip())
        self.source.fail(cause, self.tokens[-1].start() if self.tokens else end)

    def query(self) -> Call | Logic:
        found = self.chain(0)
        if self.tokens:
            self.fail("this bracket was never opened." if self.next == ")" else "expected AND or OR.")
        return found

    def chain(self, depth: int) -> Call | Logic:
        """AND and OR bind alike, from left to right."""
        found = self.operand(depth)
        while (joint := self.next.upper()) in ("AND", "OR"):
            self.tokens.pop()
            found = Logic(joint, (found, self.operand(depth)))
        return found

    def operand(self, depth: int) -> Call | Logic:
        if depth > 2 * MAX_NESTING:
            self.fail(f"brackets are nested more than {2 * MAX_NESTING} deep, which is the limit.")
        if self.next.upper() == "NOT" and self.function(ahead=1) is None:
            self.tokens.pop()
            return Logic("NOT", (self.operand(depth + 1),))
        if self.next != "(":
            return self.call()
        opened = self.tokens.pop()
        found = self.chain(depth + 1)
        if not self.tokens:
            self.source.fail("this bracket is never closed.", opened.start())
        if self.next != ")":
            self.fail("expected AND, OR or a closing bracket.")
        self.tokens.pop()
        return found

    def function(self, ahead: int = 0) -> str | None:
        name = self.tokens[-1 - ahead][0].lower() if len(self.tokens) > ahead else ""
        name = SPELLINGS.get(name, name)
        return name if name in FUNCTIONS else None

    def call(self) -> Call:
        self.calls += 1
        if self.calls > MAX_PARTS:
            self.fail(f"this query has more than {MAX_PARTS} calls, which is the limit.")
        x = self.argument()
        name = self.function() or self.fail(f"expected a search function.{did_you_mean(self.next, FUNCTIONS)}")
        self.tokens.pop()
        call = Call(name, x)
        for kind in FUNCTIONS[name]:
            if kind == "n":
                if not re.fullmatch(r"[0-9]{1,6}", self.next) or ("y" in FUNCTIONS[name] and not int(self.next)):
                    self.fail("expected a number. Places are counted from 1.")
                call = replace(call, number=int(self.tokens.pop()[0]))
            elif kind == "t":
                call = replace(call, through=self.argument())
            elif x.negated and self.next.startswith("!"):
                self.fail("only one argument of a call can be negated.")
            else:
                call = replace(call, y=self.argument())
        return call

    def argument(self) -> Argument:
        if self.next in ("", "(", ")"):
            self.fail("expected a label, such as NP*.")
        text = re.sub(rf"{_FLAG}|\s", "", self.next)
        found = re.fullmatch(r"(!?)(\[\d+\](?=.))?(!?)(.*)", text, re.S)
        if found is None or not found[4]:
            self.fail("expected a label, such as NP*.")
        negated, prefix = bool(found[1] or found[3]), found[2] or ""
        token = self.tokens.pop()
        argument = self.reader.labels(found[4], self.source._replace(start=token.start()))
        flags = re.findall(r"\d{1,9}", " ".join(re.findall(_FLAG, token[0]))) if self.reader.with_flags else []
        if negated:
            argument = replace(argument, negated=True, variable=f"!{token.start()}" if flags else "")
        else:
            variable = f"{prefix} {argument.labels.value} {argument.root} {argument.metaroot}"
            argument = replace(argument, variable=variable, prefix=prefix)
        if argument.variable:
            self.shown.setdefault(argument.variable, text)
        for flag in flags:
            self.reader.flags.setdefault(int(flag), []).append(argument.variable)
        return argument
