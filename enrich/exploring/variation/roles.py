"""Which node of one variant's pattern answers to which of another's. Only such nodes can have predictors.

Nodes that all patterns name alike are paired by their name, and the others by how alike their labels and words are.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import linear_sum_assignment

from enrich.exploring.found import Found
from enrich.exploring.variation.mentions import UNNAMED
from enrich.exploring.variation.sites import Sites, spelled
from enrich.exploring.variation.tokens import Variable
from enrich.exploring.variation.word_sites import sites_of
from treebank.arrays import Array, Floats, Ints
from treebank.query.matches import HIT

LEAST_LIKENESS = 0.3
NEAR_TIE = 0.45  # of two pairs together
MOSTLY = 0.8


@dataclass
class Batch:
    """The tokens of one variant in one piece of the corpus."""

    variant: str
    found: Found
    sites: Sites

    def rows(self, name: str) -> Ints:
        return self.sites.rows(self.found.matches[name])

    @property
    def bound(self) -> list[Ints]:
        return [self.rows(name) for name in (HIT, *self.found.names)]


@dataclass
class Role:
    key: str  # starts the names of its columns
    who: str
    names: dict[str, str]  # in each variant
    is_guessed: bool = False

    def rows(self, batch: Batch) -> Ints:
        return batch.rows(self.names[batch.variant])


def batches_of(variable: Variable) -> list[Batch]:
    """In the order of the token table."""
    pieces = {id(found.piece): found.piece for own in variable.found.values() for found in own if len(found)}
    sites = {key: sites_of(piece) for key, piece in pieces.items()}
    return [
        Batch(variant, found, sites[id(found.piece)])
        for variant, own in variable.found.items()
        for found in own
        if len(found)
    ]


def as_column(name: str) -> str:
    """
    >>> as_column("NP-OB1*"), as_column("[1]VB|VBN")
    ('NP_OB1', 'x1_VB_VBN')
    """
    plain = re.sub(r"\W+", "_", name).strip("_")
    return plain if plain[:1].isalpha() else f"x{plain}"


class _Nodes:
    """Those of one variant's pattern."""

    def __init__(self, batches: Sequence[Batch], named: Sequence[str]) -> None:
        self._batches, self.free = batches, []
        taken = list(named)
        names = batches[0].found.names
        for name in sorted([*names, HIT], key=lambda name: (name.startswith(UNNAMED), name == HIT)):
            is_bound = np.mean(self._rows(name) >= 0) > MOSTLY
            if is_bound and not any(self.are_one(name, other) for other in taken):
                taken.append(name)
                self.free.append(name)

    def _each(self, name: str, read: Callable[[Sites, Ints], Array | list[str]]) -> Array:
        return np.concatenate([read(batch.sites, batch.rows(name)) for batch in self._batches])

    def _core(self, name: str) -> Array:
        return self._each(name, lambda sites, rows: sites.core[rows])

    def are_one(self, a: str, b: str) -> bool:
        return bool(np.mean(self._core(a) == self._core(b)) > 0.5)

    def label(self, name: str) -> str:
        return str(Counter(self._each(name, lambda sites, rows: spelled(sites.label, rows))).most_common(1)[0][0])

    def looks(self, name: str) -> list[Counter[str]]:
        readers: list[Callable[[Sites, Ints], list[str]]] = [
            lambda sites, rows: spelled(sites.label, sites.core[rows]),
            lambda sites, rows: spelled(sites.word_class, sites.core[rows]),
            lambda sites, rows: spelled(sites.lemma, sites.core[rows]),
        ]
        return [Counter(self._each(name, read).tolist()) for read in readers]

    def _rows(self, name: str) -> Array:
        return self._each(name, lambda _, rows: rows)

    def precedes(self, a: str, b: str) -> bool:
        return bool(np.mean(self._rows(a) < self._rows(b)) > 0.5)

    def are_sisters(self, a: str, b: str) -> bool:
        mothers = [self._each(name, lambda sites, rows: sites.table.parent[rows]) for name in (a, b)]
        return bool(np.mean(mothers[0] == mothers[1]) > MOSTLY)

    def wording(self, name: str) -> str:
        if name != HIT and not name.startswith(UNNAMED):
            return f"“{name}”"
        label = self.label(name)
        alike = [other for other in self.free if self.label(other) == label and self.are_sisters(name, other)]
        place = sum(self.precedes(other, name) for other in alike)
        return f"the {('first', 'second', 'third', 'later')[min(place, 3)]} {label}" if alike[1:] else f"the {label}"


def _likeness(a: list[Counter[str]], b: list[Counter[str]]) -> float:
    """Bhattacharyya's coefficient, averaged."""
    overlaps = [
        sum(np.sqrt(x[value] * y[value]) for value in x) / np.sqrt(x.total() * y.total())
        for x, y in zip(a, b, strict=True)
    ]
    return float(np.mean(overlaps))


def _paired(first: _Nodes, other: _Nodes) -> dict[str, str]:
    if not (first.free and other.free):
        return {}
    ours, theirs = list(map(first.looks, first.free)), list(map(other.looks, other.free))
    likeness: Floats = np.array([[_likeness(a, b) for b in theirs] for a in ours])
    pairs = dict(zip(*linear_sum_assignment(likeness, maximize=True), strict=True))
    for a, b in combinations(pairs, 2):
        # Where a phrase gains a preposition, as in the dative, it also changes places with its sister.
        here, there = (first.free[a], first.free[b]), (other.free[pairs[a]], other.free[pairs[b]])
        loss = likeness[a, pairs[a]] + likeness[b, pairs[b]] - likeness[a, pairs[b]] - likeness[b, pairs[a]]
        kinds = [{nodes.label(name) for name in names} for nodes, names in ((first, here), (other, there))]
        if len(kinds[0]) != len(kinds[1]) and loss < NEAR_TIE and first.precedes(*here) == other.precedes(*there):
            pairs[a], pairs[b] = pairs[b], pairs[a]
    return {first.free[a]: other.free[b] for a, b in pairs.items() if likeness[a, b] >= LEAST_LIKENESS}


def find_roles(variable: Variable, batches: Sequence[Batch]) -> list[Role]:
    variants = list(dict.fromkeys(batch.variant for batch in batches))
    roles = [Role(as_column(name), who, dict.fromkeys(variants, name)) for name, who in variable.roles.items()]
    nodes = {each: _Nodes([own for own in batches if own.variant == each], list(variable.roles)) for each in variants}
    first = nodes[variants[0]]
    pairings = {each: _paired(first, nodes[each]) for each in variants[1:]}
    for name in first.free:
        names = {variants[0]: name} | {each: pairs[name] for each, pairs in pairings.items() if name in pairs}
        if set(names.values()) == {HIT} and len(names) == len(variants):
            roles.append(_hit_role(batches[0], variants))
        elif len(names) == len(variants) and variable.are_patterns:
            wordings = list(dict.fromkeys(nodes[each].wording(own) for each, own in names.items()))
            who = "/".join([wordings[0], *(wording.removeprefix("the ") for wording in wordings[1:])])
            roles.append(Role(as_column(who.removeprefix("the ")), who, names, is_guessed=len(wordings) > 1))
    roles = roles or [_hit_role(batches[0], variants)]
    for place, role in enumerate(roles):
        if any(role.key == earlier.key for earlier in roles[:place]):
            role.key, role.who = f"{role.key}_{place + 1}", f"{role.who} (node {place + 1})"
    return roles


def _hit_role(batch: Batch, variants: list[str]) -> Role:
    of_words = batch.found.piece.view.sentences.keeps_dependencies
    return Role("hit", "the word" if of_words else "the phrase", dict.fromkeys(variants, HIT))
