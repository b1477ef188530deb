"""What an operation spells out: a new tree, or the text that replaces what a regular expression matches."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import regex

from treebank.editing.nodes import Node
from treebank.errors import EnrichError
from treebank.query.canonical import canonical
from treebank.query.limits import REGEX_SECONDS


@dataclass
class NewTree:
    """As in `(SBAR=s (C 0) S@)`. The `foot` is the leaf that takes over nodes of the old tree."""

    top: Node
    foot: Node | None = None
    names: dict[str, Node] = field(default_factory=dict)

    def copy(self) -> "NewTree":
        top = self.top.copy()
        twins = dict(zip(self.top.walk(), top.walk(), strict=True))
        names = {name: twins[node] for name, node in self.names.items()}
        return NewTree(top, twins[self.foot] if self.foot else None, names)


class Piece(NamedTuple):
    """Of a replacement. A `name` is that of a node, or with a `%` before it that of a variable."""

    kind: Literal["text", "group", "name"]
    value: str


@dataclass
class Substitution:
    """As in `/^NP-(.*)/$1-={head}/`."""

    expression: "regex.Pattern[str]"
    pieces: list[Piece]

    @property
    def names(self) -> list[str]:
        return [piece.value for piece in self.pieces if piece.kind == "name"]

    def __call__(self, label: str, values: Mapping[str, str]) -> str:
        """Every match is replaced. `values` has the text for each of `names`."""

        def spell(piece: Piece, found: "regex.Match[str]") -> str:
            if piece.kind == "group":
                return found[int(piece.value)] or ""
            return values[piece.value] if piece.kind == "name" else piece.value

        def replacement(found: "regex.Match[str]") -> str:
            return "".join(spell(piece, found) for piece in self.pieces)

        for spelling in dict.fromkeys((label, canonical(label))):  # the pattern has seen the second
            try:
                changed, count = self.expression.subn(replacement, spelling, timeout=REGEX_SECONDS)
            except TimeoutError:
                raise EnrichError(f"its regular expression takes over {REGEX_SECONDS} seconds") from None
            if count:
                return changed
        return label
