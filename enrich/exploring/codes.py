"""The columns that hits get from a coding query, and from the CODING nodes that trees have already."""

import re
from weakref import WeakKeyDictionary

import pyarrow as pa

from enrich.exploring.view import Piece, View
from treebank.query.coding import CODING, Coding, recoded, written_strings
from treebank.query.matches import HIT, Matches

_STRING = re.compile(rf"\(\s*{CODING}[^\s()]*\s+([^\s()]+)")
_WIDTHS: WeakKeyDictionary[View, int] = WeakKeyDictionary()


def coding_strings(piece: Piece, matches: Matches, coding: Coding | None) -> list[str | None]:
    """For each hit: what its CODING node holds, or would hold after the query."""
    written = written_strings(piece.nodes, matches[HIT])
    return list(recoded(written, coding.values_of(matches))) if coding else written


def code_columns(piece: Piece, matches: Matches, coding: Coding | None) -> dict[str, pa.Array]:
    """The same columns for all batches; none if there are no codes."""
    numbers = sorted({*range(1, _width(piece.view) + 1), *(coding.columns if coding else ())})
    if not numbers:
        return {}
    strings = coding_strings(piece, matches, coding)
    cells = {string: dict(enumerate(string.split(":"), 1)) if string else {} for string in set(strings)}
    columns = {f"column_{number}": [cells[string].get(number) for string in strings] for number in numbers}
    return {name: pa.array(values, pa.string()) for name, values in (columns | {"coding": strings}).items()}


def _width(view: View) -> int:
    """The most columns that a CODING node has. Unless it is in memory, the corpus is read once more."""
    if view not in _WIDTHS:
        sentences = (each for piece in view._kept for each in piece.sentences) if view._keep else view._once_more()
        texts = (sentence.text for sentence in sentences if CODING in sentence.text)
        _WIDTHS[view] = max((string.count(":") + 1 for text in texts for string in _STRING.findall(text)), default=0)
    return _WIDTHS[view]
