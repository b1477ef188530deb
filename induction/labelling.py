"""How well each node's label fits what is inside it and around it, by the rest of the corpus.

Two estimates are combined as independent: P(label | inside), from a word and its ending or from a
phrase's children and first word; and P(label | outside), from the parent and the sisters. Both back
off from narrow contexts to wide ones after Witten and Bell, and both leave the node itself out.
"""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from induction.grammar import Rule

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]


class Children(NamedTuple):
    """Every child of every phrase, in order, as parallel arrays."""

    parent: Ints  # the phrase that it is a child of
    phrase: Ints  # the phrase that it is, or -1 for a word
    word: Ints  # an index into the vocabulary; 0, the empty string, for a phrase


def _numbered(keys: Iterable[Hashable]) -> Ints:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def _paired(first: Ints, second: Ints) -> Ints:
    return np.unique(first * (second.max() + 1) + second, return_inverse=True)[1].astype(np.int64)


class _Context:
    """The labels seen in each context of one kind."""

    def __init__(self, contexts: Ints, labels: Ints, width: int) -> None:
        self._contexts, self._labels, self._width = contexts, labels, width
        self._keys, inverse, self._counts = np.unique(
            contexts * width + labels, return_inverse=True, return_counts=True
        )
        of_key = self._keys // width
        self._total = np.bincount(contexts)[contexts] - 1
        kinds = np.bincount(of_key)[contexts] - (self._counts[inverse] == 1)
        self._doubt = 2.0 * np.maximum(kinds, 1)
        order = np.lexsort((-self._counts, of_key))
        first = np.searchsorted(of_key[order], contexts)
        # Where a context has one label only, its runner-up is an arbitrary one, which merely scores badly.
        self.commonest = [self._keys[order][np.minimum(first + rank, len(order) - 1)] % width for rank in (0, 1)]

    def count(self, nodes: Ints, labels: Ints) -> Ints:
        """How many other nodes in each node's context have the label."""
        keys = self._contexts[nodes] * self._width + labels
        at = np.minimum(np.searchsorted(self._keys, keys), len(self._keys) - 1)
        return np.asarray(np.where(self._keys[at] == keys, self._counts[at], 0) - (labels == self._labels[nodes]))

    def probability(self, nodes: Ints, labels: Ints, wider: Floats) -> Floats:
        doubt = self._doubt[nodes]
        return np.asarray((self.count(nodes, labels) + doubt * wider) / (self._total[nodes] + doubt))


class LabelModel:
    """`rule_of` gives each phrase's index in `rules`. There is at least one child."""

    def __init__(self, rules: list[Rule], rule_of: Ints, children: Children, vocabulary: list[str]) -> None:
        self.names = sorted({label for rule in rules for label in (rule.lhs, *rule.rhs)})
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.first_child = np.searchsorted(children.parent, np.arange(len(rule_of)))
        position = np.arange(len(children.parent)) - self.first_child[children.parent]
        slots = [(rule.lhs, rule.rhs, index) for rule in rules for index in range(len(rule.rhs))]
        slot = np.cumsum([0, *(len(rule.rhs) for rule in rules)])[rule_of[children.parent]] + position
        self.labels = np.array([self.numbers[rhs[index]] for _, rhs, index in slots], dtype=np.int64)[slot]
        self._frequency = np.bincount(self.labels, minlength=len(self.names))
        self._is_word = children.phrase < 0

        def of_word_or_rule(by_word: Ints, by_rule: Ints) -> Ints:
            return np.where(self._is_word, 2 * by_word[children.word], 2 * by_rule[rule_of[children.phrase]] + 1)

        content = of_word_or_rule(np.arange(len(vocabulary)), _numbered(rule.rhs for rule in rules))
        first_word = np.append(children.word, 0)[self.first_child[children.phrase]]
        inside = (
            of_word_or_rule(_numbered(word[-3:] for word in vocabulary), _numbered(rule.rhs[:1] for rule in rules)),
            content,
            _paired(content, np.where(self._is_word, 0, first_word)),
        )
        # Rules are named by their prefixes and suffixes, so that a very wide phrase costs no more than its width.
        sisters = _paired(_prefixes(rules, 1), _prefixes(rules, -1))[slot]
        outside = (
            _numbered(lhs for lhs, _, _ in slots)[slot],
            _numbered((lhs, rhs[i - 1 : i] if i else (), rhs[i + 1 : i + 2]) for lhs, rhs, i in slots)[slot],
            sisters,
            _paired(sisters, np.where(position > 0, np.roll(children.word, 1), 0)),
        )
        self._inside = [_Context(contexts, self.labels, len(self.names)) for contexts in inside]
        self._outside = [_Context(contexts, self.labels, len(self.names)) for contexts in outside]

    def fit(self, nodes: Ints, labels: Ints) -> tuple[Floats, Floats, Floats]:
        """For each node with a label: log P(label | inside), log P(label | outside), and log P(label)."""
        prior = (self._frequency[labels] - (labels == self.labels[nodes]) + 0.5) / len(self.labels)
        inside = outside = prior
        for context in self._inside[:-1]:
            inside = context.probability(nodes, labels, inside)
        inside = np.where(self._is_word[nodes], inside, self._inside[-1].probability(nodes, labels, inside))
        for context in self._outside:
            outside = context.probability(nodes, labels, outside)
        return np.log(inside), np.log(outside), np.log(prior)

    def witnesses(self, node: int, rival: int) -> tuple[list[int], list[int]]:
        """How often others have the rival label and the node's own: with its content, and between its neighbours."""
        nodes, labels = np.array([node, node]), np.array([rival, self.labels[node]])
        return self._inside[1].count(nodes, labels).tolist(), self._outside[1].count(nodes, labels).tolist()

    def rivals(self) -> tuple[Ints, Floats]:
        """Each node's likeliest other label, and the log odds for it against the label that the node has."""

        def belief(nodes: Ints, labels: Ints) -> Floats:
            inside, outside, prior = self.fit(nodes, labels)
            return inside + outside - prior

        own = belief(np.arange(len(self.labels)), self.labels)
        best, odds = self.labels.copy(), np.full(len(own), -np.inf)
        (_, content, lexical), (_, near, sisters, after_word) = self._inside, self._outside
        for labels in (
            *lexical.commonest,
            *content.commonest,
            *sisters.commonest,
            after_word.commonest[0],
            near.commonest[0],
        ):
            nodes = np.flatnonzero((labels != self.labels) & (labels != best))
            gain = belief(nodes, labels[nodes]) - own[nodes]
            better = gain > odds[nodes]
            best[nodes[better]], odds[nodes[better]] = labels[nodes[better]], gain[better]
        return best, odds


def _prefixes(rules: list[Rule], direction: int) -> Ints:
    """For each child of each rule, a number for the parent with the sisters on one side of it."""
    trie: dict[tuple[int, str], int] = {}
    numbers: list[int] = []
    for rule in rules:
        path = [trie.setdefault((-1, rule.lhs), len(trie))]
        for child in rule.rhs[::direction]:
            path.append(trie.setdefault((path[-1], child), len(trie)))
        numbers += path[:-1][::direction]
    return np.array(numbers, dtype=np.int64)
