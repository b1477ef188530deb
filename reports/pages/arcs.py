"""Dependency trees drawn as labelled arcs over their words, in a grid that the browser lays out.

Each word has three columns: its two halves, between which its arcs end, and a gap that grows if a label needs room.
A word and the arc to it both carry its ID as `data-word`.
"""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

from treebank.scripts import is_right_to_left
from treebank.words import Words


class DrawnWord(NamedTuple):
    form: str
    tag: str
    head: int  # its ID; 0 for a root
    relation: str


def drawn_words(words: Words, sentence: int) -> list[DrawnWord]:
    rows = slice(*words.first[sentence : sentence + 2])
    forms, tags, relations = (
        column[rows].tolist() for column in (words.cells["FORM"], words.tag, words.cells["DEPREL"])
    )
    return list(map(DrawnWord, forms, tags, words.head_id[rows].tolist(), relations))


def arc_levels(heads: Sequence[int]) -> list[int]:
    """The height of the arc to each word: above every shorter arc that it covers or crosses. Roots are above all.

    >>> arc_levels([2, 0, 4, 2]), arc_levels([3, 4, 0, 3])
    ([1, 3, 1, 2], [1, 2, 3, 1])
    """
    levels = [0] * len(heads)
    highest = [0] * (len(heads) + 1)  # over the gap after each ID
    arcs = [(abs(head - word), word, head) for word, head in enumerate(heads, 1) if head]
    for length, word, head in sorted(arcs):
        gaps = slice(min(word, head), max(word, head))
        levels[word - 1] = max(highest[gaps], default=0) + 1
        highest[gaps] = [levels[word - 1]] * length
    top = max(levels, default=0) + 1
    return [level or top for level in levels]


def _arc(number: int, word: DrawnWord, level: int, top: int, mark: str) -> str:
    if word.head in (0, number):
        kind, start, end = "root", 3 * number - 2, 3 * number
    else:
        kind = "forward" if word.head < number else "back"
        start, end = 3 * min(number, word.head) - 1, 3 * max(number, word.head) - 1
    place = f"grid-area:{top - level + 1}/{start}/{top + 1}/{end};--level:{level}"
    label = f'<b dir="ltr">{escape(word.relation)}</b>'
    return f'<span class="arc {kind}{mark}" data-word="{number}" style="{place}">{label}</span>'


def _word(number: int, word: DrawnWord, top: int, mark: str) -> str:
    place = f"grid-area:{top + 1}/{3 * number - 2}/auto/span 2"
    texts = f'<i dir="auto">{escape(word.form)}</i><b dir="ltr">{escape(word.tag)}</b><small>{number}</small>'
    return f'<span class="token{mark}" data-word="{number}" style="{place}">{texts}</span>'


def draw_arcs(words: Sequence[DrawnWord], marks: Mapping[int, str]) -> str:
    levels = arc_levels([word.head for word in words])
    top = max(levels, default=1)
    parts = []
    for number, (word, level) in enumerate(zip(words, levels, strict=True), 1):
        mark = f" {escape(marks[number])}" if number in marks else ""
        parts += [_arc(number, word, level, top, mark), _word(number, word, top, mark)]
    direction = "rtl" if is_right_to_left(" ".join(word.form for word in words)) else "ltr"
    grid = f'<div class="arcs" style="--words:{len(words)};--levels:{top}">{"".join(parts)}</div>'
    return f'<div class="enrich-tree" dir="{direction}">{grid}</div>'


def arcs_html(words: Words, sentence: int, marks: Mapping[int, str]) -> str:
    """One of `words.sentences`. `marks` gives words a class by their ID: "focus", "named" or "offender"."""
    return draw_arcs(drawn_words(words, sentence), marks)


def arcs_text(words: Sequence[DrawnWord], top: int) -> str:
    """For a terminal: the word with this ID over all that depends on it.

    >>> print(arcs_text([DrawnWord("hot", "ADJ", 2, "amod"), DrawnWord("tea", "NOUN", 0, "root")], 2))
    root 2 tea NOUN
    └─ amod 1 hot ADJ
    """
    lines = []
    pending = [(top, "", "")]  # an ID, what stands before its word, and what stands before its dependents
    while pending:
        number, branch, indent = pending.pop()
        word = words[number - 1]
        lines.append(f"{branch}{word.relation} {number} {word.form} {word.tag}")
        dependents = [each for each, other in enumerate(words, 1) if other.head == number]
        pending.extend((each, f"{indent}└─ ", f"{indent}   ") for each in dependents[-1:])
        pending.extend((each, f"{indent}├─ ", f"{indent}│  ") for each in reversed(dependents[:-1]))
    return "\n".join(lines)
