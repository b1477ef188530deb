"""How a corpus spells what raw text writes otherwise: `-LSB-` for `[`, Buckwalter, and a lemma after each word."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Self

from treebank.tagsets.lemmas import split_lemma

_LETTER = re.compile(r"[^\W\d_]")


@cache
def ways_of_signs() -> dict[str, list[str]]:
    return tomllib.loads((files("enrich") / "data" / "spellings.toml").read_text(encoding="utf-8"))


def have_lemmas(words: Iterable[str]) -> bool:
    """Whether most are written as `löndum-land`."""
    lemmas = [split_lemma(word)[1] for word in words if _LETTER.search(word)]
    return 2 * sum(map(bool, lemmas)) > len(lemmas)


def without_lemmas(words: Sequence[str]) -> list[str]:
    """Of one sentence. One without lemmas keeps its hyphens.

    >>> without_lemmas(["menn-maður", ".-."]), without_lemmas(["frá", "Norður-Noregi"])
    (['menn', '.'], ['frá', 'Norður-Noregi'])
    """
    is_doubled = all(split_lemma(word) == (word[: len(word) // 2],) * 2 for word in words)  # (. .-.)
    return [split_lemma(word)[0] for word in words] if is_doubled or have_lemmas(words) else list(words)


@dataclass(frozen=True)
class Escapes:
    """For each sign that the corpus writes otherwise: where it stands `alone`, and `inside` a word."""

    alone: dict[str, str] = field(default_factory=dict)
    inside: dict[str, str] = field(default_factory=dict)

    @classmethod
    def learn(cls, words: Mapping[str, int]) -> Self:
        with_signs = {word: count for word, count in words.items() if not word.isalnum()}
        alone: dict[str, str] = {}
        inside: dict[str, str] = {}
        for sign, ways in ways_of_signs().items():
            whole = Counter({way: words.get(way, 0) for way in (sign, *ways)})
            within = _count_inside(sign, ways, with_signs)
            for chosen, counts in ((alone, whole), (inside, within)):
                evidence = counts if counts.total() else whole + within
                if evidence and (way := evidence.most_common(1)[0][0]) != sign:
                    chosen[sign] = way
        for sign in "'’":  # alone, it may be a quotation mark or a prime
            alone.pop(sign, None)
        return cls(alone, inside)

    def spell(self, word: str) -> str:
        if len(word) == 1:
            return self.alone.get(word, word)
        if word.isalnum() or not any(map(str.isalnum, word)) or self.plain(word) != word:
            return word
        return "".join(self.inside.get(sign, sign) for sign in word)

    def plain(self, word: str) -> str:
        """The reverse, but for the ways that raw text has too."""
        for sign, way in () if word.isalnum() else (*self.alone.items(), *self.inside.items()):
            if way not in ("'", "’", "--", "..."):
                word = word.replace(way, sign)
        return word


def _count_inside(sign: str, ways: Sequence[str], words: Mapping[str, int]) -> Counter[str]:
    any_way = {way for listed in ways_of_signs().values() for way in listed}
    counts = Counter(dict.fromkeys((sign, *ways), 0))
    for word, count in words.items():
        if word not in any_way and any(map(str.isalnum, word)):
            found = next((way for way in (*ways, sign) if way in word), None)
            if found:
                counts[found] += count
    return counts
