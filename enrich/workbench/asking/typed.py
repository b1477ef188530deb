"""What is typed into the box: Tregex, Grew or CorpusSearch. Unlike a command's pattern, it never names a file."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from enrich.exploring.patterns import AnyPattern, is_lexicon
from treebank.errors import EnrichError, log
from treebank.query.call_matching import CallPattern
from treebank.query.call_reader import FUNCTIONS, SPELLINGS, QueryReader
from treebank.query.calls import arguments, calls_in
from treebank.query.command_files import COMMAND, NOT_RUN, TASKS, TypedCommands, without_comments
from treebank.query.corpussearch import task_of
from treebank.query.grew import is_grew, read_grew
from treebank.query.limits import PatternError, fault
from treebank.query.tregex import is_tregex, read_tregex

LONGEST = 10_000  # characters
CORPUSSEARCH = "CorpusSearch"
_AFTER_LABEL = re.compile(r"(?<=[\w*\]])\s+([A-Za-z]{4,20})\b")
_NODE_LIST = re.compile(r"\s*[^\s(]*(?:\s*\|\s*[^\s(]+|(?<=\|)\s*[^\s(]+)*\s*")
_QUERY = "query: "


class Typed(NamedTuple):
    """`text` is complete: as a file would have it."""

    pattern: AnyPattern
    language: str
    text: str


def read_typed(text: str) -> Typed:
    if not text.strip():
        raise EnrichError("write a pattern first.")
    if len(text) > LONGEST:
        raise EnrichError(f"this pattern is too long. The limit is {LONGEST:,} characters.")
    if is_grew(text):
        return Typed(read_grew(text), "Grew", text)
    if is_tregex(text) or not _is_corpussearch(text):
        return Typed(read_tregex(text), "Tregex", text)
    typed = _read_corpussearch(text)
    if is_lexicon(typed.pattern):
        raise EnrichError("make_lexicon is for `enrich query`. Here, search for the tags and count by text or lemma.")
    return typed


def _is_corpussearch(text: str) -> bool:
    """By a command, or by a search function, even a misspelt one, where Tregex would need a relation."""
    if any(head[1].lower() in ("node", "query", "define", *TASKS, *NOT_RUN) for head in COMMAND.finditer(text)):
        return True
    return any(get_close_matches(word.lower(), [*FUNCTIONS, *SPELLINGS], 1, 0.7) for word in _AFTER_LABEL.findall(text))


def _read_corpussearch(typed: str) -> Typed:
    """A missing `query:` or `node:` is supplied. Faults are shown in the text as it was typed."""
    place = _place_for_query(without_comments(typed))
    added = "" if place is None else f" {_QUERY}" if place else _QUERY
    text = typed[:place] + added + typed[place:] if added else typed
    try:
        commands = TypedCommands(text)
        if "node" not in commands.settings and {"query", "coding_query"} & commands.settings.keys():
            text += f"\nnode: {_default_node(text)}"
        return Typed(task_of(TypedCommands(text)), CORPUSSEARCH, text)
    except PatternError as error:
        at = error.at if place is None or error.at < place else max(place, error.at - len(added))
        raise fault(error.cause, typed, min(at, len(typed))) from None


def _place_for_query(text: str) -> int | None:
    """Where the calls start, if no command says what they are: at once, or after the value of the last command."""
    heads = list(COMMAND.finditer(text))
    if any(head[1].lower() in ("query", *TASKS, *NOT_RUN) for head in heads):
        return None
    if not heads or text[: heads[0].start()].strip():
        return 0
    value = _NODE_LIST.match(text, heads[-1].end())
    return value.end() if value else len(text)


def _default_node(text: str) -> str:
    """Calls that share no node are joined by their boundary alone, and NOT is said of it. They need the sentence."""
    commands = TypedCommands(f"{text}\nnode: *")
    if "query" in commands.settings and _hangs_together(QueryReader(commands).pattern(commands.settings["query"][-1])):
        log.info("Without a node: line, a hit is the lowest node that holds the first call (node: *).")
        return "*"
    log.info("Without a node: line, a hit is a whole sentence (node: $ROOT).")
    return "$ROOT"


def _hangs_together(pattern: CallPattern) -> bool:
    calls = list(calls_in(pattern.query))
    if len(calls) > len(list(calls_in(pattern.query, under_not=False))):
        return False
    seen: set[str] = set()
    for number, call in enumerate(calls):
        own = {argument.variable for argument in arguments(call)} - {""}
        if number and seen.isdisjoint(own):
            return False
        seen |= own
    return True
