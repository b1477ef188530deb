"""Read trees from XML. Plain and enriched treebanks share these elements."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from treebank.errors import FormatError
from treebank.formats import xmlio
from treebank.formats.sources import Source
from treebank.sentence import Sentence
from treebank.tree import Tree

VERSION = 1
ROOTS = {"treebank": VERSION}
FOOTER = "</treebank>\n"
_PART = re.compile(r"enriched/part-[0-9]+\.xml")
_NODE_TAGS = ("wrapper", "phrase", "word", "note")


def header(**attributes: str) -> str:
    return f"{xmlio.DECLARATION}<treebank{xmlio.attributes({'version': VERSION, **attributes})}>\n"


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
    if sentence.find("token") is not None:
        cause = "this has only a part of each dependency tree. Give enriched.conllu, or the run's folder."
        raise FormatError(cause, source.shown, sentence.sourceline or 0)
    above = [Tree("")]
    for event, found in etree.iterwalk(sentence, ("start", "end"), tag=_NODE_TAGS):
        if event == "start":
            node = Tree(xmlio.restore(found.get("label", "")))
            above[-1].children.append(node)
            above.append(node)
        elif not (node := above.pop()).children:
            node.word = xmlio.restore(found.text or "")
        elif found.tag == "word":  # with brackets inside
            node.children[:0] = [Tree("", word=text) for text in xmlio.restore(found.text or "").split()]
    roots = above[0].children
    number, line = sentence.get("n", ""), sentence.get("line", "0")
    text = str(roots[0]) if len(roots) == 1 else ""
    if not (number.isdecimal() and line.isdecimal() and text.startswith("(")):
        cause = "a <sentence> needs a number in `n` and exactly one tree."
        raise FormatError(cause, source.shown, sentence.sourceline or 0)
    file = xmlio.restore(sentence.get("file", source.name))
    name, lemmas, dialect, fields = (
        xmlio.restore(sentence.get(name, "")) for name in ("id", "lemmas", "dialect", "fields")
    )
    return Sentence(file, int(number), int(line), 1, text, file, name, lemmas, dialect, fields)
