"""Which encoder `default` stands for."""

from collections.abc import Sequence
from typing import NamedTuple


class Choice(NamedTuple):
    name: str  # on Hugging Face, or a folder
    layers: int | None = None  # if only the lowest are used


# Of 12 layers, the lowest 8 are quicker, and were no less accurate on held-out English trees.
ENGLISH = Choice("sentence-transformers/all-MiniLM-L12-v2", layers=8)
MULTILINGUAL = Choice("sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2", layers=8)

_ENGLISH_WORDS = frozenset({"the", "of", "and", "to", "that", "with", "for", "it", "you", "this", "from", "have"})
_LEAST_ENGLISH, _MOST_FOREIGN = 0.07, 0.03  # shares of the words: those above, and those with other letters than a to z


def recommended(words: Sequence[str]) -> Choice:
    """For a treebank with these words.

    >>> recommended("the cat slept".split()) == ENGLISH, recommended("Alwld ktb".split()) == MULTILINGUAL
    (True, True)
    """
    english = sum(word.lower() in _ENGLISH_WORDS for word in words)
    foreign = sum(word.isalpha() and not word.isascii() for word in words)
    is_english = english >= _LEAST_ENGLISH * len(words) and foreign <= _MOST_FOREIGN * len(words)
    return ENGLISH if is_english else MULTILINGUAL
