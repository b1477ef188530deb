"""Trees as XML. Plain and enriched treebanks share these elements."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from lxml import etree

from treebank import xmlio
from treebank.errors import FormatError
from treebank.memo import Memo
from treebank.nodes import NOTE, Node, make_node, write_nodes
from treebank.phrases import is_wrapped
from treebank.sentence import Sentence
from treebank.sources import Source

VERSION = 1
ROOTS = {"treebank": VERSION}
FOOTER = "</treebank>\n"
_PART = re.compile(r"enriched/part-[0-9]+\.xml")
_END = "</phrase>"
_NODE_TAGS = ("wrapper", "phrase", "word", "note")


def header(**attributes: str) -> str:
    return f"{xmlio.DECLARATION}{xmlio.start_tag('treebank', {'version': VERSION, **attributes})}\n"


def _wrapper_tag(label: str) -> str:
    return xmlio.start_tag("wrapper", {"label": label})


class TreeWriter:
    """Writes nodes as XML. lxml serialises each distinct tag once, and the pieces are joined."""

    def __init__(self, category: Callable[[str], str] | None = None) -> None:
        self._category = category
        self._words: Memo[tuple[str, str], str] = Memo(self._word)
        self._pieces: Memo[Node, str] = Memo(self._piece)
        self._wrappers: Memo[str, str] = Memo(_wrapper_tag)

    def _word(self, key: tuple[str, str]) -> str:
        label, word = key
        category = self._category(label) if self._category else None
        return xmlio.to_text(xmlio.element("word", {"label": label, "category": category}, word))

    def _piece(self, node: Node) -> str:
        """A word with the end tags after it. Branches and notes are filled in later."""
        if node.word is None or node.kind == NOTE:
            return ""
        return self._words[node.label, node.word] + _END * node.closes

    def write(self, nodes: Sequence[Node], places: Iterable[int], phrase_tags: Iterable[str]) -> str:
        """`places` and `phrase_tags` give the index and the start tag of each phrase."""
        parts = list(map(self._pieces.__getitem__, nodes))
        for place, tag in zip(places, phrase_tags, strict=True):
            parts[place] = tag
        if wrapped := is_wrapped(nodes):
            parts[0] = self._wrappers[nodes[0].label]
        if "" in parts:
            _fill_in_notes(nodes, parts)
        text = "".join(parts)
        return text.removesuffix(_END) + "</wrapper>" if wrapped else text


def _fill_in_notes(nodes: Sequence[Node], parts: list[str]) -> None:
    depth = 0
    for place, node in enumerate(nodes):
        if not depth and node.kind != NOTE:
            continue
        if node.word is None:
            parts[place] = xmlio.start_tag("note", {"label": node.label})
            depth += 1
        else:
            inner = min(depth, node.closes)
            note = xmlio.to_text(xmlio.element("note", {"label": node.label}, node.word))
            parts[place] = note + "</note>" * inner + _END * (node.closes - inner)
            depth -= inner


_SENTENCE_OF: Memo[str, str] = Memo(lambda file: xmlio.start_tag("sentence", {"file": file}).removesuffix(">"))


def sentence_tag(sentence: Sentence, **numbers: object) -> str:
    """Further attributes are numbers, which need no escaping; those that are None are left out."""
    more = "".join([f' {name}="{value}"' for name, value in numbers.items() if value is not None])
    return f'{_SENTENCE_OF[sentence.file]} n="{sentence.number}" line="{sentence.line}"{more}>'


def read_xml(source: Source) -> Iterator[Sentence]:
    """The sentences of a plain or enriched XML treebank, under the files and numbers that they came with."""
    for found in xmlio.stream(source.path, ROOTS, ("sentence", "part", "category", "rule"), source.shown):
        if found.tag == "sentence":
            yield _read_sentence(found, source)
        elif found.tag == "part":
            name = found.get("href", "")
            if not _PART.fullmatch(name):
                raise FormatError("a <part> can only be a file of its own run.", source.shown, found.sourceline or 0)
            yield from read_xml(Source(source.path.parent / name, str(Path(source.shown).parent / name), source.name))
        found.clear()
        while (previous := found.getprevious()) is not None and (parent := found.getparent()) is not None:
            parent.remove(previous)


def _read_sentence(sentence: xmlio.Element, source: Source) -> Sentence:
    nodes: list[Node] = []
    branch: list[bool] = []
    roots = 0
    for event, found in etree.iterwalk(sentence, ("start", "end"), tag=_NODE_TAGS):
        if event == "start":
            roots += not branch
            branch.append(any(child.tag in _NODE_TAGS for child in found))
            word = None if branch[-1] else xmlio.restore(found.text or "")
            nodes.append(make_node(xmlio.restore(found.get("label", "")), word))
        elif branch.pop():
            nodes[-1].closes += 1
    number, line = sentence.get("n", ""), sentence.get("line", "0")
    text = write_nodes(nodes)
    if roots != 1 or not (number.isdecimal() and line.isdecimal() and text.startswith("(")):
        cause = "a <sentence> needs a number in `n` and exactly one tree."
        raise FormatError(cause, source.shown, sentence.sourceline or 0)
    file = xmlio.restore(sentence.get("file", source.name))
    return Sentence(file, int(number), int(line), 1, text, file)
