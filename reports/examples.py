"""A few example sentences for each rule: the shortest, which are the easiest to read."""

from collections.abc import Sequence
from typing import NamedTuple

from treebank.sentence import Sentence

PER_RULE = 3


class Example(NamedTuple):
    size: int
    sentence: Sentence
    phrase: int


class Examples:
    """Memory follows the number of rules, and the choice does not depend on how the corpus is sharded."""

    def __init__(self) -> None:
        self.by_rule: dict[int, list[Example]] = {}
        self._changed: dict[int, list[Example]] = {}

    def offer(self, sentence: Sentence, rules: Sequence[int]) -> None:
        """`rules` numbers the rule of each of the sentence's phrases."""
        size = len(sentence.text)
        for rule in set(rules):
            kept = self.by_rule.setdefault(rule, [])
            if len(kept) < PER_RULE or size <= kept[-1].size:
                self._keep(rule, [Example(size, sentence, rules.index(rule) + 1)])

    def news(self) -> "Examples":
        """What has changed since the last call. After the first shards that is little, and quick to send."""
        news = Examples()
        news.by_rule, self._changed = self._changed, {}
        return news

    def update(self, other: "Examples") -> None:
        for rule, examples in other.by_rule.items():
            self._keep(rule, examples)

    def _keep(self, rule: int, examples: list[Example]) -> None:
        self.by_rule[rule] = self._changed[rule] = sorted({*self.by_rule.get(rule, ()), *examples})[:PER_RULE]
