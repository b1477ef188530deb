"""The induction loop, with counts that are kept up to date instead of being taken anew.

Only bigrams need counting. Any longer lawful n-gram holds a lawful bigram: its last symbol that is no
suffix with the suffix after it, or else its last two. That bigram is at least as frequent, and has to
be extracted first.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from induction.ngrams.grammar import NgramRule, Ngrams, Symbol

Pair = tuple[int, int]
GAP = -1  # between sentences, and where a symbol was merged into the one before


class _ByFrequency:
    """Ties go to the pair of lowest numbers: tags in alphabetical order, then nonterminals by age."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, Pair]] = []
        self._counts: dict[Pair, int] = {}

    def update(self, pair: Pair, count: int) -> None:
        """`count` is 0 for a pair that is no candidate."""
        if count:
            self._counts[pair] = count
            heapq.heappush(self._heap, (-count, pair))
        else:
            self._counts.pop(pair, None)

    def best(self, frequencies: np.ndarray) -> Pair | None:
        while self._heap and self._counts.get(self._heap[0][1]) != -self._heap[0][0]:
            heapq.heappop(self._heap)
        return self._heap[0][1] if self._heap else None


class _ByAssociation:
    """Cubed mutual information, count³ / (frequency of a × frequency of b), over arrays of the candidates."""

    def __init__(self, size: int) -> None:
        self._slots: dict[Pair, int] = {}
        self._pairs, self._cubes = np.zeros((2, size), np.int64), np.zeros(size)

    def update(self, pair: Pair, count: int) -> None:
        if count:
            slot = self._slots.setdefault(pair, len(self._slots))
            self._pairs[:, slot], self._cubes[slot] = pair, float(count) ** 3
        elif pair in self._slots:
            slot, last = self._slots.pop(pair), len(self._slots)
            if slot != last:
                self._pairs[:, slot], self._cubes[slot] = self._pairs[:, last], self._cubes[last]
                self._slots[self._pair(slot)] = slot

    def _pair(self, slot: int) -> Pair:
        return int(self._pairs[0, slot]), int(self._pairs[1, slot])

    def best(self, frequencies: np.ndarray) -> Pair | None:
        if not (size := len(self._slots)):
            return None
        scores = self._cubes[:size] / (frequencies[self._pairs[0, :size]] * frequencies[self._pairs[1, :size]])
        return min(map(self._pair, np.flatnonzero(scores == scores.max()).tolist()))


class _Text:
    """All sentences as one doubly linked list, with the places of each pair."""

    def __init__(self, sentences: Iterable[Sequence[int]]) -> None:
        self.symbols = [GAP, *(symbol for sentence in sentences for symbol in (*sentence, GAP))]
        self._next, self._previous = list(range(1, len(self.symbols) + 1)), list(range(-1, len(self.symbols) - 1))
        self.places: dict[Pair, set[int]] = defaultdict(set)
        self.changed: set[Pair] = set()
        for at in range(len(self.symbols) - 1):
            self._note(at, True)

    def _note(self, at: int, present: bool) -> None:
        pair = self.symbols[at], self.symbols[self._next[at]]
        if GAP not in pair:
            (self.places[pair].add if present else self.places[pair].discard)(at)
            self.changed.add(pair)

    def substitute(self, pair: Pair, symbol: int) -> int:
        """From left to right, so of `a a a` the first two. Returns the number of substitutions."""
        done = 0
        for at in sorted(self.places[pair]):
            if at in self.places[pair]:
                before, second = self._previous[at], self._next[at]
                for place in (before, at, second):
                    self._note(place, False)
                self.symbols[at], self.symbols[second] = symbol, GAP
                self._next[at], self._previous[self._next[second]] = self._next[second], at
                self._note(before, True)
                self._note(at, True)
                done += 1
        return done

    def sentences(self) -> Iterable[list[int]]:
        sentence: list[int] = []
        at = 1
        while at < len(self.symbols):
            if self.symbols[at] == GAP:
                yield sentence
                sentence = []
            else:
                sentence.append(self.symbols[at])
            at = self._next[at]


def induce_ngrams(
    sentences: Sequence[Sequence[str]],
    prefixes: set[str],
    suffixes: set[str],
    min_count: int,
    max_rules: int | None,
    association: bool,
) -> Ngrams:
    tags = sorted({tag for sentence in sentences for tag in sentence})
    numbers = {tag: number for number, tag in enumerate(tags)}
    cannot_end, cannot_start = ({numbers[tag] for tag in each} for each in (prefixes, suffixes))
    text = _Text([numbers[tag] for tag in sentence] for sentence in sentences)
    room = len(tags) + len(text.symbols)
    frequencies = np.bincount(np.array(text.symbols) + 1, minlength=room + 1)[1:].astype(float)
    ranking = _ByAssociation(2 * room) if association else _ByFrequency()
    grammar = Ngrams()

    def named(symbols: Iterable[int]) -> tuple[Symbol, ...]:
        return tuple(tags[symbol] if symbol < len(tags) else symbol - len(tags) + 1 for symbol in symbols)

    while max_rules is None or len(grammar.rules) < max_rules:
        for pair in text.changed:
            count = len(text.places[pair])
            ranking.update(
                pair, count if count >= min_count and pair[0] not in cannot_start and pair[1] not in cannot_end else 0
            )
            if not count:
                del text.places[pair]
        text.changed.clear()
        if (best := ranking.best(frequencies)) is None:
            break
        symbol = len(tags) + len(grammar.rules)
        grammar.rules[len(grammar.rules) + 1] = NgramRule(named(best), len(text.places[best]))
        frequencies[symbol] = done = text.substitute(best, symbol)
        for part in best:
            frequencies[part] -= done
    grammar.starts = Counter(map(named, text.sentences()))
    return grammar
