"""Plant annotation errors of several kinds in a treebank, at most one in a sentence."""

import random
from collections import Counter
from os.path import commonprefix
from typing import NamedTuple

from enrich import Tree

# An annotator cannot change the words, so only a faulty conversion makes the last three.
SLIPS = ("relabel", "function tag", "retag", "lose empty", "flatten", "reattach")
KINDS = (*SLIPS, "swap", "drop", "insert")
RARE_BUT_RIGHT = {
    "S": ("S-CLF", "S-HLN"),
    "NP": ("NP-TTL", "NP-HLN"),
    "NP-SBJ": ("NP-TTL-SBJ",),
    "PP": ("PP-BNF", "PP-PUT", "PP-DTV"),
    "PP-PRD": ("PP-TMP-PRD",),
    "SBAR-PRD": ("SBAR-LOC-PRD",),
}


class Planted(NamedTuple):
    """`changed` are the phrases whose label or children now differ; `phrase` is the one that was edited."""

    kind: str
    file: str
    sentence: int
    phrase: int
    changed: list[int]
    original: tuple[str, ...]


def shape(tree):
    return (tree.label, *(child.label for child in tree.children))


def plant(trees, share, seed, kinds=KINDS):
    """Edits `trees` in place. New labels are drawn by frequency, and new tags resemble the old."""
    rng = random.Random(seed)
    labels = Counter(phrase.label for tree in trees for phrase in tree.phrases() if not phrase.label[-1].isdigit())
    words = [pair for tree in trees for pair in tree.pos()]
    planted = []
    for tree in rng.sample(trees, int(len(trees) * share)):
        kind = rng.choice(kinds)
        phrases = tree.phrases()
        before = {id(phrase): shape(phrase) for phrase in phrases}
        for phrase in rng.sample(phrases, len(phrases)):
            if _edit(kind, phrase, rng, labels, words):
                after = list(enumerate(tree.phrases(), 1))
                changed = [number for number, each in after if shape(each) != before[id(each)]]
                number = next(number for number, each in after if each is phrase)
                if changed:
                    planted.append(Planted(kind, *tree.origin[:2], number, changed, before[id(phrase)]))
                break
    return planted


def plant_rare_tags(trees, each, seed):
    """Gives `each` phrases every label of `RARE_BUT_RIGHT`, in place. Returns the sentences' numbers, from 1."""
    rng = random.Random(seed)
    numbers = set()
    for common, rare_labels in RARE_BUT_RIGHT.items():
        found = [(number, phrase) for number, tree in enumerate(trees, 1) for phrase in tree.phrases()]
        found = [(number, phrase) for number, phrase in found if phrase.label == common]
        for label, (number, phrase) in zip(rare_labels * each, rng.sample(found, len(found)), strict=False):
            phrase.label = label
            numbers.add(number)
    return numbers


def _edit(kind, phrase, rng, labels, words):
    children = phrase.children
    at = rng.randrange(len(children))
    child = children[at]
    category = phrase.label.split("-")[0]
    if kind in ("relabel", "function tag"):
        alike = kind == "function tag"
        others = [label for label in labels if label != phrase.label and (label.split("-")[0] == category) == alike]
        if not others or phrase.label not in labels:
            return False
        (phrase.label,) = rng.choices(others, [labels[label] for label in others])
    elif kind == "retag" and child.pos() and not child.children:
        drawn = [tag for _, tag in rng.sample(words, 20) if tag != child.label]
        child.label = max(drawn, key=lambda tag: len(commonprefix([tag, child.label])), default=child.label)  # noqa: RUF071
    elif kind == "lose empty" and len(children) > 1 and not child.leaves():
        del children[at]
    elif kind == "swap" and at and children[at - 1].label != child.label:
        children[at - 1 : at + 1] = child, children[at - 1]
    elif kind == "drop" and len(children) > 1 and len(child.leaves()) == 1:
        del children[at]
    elif kind == "insert":
        word, tag = rng.choice(words)
        children.insert(at, Tree(tag, word=word))
    elif kind == "flatten" and child.children:
        children[at : at + 1] = child.children
    elif kind == "reattach" and at and children[at - 1].children:
        children[at - 1].children.append(children.pop(at))
    else:
        return False
    return True
