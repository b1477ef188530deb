"""Which sentence of one version of a treebank is which of another."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest

import numpy as np

from treebank.table import NodeTable

LEAST_LIKENESS = 0.75  # of two sentences' words, where no ID says that they belong together
LEAST_LIKENESS_BY_ID = 0.5  # IDs get renumbered, so one alone proves nothing
WINDOW = 10
Group = tuple[list[int], list[int]]  # sentences of the old version, and of the new


def composed(text: str) -> str:
    """One spelling for an accented letter, whether it was stored as one character or as two."""
    return unicodedata.normalize("NFC", text)


def align(
    old: NodeTable, new: NodeTable, trees: Sequence[list[str]], spellings: Sequence[list[str]] | None = None
) -> dict[int, int]:
    """For each sentence of `old` that has a twin, the twin's index. The surest signs are used first.

    `trees` has a string for each sentence of each version, which is equal for equal trees. `spellings` may
    have one that is equal for equal texts, however they are cut into words.
    """
    versions = old, new
    words = [list(map(composed, table.text(table.tops).to_pylist())) for table in versions]
    texts = list(spellings or words)
    ids = [table.ids.tolist() for table in versions]
    files = [table.files.tolist() for table in versions]
    if all(len(set(names)) == 1 for names in files):
        files = [[""] * len(names) for names in files]
    twins: dict[int, int] = {}
    sentences = [np.flatnonzero(table.is_sentence).tolist() for table in versions]  # a tree of notes is none

    def likeness(one: int, other: int) -> float:
        return SequenceMatcher(None, words[0][one].split(), words[1][other].split(), autojunk=False).ratio()

    def groups(*columns: Sequence[Sequence[Hashable]]) -> list[Group]:
        """The sentences that are left, in groups that agree in all columns. None agrees with nothing."""
        found: dict[tuple[Hashable, ...], Group] = defaultdict(lambda: ([], []))
        for side, taken in enumerate((set(twins), set(twins.values()))):
            for index in (index for index in sentences[side] if index not in taken):
                found[tuple(column[side][index] for column in columns)][side].append(index)
        return [group for key, group in found.items() if None not in key and all(group)]

    def pair(found: list[Group], if_even: bool = False) -> None:
        for ones, others in found:
            if len(ones) == len(others) or not if_even:
                twins.update(zip(ones, others, strict=False))

    pair([group for group in groups(texts) if len(group[0]) == len(group[1]) == 1])
    pair(groups(_lasting_ids(ids, texts, files[0]), texts))

    # A text that recurs is known by the paired sentences around it, and failing that by its tree.
    before, after = (_landmarks(twins, files, backwards) for backwards in (False, True))
    pair(groups(before, after, texts), if_even=True)
    pair(groups(before, after, trees))
    for place in (before, after, files):
        pair(groups(place, trees))
    pair(groups(trees), if_even=True)
    for place in (before, after, files):
        pair(groups(place, texts), if_even=True)
    pair(groups(texts), if_even=True)

    for ones, others in groups([[name or None for name in names] for names in ids]):
        if len(ones) == len(others) and likeness(ones[0], others[0]) >= LEAST_LIKENESS_BY_ID:
            twins[ones[0]] = others[0]
    _pair_neighbours(twins, sentences[0], sentences[1], likeness)
    pair(groups(trees))
    pair(groups(texts))
    return dict(sorted(twins.items()))


def _lasting_ids(ids: list[list[str]], texts: list[list[str]], old_files: list[str]) -> list[list[str | None]]:
    """None for a sentence without an ID, and in an old file where some ID has passed to another sentence."""
    new_ids, new_texts = set(ids[1]), set(texts[1])
    kept = set(zip(ids[1], texts[1], strict=True))
    renumbered = set()
    for name, text, file in zip(ids[0], texts[0], old_files, strict=True):
        if name and name in new_ids and text in new_texts and (name, text) not in kept:
            renumbered.add(file)
    old = [name if name and file not in renumbered else None for name, file in zip(ids[0], old_files, strict=True)]
    return [old, list(ids[1])]


def _landmarks(twins: dict[int, int], files: list[list[str]], backwards: bool) -> list[list[Hashable]]:
    """For each sentence of each version, the last paired one before it in its file, by its old index.

    At the edge of a file it is the file, which is known by its first paired sentence, or else by its name.
    """
    found = []
    old_indices = {one: one for one in twins}, {other: one for one, other in twins.items()}
    for names, old_index in zip(files, old_indices, strict=True):
        first = {names[index]: old_index[index] for index in sorted(old_index, reverse=not backwards)}
        latest: dict[str, Hashable] = {name: ("edge", first.get(name, name)) for name in set(names)}
        landmarks: list[Hashable] = [None] * len(names)
        for index in sorted(range(len(names)), reverse=backwards):
            landmarks[index] = latest[names[index]]
            if index in old_index:
                latest[names[index]] = old_index[index]
        found.append(landmarks)
    return found


def _pair_neighbours(
    twins: dict[int, int], olds: list[int], news: list[int], likeness: Callable[[int, int], float]
) -> None:
    """A sentence that is left takes the likeliest of those that follow its predecessor's twin."""
    taken = set(twins.values())
    place_of = {other: place for place, other in enumerate(news)}
    after = 0  # a place in `news`
    for one, following in zip_longest(olds, olds[1:], fillvalue=-1):
        if one not in twins:
            free = [other for other in news[after : after + WINDOW] if other not in taken]
            next_place = place_of[twins[following]] if following in twins else len(news)
            is_only = free[:1] == news[after : after + 1] and next_place == after + 1
            best = free[0] if is_only else max(free, key=lambda other: likeness(one, other), default=None)
            if best is not None and likeness(one, best) >= (LEAST_LIKENESS_BY_ID if is_only else LEAST_LIKENESS):
                twins[one] = best
                taken.add(best)
        if one in twins:
            after = place_of[twins[one]] + 1
