"""Choose trees from what the network proposes, under the patterns and the properties.

A tree's score is the sum of the log odds of its brackets, the log chances of its tags, and what `RuleScores` gives each
phrase. The search goes through the starts from right to left, and keeps the best rows of children from each start.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from enrich.api.trees import Tree
from enrich.parsing.encoder.labels import Chain
from treebank.tagsets.labels import bare

MARGIN = 10.0  # how far a row may lag behind the best over the same words, where only the best tree is wanted
RULED_OUT = -6.0  # not lower, or a phrase would flee to any unlikely category that has too few cases for a restriction
Span = tuple[int, int]
RuleScore = Callable[[str, tuple[str, ...]], float]  # of a phrase's category and its children's


class Bracket(NamedTuple):
    start: int
    end: int
    chain: Chain
    gain: float  # its log odds against no bracket
    chance: float


class Proposal(NamedTuple):
    words: list[str]
    tags: list[dict[str, float]]  # for each word, with their chances
    brackets: list[Bracket]


class Part(NamedTuple):
    """A phrase, or without children a word."""

    score: float
    label: str
    span: Span
    children: tuple["Part", ...]


class Row(NamedTuple):
    """Neighbours that may become the children of a phrase."""

    score: float
    parts: tuple[Part, ...]
    categories: tuple[str, ...]


class Analysis(NamedTuple):
    tree: Tree
    score: float
    deadlock: bool
    confidences: tuple[float, ...]  # of the tree's phrases, each before its children


class Decoder(NamedTuple):
    category: Callable[[str], str]
    rule_score: RuleScore

    def analyses(self, proposal: Proposal, k: int, beam: int) -> list[Analysis]:
        """Up to `k` trees, the best first. Some bracket must cover the sentence, unless it is one word.

        Those with a phrase that is ruled out are dropped, unless the best is one: that is a deadlock.
        """
        roots = _Search(self, proposal, k, max(beam, k)).run()
        found = [self._analysis(root, proposal) for root in _best(roots, k)]
        return found if found[0].deadlock else [each for each in found if not each.deadlock]

    def _analysis(self, root: Part, proposal: Proposal) -> Analysis:
        chances = _chances(proposal.brackets)
        wrapper, confidences, deadlock = Tree("", []), [], False
        pending = [(root, wrapper)]
        while pending:
            part, parent = pending.pop()
            if not part.children:
                parent.children.append(Tree(part.label, word=proposal.words[part.span[0]]))
                continue
            parent.children.append(Tree(part.label, []))
            pending += ((child, parent.children[-1]) for child in reversed(part.children))
            confidences.append(min(1.0, chances[part.span, bare(part.label)]))
            categories = tuple(self.category(child.label) for child in part.children)
            deadlock |= self.rule_score(self.category(part.label), categories) == RULED_OUT
        return Analysis(wrapper, root.score, deadlock, tuple(confidences))


class _Search:
    def __init__(self, decoder: Decoder, proposal: Proposal, k: int, beam: int) -> None:
        self._decoder, self._proposal, self._k, self._beam = decoder, proposal, k, beam
        self._margin = MARGIN if k == 1 else math.inf
        self._brackets: dict[int, dict[int, list[Bracket]]] = defaultdict(dict)  # by start and end
        for bracket in proposal.brackets:
            self._brackets[bracket.start].setdefault(bracket.end, []).append(bracket)
        self._ending_at: dict[int, list[Row]] = defaultdict(list)  # words and phrases, each as a row of its own

    def run(self) -> list[Part]:
        """The parts that cover the sentence."""
        length = len(self._proposal.words)
        for start in reversed(range(length)):
            brackets = self._brackets[start]
            last = max(brackets, default=start + 1) if start else length
            rows: dict[int, list[Row]] = {}
            for end in range(start + 1, last + 1):
                words = self._words(start) if end == start + 1 else []
                rows[end] = self._pruned([*map(self._alone, words), *self._extended(rows, end)])
                phrases = self._phrases(brackets[end], rows[end]) if end in brackets else []
                self._ending_at[end] += map(self._alone, [*words, *phrases])
                if phrases and end < length:
                    rows[end] = self._pruned([*rows[end], *map(self._alone, phrases)])
        return [*words, *phrases]

    def _words(self, place: int) -> list[Part]:
        tags = self._proposal.tags[place].items()
        return [Part(math.log(chance), tag, (place, place + 1), ()) for tag, chance in tags]

    def _alone(self, part: Part) -> Row:
        return Row(part.score, (part,), (self._decoder.category(part.label),))

    def _extended(self, rows: dict[int, list[Row]], end: int) -> Iterator[Row]:
        """The best rows that end here, made of an earlier one and one more part."""
        pairs = [(rows[last.parts[0].span[0]], last) for last in self._ending_at[end]]
        least = max((before[0].score + last.score for before, last in pairs), default=0.0) - self._margin
        for before, last in pairs:
            for row in before:
                if row.score + last.score < least:
                    break
                yield Row(row.score + last.score, row.parts + last.parts, row.categories + last.categories)

    def _pruned(self, rows: list[Row]) -> list[Row]:
        return sorted(rows, key=attrgetter("score"), reverse=True)[: self._beam] if len(rows) > 1 else rows

    def _phrases(self, brackets: list[Bracket], rows: list[Row]) -> list[Part]:
        """For each bracket, its `k` best ways to have children."""
        found = []
        for bracket in brackets:
            found += _best((self._phrase(bracket, row) for row in rows), self._k)
        return found

    def _phrase(self, bracket: Bracket, row: Row) -> Part:
        score, children, categories = row.score + bracket.gain, row.parts, row.categories
        for label in bracket.chain:
            category = self._decoder.category(label)
            score += self._decoder.rule_score(category, categories)
            children, categories = (Part(score, label, (bracket.start, bracket.end), children),), (category,)
        return children[0]


def _best(parts: Iterable[Part], k: int) -> list[Part]:
    return sorted(parts, key=attrgetter("score"), reverse=True)[:k]


def _chances(brackets: Sequence[Bracket]) -> dict[tuple[Span, str], float]:
    """That a span has a phrase of some category, in whichever chain."""
    chances: dict[tuple[Span, str], float] = defaultdict(float)
    for bracket in brackets:
        for category in set(map(bare, bracket.chain)):
            chances[(bracket.start, bracket.end), category] += bracket.chance
    return chances
