"""One spelling for text that Unicode holds to be the same, such as `é` and `e` with a combining accent."""

import re
import unicodedata

from treebank.arrays import Coded, content, strings

_VOWELS_THEN_SHADDA = re.compile("([\u064b-\u0650]+)(\u0651+)")


def canonical(text: str) -> str:
    """NFC, but a shadda stays next to its letter as it is typed, so that a search for the two finds them.

    >>> canonical("cafe\\u0301") == "caf\\u00e9"
    True
    """
    composed = unicodedata.normalize("NFC", text)
    return _VOWELS_THEN_SHADDA.sub(r"\2\1", composed) if "\u0651" in composed else composed


def canonical_column(column: Coded) -> Coded:
    """The codes stay, so two of them may now have one value."""
    together = content(column.values).to_pybytes().decode()
    if canonical(together) == together:
        return column
    return Coded(column.codes, strings(map(canonical, column.names)))
