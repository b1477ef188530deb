"""The lexicon of the report: the frames of each verb and preposition."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from induction.lexical_counts import ADPOSITION, PART
from reports.asides import Nodes, relations, universal
from treebank.arrays import Coded, Ints, combined, join_groups

MOST_LEMMAS, MOST_FRAMES = 600, 12
_CLASSES = ("verb", "auxiliary", "preposition")
_BEST_LENGTH = 5  # words, of an example


@dataclass
class Frames:
    """By word class, lemma and frame, with `PART` between them."""

    counts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, str] = field(default_factory=dict)  # the first that is short

    def update(self, other: "Frames") -> None:
        self.counts.update(other.counts)
        self.examples = other.examples | self.examples


class _Members(NamedTuple):
    words: Ints  # that have a frame, in their order
    rows: Ints  # for each, the node that shows it
    governor: Ints  # for each member of a frame, its word
    names: Coded


def _governors(nodes: Nodes) -> Ints:
    """For each phrase, the verb or preposition whose dependents its children are; else -1.

    The word governs in its own phrase, and above it for as long as it is in a verb phrase or alone in its phrase.
    """
    headed, table = nodes.headed, nodes.table
    heads, words = headed.head_child[table.phrases], headed.head_leaf[table.phrases]
    passes_on = nodes.is_word | nodes.base.test("VP".__eq__)
    passes_on[table.phrases[headed.shapes.widths == 1]] = True
    governs = (heads >= 0) & passes_on[heads] & nodes.word_class[words].test(_CLASSES.__contains__)
    # Rows grow down a chain of heads, so all above the lowest phrase that keeps its word are out of reach.
    lowest_keeper = np.full(len(table), -1)
    keepers = ~passes_on[table.phrases]
    np.maximum.at(lowest_keeper, words[keepers], table.phrases[keepers])
    return np.where(governs & (table.phrases >= lowest_keeper[words]), words, -1)


def _phrase_members(nodes: Nodes) -> _Members:
    headed, table, shapes = nodes.headed, nodes.table, nodes.headed.shapes
    governors = _governors(nodes)
    words, highest = np.unique(governors[governors >= 0], return_index=True)
    rows = table.phrases[governors >= 0][highest]

    children, governor = shapes.children, np.repeat(governors, shapes.widths)
    head = headed.head_child[table.parent[children]]
    is_member = (governor >= 0) & ~nodes.is_word[children] & ~nodes.is_aside[children] & ~nodes.is_conjunction[children]
    is_member &= headed.role.codes[children] != headed.role.codes[head]
    members, governor = children[is_member], governor[is_member]
    names = headed.role[members]
    if "case" in headed.conventions.granularity.scheme.feature_names:
        cases = headed.feature("case").map(lambda case: case and f"[{case}]")[members]
        names = combined(names, cases.where(names.search("^N"), ""), separator="")
    return _Members(words, rows, governor, names)


def _word_members(nodes: Nodes) -> _Members:
    """The arguments and obliques of each verb, each with its adposition, or else with any unusual case."""
    headed, table, relation = nodes.headed, nodes.table, nodes.headed.role
    is_verb = nodes.word_class.test("verb".__eq__)
    rows = table.phrases[is_verb[table.phrases]]
    listed, unlisted, usual = relations("in_frames"), relations("not_in_frames"), relations("usual_cases")
    is_member = relation.test(lambda name: universal(name) in listed and name not in unlisted)
    members = np.flatnonzero(is_member & is_verb[table.parent])

    markers = np.flatnonzero(relation.test(lambda name: universal(name) == ADPOSITION))
    marked, first = np.unique(table.parent[markers], return_index=True)
    marker = np.full(len(table), -1)
    marker[marked] = markers[first]
    cases = headed.feature("case")[members]
    is_usual = combined(relation[members].map(universal), cases, separator=" ").test(usual.__contains__)
    marks = headed.lemma_of(marker[members]).where(marker[members] >= 0, cases.where(~is_usual, ""))
    names = combined(relation[members], marks.map(lambda mark: mark and f"[{mark}]"), separator="")
    return _Members(headed.head_leaf[rows], rows, headed.head_leaf[table.parent[members]], names)


def count_frames(nodes: Nodes) -> Frames:
    """A frame lists what depends on a word, in the order of the names, with their cases."""
    headed, table = nodes.headed, nodes.table
    words, rows, governor, names = _word_members(nodes) if nodes.of_words else _phrase_members(nodes)
    order = np.lexsort((np.argsort(np.argsort(names.names))[names.codes], governor))
    sizes = np.bincount(governor, minlength=len(table))[words]
    governs = (sizes > 0) | nodes.family[words].test("verb".__eq__)  # a preposition alone is a particle or a marker
    words, rows = words[governs], rows[governs]
    frames = Coded.of(join_groups(names[order].to_arrow(), sizes[governs]))
    keys = combined(nodes.word_class[words], headed.lemma_of(words), frames, separator=PART)

    start, end = table.span(rows)
    by_length = np.argsort(np.abs(end - start - _BEST_LENGTH), kind="stable")
    best = by_length[np.unique(keys.codes[by_length], return_index=True)[1]]
    start = np.maximum(start, nodes.start[words] - 12)
    texts = table.text_between(start[best], np.minimum(end, start + 25)[best])
    return Frames(Counter(keys.counts()), dict(zip(keys.names, texts.to_pylist(), strict=True)))


def lexicon(frames: Frames) -> list[list[Any]]:
    """The commonest lemmas: class, lemma, uses, number of frames, and the commonest frames with count and example."""
    by_lemma: dict[str, dict[str, int]] = defaultdict(dict)
    for key, count in frames.counts.items():
        by_lemma[key.rpartition(PART)[0]][key] = count
    entries = []
    for name, own in sorted(by_lemma.items(), key=lambda item: (-sum(item[1].values()), item[0]))[:MOST_LEMMAS]:
        commonest = sorted(own, key=lambda key: (-own[key], key))[:MOST_FRAMES]
        listed = [[key.rpartition(PART)[2], own[key], frames.examples[key]] for key in commonest]
        entries.append([*name.split(PART, 1), sum(own.values()), len(own), listed])
    return entries
