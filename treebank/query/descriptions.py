"""Tests on one node: of its label, or of what the annotation says of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from treebank.arrays import Bools, Coded, Ints, strings, to_numpy
from treebank.errors import EnrichError
from treebank.query.limits import REGEX_SECONDS
from treebank.query.nodes import Nodes

if TYPE_CHECKING:
    import regex


@dataclass(frozen=True)
class Text:
    """A literal, or a regular expression that is searched for. `written` is how the user spelled it.

    It is canonical, and so must be the values that it is sought among."""

    value: str
    is_regex: bool = False
    written: str = ""

    def among(self, values: pa.Array) -> Bools:
        if not self.is_regex:
            return to_numpy(pc.equal(values, strings([self.value])[0]))
        try:
            found = to_numpy(pc.match_substring_regex(values, self.value))
        except pa.ArrowInvalid:  # RE2 cannot take long, but lacks look-around and back references
            return np.array([self.search(value) is not None for value in values.to_pylist()], np.bool_)
        if r"\b" in self.value.lower():  # to RE2, only ASCII letters make a word
            found = found.copy()
            for place in np.flatnonzero(~to_numpy(pc.string_is_ascii(values))).tolist():
                found[place] = self.search(values[place].as_py()) is not None
        return found

    def search(self, value: str) -> "regex.Match[str] | None":
        import regex

        try:
            return regex.search(self.value, value, timeout=REGEX_SECONDS)
        except TimeoutError:
            cause = f"takes over {REGEX_SECONDS} seconds on {value[:40]!r}, which is the limit"
            raise EnrichError(f"the regular expression {self.written} {cause}.") from None

    def __str__(self) -> str:
        return self.written or self.value


@dataclass(frozen=True)
class Attribute:
    """As in `{lemma=be|have}` or `{length>3}`."""

    name: str
    sign: str
    values: tuple[Text, ...]


class Annotation(Protocol):
    """What is known of a corpus beyond its brackets."""

    def test(self, nodes: Nodes, attribute: Attribute) -> Bools: ...

    def heads(self, nodes: Nodes) -> Ints:
        """Each node's head child, or -1."""

    def seen(self, text: Text, found: bool, nodes: Nodes) -> None:
        """Told of each label that was looked for, so that one which is never found can be pointed out."""


_BASIC = r"^(?:-[^-=|#^~_\[]+-|.)[^-=|#^~_\[]*"


def basic_category(label: str) -> str:
    """As Tregex's `@` has it.

    >>> basic_category("NP-SBJ=2"), basic_category("-NONE-"), basic_category("N^D")
    ('NP', '-NONE-', 'N')
    """
    found = re.match(_BASIC, label, re.S)
    return found[0] if found else label


def tregex_labels(nodes: Nodes, basic: bool) -> Coded:
    """Tregex reads `\\/` and `\\*` without their backslashes."""
    values = pc.replace_substring(nodes.canonical_label.values, r"\/", "/")
    values = pc.replace_substring(values, r"\*", "*")
    if basic:
        values = pc.replace_substring_regex(values, f"(?s)({_BASIC}).*", r"\1")
    return Coded(nodes.label.codes, values)


@dataclass(frozen=True)
class Description:
    """Any of `labels`, or any node if there is none; and all of `attributes`."""

    labels: tuple[Text, ...] = ()
    negated: bool = False
    basic: bool = False
    attributes: tuple[Attribute, ...] = ()
    top_only: bool = False

    def mask(self, nodes: Nodes, annotation: Annotation, labels: Callable[[bool], Coded]) -> Bools:
        fits = np.ones(len(nodes), np.bool_)
        if self.labels:
            column = labels(self.basic)
            each = [text.among(column.values) for text in self.labels]
            for text, found in zip(self.labels, each, strict=True):
                annotation.seen(text, bool(found.any()), nodes)
            fits = np.logical_or.reduce(each)[column.codes]
        if self.top_only:
            fits &= nodes.depth == 0
        for attribute in self.attributes:
            fits &= annotation.test(nodes, attribute)
        return ~fits if self.negated else fits
