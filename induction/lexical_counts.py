"""The evidence for the lexical types. It is counted as text, which is quick, and read into rules afterwards."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from induction.grammar import Child, Rule

FEATURES = ("case", "definiteness", "gender", "mood", "number", "person")
PART, CHILD, FIELD = "\x1d", "\x1e", "\x1f"  # separators, from the outermost in
TRACE = f"{FIELD}trace="
ADPOSITION = "case"  # the relation of a dependent that governs its head
UNINDEXED, NO_ANTECEDENT = "unindexed", "none"
LEAST_USES = 5  # of a lemma in a category, below which nothing is learned of it


@lru_cache(maxsize=1 << 16)
def read_children(text: str) -> tuple[Child, ...]:
    """Each is its place, its role and its features."""
    children = []
    for spelled in filter(None, text.split(CHILD)):
        place, role, *features = spelled.split(FIELD)
        children.append(Child(int(place), role, tuple(features)))
    return tuple(children)


def _as_head(described: str) -> Child:
    return read_children(f"1{FIELD}{described}")[0]._replace(is_head=True)


class CategoryEvidence(NamedTuple):
    """What the phrases of one category show. Each rule here has the children of one role, and no others.

    Those in `with_head` have the head too, at place 1. `uses` counts the phrases that each lemma heads as a word.
    The rules in `with_traces` have all the traces of a phrase.
    """

    with_head: dict[Rule, int]
    with_lemma: dict[Rule, int]
    uses: dict[str, int]
    with_traces: dict[Rule, int]


class LexicalCounts(NamedTuple):
    by_head: Counter[str]
    by_lemma: Counter[str]
    uses: Counter[str]
    traces: Counter[str]

    @classmethod
    def none(cls) -> "LexicalCounts":
        return cls(Counter(), Counter(), Counter(), Counter())

    def update(self, other: "LexicalCounts") -> None:
        for own, more in zip(self, other, strict=True):
            own.update(more)

    def by_category(self) -> dict[str, CategoryEvidence]:
        """Rare lemmas are pooled as the lemma `PART`."""
        found: dict[str, CategoryEvidence] = {}
        for text, count in self.uses.items():
            category, _, lemma = text.partition(PART)
            uses = found.setdefault(category, CategoryEvidence({}, {}, {}, {})).uses
            if lemma:
                lemma = lemma if count >= LEAST_USES else PART
                uses[lemma] = uses.get(lemma, 0) + count
        for text, count in self.by_lemma.items():
            category, lemma, children = text.split(PART, 2)
            if lemma:
                lemma = lemma if lemma in found[category].uses else PART
                rule, rules = Rule(category, (), lemma=lemma, seen=read_children(children)), found[category].with_lemma
                rules[rule] = rules.get(rule, 0) + count
        for text, count in self.by_head.items():
            category, head, children = text.split(PART, 2)
            rule, rules = Rule(category, (), seen=(_as_head(head), *read_children(children))), found[category].with_head
            rules[rule] = rules.get(rule, 0) + count
        for text, count in self.traces.items():
            category, children = text.split(PART, 1)
            found[category].with_traces[Rule(category, (), seen=read_children(children))] = count
        return found
