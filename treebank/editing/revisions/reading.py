"""Read a revision or coding query, and find its faults."""

import re
from pathlib import Path

from treebank.editing.drafts import Rule
from treebank.editing.nodes import read_nodes
from treebank.editing.revisions.coding_nodes import CodingRule
from treebank.editing.revisions.labels import SPELLINGS
from treebank.editing.revisions.revising import Command, Revision
from treebank.errors import EnrichError, InputError, log
from treebank.query.call_reader import QueryReader
from treebank.query.calls import arguments
from treebank.query.coding import read_coding
from treebank.query.command_files import CommandFile, Entry, Stretch

_WITH_TWO_FLAGS = ["trace_before", "trace_after", "move_up_nodes", "move_to", "make_daughter", "extend_span"]
_WITH_TWO_FLAGS += ["co_index", "concat"]


def read_revision(path: Path, encoding: str | None = None) -> Rule:
    file = CommandFile(path, encoding)
    if "coding_query" in file.settings:
        for value in file.settings.get("query", ()):
            value.fail("a file cannot have both `query:` and `coding_query:`.")
        return CodingRule(path.name, read_coding(file))
    if not file.revisions:
        raise InputError(
            "this query changes nothing. Flag a node, as in {1}NP, and add a command such as `append_label{1}: -X`. "
            "To search, use `enrich query`.",
            str(path),
        )
    reader = QueryReader(file, with_flags=True)
    pattern = reader.pattern(file.needed("query", "({1}NP* iDoms PP)"))
    bound = {argument.variable for argument in arguments(pattern.query, under_not=False)}
    flags = {flag: [each for each in dict.fromkeys(own) if each in bound] for flag, own in reader.flags.items()}
    commands = [_command(entry, flags) for entry in file.revisions]
    for flag in (flag for flag, own in flags.items() if len(own) > 1):
        log.warning("%s: several nodes have the flag {%d}. The first of them in a match counts.", path, flag)
    pattern.shown = {variable: variable for variable in pattern.shown}
    for name in filter(file.is_set, ("nodes_only", "remove_nodes", "print_complement")):
        log.info("%s: %s is passed over. Revised trees are written whole, and to one place.", path, name)
    return Revision(path.name, pattern, flags, commands, file.is_set("copy_corpus"))


def _command(entry: Entry, known: dict[int, list[str]]) -> Command:
    head, value = entry
    name = head[1].lower().replace("coindex", "co_index")
    needed = 2 if name in _WITH_TWO_FLAGS else 1
    listed = re.fullmatch(r"\{[0-9, \t]*\}", head[2] or "")
    flags = tuple(map(int, re.findall(r"[0-9]{1,9}", head[2]))) if listed else ()
    if len(flags) < needed:
        value.fail(f"expected {'two flags, as in {1, 2}' if needed == 2 else 'a flag, as in {1}'}.", head.end(1))
    for flag in flags:
        if flag not in known:
            value.fail(f"no node of the query has the flag {{{flag}}}.", head.start(2))
        if not known[flag]:
            value.fail(f"the flag {{{flag}}} stands under NOT, where no node is found.", head.start(2))
    used = flags[: 2 if name == "add_internal_node" else needed]
    if set(used) != set(flags):
        log.warning("%s: %s uses only %s.", value.file, head[0], "its first flag" if len(used) == 1 else "two flags")
    return Command(name, used, _text(name, value))


def _text(name: str, value: Stretch) -> str:
    text = str(value)
    if name.startswith(("add_leaf", "trace")):
        if not _is_leaf(text):
            value.fail("expected a tag and a word in brackets, such as (C 0).")
    elif name in SPELLINGS or name in ("add_internal_node", "concat"):
        if not re.fullmatch(r"[^\s()]*" if name == "concat" else r"[^\s()]+", text):
            value.fail("expected one label, without spaces or brackets.")
    elif text:
        log.warning("%s: %s takes nothing after its colon, so %s is passed over.", value.file, name, text.split()[0])
    return text


def _is_leaf(text: str) -> bool:
    """A small tree will do too."""
    try:
        top, end = read_nodes(text)
    except EnrichError:
        return False
    return end == len(text) and all(node.label and (node.is_word or node.children) for node in top.walk())
