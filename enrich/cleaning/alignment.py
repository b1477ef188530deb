"""Which sentence of one version of a treebank is which of another."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from difflib import SequenceMatcher

from treebank.table import NodeTable

LEAST_LIKENESS = 0.75  # of two sentences' words, where no ID says that they belong together
LEAST_LIKENESS_BY_ID = 0.5  # IDs get renumbered, so one alone proves nothing
WINDOW = 10


def align(old: NodeTable, new: NodeTable) -> dict[int, int]:
    """For each sentence of `old` that has a twin, the twin's index. The surest signs are used first."""
    versions = old, new
    texts = [table.text(table.tops).to_pylist() for table in versions]
    ids = [table.ids.tolist() for table in versions]
    files = [table.files.tolist() for table in versions]
    twins: dict[int, int] = {}

    def likeness(one: int, other: int) -> float:
        return SequenceMatcher(None, texts[0][one].split(), texts[1][other].split(), autojunk=False).ratio()

    def pairs(key: Callable[[int, int], Hashable]) -> list[tuple[list[int], list[int]]]:
        """The sentences that are left, of each version, in groups with one key."""
        groups: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for side, taken in enumerate((set(twins), set(twins.values()))):
            for index in (index for index in range(len(texts[side])) if index not in taken):
                groups[key(side, index)][side].append(index)
        return [group for name, group in groups.items() if name and all(group)]

    def pair_in_order(groups: Iterable[tuple[list[int], list[int]]]) -> None:
        for ones, others in groups:
            twins.update(zip(ones, others, strict=False))

    pair_in_order(pairs(lambda side, at: ids[side][at] and (ids[side][at], texts[side][at])))
    pair_in_order(each for each in pairs(lambda side, at: (files[side][at], texts[side][at])) if _is_even(each))
    pair_in_order(each for each in pairs(lambda side, at: (texts[side][at],)) if _is_even(each))
    for (one, *_), (other, *_) in filter(_is_even, pairs(lambda side, at: ids[side][at])):
        if likeness(one, other) >= LEAST_LIKENESS_BY_ID:
            twins[one] = other
    _pair_neighbours(twins, len(texts[0]), len(texts[1]), likeness)
    pair_in_order(pairs(lambda side, at: (texts[side][at],)))
    return dict(sorted(twins.items()))


def _is_even(group: tuple[list[int], list[int]]) -> bool:
    return len(group[0]) == len(group[1])


def _pair_neighbours(twins: dict[int, int], olds: int, news: int, likeness: Callable[[int, int], float]) -> None:
    """A sentence that is left takes the likeliest of those that follow its predecessor's twin."""
    taken = set(twins.values())
    after = 0
    for one in range(olds):
        if one not in twins:
            free = [other for other in range(after, min(after + WINDOW, news)) if other not in taken]
            is_only = free[:1] == [after] and twins.get(one + 1, news) == after + 1
            best = after if is_only else max(free, key=lambda other: likeness(one, other), default=None)
            if best is not None and likeness(one, best) >= (LEAST_LIKENESS_BY_ID if is_only else LEAST_LIKENESS):
                twins[one] = best
                taken.add(best)
        after = twins.get(one, after - 1) + 1
