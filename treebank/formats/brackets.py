"""The careful reader: bracket text a token at a time. `scanner` reads the same a column at a time."""

import re
from typing import TypeVar

from treebank.errors import EnrichError, log
from treebank.formats.splitter import split_trees
from treebank.sentence import Sentence
from treebank.tagsets.dialects import Dialect
from treebank.tagsets.labels import is_blank
from treebank.tree import Tree

T = TypeVar("T", bound=Tree)
Oddity = tuple[int, str]  # an offset into the text, and what is odd there
_PIECE = re.compile(
    r"\([ \t\n]*+(?P<label>[^() \t\n]*+)(?:(?P<word>[^()]*+)\))?"  # an opening bracket, or a whole word
    r"|(?P<untagged>[^() \t\n]++)"
    r"|\)"
)
_TOKEN = re.compile(r"[^ \t\n]+")


def parse_tree(text: str, make: type[T]) -> T:
    """The one tree of any text."""
    trees = list(split_trees([text.replace("\r", "\n")], "<text>"))
    if len(trees) != 1:
        raise EnrichError(f"expected one tree, but the text holds {len(trees)}.")
    return read_brackets(trees[0].text, make)[0]


def read_brackets(text: str, make: type[T], dialect_name: str = "") -> tuple[T, list[Oddity]]:
    """One balanced tree, and what was kept although it is odd.

    >>> read_brackets("(NP (DT a) cat)", Tree)
    (Tree.parse('(NP (DT a) cat)'), [(11, "the word 'cat' has no tag")])
    """
    dialect = Dialect.named(dialect_name)
    above = [make("")]
    oddities: list[Oddity] = []
    for piece in _PIECE.finditer(text):
        label, word, untagged = piece.groups()
        if untagged:
            node, cause = make("", (), untagged), f"the word {untagged!r} has no tag"
            cause = "" if dialect.glossed and above[-1].label else cause
        elif label is None:
            above.pop()
            continue
        elif word is None:
            node, cause = make(label), "" if label or len(above) == 1 else "this phrase has no label"
        else:
            node = make(label, (), " ".join(_TOKEN.findall(word)))
            cause = "" if node.word else f"({label}) is a tag without a word, or the reverse"
            cause = f"({label}) holds no words" if is_blank(label, node.word or "") else cause
        if cause and not any(dialect.is_note(each.label) for each in (*above, node)):
            oddities.append((piece.start(), cause))
        above[-1].children.append(node)
        if node.word is None:
            above.append(node)
    tree = above[0].children[0]
    tree._set_dialect(dialect)
    return tree, oddities


def read_tree(sentence: Sentence, make: type[T]) -> T:
    """A sentence as a tree. What is odd about it is logged with its place."""
    tree, oddities = read_brackets(sentence.text, make, sentence.dialect)
    for warning in locate(sentence, oddities):
        log.warning("%s", warning)
    return tree


def locate(sentence: Sentence, oddities: list[Oddity]) -> list[str]:
    return [f"{sentence.place(offset)}: {cause}; kept." for offset, cause in oddities]
