"""What a rewrite does beyond its rules: to the words, and to the properties."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from enrich.job.phrase_rules import PhraseRules
from induction.grammar import Grammar, Property, Rule
from solvers.judge import Judge
from treebank.formats.scanner import batches, read_table
from treebank.sentence import Sentence
from treebank.table import NodeTable

Pair = tuple[Sentence, Sentence | None]  # a tree before and after; None if it is gone


@dataclass
class Effects:
    """A word that is spelled anew is one lost and one added. `violated` and `mended` count phrases, tree by tree."""

    added: int = 0
    lost: int = 0
    moved: int = 0
    violated: Counter[Property] = field(default_factory=Counter)
    mended: Counter[Property] = field(default_factory=Counter)
    unknown: Counter[str] = field(default_factory=Counter)  # new phrases of categories that the grammar lacks

    def _compare_words(self, old: list[str], new: list[str]) -> None:
        if old == new:
            return
        common = (Counter(old) & Counter(new)).total()
        in_order = sum(block.size for block in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks())
        self.added += len(new) - common
        self.lost += len(old) - common
        self.moved += common - in_order

    def _compare_rules(self, old: Counter[Rule], new: Counter[Rule], judge: Judge) -> None:
        """A rule that the tree has both before and after changes nothing, so it is not judged."""
        gone, come = old - new, new - old
        before, after = _violations(gone, judge), _violations(come, judge)
        self.violated += after - before
        self.mended += before - after
        self.unknown += _unknown(come, judge) - _unknown(gone, judge)


class _Reading(NamedTuple):
    words: list[str]
    rules: Counter[Rule]


def effects_of(pairs: Sequence[Pair], grammar: Grammar) -> Effects:
    effects, judge, reader = Effects(), Judge(grammar), PhraseRules(grammar)
    before = _read([old for old, _ in pairs], reader)
    after = _read([new for _, new in pairs if new], reader)
    for old, (_, remains) in zip(before, pairs, strict=True):
        if remains:
            new = next(after)
            effects._compare_words(old.words, new.words)
            effects._compare_rules(old.rules, new.rules, judge)
        else:
            effects.lost += len(old.words)
    return effects


def _violations(rules: Counter[Rule], judge: Judge) -> Counter[Property]:
    return Counter(prop for rule in rules.elements() for prop in judge(rule).violated)


def _unknown(rules: Counter[Rule], judge: Judge) -> Counter[str]:
    return Counter(rule.lhs for rule in rules.elements() if not judge(rule).known)


def _read(sentences: list[Sentence], reader: PhraseRules) -> Iterator[_Reading]:
    for table in map(read_table, batches(sentences)):
        yield from map(_Reading, _words(table), _rules(table, reader))


def _rules(table: NodeTable, reader: PhraseRules) -> list[Counter[Rule]]:
    distinct, codes = reader.of_table(table)
    rules = [distinct[code] for code in codes.tolist()]
    bounds = [*np.searchsorted(table.phrases, table.tops).tolist(), len(rules)]
    return [Counter(filter(None, rules[first:beyond])) for first, beyond in pairwise(bounds)]


def _words(table: NodeTable) -> list[list[str]]:
    words = table.written[table.words].tolist()
    start, end = table.span(table.tops)
    return [words[first:beyond] for first, beyond in zip(start.tolist(), end.tolist(), strict=True)]
