"""Where a corpus cuts a written word in two, as IcePaHC does in `maður$ $inn`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Self

from enrich.arabic.text import Token

MARKS = "$@-"
LEARNED_MARKS = ("$", "@")  # the hyphen is that of Arabic clitics, which have their own splitter
LONGEST_ENDING = 8
LEAST_KINDS = 2  # different words that must show an ending
WHOLE = "^"  # stands before a word's first letter
Places = tuple[int, ...]  # of the cuts, counted from the word's end


@dataclass(frozen=True)
class Cuts:
    """`mark` is written on both sides of a cut. Of a word's `endings`, the longest that is listed decides."""

    mark: str = ""
    endings: dict[str, list[int]] = field(default_factory=dict)

    @classmethod
    def learn(cls, sentences: Sequence[Sequence[str]]) -> Self:
        cuts = cls(next((mark for mark in MARKS if _marks_cuts(mark, sentences)), ""))
        if cuts.mark in LEARNED_MARKS:
            cuts._learn_endings(sentences)
        has_can_not = any(("can", "not") in pairwise(sentence) for sentence in sentences)
        if has_can_not and not any("cannot" in sentence for sentence in sentences):
            cuts.endings[f"{WHOLE}cannot"] = [len("not")]
        return cuts

    def written(self, sentence: Sequence[str]) -> Iterator[list[str]]:
        """The pieces of each written word, without their marks."""
        pieces: list[str] = []
        for word, following in pairwise([*sentence, ""]):
            goes_on = bool(self.mark) and _is_cut(self.mark, word, following)
            word = word.removeprefix(self.mark) if pieces else word
            pieces.append(word.removesuffix(self.mark) if goes_on else word)
            if not goes_on:
                yield pieces
                pieces = []

    def _learn_endings(self, sentences: Sequence[Sequence[str]]) -> None:
        seen: dict[str, Counter[Places]] = defaultdict(Counter)
        for pieces in (pieces for sentence in sentences for pieces in self.written(sentence)):
            seen["".join(pieces).lower()][tuple(accumulate(map(len, pieces[:0:-1])))] += 1
        usual = {word: counts.most_common(1)[0][0] for word, counts in sorted(seen.items()) if word.isalpha()}
        for size in range(1, LONGEST_ENDING + 1):
            by_ending: dict[str, Counter[Places]] = defaultdict(Counter)
            for word, places in usual.items():
                if len(word) > size:
                    by_ending[word[-size:]][places] += 1
            for ending, counts in by_ending.items():
                places, count = counts.most_common(1)[0]
                if count >= LEAST_KINDS and count > counts[self._by_ending(ending)] and max(places, default=0) <= size:
                    self.endings[ending] = list(places)
        for word, places in usual.items():
            if places != self._places(word):
                self.endings[WHOLE + word] = list(places)

    def _by_ending(self, letters: str) -> Places:
        endings = (letters[start:] for start in range(len(letters)))
        return next((tuple(self.endings[ending]) for ending in endings if ending in self.endings), ())

    def _places(self, word: str) -> Places:
        if WHOLE + word in self.endings:
            return tuple(self.endings[WHOLE + word])
        return self._by_ending(word[1:][-LONGEST_ENDING:])

    def split(self, word: Token) -> list[Token]:
        places = self._places(word.text.lower()) if self.endings and word.text[-1].isalpha() else ()
        size = len(word.text)
        after_letters = (size - place for place in places if 0 < place < size and word.text[-place - 1].isalpha())
        edges = [0, *sorted(after_letters), size]
        return [Token(word.text[start:end], word.start + start, word.start + end) for start, end in pairwise(edges)]


def _is_cut(mark: str, word: str, following: str) -> bool:
    """Not between `-LRB-` and `-RRB-`, nor after a sign alone."""
    is_marked = word.endswith(mark) and following.startswith(mark)
    return is_marked and all(each.strip(mark) and not each.endswith("B-") for each in (word, following))


def _marks_cuts(mark: str, sentences: Sequence[Sequence[str]]) -> bool:
    """Whether most words that start with it follow one that ends with it."""
    pairs = [pair for sentence in sentences for pair in pairwise(sentence) if pair[1].startswith(mark)]
    marked = [_is_cut(mark, *pair) for pair in pairs if pair[1][1:2].isalpha() and not pair[1].endswith("B-")]
    return 2 * sum(marked) > len(marked)
