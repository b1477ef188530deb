"""What is no part of a phrase's own syntax: coordination, appositions, fragments, foreign words, marks and traces."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np

from treebank.arrays import Coded
from treebank.dependency_table import DependencyTable
from treebank.headed import Headed
from treebank.table import Kind
from treebank.tagsets.labels import is_empty_tag, is_punctuation
from treebank.tagsets.schemes import Scheme

_FAMILIES = {"auxiliary": "verb", "pronoun": "noun"}


@cache
def _parts() -> dict[str, Any]:
    return tomllib.loads((files("reports") / "asides.toml").read_text(encoding="utf-8"))


def universal(relation: str) -> str:
    """Without its subtype, and the UPOS that the finest granularity adds."""
    return re.split("[:/@]", relation)[0]


def relations(kind: str) -> list[str]:
    """One of the lists in `asides.toml`."""
    return list(_parts()["relations"][kind])


@lru_cache(maxsize=1 << 14)
def is_aside(label: str) -> bool:
    """
    >>> is_aside("NP-PRN"), is_aside("NP-CONJ"), is_aside("FW"), is_aside("NP-SBJ")
    (True, True, True, False)
    >>> is_aside("conj"), is_aside("flat:name"), is_aside("nmod:poss")
    (True, True, False)
    """
    if universal(label) in relations("conventional"):
        return True
    parts = re.split("[-:;=]", label.upper())
    listed = _parts()
    anywhere = {*listed["coordination"], *listed["loose"], *listed["fragments"], *listed["foreign"]}
    return not anywhere.isdisjoint(parts) or not set(listed["coordination_functions"]).isdisjoint(parts[1:])


@lru_cache(maxsize=1 << 14)
def is_mark(category: str) -> bool:
    return is_punctuation(category) or is_empty_tag(category) or universal(category) in relations("punctuation")


@lru_cache(maxsize=1 << 14)
def word_class(scheme: Scheme, tag: str) -> str:
    """Empty for the minor classes, which the schemes do not tell apart."""
    name = scheme.word_class(tag)
    return "" if name == "other" else name


class Nodes:
    """Columns by row, which all parts of the report share."""

    def __init__(self, headed: Headed) -> None:
        table, conventions = headed.table, headed.conventions
        self.headed, self.table = headed, table
        self.start, self.end = table.span(np.arange(len(table)))
        self.is_word = table.kind == Kind.WORD
        self.base = table.tag.map(conventions.base.__getitem__)
        self.category = table.tag.map(conventions.category.__getitem__)
        scheme = conventions.granularity.scheme
        classes = table.tag.map(lambda tag: word_class(scheme, tag)).where(self.is_word, "")
        self.word_class: Coded = classes.with_values(classes.values)[headed.head_leaf]  # that of the head word
        self.family = self.word_class.map(lambda name: _FAMILIES.get(name, name))
        self.is_overt = (self.start < self.end) & ~self.base.test(is_punctuation)
        self.is_conjunction = self.word_class.test("conjunction".__eq__) & (self.end - self.start == 1)
        self.is_aside = table.tag.test(lambda tag: is_aside(conventions.role[tag]) or is_aside(tag))
        self.has_signs = self.is_word & table.form.search(r"[!-@\[-`{-~]")  # or digits, in ASCII
        self.is_single = self.is_word  # whether it is one word and no more
        self.of_words = isinstance(table, DependencyTable)
        if self.of_words:
            self._heed_relations()

    def _heed_relations(self) -> None:
        """In a dependency tree, asides are told by their relations. A subtree with gaps is shown by its head."""
        table, relation = self.table, self.headed.role
        is_dependent = table.kind == Kind.PHRASE
        self.is_aside = self.base.test(is_aside) | (is_dependent & relation.test(is_aside))
        self.is_overt &= ~relation.test(is_mark)
        self.is_conjunction = np.zeros(len(table), np.bool_)
        self.is_single = self.end - self.start == 1
        rows = table.phrases
        broken = rows[table.length(rows) < (self.end - self.start)[rows]]
        self.start[broken], self.end[broken] = table.span(self.headed.head_leaf[broken])
