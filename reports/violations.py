"""The violations that stand alone. One that recurs is a construction, and says more of the grammar than of the tree."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from induction.grammar import Property
from reports.asides import Nodes, is_aside, is_mark
from reports.excerpts import Excerpt, sentences_of
from solvers.judge import Characterization
from solvers.registry import SOLVERS
from treebank.arrays import Ints

Key = tuple[str, str, str, str]  # of a property
RECURRENT = 3  # phrases with the same children make a construction
MOST_PROPERTIES = 60  # whose violations are looked at
Rare = dict[int, list[tuple[Key, list[int]]]]  # by rule: each violated property, with the children that offend


class Violation(NamedTuple):
    key: Key
    wording: str  # the offending words
    excerpt: Excerpt


def rare_violations(found: Sequence[Characterization], counts: Sequence[int]) -> Rare:
    """The violations by rare rules, of the best-supported properties that mostly such rules violate."""
    violating = [index for index, each in enumerate(found) if each.violated]
    alike: Counter[tuple[str, tuple[str, ...]]] = Counter()
    for index in violating:
        alike[found[index].rule.lhs, found[index].rule.rhs] += counts[index]
    rules: dict[Property, list[int]] = defaultdict(list)
    balance: Counter[Property] = Counter()
    for index in violating:
        rule = found[index].rule
        for prop in found[index].violated:
            count = counts[index] if SOLVERS[prop.type].lexical else alike[rule.lhs, rule.rhs]
            balance[prop] += counts[index] if count < RECURRENT else -counts[index]
            if count < RECURRENT:
                rules[prop].append(index)
    candidates = [prop for prop in rules if balance[prop] > 0 and is_about_syntax(prop.key)]
    candidates.sort(key=lambda prop: (prop.exceptions - prop.support, prop.key))
    rare: Rare = defaultdict(list)
    for prop in candidates[:MOST_PROPERTIES]:
        for index in rules[prop]:
            rare[index].append((prop.key, SOLVERS[prop.type].offenders(prop, found[index].rule)))
    return dict(rare)


def is_about_syntax(key: Key) -> bool:
    """Which child is the head is a convention, and an exclusion says little: most pairs of children seldom meet."""
    category, kind, a, b = key
    names = [name for name in (category, a, b) if name]
    return kind not in ("head", "dependency", "exclusion") and not any(
        is_mark(name) or is_aside(name) for name in names
    )


def isolated_violations(nodes: Nodes, rule: Ints, rare: Rare) -> list[Violation]:
    """Those of `rare` in a batch that nothing explains. `rule` has an entry for each phrase."""
    table, shapes = nodes.table, nodes.headed.shapes
    phrases = np.flatnonzero(np.isin(rule, list(rare)))
    rows = table.phrases[phrases]
    texts, firsts = sentences_of(table, rows)
    found = []
    for phrase, row, text, first in zip(phrases.tolist(), rows.tolist(), texts, firsts.tolist(), strict=True):
        children = shapes.children_of(phrase)
        if _is_loose(nodes, row, children):
            continue
        words = text.lower().split("\t")
        for key, places in rare[int(rule[phrase])]:
            offenders = [children[place] for place in places] or [row]
            spans = [(int(nodes.start[each]) - first, int(nodes.end[each]) - first) for each in offenders]
            wordings = [" ".join(words[start:end]) for start, end in spans]
            if all(wordings) and not _is_multiword(nodes, offenders, wordings):
                marks = tuple((start, end, "offender") for start, end in spans)
                found.append(Violation(key, "\t".join(wordings), Excerpt(text, marks)))
    return found


def _is_loose(nodes: Nodes, phrase: int, children: list[int]) -> bool:
    """Whether it is or holds an aside, or is a coordination."""
    return bool(nodes.is_aside[[phrase, *children]].any() or nodes.is_conjunction[children[1:]].any())


def _is_multiword(nodes: Nodes, offenders: list[int], wordings: list[str]) -> bool:
    """Different words of one class in a row are a fixed expression, a compound or a name: `because of`."""
    if len(offenders) < 2 or not nodes.is_single[offenders].all() or len(set(wordings)) < len(wordings):
        return False
    kinds = {nodes.word_class.at(row) or nodes.base.at(row) for row in offenders}
    return len(kinds) == 1 and all(nodes.end[one] == nodes.start[other] for one, other in pairwise(offenders))


def unrepeated(violations: Iterable[Violation]) -> dict[Key, list[Violation]]:
    """By property. The same words twice are a fixed expression, whatever stands around them."""
    alike = defaultdict(list)
    for violation in violations:
        alike[violation.key, violation.wording].append(violation)
    found: dict[Key, list[Violation]] = defaultdict(list)
    for (key, _), own in alike.items():
        if len(own) == 1:
            found[key] += own
    return dict(found)
