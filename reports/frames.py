"""The lexicon of the report: the frames of each verb and preposition."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from induction.dependents import combined
from induction.lexical_counts import PART
from treebank.arrays import Coded, join_groups
from treebank.headed import Headed
from treebank.table import Kind

MOST_LEMMAS, MOST_FRAMES = 600, 12
_CLASSES = {
    "verb": r"^(VB|VA[NG]|VV|VM|VERB|AUX|[PIC]V$|V$|VINF|VPP|BE|BAG|HV|HA[NG]|DO|DA[NG]|RD|MD)",
    "preposition": r"^(P|IN|ADP|PREP|APPR|APPRART|P\+D)$",
}


@dataclass
class Frames:
    """By word class, lemma and frame, with `PART` between them."""

    counts: Counter[str] = field(default_factory=Counter)
    examples: dict[str, str] = field(default_factory=dict)  # the first that is short

    def update(self, other: "Frames") -> None:
        self.counts.update(other.counts)
        self.examples = other.examples | self.examples


def count_frames(headed: Headed) -> Frames:
    """A frame lists the phrases beside the head, in the order of their names, with their cases."""
    table, shapes = headed.table, headed.shapes
    heads = headed.head_child[table.phrases]
    tags = headed.role[heads]
    kinds = sum(number * tags.search(pattern) for number, pattern in enumerate(_CLASSES.values(), 1))
    kinds = np.asarray(kinds * ((heads >= 0) & (table.kind[heads] == Kind.WORD)))
    phrase = np.repeat(np.arange(len(heads)), shapes.widths)
    is_member = (kinds[phrase] > 0) & (table.kind[shapes.children] != Kind.WORD)
    members, phrase = shapes.children[is_member], phrase[is_member]
    names = headed.role[members]
    if "case" in headed.conventions.granularity.scheme.feature_names:
        cases = headed.feature("case").map(lambda case: case and f"[{case}]")[members]
        names = combined(names, cases.where(names.search("^N"), ""), separator="")
    order = np.lexsort((np.argsort(np.argsort(names.names))[names.codes], phrase))
    chosen = np.flatnonzero(kinds)
    frames = Coded.of(join_groups(names[order].to_arrow(), np.bincount(phrase, minlength=len(heads))[chosen]))
    rows = table.phrases[chosen]
    keys = combined(Coded.of(["", *_CLASSES])[kinds[chosen]], headed.lemma_of(rows), frames, separator=PART)
    start, end = table.span(rows)
    by_length = np.argsort(end - start, kind="stable")
    shortest = by_length[np.unique(keys.codes[by_length], return_index=True)[1]]
    texts = table.text_between(start[shortest], np.minimum(end, start + 25)[shortest])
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
