"""Which signs a corpus keeps inside its words: `anti-mouse`, `E11.5`, `Fig.`.

Text is first cut at every sign, into pieces. A corpus shows no spaces, but it shows which words hold several.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Self

from enrich.arabic.text import Token, split_words

APART, LEFT, RIGHT, BOTH = range(4)  # the neighbours that a sign is joined to, as bits
MOST_PIECES = 8  # of a word that is remembered whole
LETTER_SIGNS, LEAST_WITH_LETTER = "+=<>^~|@*_&#", 5  # they may spell words, if so many different ones show it
LEAST_KINDS = 2  # different words that must show an exception
Link = tuple[str, str, str]  # a sign between two words
_ENDING = re.compile(r"n['’]t|['’](?:s|re|ve|ll|d|m)")
_ALWAYS_WHOLE = ("``", "''")


@lru_cache(maxsize=1 << 16)
def _pieces(word: str) -> list[str]:
    return [word] if _ENDING.fullmatch(word) else [token.text for token in split_words(word)]


def _key(word: str) -> str:
    """All numbers are alike, and so are all initials."""
    return "A." if re.fullmatch(r"[^\W\d]\.", word) and word.isupper() else re.sub(r"\d+", "0", word.lower())


def _is_link(left: str, sign: str, right: str) -> bool:
    return len(sign) == 1 and not sign.isalnum() and left[-1].isalnum() and right[0].isalnum()


def _by_sign(link: Link) -> str:
    return link[1]


def _by_shape(link: Link) -> str:
    left, sign, right = link
    return f"shape {left[-1].isdigit():d}{sign}{right[0].isdigit():d}"


def _by_left(link: Link) -> str:
    return f"left {_key(link[0])} {link[1]}"


def _by_right(link: Link) -> str:
    return f"right {link[1]} {_key(link[2])}"


_LEVELS: tuple[Callable[[Link], str], ...] = (_by_sign, _by_shape, _by_left, _by_right)  # a later one overrules


@dataclass(frozen=True)
class Joins:
    """`links` says how a sign between two words is joined, and `whole` holds the words that this would cut.

    An abbreviation is true if it keeps its full stop even before a capital. `endings` are those such as n't that
    the corpus leaves on their word. `letters` are signs that it spells with, as in the Middle English `+tench=e+t`.
    """

    links: dict[str, int] = field(default_factory=dict)
    whole: dict[str, int] = field(default_factory=dict)
    abbreviations: dict[str, bool] = field(default_factory=dict)
    endings: bool = False
    letters: str = ""

    @classmethod
    def learn(cls, sentences: Sequence[Sequence[str]]) -> Self:
        words = Counter(word for sentence in sentences for word in sentence)
        with_ending = [(len(_pieces(word)), count) for word, count in words.items() if _has_ending(word)]
        keeps_endings = sum(count if size > 1 else -count for size, count in with_ending) > 0
        joins = cls(endings=keeps_endings, letters="".join(sign for sign in LETTER_SIGNS if _is_letter(sign, words)))
        joins._learn_links(sorted({each for sentence in sentences for each in _links_in(sentence)}))
        apart = Counter(_key(a + b) for each in sentences for a, b in pairwise(each) if not (a + b).isalnum())
        together: Counter[str] = Counter()
        for word, count in words.items():
            if " " not in word and len(_pieces(word)) > 1 and len(joins.apply(word, split_words(word))) > 1:
                together[_key(word)] += count
        for key, count in sorted(together.items()):
            if key.endswith(".") and key[-2].isalnum():
                joins.abbreviations[key] = count > apart[key]
            elif count > apart[key]:
                joins.whole[key] = count
        return joins

    def _learn_links(self, seen: Sequence[tuple[Link, int]]) -> None:
        """Each level notes where most words that the levels before it do not explain go another way."""
        for level in _LEVELS:
            groups: dict[str, list[tuple[int, int]]] = defaultdict(list)
            for link, way in seen:
                groups[level(link)].append((way, self._way(link)))
            for key, ways in groups.items():
                mended = Counter(way for way, expected in ways if way != expected)
                for way, count in mended.most_common(1):
                    spoiled = sum(own == expected != way for own, expected in ways)
                    if count > spoiled and (count >= LEAST_KINDS or level is _by_sign):
                        self.links[key] = way

    def _way(self, link: Link) -> int:
        keys = (level(link) for level in reversed(_LEVELS))
        return next((self.links[key] for key in keys if key in self.links), APART)

    def apply(self, text: str, pieces: Sequence[Token]) -> list[Token]:
        """The words that the pieces of a line make."""
        touches = [one.end == other.start for one, other in pairwise(pieces)] + [False]
        joined = [False] * len(pieces)  # to the next
        for at, piece in enumerate(pieces):
            if at and touches[at - 1]:
                joined[at - 1] |= self.endings and bool(_ENDING.fullmatch(piece.text))
                link = pieces[at - 1].text, piece.text, pieces[at + 1].text if touches[at] else ""
                if touches[at] and _is_link(*link):
                    way = self._way(link)
                    joined[at - 1], joined[at] = bool(way & LEFT), bool(way & RIGHT)
                if self._is_spelling(pieces[at - 1].text, piece.text):
                    joined[at - 1] = True
        words = []
        first = 0
        while first < len(pieces):
            last = self._known_until(text, pieces, touches, first)
            while joined[last]:
                last += 1
            start, end = pieces[first].start, pieces[last].end
            words.append(Token(text[start:end], start, end))
            first = last + 1
        return words

    def _is_spelling(self, left: str, right: str) -> bool:
        signs = [sign for sign in (left[-1], right[0]) if not sign.isalnum()]
        return bool(signs) and all(sign in self.letters for sign in signs)

    def _known_until(self, text: str, pieces: Sequence[Token], touches: Sequence[bool], first: int) -> int:
        """The last piece of the longest known word that starts here."""
        if pieces[first].text == "." and first and touches[first - 1]:  # it belongs to what went before
            return first
        found = last = first
        while touches[last] and last - first < MOST_PIECES:
            last += 1
            key = _key(text[pieces[first].start : pieces[last].end])
            if key in self.whole or key in _ALWAYS_WHOLE or self._is_abbreviation(key, pieces[last + 1 : last + 3]):
                found = last
        return found

    def _is_abbreviation(self, key: str, following: Sequence[Token]) -> bool:
        """At the end of a line, the full stop is the sentence's."""
        if key not in self.abbreviations or not following:
            return False
        start = following[0].text[0]
        return self.abbreviations[key] or start.islower() or start.isdigit() or start in ",;:"


def _is_letter(sign: str, words: Counter[str]) -> bool:
    inside = [count for word, count in words.items() if sign in word and any(map(str.isalpha, word))]
    return len(inside) >= LEAST_WITH_LETTER and 100 * words[sign] < sum(inside)


def _has_ending(word: str) -> bool:
    found = _ENDING.search(word)
    return found is not None and found.end() == len(word)


def _links_in(sentence: Sequence[str]) -> Iterator[tuple[Link, int]]:
    pieces = [(piece, place) for place, word in enumerate(sentence) for piece in _pieces(word)]
    for (left, before), (sign, own), (right, after) in zip(pieces, pieces[1:], pieces[2:], strict=False):
        if _is_link(left, sign, right):
            way = LEFT * (before == own) + RIGHT * (own == after)
            if (sign, way) != (".", LEFT):  # an abbreviation, which has a space after it
                yield (left, sign, right), way
