"""Raw text: normalisation that keeps offsets, sentences, and words."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from treebank.scripts import VOWEL_MARKS, plain_letters

_INVISIBLE = "\u061c\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\u00ad"
_UNSEEN = re.compile(f"[{_INVISIBLE}]+")
_DROPPED = re.compile(f"[\u0640{_INVISIBLE}]|{VOWEL_MARKS.pattern}")
_CHANGES_LENGTH = re.compile(f"{_DROPPED.pattern}|[\ufb50-\ufefc]")
_LETTERS = str.maketrans("أإآٱىیک", "ااااييك")
_MARKED = f"[^\\W_]|[\u0300-\u036f\u0900-\u0dff{_INVISIBLE}]|{VOWEL_MARKS.pattern}"
_WORD = re.compile(
    rf"""https?://[^\s<>"]*[\w/]|[\w.+-]{{1,64}}@[\w-]+(?:\.[\w-]+)+
    |\d+(?:[.,:٫٬]\d+)+
    |(?:[A-Za-z]\.){{2,}}|(?<![^\s(])(?:[دأص]|Mrs?|Ms|Dr|Prof|Fig|St|vs)\.(?=\s+\S)
    |[A-Za-z]+(?=n['’]t\b)|n['’]t\b|(?<=[A-Za-z])['’](?:s|re|ve|ll|d|m)\b
    |\d+(?![A-Za-z\d])|(?:(?!\d)(?:{_MARKED})|(?<=[A-Za-z\d])\d|\d+(?=[A-Za-z]))+
    |\.{{2,}}|\S""",
    re.VERBOSE,
)
_ENDS = re.compile(r"[.!?؟۔。！？…]+")
_CLOSERS = frozenset({*"\"'”’»)]", "''"})


class Token(NamedTuple):
    """A stretch of the original text: `text == original[start:end]`."""

    text: str
    start: int
    end: int


class Normalized(NamedTuple):
    """`offsets[i]` is where `text[i]` stands in `original`; one more entry holds the original's length."""

    text: str
    original: str
    offsets: list[int]


_HAMZA_ON = {"و": "ؤ", "ي": "ئ"}


def unify_letters(text: str) -> str:
    return text.translate(_LETTERS)


def normalize(text: str) -> Normalized:
    """Remove vowel marks, tatweel and direction marks; unify the forms of alef and of ya; undo presentation forms.

    >>> normalize("إِلَى").text, normalize("إِلَى").offsets
    ('الي', [0, 2, 4, 5])
    """
    if not _CHANGES_LENGTH.search(text):
        return Normalized(text.translate(_LETTERS), text, list(range(len(text) + 1)))
    letters: list[str] = []
    offsets: list[int] = []
    for at, character in enumerate(text):
        if character == "\u0654" and letters:  # a hamza that is written apart from its seat
            letters[-1] = _HAMZA_ON.get(letters[-1], letters[-1])
        plain = _DROPPED.sub("", plain_letters(character)).translate(_LETTERS)
        letters += plain
        offsets += [at] * len(plain)
    return Normalized("".join(letters), text, [*offsets, len(text)])


@lru_cache(maxsize=1 << 16)
def fold(word: str) -> str:
    """The form by which models know a word: normalised, and without the hyphen that marks a clitic."""
    plain = word if word.isascii() else normalize(unicodedata.normalize("NFC", word)).text or word
    if plain in ("-LRB-", "-RRB-"):
        return "(" if plain == "-LRB-" else ")"
    return plain.strip("-") or plain


def split_words(text: str) -> list[Token]:
    """Words, numbers and punctuation marks, with clitics still attached."""
    found = (Token(match[0], *match.span()) for match in _WORD.finditer(text))
    return [token for token in found if not _UNSEEN.fullmatch(token.text)]


def split_sentences(text: str) -> list[Token]:
    """A sentence ends at a line end, and at a full stop, question or exclamation mark with its closing quotes."""
    sentences = []
    for line in re.finditer(r"[^\r\n]+", text):
        for words in group_sentences(line[0], split_words(line[0])):
            start, end = line.start() + words[0].start, line.start() + words[-1].end
            sentences.append(Token(text[start:end], start, end))
    return sentences


def group_sentences(line: str, words: Iterable[Token]) -> list[list[Token]]:
    """The words of one line, by sentence."""
    sentences: list[list[Token]] = [[]]
    end, ending = 0, False
    for word in words:
        adjacent = not _UNSEEN.sub("", line[end : word.start])
        closes = word.text in _CLOSERS or (word.text in "“‘«" and not line[word.end : word.end + 1].strip())  # „so.“
        if ending and not (adjacent and (closes or _ENDS.fullmatch(word.text))):
            ending = False
            if not adjacent or not _UNSEEN.sub("", word.text).isascii():
                sentences.append([])
        sentences[-1].append(word)
        end = word.end
        ending = ending or (bool(_ENDS.fullmatch(word.text)) and not word.text.startswith(".."))
    return sentences if sentences[0] else []
