"""The user's predictors: patterns, coding queries, and the CODING nodes that trees have already."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from enrich.exploring.found import Found
from enrich.exploring.patterns import AnyPattern
from enrich.exploring.query import find
from enrich.exploring.variation.predictors import Predictor, Scale
from enrich.exploring.variation.roles import Batch, as_column
from enrich.exploring.view import View
from treebank.arrays import Bools, Ints
from treebank.errors import log
from treebank.query.coding import CODING, NO_CODE, Coding, written_strings
from treebank.query.matches import HIT, UNBOUND


def own_predictors(view: View, batches: Sequence[Batch], patterns: Mapping[str, AnyPattern]) -> Iterator[Predictor]:
    for name, pattern in patterns.items():
        found = {id(each.piece): each for each in find(view, pattern, every_binding=True)}
        pairs = [(batch, found[id(batch.found.piece)]) for batch in batches]
        if isinstance(pattern, Coding):
            yield from _of_coding(name, pattern, pairs)
        else:
            yield _of_pattern(name, pairs)
    if not view.sentences.keeps_dependencies:
        yield from _of_coding_nodes(batches)


def _of_pattern(name: str, pairs: Sequence[tuple[Batch, Found]]) -> Predictor:
    """It holds where it binds the names that it shares with the variants to the same nodes.

    If it shares none, its hit must be the token's; or, if it never is, another of the token's nodes.
    """
    shared = [each for each in pairs[0][1].names if all(each in batch.found.names for batch, _ in pairs)]
    holds = np.concatenate([_agree(batch.found, found, shared or [HIT]) for batch, found in pairs])
    if not shared and not holds.any():
        holds = np.concatenate([np.isin(batch.bound, found.rows).any(axis=0) for batch, found in pairs])
    if holds.all() or not holds.any():
        log.warning(
            "the predictor %s holds of %s token, so it explains nothing. It should start from the same node as the "
            "variants, or share a node's name with them.",
            name,
            "every" if holds.any() else "no",
        )
    return Predictor(as_column(name), holds, Scale.TRUTH, f"{name} holds", name, is_planned=True, is_asked_for=True)


def _agree(tokens: Found, found: Found, names: Sequence[str]) -> Bools:
    own, theirs = (pd.MultiIndex.from_arrays([each.matches[name] for name in names]) for each in (tokens, found))
    return np.asarray(own.isin(theirs) & (tokens.matches[names[0]] != UNBOUND))


def _nearest(batch: Batch, marked: Ints) -> Ints:
    """For each token, the place in `marked` of its hit or the lowest node above that; -1 if there is none."""
    nodes, at = batch.found.piece.nodes, batch.found.matches[HIT]
    place = np.full(len(nodes) + 1, -1)
    place[marked] = np.arange(len(marked))
    while (climbs := (at >= 0) & (place[at] < 0)).any():
        at = np.where(climbs, nodes.parent[at], at)
    return place[at]


def _coded(column: str, codes: Sequence[str], is_asked_for: bool) -> Predictor:
    values = np.array([code if code != NO_CODE else "" for code in codes], object)
    return Predictor(column, values, Scale.CATEGORY, f"{column} is {{}}", column, "", True, is_asked_for)


def _of_coding(name: str, coding: Coding, pairs: Sequence[tuple[Batch, Found]]) -> Iterator[Predictor]:
    columns: dict[int, list[str]] = {number: [] for number in coding.columns}
    for batch, found in pairs:
        places = _nearest(batch, found.matches[HIT]).tolist()
        for number, codes in coding.values_of(found.matches).items():
            columns[number] += [codes[place] if place >= 0 else NO_CODE for place in places]
    if all(code == NO_CODE for codes in columns.values() for code in codes):
        log.warning("the coding query %s gives no token a code. Its `node:` should be at or above the hits.", name)
    for number, codes in columns.items():
        yield _coded(f"{as_column(name)}_{number}", codes, is_asked_for=True)


def _of_coding_nodes(batches: Sequence[Batch]) -> Iterator[Predictor]:
    strings: list[str] = []
    for batch in batches:
        nodes = batch.found.piece.nodes
        coded = nodes.parent[np.flatnonzero(nodes.label.search(f"^{CODING}") & nodes.is_tag)]
        written = [*written_strings(nodes, coded), None]
        strings += [written[place] or "" for place in _nearest(batch, coded).tolist()]
    if any(strings):
        cells = pd.Series(strings).str.split(":", expand=True).fillna("")
        for number, (_, codes) in enumerate(cells.items(), 1):
            yield _coded(f"column_{number}", codes.tolist(), is_asked_for=False)
