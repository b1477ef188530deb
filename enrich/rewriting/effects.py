"""What a rewrite does beyond its rules: to the words, and to the properties."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher

import numpy as np

from enrich.job.phrase_rules import PhraseRules
from induction.grammar import Grammar, Property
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


@dataclass
class _Reading:
    words: list[str] = field(default_factory=list)
    violated: Counter[Property] = field(default_factory=Counter)
    unknown: Counter[str] = field(default_factory=Counter)


def effects_of(pairs: Sequence[Pair], grammar: Grammar) -> Effects:
    effects, judge, reader = Effects(), Judge(grammar), PhraseRules(grammar)
    before = _read([old for old, _ in pairs], judge, reader)
    after = iter(_read([new for _, new in pairs if new], judge, reader))
    for old, (_, remains) in zip(before, pairs, strict=True):
        new = next(after) if remains else _Reading()
        effects._compare_words(old.words, new.words)
        effects.violated += new.violated - old.violated
        effects.unknown += new.unknown - old.unknown
        if remains:
            effects.mended += old.violated - new.violated
    return effects


def _read(sentences: list[Sentence], judge: Judge, reader: PhraseRules) -> list[_Reading]:
    readings = []
    for table in map(read_table, batches(sentences)):
        own = list(map(_Reading, _words(table)))
        rules, codes = reader.of_table(table)
        found = [judge(rule) if rule else None for rule in rules]
        flawed = np.flatnonzero(
            np.array([bool(each and each.status != "satisfied") for each in found], np.bool_)[codes]
        )
        for sentence, code in zip(table.sentence[table.phrases[flawed]].tolist(), codes[flawed].tolist(), strict=True):
            if verdicts := found[code]:
                own[sentence].violated.update(verdicts.violated)
                own[sentence].unknown.update([] if verdicts.known else [verdicts.rule.lhs])
        readings += own
    return readings


def _words(table: NodeTable) -> list[list[str]]:
    words = table.written[table.words].tolist()
    start, end = table.span(table.tops)
    return [words[first:beyond] for first, beyond in zip(start.tolist(), end.tolist(), strict=True)]
