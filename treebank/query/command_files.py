"""Cut a CorpusSearch command file into its commands, and find its definitions and preferences."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, NoReturn

from treebank.errors import EncodingError, FormatError, did_you_mean
from treebank.formats.decoding import read_chunks
from treebank.query.canonical import canonical
from treebank.query.limits import fault

COMMAND = re.compile(r"(?:^|(?<=\s))([A-Za-z_]*[a-z][A-Za-z_]*)[ \t]*(\{[^{}:\n]*\})?[ \t]*:")
TASKS = ("coding_query", "make_lexicon", "print_only")  # what a file may ask for in place of a query
NOT_RUN = ("local_frames", "make_label_lexicon", "make_tag_list", "reformat_corpus", "reconstruct")
_SETTINGS = ["node", "query", "define", "ignore_nodes", "ignore_words", "add_to_ignore", "add_to_ignore_words"]
_SETTINGS += [*TASKS, "copy_corpus", "print_complement", "pos_labels", "text_labels", "nodes_only", "remove_nodes"]
_REVISIONS = ["replace_label", "append_label", "prepend_label", "pre_crop_label", "post_crop_label", "concat"]
_REVISIONS += ["add_leaf_before", "add_leaf_after", "trace_before", "trace_after", "add_internal_node", "co_index"]
_REVISIONS += ["delete_leaf", "delete_node", "delete_subtree", "move_up_node", "move_up_nodes", "move_to"]
_REVISIONS += ["extend_span", "make_daughter", "coindex"]
_ABOUT_OUTPUT = re.compile(
    r"print_\w+|only_ur_text|ur_text_only|set_margin|debug\w*|corpus_\w+|add_ids|append_to_coding|\w+_output|output_\w+"
)
_WITHOUT_COLON = re.compile(rf"^[ \t]*(?:{'|'.join(_REVISIONS)})[ \t]*\{{[^{{}}:\n]*\}}(?![ \t]*:)", re.M)
_COMMENT = re.compile(r"begin_remark\s*:.*?end_remark:?|(?<![^\s)}])/\*.*?\*/|(?<![^\s){}])//[^\n]*", re.S)
_DEFINITION = re.compile(r"^[ \t]*([^\s:|]+)[ \t]*:", re.M)


class Stretch(NamedTuple):
    """A part of a file whose comments are blanked out."""

    text: str
    start: int
    end: int
    file: str

    def __str__(self) -> str:
        return self.text[self.start : self.end].strip()

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        """The caret stands at `at`, or else at the first thing that the stretch holds."""
        first = self.text.find(str(self), self.start)
        raise fault(cause, self.text, first if at is None else at, self.file)


class Entry(NamedTuple):
    """`head` has matched a name and its colon."""

    head: re.Match[str]
    value: Stretch


class CommandFile:
    """`settings` hold the values of each command in order. Those of the file replace those of a `.prf` beside it."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.settings: dict[str, list[Stretch]] = {}
        self.revisions: list[Entry] = []
        for file in (*sorted(path.parent.glob("*.prf"))[:1], path):
            self.settings |= self._read(read_commands(file, encoding), file)
        self.definitions: dict[str, str] = {}
        for name in self.settings.get("define", ()):
            self.definitions |= _definitions(path, name, encoding)

    def _read(self, text: str, path: Path) -> dict[str, list[Stretch]]:
        if lacking := _WITHOUT_COLON.search(text):
            raise fault(f"expected a colon after {lacking[0].strip()}.", text, lacking.end(), str(path))
        found: dict[str, list[Stretch]] = {}
        for head, value in entries(Stretch(text, 0, len(text), str(path)), _heads(text), "node: IP*"):
            name = head[1].lower()
            if name in _SETTINGS:
                found.setdefault(name, []).append(value)
            elif name in _REVISIONS:
                self.revisions.append(Entry(head, value))
            elif name in NOT_RUN:
                value.fail("this command of CorpusSearch is not supported.", head.start())
            elif not _ABOUT_OUTPUT.fullmatch(name):
                value.fail(f"unknown command.{did_you_mean(name, _SETTINGS + _REVISIONS)}", head.start())
        return found

    def is_set(self, name: str) -> bool:
        if name not in self.settings:
            return False
        value = self.settings[name][-1]
        if str(value).lower() not in ("t", "true", "f", "false"):
            value.fail("expected t or f.")
        return str(value).lower().startswith("t")

    def needed(self, name: str, example: str) -> Stretch:
        if name not in self.settings:
            raise FormatError(f"this file lacks a line such as `{name}: {example}`.", str(self.path), 1)
        return self.settings[name][-1]


class TypedCommands(CommandFile):
    """Commands that come as text. No file is read for them: neither definitions nor preferences."""

    def __init__(self, text: str) -> None:
        self.path, self.revisions, self.definitions = Path("pattern"), [], {}
        self.settings = self._read(without_comments(text), self.path)
        for name in self.settings.get("define", ()):
            name.fail("a typed query reads no file of definitions. Write the labels out, as in VB*|MD.")


def read_commands(path: Path, encoding: str | None) -> str:
    """The text, with comments blanked out."""
    try:
        text = "".join(read_chunks(path, encoding))
    except EncodingError:
        text = "".join(read_chunks(path, "latin-1"))
        if not without_comments(text).isascii():  # a code page does no harm in a comment
            raise
    return without_comments(text)


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda comment: re.sub(r"[^\n]", " ", comment[0]), text).replace("\x1a", " ")


def _heads(text: str) -> Iterator[re.Match[str]]:
    """A colon in the line of a revision, or in the braces of a coding query, starts no command."""
    last = None
    for head in COMMAND.finditer(text):
        name, since = (last[1].lower(), text[last.end() : head.start()]) if last else ("", "")
        in_line = name in _REVISIONS and "\n" not in since and not head[2]
        in_braces = name == "coding_query" and since.count("{") > since.count("}")
        if not (in_line or in_braces):
            last = head
            yield head


def entries(whole: Stretch, heads: Iterable[re.Match[str]], example: str) -> list[Entry]:
    """Each head with what follows it, up to the next."""
    heads = list(heads)
    starts = [*(head.start() for head in heads), whole.end]
    if str(whole._replace(end=starts[0])):
        whole.fail(f"expected a name and a colon, as in `{example}`.")
    return [Entry(head, whole._replace(start=head.end(), end=end)) for head, end in zip(heads, starts[1:], strict=True)]


def _definitions(query: Path, named: Stretch, encoding: str | None) -> dict[str, str]:
    name = str(named).replace("\\", "/")
    path = next(filter(Path.is_file, (query.parent / name, query.parent / Path(name).name, Path(name))), None)
    if path is None:
        beside = [each.name for each in query.parent.iterdir()]
        named.fail(f"there is no such file beside the query.{did_you_mean(name, beside)}")
    text = read_commands(path, encoding)
    found = entries(Stretch(text, 0, len(text), str(path)), _DEFINITION.finditer(text), "verb: VB*|MD")
    return {canonical(head[1]): re.sub(r"\s*\|\s*", "|", canonical(str(value))) for head, value in found}
