"""UAS and LAS of two dependency treebanks, as the CoNLL 2018 shared task defines them.

Its scorer wants the same characters in both, however they are cut into sentences and words. Where the texts differ, we
score the sentences that have a twin, and those that were only split or joined.
"""

from collections.abc import Container, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np

from enrich.cleaning.alignment import Group
from enrich.cleaning.word_alignment import Text, align_words
from treebank.arrays import Coded
from treebank.words import Words


class Agreement(NamedTuple):
    """The words that were scored in each version; and how many aligned ones agree in each respect."""

    old_words: int
    new_words: int
    heads: int
    arcs: int
    tags: int


def universal_relation(relation: str) -> str:
    return relation.partition(":")[0]


def agreement(old: Words, new: Words, texts: tuple[Text, Text], twins: Mapping[int, int]) -> Agreement:
    stretches = _stretches(*texts, twins)
    aligned = [pair for ones, others in stretches for pair in align_words(texts[0], ones, texts[1], others)]
    was, now = np.array(aligned, np.int64).reshape(-1, 2).T
    twin = np.append(np.full(len(old), -2), -1)  # the last is for the head of a root
    twin[was] = now

    def are_same(one: Coded, other: Coded) -> np.ndarray:
        return np.asarray(np.array(one[was].tolist(), object) == np.array(other[now].tolist(), object))

    heads = twin[old.head[was]] == new.head[now]
    relations = are_same(*(words.cells["DEPREL"].map(universal_relation) for words in (old, new)))
    old_words = sum(len(texts[0].rows(one)) for ones, _ in stretches for one in ones)
    new_words = sum(len(texts[1].rows(other)) for _, others in stretches for other in others)
    tags = are_same(old.tag, new.tag)
    return Agreement(old_words, new_words, int(heads.sum()), int((heads & relations).sum()), int(tags.sum()))


def _stretches(old: Text, new: Text, twins: Mapping[int, int]) -> list[Group]:
    """Sentences of each version whose words are aligned with each other."""
    if "".join(old.spellings) == "".join(new.spellings):
        return [(list(range(len(old.spellings))), list(range(len(new.spellings))))]
    same = {one: other for one, other in twins.items() if old.spellings[one] == new.spellings[other]}
    waiting = {new.spelling(run): run for run in _runs(new, set(same.values()))}
    recut = [(run, waiting.pop(old.spelling(run))) for run in _runs(old, same) if old.spelling(run) in waiting]
    old_taken = {one for ones, _ in recut for one in ones}
    new_taken = {other for _, others in recut for other in others}
    return recut + [([one], [other]) for one, other in twins.items() if one not in old_taken and other not in new_taken]


def _runs(text: Text, without: Container[int]) -> Iterator[list[int]]:
    groups = groupby(range(len(text.spellings)), lambda sentence: sentence in without)
    return (list(run) for is_left_out, run in groups if not is_left_out)
