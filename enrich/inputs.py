"""Sentences on their way into the parser and the chunkers."""

from collections.abc import Iterable, Sequence

from treebank.errors import EnrichError


def as_pairs(tagged: Iterable[Sequence[str]]) -> list[tuple[str, str]]:
    """(word, tag) pairs, from any rows that start with these two."""
    rows = list(tagged)
    if not rows or any(isinstance(row, str) or len(row) < 2 or not row[1] for row in rows):
        raise EnrichError("expected a sentence as (word, tag) pairs, with at least one word.")
    return [(row[0], row[1]) for row in rows]
