"""Surprisals: how unexpected each phrase is, by the rest of the corpus, in each of some twenty ways."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from enrich.cleaning.labels import Labels
from enrich.cleaning.survey import Survey
from enrich.cleaning.violations import Violations
from induction.leave_one_out import Context, Keys, joined
from treebank.arrays import Array, Ints

Clues = dict[str, Array]  # each has an entry for each phrase


def _questions(s: Survey) -> Iterator[tuple[str, Keys, Keys]]:
    """Each is a name, an outcome, and the context that should predict it."""
    is_terminal = s.is_terminal
    content = np.where(is_terminal, s.word, s.children)
    yield "content | label", content, s.label
    yield "content | label, parent", content, joined(s.label, s.parent)
    yield "label | content", s.label, joined(is_terminal, content)
    yield "label | content, parent", s.label, joined(is_terminal, content, s.parent)
    yield "label | content, lemma", s.label, joined(is_terminal, content, s.lemma)
    yield "label | words", s.label, joined(is_terminal, s.text)
    yield "label | words, neighbours", s.label, joined(is_terminal, s.text, s.word_before)
    yield "label | words, next word", s.label, joined(is_terminal, s.text, s.word_after)
    yield "label | first word", s.label, joined(is_terminal, s.first_word)
    yield "label | parent", s.label, s.parent
    yield "label | parent, grandparent", s.label, joined(s.parent, s.grandparent)
    yield "label | left sister", s.label, joined(s.parent, s.left)
    yield "label | sisters", s.label, s.sisters
    yield "label | governor", s.label, joined(s.parent, s.governor)
    yield "right sister | label", s.right, joined(s.parent, s.label)
    yield "parent | label", s.parent, s.label
    yield "parent | word", s.parent, joined(is_terminal, s.word)
    yield "parent | label, lemma", s.parent, joined(s.label, s.lemma)
    yield "head | label, parent", s.head_child, joined(s.label, s.parent)
    yield "head | governor", s.head_child, joined(s.label, s.governor)
    yield "bracketing | words", s.bracketing, joined(is_terminal, s.text)
    edges = joined(s.left == 0, s.right == 0, s.parent)
    yield "place | words around", edges, joined(s.label, s.text, s.word_before)
    yield "place | tags around", edges, joined(s.label, s.tag_before, s.tag_after)


def gather(survey: Survey, labels: Labels, violations: Violations) -> Clues:
    """Each surprisal of the phrase itself, and the greatest among its children and its words; and all other clues."""
    phrases, is_terminal, clues = survey.table.phrases, survey.is_terminal, Clues()

    def note(name: str, column: Array, least: float = 0.0) -> None:
        column = np.maximum(column, least).astype(np.float32)
        of_words = np.where(is_terminal, column, np.float32(least))
        clues[name] = column[phrases]
        clues[f"{name}, of a child"] = column[greatest_child(survey, column)]
        clues[f"{name}, of a word"] = of_words[greatest_child(survey, of_words)]

    for name, outcomes, contexts in _questions(survey):
        context = Context(contexts, outcomes)
        note(name, context.surprisal())
        clues[f"{name}: count"] = context.same[phrases].astype(np.float32)
    note("odds", labels.odds, -20)
    note("inside", -labels.inside)
    note("outside", -labels.outside)
    for name, column in _oddness_of_labels(survey).items():
        note(name, column)
    clues["width"], clues["length"] = survey.shapes.widths, (survey.end - survey.start)[phrases]
    return clues | violations.strongest


def _oddness_of_labels(survey: Survey) -> Clues:
    """A misspelt label has a part that hardly any other node has. A rare function tag on a common category has none."""
    category = survey.category
    counts = np.bincount(category.codes)
    parts = list(map(label_parts, category.names))
    uses: Counter[str] = Counter()
    for own, count in zip(parts, counts.tolist(), strict=False):
        uses.update(dict.fromkeys(own, count))
    rarest = np.array([min(uses[part] for part in own) for own in parts])
    common = max(3, len(category.codes) / 6_000)  # from this count on, a label is not rare
    bare_uses = np.array([uses[own[0]] for own in parts])[category.codes]  # defined tags add nothing to its rarity
    label_uses = np.where(survey.has_defined_tags, bare_uses, counts[category.codes])
    part_uses = np.where(survey.has_defined_tags, bare_uses, rarest[category.codes])
    return {
        "rare label": np.log(common / label_uses),
        "rare part": np.log(max(2, common / 7) / part_uses),
    }


def label_parts(label: str) -> list[str]:
    """
    >>> label_parts("ADJ+N-A"), label_parts("-NONE-")
    (['ADJ', 'N', 'A'], ['-NONE-'])
    """
    return [label] if label.startswith("-") else re.split("[-+]", label)


def greatest_child(survey: Survey, values: Array) -> Ints:
    """For each phrase, the row of the child with the greatest value; its own if it has none."""
    shapes, found = survey.shapes, survey.table.phrases.copy()
    of_children, has_children = values[shapes.children], shapes.widths > 0
    greatest = np.maximum.reduceat(of_children, shapes.first_child[:-1][has_children])
    best = shapes.children[of_children == np.repeat(greatest, shapes.widths[has_children])][::-1]
    found[survey.phrase_at[survey.table.parent[best]]] = best
    return found
