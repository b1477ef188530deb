"""A trigram hidden Markov model, with interpolated smoothing, and guessing from prefixes and suffixes."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Self

from treebank.memo import Memo

EDGE = ""  # the tag before and after a sentence
RARE, AFFIX = 5, 4  # unknown words are guessed from words this rare, by affixes this long
PREFIX_SHARE = 0.5
BEAM = math.log(1000)
Trigram = tuple[str, str, str]


class Hmm:
    def __init__(self, trigrams: Counter[Trigram], lexicon: dict[str, dict[str, int]]) -> None:
        self._trigrams, self._lexicon = trigrams, lexicon
        self._counts: Counter[tuple[str, ...]] = Counter()
        self._histories: Counter[tuple[str, ...]] = Counter()
        for trigram, count in trigrams.items():
            for start in range(3):
                self._counts[trigram[start:]] += count
                self._histories[trigram[start:2]] += count
        self._shares = self._deleted_interpolation()
        self._affixes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        rare = {word: tags for word, tags in lexicon.items() if sum(tags.values()) <= RARE} or lexicon
        for word, tags in rare.items():
            for size in range(min(AFFIX, len(word)) + 1):
                self._affixes["prefix", word[:size]].update(tags)
                self._affixes["suffix", word[len(word) - size :]].update(tags)
        self._transitions: Memo[Trigram, float] = Memo(self._transition)
        self._emissions: Memo[str, dict[str, float]] = Memo(self._emission)

    @classmethod
    def train(cls, sentences: Iterable[tuple[Sequence[str], Sequence[str]]]) -> Self:
        trigrams: Counter[Trigram] = Counter()
        lexicon: dict[str, dict[str, int]] = defaultdict(Counter)
        for words, tags in sentences:
            padded = [EDGE, EDGE, *tags, EDGE]
            trigrams.update(zip(padded, padded[1:], padded[2:], strict=False))
            for word, tag in zip(words, tags, strict=True):
                lexicon[word][tag] += 1
        return cls(trigrams, dict(lexicon))

    def to_json(self) -> dict[str, Any]:
        return {"trigrams": [[*trigram, count] for trigram, count in self._trigrams.items()], "lexicon": self._lexicon}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(Counter({(a, b, c): count for a, b, c, count in stored["trigrams"]}), stored["lexicon"])

    def _deleted_interpolation(self) -> list[float]:
        """The shares of trigram, bigram and unigram: each trigram votes for the order that predicts it best unseen."""
        votes = [1.0, 1.0, 1.0]
        for trigram, count in self._trigrams.items():
            left_out = [
                (self._counts[trigram[at:]] - 1) / max(1, self._histories[trigram[at:2]] - 1) for at in range(3)
            ]
            votes[left_out.index(max(left_out))] += count
        return [vote / sum(votes) for vote in votes]

    def _transition(self, trigram: Trigram) -> float:
        estimates = (self._counts[trigram[at:]] / max(1, self._histories[trigram[at:2]]) for at in range(3))
        return math.log(sum(share * estimate for share, estimate in zip(self._shares, estimates, strict=True)))

    def _guess(self, side: str, word: str) -> dict[str, float]:
        """P(tag | affix), each length smoothed with the next shorter."""
        guess: dict[str, float] = dict.fromkeys(self._affixes[side, ""], 0.0)
        for size in range(min(AFFIX, len(word)) + 1):
            if seen := self._affixes.get((side, word[:size] if side == "prefix" else word[len(word) - size :])):
                doubt, total = len(seen) * (size > 0), seen.total()
                guess = {tag: (seen[tag] + doubt * shorter) / (total + doubt) for tag, shorter in guess.items()}
        return guess

    def _emission(self, word: str) -> dict[str, float]:
        """log P(word | tag), up to a constant."""
        tags: dict[str, float] = dict(self._lexicon.get(word) or self._lexicon.get(word.lower(), {}))
        if not tags:
            by_prefix, by_suffix = self._guess("prefix", word), self._guess("suffix", word)
            tags = {tag: PREFIX_SHARE * by_prefix[tag] + (1 - PREFIX_SHARE) * by_suffix[tag] for tag in by_prefix}
        least = max(tags.values()) / 1000
        return {tag: math.log(value / self._counts[(tag,)]) for tag, value in tags.items() if value > least}

    def label(self, words: Sequence[str]) -> list[str]:
        """Viterbi's algorithm, with a beam."""
        paths: dict[tuple[str, str], tuple[float, Any]] = {(EDGE, EDGE): (0.0, None)}
        for emissions in (*map(self._emissions.__getitem__, words), {EDGE: 0.0}):
            floor = max(score for score, _ in paths.values()) - BEAM
            extended: dict[tuple[str, str], tuple[float, Any]] = {}
            for (first, second), (score, path) in paths.items():
                for tag, emission in emissions.items() if score >= floor else ():
                    total = score + self._transitions[first, second, tag] + emission
                    if (second, tag) not in extended or total > extended[second, tag][0]:
                        extended[second, tag] = total, (tag, path)
            paths = extended
        tags = []
        _, (_, path) = max(paths.values(), key=lambda entry: entry[0])
        while path:
            tag, path = path
            tags.append(tag)
        return tags[::-1]
