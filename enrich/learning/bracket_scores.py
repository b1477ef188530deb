"""Labelled brackets as EVALB scores them with the Collins settings, one sentence at a time."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from treebank.pruning import leaves, spans
from treebank.tagsets.labels import bare
from treebank.tree import Tree

# Collins's five tags, and the tag that stands for them in the ATB, in Universal Dependencies and in Keyaki.
PUNCTUATION = frozenset({",", ":", ".", "``", "''", "PUNC", "PUNCT", "PU", "PONCT"})
_SAME = {"PRT": "ADVP"}
Bracket = tuple[str, int, int]


class Comparison(NamedTuple):
    """`length` counts punctuation, as EVALB's cut-off does."""

    length: int
    gold: Counter[Bracket]
    parsed: Counter[Bracket]

    @property
    def matched(self) -> Counter[Bracket]:
        return self.gold & self.parsed

    @property
    def crossing(self) -> int:
        """Parsed brackets that overlap a gold one without either holding the other."""
        gold = {(start, end) for _, start, end in self.gold}
        return sum(
            count
            for (_, start, end), count in self.parsed.items()
            if any(start < low < end < high or low < start < high < end for low, high in gold)
        )


def _category(label: str) -> str:
    """Without a function, which some treebanks join with another sign than EVALB's `-` and `=`."""
    return re.split(r"(?<=.)(?:[:*^]|##)", bare(label))[0]


def brackets(roots: Sequence[Tree], gold_tags: Sequence[str]) -> Counter[Bracket]:
    """Of pruned trees, with the words removed whose gold tag is punctuation."""
    kept = [0]
    for tag in gold_tags:
        kept.append(kept[-1] + (_category(tag).partition("+")[0] not in PUNCTUATION))
    found = spans(Tree("", roots))[:-1] if roots else []
    return Counter(
        (_SAME.get(label := _category(node.label), label), kept[start], kept[end])
        for node, start, end in found
        if node.children and kept[start] < kept[end]
    )


def compare(gold: Sequence[Tree], parsed: Sequence[Tree]) -> Comparison:
    tags = [leaf.label for leaf in leaves(gold)]
    return Comparison(len(tags), brackets(gold, tags), brackets(parsed, tags))
