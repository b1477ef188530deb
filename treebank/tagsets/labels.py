"""What a label says in any Penn-style treebank: its category, its co-indices, notes and empty elements."""

import re
from functools import lru_cache

UNTAGGED = "-UNTAGGED-"
HEAD = "HEAD"  # in the rule of a word with its dependents, the word's own place
MAYBE_EMPTY = r"^(\*|0$|0-)"  # under any other tag than -NONE-, only such a word can be an empty element
Shape = tuple[str, ...]
"""A phrase's label and then its children's, without co-indices: a rule before granularity applies."""

WRAPPER = r"(?:ROOT|TOP|VROOT|S1)(?::?-+)?"
_NOTES = frozenset({"ID", "CODE", "CODING", "METADATA", "VERSION"})
_CO_INDEX = re.compile(r"(?<=.)[-=][0-9]+(?=[-=;]|$)")
_CUT = re.compile(r"[-=]")
_PHRASAL = re.compile(r"W?(NP|PP|VP|ADJP|ADVP|QP|CP|IP|NUMP|NX|ADJX|CONJP)(;.*)?")
_STARRED = re.compile(r"(\*[^*]+\*(-[A-Z])?|\*|0)([-=][0-9]+)*")  # *con*-D has a case
_TRACE = re.compile(r"\*(ICH|pro|con|exp|arb)\*(-[A-Z])?([-=][0-9]+)*|\*T\*([-=][0-9]+)+")
_PUNCTUATION = frozenset(
    {"PU", "PUNC", "PUNCT", "punct", "PONCT", "PON", "PONFP", "grm", "HYPH", "-LRB-", "-RRB-", "LINEBREAK"}
)


@lru_cache(maxsize=1 << 16)
def without_indices(label: str) -> str:
    """
    >>> without_indices("NP-SBJ-1"), without_indices("S-TTL-3-FRM=2"), without_indices("-NONE-")
    ('NP-SBJ', 'S-TTL-FRM', '-NONE-')
    """
    return _CO_INDEX.sub("", label) or UNTAGGED


@lru_cache(maxsize=1 << 16)
def bare(label: str) -> str:
    """A label up to its first `-` or `=`. One that starts with either stays whole.

    >>> bare("NP-SBJ-1"), bare("N-A"), bare("-LRB-")
    ('NP', 'N', '-LRB-')
    """
    return _CUT.split(label, maxsplit=1)[0] or without_indices(label)


def is_wrapper(label: str) -> bool:
    """Whether an outermost branch with this label only holds the sentence together."""
    return not label or bool(re.fullmatch(WRAPPER, label))


def is_note(label: str) -> bool:
    return bare(label) in _NOTES


def is_blank(label: str, word: str) -> bool:
    """Whether a leaf is a wrapper around nothing, as parsers write for a failure: `(())` or `(ROOT)`."""
    return not word and is_wrapper(label)


def is_empty_tag(label: str) -> bool:
    return label.startswith("-NONE-")


def is_empty(label: str, word: str) -> bool:
    """Whether a word is an empty element. Stars alone prove nothing: `*` is a Buckwalter letter.

    >>> is_empty("-NONE-", "*"), is_empty("NP-SBJ", "*pro*"), is_empty("C", "0")
    (True, True, True)
    >>> is_empty("NOUN", "*A*"), is_empty("SYM", "*"), is_empty("NUM", "0")
    (False, False, False)
    """
    if is_empty_tag(label):
        return True
    if not word.startswith(("*", "0")) or not _STARRED.fullmatch(word):
        return False
    category = bare(label)
    return bool(_PHRASAL.fullmatch(category) or _TRACE.fullmatch(word) or (category, word) == ("C", "0"))


def is_punctuation(category: str) -> bool:
    return category in _PUNCTUATION or not any(letter.isalnum() for letter in category)
