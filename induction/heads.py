"""Heads induced from rule counts, for categories that no head table covers."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from induction.counts import ShapeCounts
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadStep, bundled_heads
from treebank.tagsets.labels import is_punctuation

Rules = Mapping[tuple[str, ...], int]


def head_table(
    counts: ShapeCounts, granularity: Granularity, given: Mapping[str, list[HeadStep]] | None = None
) -> dict[str, list[HeadStep]]:
    """Head steps for each coarse category: from `given`, else from the tagset's table, else induced.

    A label mapping renames what the bundled tables speak of, so with one they are not used.
    """
    known = {**({} if granularity.mapping else bundled_heads(granularity.scheme.heads)), **(given or {})}
    labels = {label for shape in counts.shapes for label in shape}
    base = {label: granularity.base(granularity.category(label)) for label in labels}
    rules: dict[str, Counter[tuple[str, ...]]] = defaultdict(Counter)
    uses: Counter[str] = Counter()
    for shape, count in counts.shapes.items():
        children = tuple(map(base.__getitem__, shape[1:]))
        rules[base[shape[0]]][children] += count
        for child in set(children):
            uses[child] += count
    as_word: Counter[str] = Counter()
    for tag, count in counts.tags.items():
        as_word[base.get(tag, tag)] += count
    words = {category for category, count in as_word.items() if count > sum(rules.get(category, {}).values())}
    return {name: known.get(name) or induce_steps(name, rules[name], uses, words) for name in sorted(rules)}


def induce_steps(category: str, rules: Rules, uses: Mapping[str, int], words: set[str]) -> list[HeadStep]:
    """Cover a category's phrases greedily with head categories.

    A good head is in many of the phrases not yet covered, occurs once in them, and seldom occurs
    under other categories. Words are preferred to phrases, and so are children named like their
    parent (N in NP). Punctuation heads nothing.
    """
    own: Counter[str] = Counter()
    for children, count in rules.items():
        own.update(dict.fromkeys(children, count))

    def merit(child: str, once: int) -> float:
        named_alike = category.endswith("P") and child != category and child.startswith(category[:-1])
        return float(
            once * (own[child] / uses[child]) ** 0.5 * (3 if child in words else 1) * (3 if named_alike else 1)
        )

    left = dict(rules)
    heads: list[str] = []
    while True:
        once: Counter[str] = Counter()
        for children, count in left.items():
            for child in set(children):
                if not is_punctuation(child):
                    once[child] += count * (2 if children.count(child) == 1 else 1)
        if not once:
            break
        heads.append(max(sorted(once), key=lambda child: merit(child, once[child])))
        left = {children: count for children, count in left.items() if heads[-1] not in children}
    return [HeadStep(_side(head, rules), (head,)) for head in heads]


def _side(head: str, rules: Rules) -> str:
    """The end of the phrase that the head is nearer to."""
    lean = sum(
        count * (children.index(head) - children[::-1].index(head))
        for children, count in rules.items()
        if head in children
    )
    return "right" if lean > 0 else "left"
