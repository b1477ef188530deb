"""Read a CorpusSearch command file, with its definitions and preferences."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, NoReturn

from treebank.errors import EncodingError, FormatError, did_you_mean, log
from treebank.formats.decoding import read_chunks
from treebank.query.calls import Argument, Call, CallPattern, Logic, arguments
from treebank.query.canonical import canonical
from treebank.query.descriptions import Text
from treebank.query.limits import MAX_NESTING, MAX_PARTS, fault

# The lists that CorpusSearch 2 runs with. Its Users Guide also names ID and /, which the program does not ignore.
IGNORED_NODES = r"COMMENT*|CODE|LB|'|\"|,|E_S|\.|RMV*"
IGNORED_WORDS = rf"{IGNORED_NODES}|0|\**"
# What follows each function's name: n a number, t what may intervene, y the second argument.
_FUNCTIONS = {"exists": "", "isroot": "", "inid": "", "column": "ny", "idomsnumber": "ny"}
_FUNCTIONS |= {"idomsmod": "ty", "idomsviatrace": "ty"}
_FUNCTIONS |= {name + sign: "n" for name in ("domswords", "idomstotal") for sign in ("", "<", ">")}
_FUNCTIONS |= dict.fromkeys(("ccommands", "dominates", "hassister", "idoms", "idomsfirst", "idomslast"), "y")
_FUNCTIONS |= dict.fromkeys(("idomsonly", "iprecedes", "precedes", "sameindex", "haslabel"), "y")
_SPELLINGS = {"doms": "dominates", "idominates": "idoms", "idomsnum": "idomsnumber", "pres": "precedes"}
_SPELLINGS |= {"ipres": "iprecedes", "col": "column"}
_REVISIONS = re.compile(
    r"copy_corpus|(?:add_leaf|trace)_(?:before|after)|add_internal_node|delete_(?:leaf|node|subtree)|move_\w+|co_?index"
    r"|(?:replace|append|prepend|pre_crop|post_crop)_label|extend_span|concat"
)
_ABOUT_OUTPUT = re.compile(
    r"print_\w+|nodes_only|remove_nodes|only_ur_text|ur_text_only|set_margin|debug\w*|corpus_\w+"
)
_SETTINGS = ("node", "query", "define", "ignore_nodes", "ignore_words", "add_to_ignore", "add_to_ignore_words")
_NOT_RUN = ("coding_query", "make_lexicon", "local_frames", "make_label_lexicon", "reformat_corpus")
_COMMENT = re.compile(r"begin_remark\s*:.*?end_remark:?|(?<![^\s)])/\*.*?\*/|(?<![^\s)])//[^\n]*", re.S)
_COMMAND = re.compile(r"(?:^|(?<=\s))([A-Za-z_]*[a-z][A-Za-z_]*)[ \t]*(?:\{[\d, ]*\})?[ \t]*:")
_TOKEN = re.compile(r"[()]|(?:\\.|\{[\d, ]*\}\s*|\s*\|\s*|!\s*|[^\s()])+")
_TERM = re.compile(r"\\(.)|(\[\^?[^\]]+\]|\.)([*+?]?)|(.)", re.S)


class _Value(NamedTuple):
    """A stretch of a file whose comments are blanked out."""

    text: str
    start: int
    end: int
    file: str

    def __str__(self) -> str:
        return self.text[self.start : self.end].strip()

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise fault(cause, self.text, self.start if at is None else at, self.file)


def _read(path: Path, encoding: str | None) -> str:
    try:
        text = "".join(read_chunks(path, encoding))
    except EncodingError:
        text = "".join(read_chunks(path, "latin-1"))
        if not _without_comments(text).isascii():  # a code page does no harm in a comment
            raise
    return _without_comments(text)


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda comment: re.sub(r"[^\n]", " ", comment[0]), text).replace("\x1a", " ")


def _entries(text: str, file: str, start: re.Pattern[str]) -> list[tuple[re.Match[str], _Value]]:
    starts = list(start.finditer(text))
    ends = [*(each.start() for each in starts[1:]), len(text)]
    if stray := re.search(r"\S", text[: starts[0].start() if starts else None]):
        raise fault("expected a name and a colon, as in `node: IP*`.", text, stray.start(), file)
    return [(each, _Value(text, each.end(), end, file)) for each, end in zip(starts, ends, strict=False)]


def _settings(path: Path, encoding: str | None) -> dict[str, list[_Value]]:
    found: dict[str, list[_Value]] = {}
    revisions = []
    for command, value in _entries(_read(path, encoding), str(path), _COMMAND):
        name = command[1].lower()
        if name in _SETTINGS:
            found.setdefault(name, []).append(value)
        elif _REVISIONS.fullmatch(name):
            revisions.append(name)
        elif name in _NOT_RUN:
            value.fail("only `query:` is run; coding queries, lexicons and frames are not.", command.start())
        elif name == "print_complement" and str(value).lower().startswith("t"):
            log.warning("%s: print_complement is passed over. These are the hits, not the other sentences.", path)
        elif not _ABOUT_OUTPUT.fullmatch(name):
            value.fail(f"unknown command.{did_you_mean(name, _SETTINGS)}", command.start())
    if revisions:
        listed = ", ".join(dict.fromkeys(revisions))
        log.info("%s: revision commands are passed over (%s). The query is run, and no tree changes.", path, listed)
    return found


def is_corpussearch(path: Path, encoding: str | None = None) -> bool:
    """By its commands. A Tregex pattern may be named `query` or `node` too, but has no search function."""
    text = _read(path, encoding)
    commands = {command[1].lower() for command in _COMMAND.finditer(text)}
    words = set(re.findall(r"(?<=\s)[a-z]+(?=[\s)<>]|$)", text.lower()))
    has_call = not words.isdisjoint([*_FUNCTIONS, *_SPELLINGS])
    if commands & {"query", "node"} and (has_call or path.suffix.lower() == ".q"):
        return True
    return not commands.isdisjoint(_NOT_RUN) or {"query", "node"} <= commands


def read_corpussearch(path: Path, encoding: str | None = None) -> CallPattern:
    settings: dict[str, list[_Value]] = {}
    for file in (*sorted(path.parent.glob("*.prf"))[:1], path):
        settings |= _settings(file, encoding)
    if missing := [name for name in ("query", "node") if name not in settings]:
        example = {"query": "(NP* iDoms PP)", "node": "IP*` or `node: $ROOT"}[missing[0]]
        raise FormatError(f"this file lacks a line such as `{missing[0]}: {example}`.", str(path), 1)
    parser = _Parser(_definitions(path, settings.get("define", []), encoding), settings["query"][-1])

    def listed(name: str, default: str, additions: str = "") -> Argument:
        given = [str(settings[name][-1]) if name in settings else default, *map(str, settings.get(additions, ()))]
        text = "|".join(each for each in given if each and each.lower() != "null")
        return parser.labels(text, settings.get(name, settings["query"])[-1])

    ignored_nodes = listed("ignore_nodes", IGNORED_NODES, "add_to_ignore")
    ignored_words = listed("ignore_words", IGNORED_WORDS, "add_to_ignore_words")
    query = parser.query()
    for argument in arguments(query):
        if ignored_nodes.labels.search(str(argument.labels).replace("\\", "")):
            log.warning("%s: %s is on the ignore list, so it is never found. Set ignore_nodes.", path, argument.labels)
    return CallPattern(query, listed("node", ""), ignored_nodes, ignored_words, parser.shown)


def _definitions(query: Path, files: list[_Value], encoding: str | None) -> dict[str, str]:
    found = {}
    for value in files:
        name = str(value).replace("\\", "/")
        path = next(filter(Path.is_file, (query.parent / name, query.parent / Path(name).name, Path(name))), None)
        if path is None:
            value.fail(f"there is no such file beside the query.{did_you_mean(name, _names_beside(query))}")
        for start, entry in _entries(_read(path, encoding), str(path), re.compile(r"^[ \t]*([^\s:|]+)[ \t]*:", re.M)):
            found[canonical(start[1])] = re.sub(r"\s*\|\s*", "|", canonical(str(entry)))
    return found


def _names_beside(query: Path) -> list[str]:
    return [path.name for path in query.parent.iterdir()]


def _as_regex(alternative: str) -> str:
    """`*` is any text and `#` a number. After `.` or a class in square brackets, `*`, `+` and `?` repeat it."""
    parts = []
    for escaped, one_of, repeat, plain in _TERM.findall(alternative):
        if one_of:
            parts.append(one_of.replace("[", r"\[").replace(r"\[", "[", 1) + repeat)
        else:
            parts.append({"*": ".*", "#": "[0-9]+"}.get(plain) or re.escape(escaped or plain))
    return "".join(parts)


class _Parser:
    def __init__(self, definitions: dict[str, str], source: _Value) -> None:
        self.definitions, self.source = definitions, source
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
        name = _SPELLINGS.get(name, name)
        return name if name in _FUNCTIONS else None

    def call(self) -> Call:
        self.calls += 1
        if self.calls > MAX_PARTS:
            self.fail(f"this query has more than {MAX_PARTS} calls, which is the limit.")
        x = self.argument()
        name = self.function() or self.fail(f"expected a search function.{did_you_mean(self.next, _FUNCTIONS)}")
        self.tokens.pop()
        call = Call(name, x)
        for kind in _FUNCTIONS[name]:
            if kind == "n":
                if not re.fullmatch(r"[0-9]{1,6}", self.next) or ("y" in _FUNCTIONS[name] and not int(self.next)):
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
        text = re.sub(r"\{[\d, ]*\}|\s", "", self.next)
        found = re.fullmatch(r"(!?)(\[\d+\](?=.))?(!?)(.*)", text, re.S)
        if found is None or not found[4]:
            self.fail("expected a label, such as NP*.")
        negated, prefix = bool(found[1] or found[3]), found[2] or ""
        argument = self.labels(found[4], self.source._replace(start=self.tokens.pop().start()))
        if negated:
            return replace(argument, negated=True)
        variable = f"{prefix} {argument.labels.value} {argument.root} {argument.metaroot}"
        self.shown.setdefault(variable, text)
        return replace(argument, variable=variable, prefix=prefix)

    def labels(self, text: str, place: _Value) -> Argument:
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

    def expanded(self, text: str, place: _Value, within: tuple[str, ...]) -> list[str]:
        found = []
        for each in filter(None, re.split(r"(?<!\\)\|", text)):
            name = each.removeprefix("$")
            if name in self.definitions and name not in within and len(within) < MAX_NESTING:
                found += self.expanded(self.definitions[name], place, (*within, name))
            else:
                found.append(each)
            if len(found) > 20_000:
                place.fail("this list has more than 20,000 labels, which is the limit.")
        return found
