"""A corpus's head table: the known one, checked against the corpus, with heads induced for what it lacks."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from induction.counts import ShapeCounts
from induction.missed_heads import Rules, missed_heads
from treebank.memo import Memo
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.heads import HeadStep, bundled_heads, find_head, widened
from treebank.tagsets.labels import HEAD, is_empty_tag, is_punctuation
from treebank.tagsets.schemes import Scheme

VERBAL = ("verb", "auxiliary")
HEADLESS = 0.5  # if a table finds no head in this share of a category's phrases, it does not know the category


class FittedHeads(NamedTuple):
    """`added` has the heads that a table's entry lacked, and `induced` the categories that had no entry."""

    table: dict[str, list[HeadStep]]
    added: dict[str, list[str]]
    induced: list[str]


class _Usage:
    """A corpus's rules in coarse categories, how many phrases have each child, and which categories are words."""

    def __init__(self, counts: ShapeCounts, granularity: Granularity) -> None:
        base: Memo[str, str] = Memo(lambda label: granularity.base(granularity.category(label)))
        self.rules: dict[str, dict[tuple[str, ...], int]] = defaultdict(lambda: defaultdict(int))
        for shape, count in counts.shapes.items():
            self.rules[base[shape[0]]][tuple(map(base.__getitem__, shape[1:]))] += count
        self.uses: dict[str, int] = defaultdict(int)
        for rules in self.rules.values():
            for children, count in rules.items():
                for child in set(children):
                    self.uses[child] += count
        as_word: Counter[str] = Counter()
        for tag, count in counts.tags.items():
            as_word[base[tag]] += count
        self.words = {name for name, count in as_word.items() if count > sum(self.rules.get(name, {}).values())}


def head_table(
    counts: ShapeCounts, granularity: Granularity, given: Mapping[str, list[HeadStep]] | None = None
) -> dict[str, list[HeadStep]]:
    return fit_heads(counts, granularity, given).table


def fit_heads(
    counts: ShapeCounts, granularity: Granularity, given: Mapping[str, list[HeadStep]] | None = None
) -> FittedHeads:
    """Head steps for each coarse category: from `given`, else from the tagset's table, else induced.

    A user's own entries stand as they are. A label mapping renames what the bundled tables speak of, so with one
    they are not used.
    """
    scheme, usage = granularity.scheme, _Usage(counts, granularity)
    bundled = {} if granularity.mapping else bundled_heads(scheme.heads)
    found = FittedHeads({}, {}, [])
    for name, rules in sorted(usage.rules.items()):
        if granularity.of_dependencies:
            found.table[name] = [HeadStep("left", (HEAD,))]
        elif given and name in given:
            found.table[name] = given[name]
        elif name in bundled:
            words = usage.words.intersection(chain.from_iterable(rules))
            known = widened(bundled[name], words, scheme.stand_ins)
            steps = _with_missed(known, rules, usage, words, scheme)
            found.table[name] = steps + _for_headless(name, steps, rules, usage)
            if added := [head for head in _named(found.table[name]) if head not in _named(known)]:
                found.added[name] = added
        else:
            found.table[name] = induce_steps(name, rules, usage.uses, usage.words, scheme.word_class)
            found.induced.append(name)
    return found


def _named(steps: Sequence[HeadStep]) -> dict[str, None]:
    return dict.fromkeys(name for step in steps for name in step.categories)


def _with_missed(steps: list[HeadStep], rules: Rules, usage: _Usage, words: set[str], scheme: Scheme) -> list[HeadStep]:
    """Missed words rank below the table's first words, and above the auxiliaries and phrases that it falls back on."""
    phrases = usage.rules.keys() - usage.words
    of_phrases = [
        bool(phrases.intersection(step.categories)) and not words.intersection(step.categories) for step in steps
    ]
    place = of_phrases.index(True) if any(of_phrases) else len(steps)
    if place == 0:  # the table wants a phrase for its head
        return steps
    auxiliaries = (at for at, step in enumerate(steps[:place]) if scheme.word_class(step.categories[0]) == "auxiliary")
    place = next(auxiliaries, place)
    missed = missed_heads(steps, rules, usage.uses, words, scheme)
    return [*steps[:place], *(HeadStep(_side(head, rules), (head,)) for head in missed), *steps[place:]]


def _for_headless(category: str, steps: list[HeadStep], rules: Rules, usage: _Usage) -> list[HeadStep]:
    """Further steps, if the table leaves most of the category's overt phrases without a head."""
    headless = {
        children: count
        for children, count in rules.items()
        if find_head(steps, children) is None and not all(map(is_empty_tag, children))
    }
    if sum(headless.values()) <= HEADLESS * sum(rules.values()):
        return []
    return induce_steps(category, headless, usage.uses, usage.words, lambda _: "")


def induce_steps(
    category: str, rules: Rules, uses: Mapping[str, int], words: set[str], word_class: Callable[[str], str]
) -> list[HeadStep]:
    """Cover a category's phrases greedily with head categories.

    A good head is in many of the phrases not yet covered, occurs once in them, and seldom occurs
    under other categories. Words are preferred to phrases, and so are children named like their
    parent (N in NP). Punctuation heads nothing. If a verb is the usual head, all verbs come first.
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
    if heads and word_class(heads[0]) in VERBAL:
        verbs = [child for child, _ in own.most_common() if child in words and word_class(child) in VERBAL]
        heads = sorted(dict.fromkeys([*heads, *verbs]), key=lambda head: head not in verbs)
    return [HeadStep(_side(head, rules), (head,)) for head in heads]


def _side(head: str, rules: Rules) -> str:
    """The end of the phrase that the head is nearer to."""
    lean = sum(
        count * (children.index(head) - children[::-1].index(head))
        for children, count in rules.items()
        if head in children
    )
    return "right" if lean > 0 else "left"
