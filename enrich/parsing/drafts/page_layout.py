"""How a treebank sets a tree on the page: its wrapper, its indentation and its ID."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Self, TypeVar

from treebank.editing.layout import Style, write_tree
from treebank.editing.nodes import Node, column_of, read_nodes
from treebank.sentence import Sentence
from treebank.tagsets.labels import bare, is_wrapper

T = TypeVar("T")
_NUMBER_LAST = re.compile(r"(?P<name>.+?)(?P<sign>[,._:-]+)(?P<number>\d+)")
_NUMBER_FIRST = re.compile(r"(?P<number>\d+)(?P<sign>[._-])(?P<name>.+)")
_COMMENT = re.compile(r"^[;#%/]+[ \t]*sent_id[ \t]*=[ \t]*", re.M)


def usual(values: Iterable[T], default: T) -> T:
    return next((value for value, _ in Counter(values).most_common(1)), default)


@dataclass(frozen=True)
class IdForm:
    """
    >>> IdForm.of(["1150.GRAMMAR,.4", "1150.GRAMMAR,.5"]).write("saga", 12), IdForm.of(["1_a", "2_a"]).write("b", 3)
    ('SAGA,.12', '3_b')
    """

    sign: str = "."
    capitals: bool = False
    digits: int = 1
    number_first: bool = False

    @classmethod
    def of(cls, ids: Sequence[str]) -> Self:
        """The number is the part that counts up."""
        last, first = (
            [found for each in ids if (found := way.fullmatch(each))] for way in (_NUMBER_LAST, _NUMBER_FIRST)
        )
        number_first = len({found["number"] for found in first}) > len({found["number"] for found in last})
        parts = first if number_first else last
        if not parts:
            return cls()
        has_page = not number_first and usual(("," in found["name"] for found in parts), False)  # NAME,12.345
        sign = ",." if has_page else usual((found["sign"] for found in parts), ".")
        capitals = usual((found["name"].partition(",")[0].isupper() for found in parts), False)
        digits = usual((len(found["number"]) for found in parts if re.match(r"0\d", found["number"])), 1)
        return cls(sign, capitals, digits, number_first)

    def write(self, name: str, number: int) -> str:
        parts = [name.upper() if self.capitals else name, f"{number:0{self.digits}}"]
        return self.sign.join(parts[::-1] if self.number_first else parts)


@dataclass(frozen=True)
class PageLayout:
    """`opening` and `closing` are the wrapper with its white space, and empty if there is none.

    `before_id` is the white space before an ID node. Without one, the ID stands in a `comment` above the tree.
    """

    style: Style = field(default_factory=Style)
    opening: str = "( "
    closing: str = ")"
    blank_lines: int = 0
    id_form: IdForm = field(default_factory=IdForm)
    before_id: str | None = None
    id_first: bool = False
    comment: str = ";; sent_id = "
    backslashes: bool = False  # \( for -LRB-

    @classmethod
    def learn(cls, sample: Sequence[Sentence], head: str) -> Self:
        """From some trees, most of which follow one another, and the start of their first file as it is written."""
        tops = [read_nodes(sentence.text).top for sentence in sample]
        opening, closing = usual(map(_wrapper, tops), ("( ", ")"))
        notes = [node for top in tops for node in top.children if bare(node.label) == "ID" and node.is_tag]
        has_notes = 2 * len(notes) > len(tops)
        ids = [note.children[0].label for note in notes] if has_notes else [each.id for each in sample]
        comment = _COMMENT.search(head)
        return cls(
            style=Style.of("\n".join(sentence.text for sentence in sample)),
            opening=opening,
            closing=closing,
            blank_lines=usual(_blank_lines(sample), 0),
            id_form=IdForm.of(ids),
            before_id=usual(map(_gap_beside, notes), " ") if has_notes else None,
            id_first=has_notes and usual((note.place == 0 for note in notes), False),
            comment=comment[0] if comment else cls.comment,
            backslashes=r" \(" in head and r" \))" in head and " -LRB-)" not in head,
        )

    def write(self, root: Node, name: str) -> str:
        """One tree with its ID, and the line ends after it."""
        before, after = self.opening, self.closing
        if self.before_id is None:
            before = f"{self.comment}{name}\n{before}"
        elif not before and not root.is_tag:
            note = Node.tagged("ID", name)
            root = Node(root.label, [note, *root.children] if self.id_first else [*root.children, note])
        elif self.id_first:
            before, after = f"{before or '( '}(ID {name}){self.before_id}", after or ")"
        else:
            before, after = before or "( ", f"{self.before_id}(ID {name}){after or ')'}"
        for word in root.walk() if self.backslashes else ():
            if word.is_word:
                word.label = word.label.replace("-LRB-", "\0").replace("-RRB-", "\1")
        tree = write_tree(root, self.style, column_of(before, len(before)))
        tree = tree.replace("\0", r"\(").replace("\1", r"\)") if self.backslashes else tree
        return before + tree + after + "\n" * (1 + self.blank_lines)


def _wrapper(top: Node) -> tuple[str, str]:
    if not (top.written and is_wrapper(top.label)):
        return "", ""
    return f"({top.label}{top.written.first_gap}", f"{top.written.closing_gap})"


def _gap_beside(note: Node) -> str:
    """Between an ID and its tree."""
    sisters = note.parent.children if note.parent else [note]
    written = (sisters[1] if note.place == 0 and len(sisters) > 1 else note).written
    return written.gap if written else " "


def _blank_lines(sample: Sequence[Sentence]) -> Iterable[int]:
    for one, following in pairwise(sample):
        between = following.line - one.line - one.text.count("\n") - 1 - bool(following.id)
        if one.file == following.file and following.number == one.number + 1 and 0 <= between <= 2:
            yield between
