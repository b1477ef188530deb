"""Chunks, their IOB labels as conlleval reads them, and their brackets."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from enrich.api.trees import Tree

_LABEL = re.compile(r"O|[BIESLU](?:-.+)?")
UNTYPED = "_"  # the label of a chunk that is marked with a bare B or I


class Chunk(NamedTuple):
    """Covers the tokens from `start` up to `end`."""

    label: str
    start: int
    end: int


def is_label(text: str) -> bool:
    return bool(_LABEL.fullmatch(text))


def from_labels(labels: Sequence[str]) -> list[Chunk]:
    """
    >>> from_labels(["I-NP", "I-NP", "B-NP", "I-VP", "O"])
    [Chunk(label='NP', start=0, end=2), Chunk(label='NP', start=2, end=3), Chunk(label='VP', start=3, end=4)]
    """
    chunks: list[Chunk] = []
    open_label = ""
    for at, (mark, _, label) in enumerate(text.partition("-") for text in labels):
        label = "" if mark == "O" else label or UNTYPED
        if label and mark in "IEL" and label == open_label:
            chunks[-1] = Chunk(label, chunks[-1].start, at + 1)
        elif label:
            chunks.append(Chunk(label, at, at + 1))
        open_label = "" if mark in "ESLU" else label
    return chunks


def to_labels(chunks: Sequence[Chunk], length: int, mark_ends: bool = False) -> list[str]:
    labels = ["O"] * length
    for label, start, end in chunks:
        labels[start:end] = [f"B-{label}", *[f"I-{label}"] * (end - start - 1)]
        if mark_ends:
            labels[end - 1] = f"{'E' if end - start > 1 else 'S'}-{label}"
    return [text.removesuffix(f"-{UNTYPED}") for text in labels]


def units(chunks: Sequence[Chunk], length: int) -> list[Chunk]:
    """The chunks, and each token outside them with no label: what the second level groups."""
    inside = {at for _, start, end in chunks for at in range(start, end)}
    return sorted(
        [*chunks, *(Chunk("", at, at + 1) for at in range(length) if at not in inside)], key=lambda c: c.start
    )


def over_tokens(groups: Sequence[Chunk], parts: Sequence[Chunk]) -> list[Chunk]:
    """From chunks over `parts` to chunks over tokens."""
    return [Chunk(label, parts[start].start, parts[end - 1].end) for label, start, end in groups]


def to_tree(pairs: Sequence[tuple[str, str]], *levels: Sequence[Chunk]) -> Tree:
    """A shallow tree under S, with the levels from the lowest up. A chunk that a level only repeats is shown once."""
    nodes = {at: (Tree(tag, word=word), at + 1) for at, (word, tag) in enumerate(pairs)}
    for label, start, end in (chunk for level in levels for chunk in level):
        children = [nodes.pop(at)[0] for at in range(start, end) if at in nodes]
        repeated = len(children) == 1 and children[0].children and children[0].label == label
        if children:
            nodes[start] = children[0] if repeated else Tree(label, children), end
    return Tree("S", [nodes[at][0] for at in sorted(nodes)])
