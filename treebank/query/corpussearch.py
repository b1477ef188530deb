"""What a CorpusSearch command file asks for: a search, its complement, codes, some nodes, or a lexicon."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from treebank.errors import log
from treebank.query.call_matching import CallPattern
from treebank.query.call_reader import FUNCTIONS, SPELLINGS, QueryReader
from treebank.query.coding import read_coding
from treebank.query.command_files import COMMAND, NOT_RUN, TASKS, CommandFile, read_commands
from treebank.query.descriptions import Annotation, Text
from treebank.query.matches import HIT, Matches, Pattern
from treebank.query.nodes import Nodes
from treebank.table import Kind


@dataclass
class Complement:
    """The sentences in which a search has no hit, each by its root."""

    search: CallPattern
    roots: CallPattern
    names: tuple[str, ...] = ()

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        with_hit = nodes.sentence[self.search.match(nodes, annotation)[HIT]]
        roots = self.roots.match(nodes, annotation)[HIT]
        sentences, first = np.unique(nodes.sentence[roots], return_index=True)
        return {HIT: roots[first[~np.isin(sentences, with_hit)]]}


@dataclass
class Lexicon:
    """Its hits are the words that a lexicon counts. Those of notes, such as ID, are none."""

    tags: Text
    words: Text
    ignored: Text
    names: tuple[str, ...] = ()

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        labels = nodes.canonical_label
        is_tag, is_word, is_ignored = (
            text.among(labels.values)[labels.codes] for text in (self.tags, self.words, self.ignored)
        )
        annotation.seen(self.tags, bool(is_tag.any()), nodes)
        annotation.seen(self.words, bool(is_word.any()), nodes)
        is_counted = nodes.is_word & ~is_ignored & (nodes.table.kind[nodes.row] != Kind.NOTE)
        return {HIT: np.flatnonzero(is_counted & is_word & (is_tag & ~is_ignored)[nodes.parent])}


def is_corpussearch(path: Path, encoding: str | None = None) -> bool:
    """By its commands. A Tregex pattern may be named `query` or `node` too, but has no search function."""
    text = read_commands(path, encoding)
    commands = {command[1].lower() for command in COMMAND.finditer(text)}
    words = set(re.findall(r"(?<=\s)[a-z]+(?=[\s)<>]|$)", text.lower()))
    has_call = not words.isdisjoint([*FUNCTIONS, *SPELLINGS])
    if commands & {"query", "node"} and (has_call or path.suffix.lower() == ".q"):
        return True
    return not commands.isdisjoint(TASKS + NOT_RUN) or {"query", "node"} <= commands


def read_corpussearch(path: Path, encoding: str | None = None) -> CallPattern:
    """The search alone, whatever the file says of its output."""
    file = CommandFile(path, encoding)
    if file.is_set("print_complement"):
        log.warning("%s: print_complement is passed over. These are the hits, not the other sentences.", path)
    return _search(QueryReader(file))


def read_task(path: Path, encoding: str | None = None) -> Pattern:
    return task_of(CommandFile(path, encoding))


def task_of(file: CommandFile) -> Pattern:
    """A pattern whose hits are what the file asks for."""
    path = file.path
    asked: list[str] = [name for name in ("print_only", "query", "coding_query") if name in file.settings]
    asked += ["make_lexicon"] if file.is_set("make_lexicon") else []
    *others, task = asked or ["query"]
    for name in others:
        log.warning("%s: %s is passed over, since the file has %s too.", path, name, task)
    if task != "query" and file.is_set("print_complement"):
        log.info("%s: print_complement is passed over, since %s has no complement.", path, task)
    if task == "coding_query":
        return read_coding(file)
    reader = QueryReader(file)
    if task == "print_only":
        return reader.every(reader.listed("print_only"))
    if task == "make_lexicon":
        tags, words = reader.listed("pos_labels", "*"), reader.listed("text_labels", "*")
        return Lexicon(tags.labels, words.labels, reader.ignored_words.labels)
    if not file.is_set("print_complement"):
        return _search(reader)
    log.info("%s: print_complement is set, so these are the sentences in which the query finds nothing.", path)
    return Complement(_search(reader), reader.every(reader.listed("", "$ROOT")))


def _search(reader: QueryReader) -> CallPattern:
    file = reader.file
    pattern = reader.pattern(file.needed("query", "(NP* iDoms PP)"))
    passed_over = ["copy_corpus"] if "copy_corpus" in file.settings else []
    passed_over += dict.fromkeys(head[1].lower() for head, _ in file.revisions)
    if passed_over:
        listed = ", ".join(passed_over)
        log.info("%s: revision commands are passed over (%s). `enrich rewrite` carries them out.", file.path, listed)
    return pattern
