"""What the literature tests, measured on the nodes that all variants have: a column of tokens.csv for each."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from enrich.exploring.variation.roles import MOSTLY, Batch, Role
from enrich.exploring.variation.sites import spelled
from treebank.arrays import Array, Bools, Ints
from treebank.query.matches import HIT

_CLASSES = {"pronoun": "a pronoun", "noun": "headed by a noun"}


class Scale(Enum):
    CATEGORY = auto()
    LABELS = auto()  # several, with spaces between
    TRUTH = auto()
    LENGTH = auto()
    DISTANCE = auto()
    RATIO = auto()  # log2 of one length over another
    NUMBER = auto()


@dataclass
class Predictor:
    """A missing category is the empty string. `wording` has {} for a value, and `subject` names its node."""

    column: str
    values: Array
    scale: Scale
    wording: str
    subject: str
    follows_from: str = ""  # a column that implies this one
    is_planned: bool = False  # tested before the others
    is_asked_for: bool = False  # a term of the model, whether or not it is found to matter
    goes_with_order: bool = False  # a distance between nodes whose order differs by variant

    @property
    def is_usual(self) -> bool:
        """Weight and pronouns are tried before what may only go with them, such as a relative clause."""
        return self.scale is Scale.LENGTH or self.column.endswith("_class")


class Measurer:
    """The words of a node that only some variants have, such as `that`, count for nothing."""

    def __init__(self, batches: Sequence[Batch], roles: Sequence[Role]) -> None:
        self._batches, self._roles = batches, roles
        self._variant = np.concatenate([np.full(len(batch.found), batch.variant) for batch in batches])
        self.lengths = {role.key: self._each(self._length, role) for role in roles}
        self.rivals = [(a, b) for a, b in combinations(roles, 2) if self._are_rivals(a, b)]

    def _each(self, read: Callable[..., Array | list[str]], *arguments: Any) -> Array:
        return np.concatenate([read(batch, *arguments) for batch in self._batches])

    def _column(self, name: str, rows: Callable[[Batch], Ints]) -> Array:
        return self._each(lambda batch: np.array(spelled(getattr(batch.sites, name), rows(batch)), object))

    def _is_usual(self, holds: Bools) -> bool:
        """In some variant."""
        return bool(pd.Series(holds).groupby(self._variant).mean().max() > 0.5)

    def _unpaired(self, batch: Batch) -> list[Ints]:
        """The bound nodes that neither are a role nor hold one."""
        roles = [role.rows(batch) for role in self._roles]
        found: list[Ints] = []
        for rows in batch.bound:
            is_frame = np.logical_or.reduce([batch.sites.contains(rows, each) for each in roles] + [rows < 0])
            is_again = np.logical_or.reduce([batch.sites.contains(each, rows) for each in found], initial=False)
            found.append(np.where(is_frame | is_again, -1, rows))
        return found

    def _is_unpaired(self, batch: Batch, words: Callable[[Batch], Ints]) -> Bools:
        sites, own = batch.sites, words(batch)
        alike = [(rows >= 0) & (own >= 0) & (sites.head[rows] == sites.head[own]) for rows in self._unpaired(batch)]
        return np.asarray(np.logical_or.reduce(alike))

    def _length(self, batch: Batch, role: Role) -> Array:
        sites = batch.sites
        core = sites.core[role.rows(batch)]
        length = sites.length[core]
        for rows in self._unpaired(batch):
            is_extra = sites.contains(core, rows) & (sites.head[rows] != sites.head[core])
            is_counted = ~(sites.is_introducer[rows] & (sites.table.parent[rows] == core))
            length = length - sites.length[rows] * (is_extra & is_counted)
        return np.where(core < 0, np.nan, length.clip(0))

    def _holds(self, upper: Role, lower: Role) -> bool:
        inside = self._each(lambda batch: batch.sites.contains(upper.rows(batch), lower.rows(batch)))
        return bool(inside.mean() > 1 - MOSTLY)

    def ratio(self, a: Role, b: Role) -> Array:
        """log2 of one length over the other; 0 if either has no words, since a trace's place is a convention."""
        one, other = self.lengths[a.key], self.lengths[b.key]
        return np.where((one > 0) & (other > 0), np.log2(one.clip(1) / other.clip(1)), 0)

    def _are_rivals(self, a: Role, b: Role) -> bool:
        """Two phrases side by side, either of which may be the longer."""
        difference = self.ratio(a, b)
        either_way = min((difference < 0).mean(), (difference > 0).mean()) > 0.02
        return bool(either_way) and not self._holds(a, b) and not self._holds(b, a)

    def goes_first(self, a: Role, b: Role) -> Bools:
        return self._each(lambda batch: a.rows(batch) < b.rows(batch))

    def _change_places(self, a: Callable[[Batch], Ints], b: Callable[[Batch], Ints]) -> bool:
        """Whether the usual order of their heads differs from one variant to another."""
        is_first = self._each(lambda batch: batch.sites.head[a(batch)] < batch.sites.head[b(batch)])
        return self._is_usual(is_first) and self._is_usual(~is_first)

    def _distance(self, batch: Batch, a: Callable[[Batch], Ints], b: Callable[[Batch], Ints]) -> Array:
        """The words between two nodes that belong to no node of the pattern. One that holds the other is its head."""
        sites, one, other = batch.sites, a(batch), b(batch)
        spans = [
            sites.table.span(np.where(sites.contains(x, y), sites.head[x], x)) for x, y in ((one, other), (other, one))
        ]
        start, end = np.minimum(spans[0][1], spans[1][1]), np.maximum(spans[0][0], spans[1][0])
        counted, reached = sites.counted_before, start
        distance = counted[end] - counted[start]
        thirds = np.array([sites.table.span(np.where(rows < 0, one, rows)) for rows in batch.bound])
        for first, beyond in np.take_along_axis(thirds, thirds[:, :1].argsort(axis=0), axis=0):
            is_between = (first >= start) & (beyond <= end) & (beyond > reached)
            distance = distance - is_between * (counted[beyond] - counted[np.maximum(first, reached)])
            reached = np.where(is_between, beyond, reached)
        return np.where((one < 0) | (other < 0), np.nan, distance.clip(0))

    def predictors(self) -> Iterator[Predictor]:
        for a, b in self.rivals:
            column = f"{a.key}_{b.key}_length_ratio"
            wording = f"{a.who} is {{}} than {b.who}"
            yield Predictor(column, self.ratio(a, b), Scale.RATIO, wording, column, f"{a.key}_words", is_planned=True)
        for role in sorted(self._roles, key=lambda role: role.key == "hit"):
            yield from self._of_role(role)
        for a, b in combinations([role for role in self._roles if role.key != "hit"], 2):
            distance, column = self._each(self._distance, a.rows, b.rows), f"{a.key}_{b.key}_distance"
            wording, swap = f"{{}} between {a.who} and {b.who}", self._change_places(a.rows, b.rows)
            yield Predictor(column, distance, Scale.DISTANCE, wording, column, goes_with_order=swap)
        yield from self._of_setting()

    def _of_role(self, role: Role) -> Iterator[Predictor]:
        def core(batch: Batch) -> Ints:
            return batch.sites.core[role.rows(batch)]

        key, who = role.key, role.who
        if not self._is_usual(self._each(self._is_unpaired, core)):
            classes = np.array([_CLASSES.get(name, "") for name in self._column("word_class", core)], object)
            yield Predictor(f"{key}_class", classes, Scale.CATEGORY, f"{who} is {{}}", key, f"{key}_tag")
            yield from self._of_head(key, who, core)
            if not self._is_usual(self._each(self._is_unpaired, lambda batch: batch.sites.determiner[core(batch)])):
                values = self._column("definiteness", core)
                yield Predictor(f"{key}_definiteness", values, Scale.CATEGORY, f"{who} is {{}}", key, f"{key}_tag")
        wording = f"{who} is labelled {self._batches[0].sites.label_wording}"
        yield Predictor(f"{key}_label", self._column("label", role.rows), Scale.CATEGORY, wording, key)
        if key != "hit" or not any(self._holds(role, other) for other in self._roles if other is not role):
            yield Predictor(f"{key}_words", self.lengths[key], Scale.LENGTH, f"{who} has {{}}", key)
        children = self._each(lambda batch: self._company(batch, core(batch)))
        wording = f"{who} {self._batches[0].sites.child_wording}"
        yield Predictor(f"{key}_children", children, Scale.LABELS, wording, key, f"{key}_tag")

    def _of_head(
        self, key: str, who: str, rows: Callable[[Batch], Ints], follows_from: str = ""
    ) -> Iterator[Predictor]:
        tag = f"{key}_tag"
        wording = f"{who} has the lemma “{{}}”"
        yield Predictor(
            f"{key}_head_lemma", self._column("lemma", rows), Scale.CATEGORY, wording, key, follows_from or tag
        )
        wording = f"{who} has a head tagged {{}}"
        yield Predictor(tag, self._column("tag", rows), Scale.CATEGORY, wording, key, follows_from)
        features = [batch.sites.features for batch in self._batches]
        for name in features[0]:
            parts = [spelled(own[name], rows(batch)) for own, batch in zip(features, self._batches, strict=True)]
            values = np.concatenate([np.array(part, object) for part in parts])
            yield Predictor(f"{key}_{name}", values, Scale.CATEGORY, f"{who} has {name}={{}}", key, follows_from or tag)

    def _company(self, batch: Batch, mothers: Ints) -> Array:
        """Without what the pattern has bound, and the children that hold it."""
        apart, parent = [], batch.sites.table.parent
        for rows in batch.bound:
            while (climbs := batch.sites.contains(mothers, rows) & (rows != mothers) & (parent[rows] != mothers)).any():
                rows = np.where(climbs, parent[rows], rows)
            apart.append(rows)
        return np.array(batch.sites.company(mothers, apart), object)

    def _of_setting(self) -> Iterator[Predictor]:
        """What stands above and beside the role that holds most others."""
        top = max(self._roles, key=lambda a: (sum(self._holds(a, b) for b in self._roles), HIT in a.names.values()))

        def mother(batch: Batch) -> Ints:
            rows = top.rows(batch)
            return np.where(rows < 0, -1, batch.sites.table.parent[rows])

        def governor(batch: Batch) -> Ints:
            return batch.sites.governor(top.rows(batch))

        def is_role(batch: Batch) -> Bools:
            heads = [batch.sites.head[batch.sites.core[role.rows(batch)]] for role in self._roles]
            return np.asarray((batch.sites.head[governor(batch)] == np.array(heads)).any(axis=0))

        who, wording = f"the word that governs {top.who}", f"{top.who} {self._batches[0].sites.mother_wording}"
        yield Predictor("mother", self._column("label", mother), Scale.CATEGORY, wording, "mother")
        sisters = self._each(lambda batch: self._company(batch, mother(batch)))
        wording = f"{top.who} has a sister {self._batches[0].sites.label_wording}"
        yield Predictor("sisters", sisters, Scale.LABELS, wording, "mother", "mother")
        if not self._is_usual(self._each(is_role)):
            yield from self._of_head("governor", who, governor, "mother")
            distance = self._each(self._distance, governor, top.rows)
            wording = f"{{}} between {top.who} and its governor"
            swap = self._change_places(governor, top.rows)
            yield Predictor(
                "governor_distance", distance, Scale.DISTANCE, wording, "governor", "mother", goes_with_order=swap
            )
