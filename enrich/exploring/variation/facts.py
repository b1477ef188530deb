"""Predictors cut into facts that hold of a token or do not, without those that restate the patterns."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from enrich.exploring.variation.mentions import is_tested
from enrich.exploring.variation.predictors import Predictor, Scale
from enrich.exploring.variation.tokens import Variable
from reports.stats.conditions import LEAST_TOKENS
from treebank.arrays import Floats, Ints
from treebank.errors import plural

LENGTHS, DISTANCES, QUANTILES = (1, 2, 4, 8), (0, 2), (0.2, 0.35, 0.5, 0.65, 0.8)
HARDLY = 0.05  # of a fact's rate with another variant


class Fact(NamedTuple):
    predictor: Predictor
    value: str  # what a pattern would test
    wording: str
    tokens: Ints


def cut(predictor: Predictor) -> Iterator[Fact]:
    for value, words, tokens in _cuts(predictor):
        if len(tokens) >= LEAST_TOKENS:
            wording = predictor.wording.replace("{}", words.removesuffix("=pronoun"))
            yield Fact(predictor, value, wording + " that is a pronoun" * words.endswith("=pronoun"), tokens)


def _cuts(predictor: Predictor) -> Iterator[tuple[str, str, Ints]]:
    values, scale = predictor.values, predictor.scale
    if scale is Scale.TRUTH:
        yield "", "", np.flatnonzero(values)
    elif scale is Scale.RATIO:
        yield "length", "shorter", np.flatnonzero(values < 0)
        yield "length", "longer", np.flatnonzero(values > 0)
    elif scale is Scale.LENGTH:
        for limit in LENGTHS:
            yield "length", f"more than {plural(limit, 'word')}", np.flatnonzero(values > limit)
    elif scale is Scale.DISTANCE:
        for limit in DISTANCES:
            yield "", f"more than {limit} words stand" if limit else "other words stand", np.flatnonzero(values > limit)
    elif scale is Scale.NUMBER:
        for limit in pd.Series(values).quantile(QUANTILES, interpolation="higher").unique():
            yield "", f"{limit:g} or more", np.flatnonzero(values >= limit)
    else:
        column = pd.Series(values, dtype=object)
        column = column.str.split().explode().dropna() if scale is Scale.LABELS else column[column != ""]
        groups = column.groupby(column).indices
        for value in sorted(map(str, groups), key=lambda value: (value != "a pronoun", value)):
            yield value.removesuffix("=pronoun"), value, column.index.to_numpy()[groups[value]]


class Sieve:
    """A fact restates the patterns if they test it, and some variant all but lacks it or its opposite."""

    def __init__(self, variant: Ints, variable: Variable) -> None:
        self._variant, self._sizes = variant, np.bincount(variant)
        self._tests, self._is_property = variable.tests, not variable.are_patterns

    def _rates(self, tokens: Ints) -> Floats:
        return np.asarray(np.bincount(self._variant[tokens], minlength=len(self._sizes)) / self._sizes)

    def _restates(self, fact: Fact) -> bool:
        if self._is_property and fact.predictor.column.endswith(("_children", "sisters")):
            return is_tested(fact.value, self._tests)  # a second operand is a second chance to violate it
        rates = self._rates(fact.tokens)
        is_one_sided = any(each.min() < HARDLY * each.max() for each in (rates, 1 - rates))
        if not is_one_sided or fact.predictor.is_asked_for:
            return False
        return fact.predictor.scale is Scale.DISTANCE or (bool(fact.value) and is_tested(fact.value, self._tests))

    def _is_of_some_variants(self, predictor: Predictor) -> bool:
        """As the lemma of a subject is, if one variant is to drop it."""
        if predictor.is_planned or predictor.scale is not Scale.CATEGORY or predictor.column.endswith("_class"):
            return False
        rates = self._rates(np.flatnonzero(predictor.values != ""))
        return bool(rates.min() < HARDLY and rates.max() > 1 - HARDLY)

    def facts(self, predictors: Sequence[Predictor]) -> list[Fact]:
        """Of those that hold of the same tokens, the first."""
        kept, settled = [], set()
        for predictor in predictors:
            if self._is_of_some_variants(predictor):
                settled.add(predictor.column)
            for fact in cut(predictor):
                if not self._restates(fact):
                    kept.append(fact)
                elif predictor.scale is not Scale.LABELS and self._rates(fact.tokens).max() > 0.5:
                    settled.add(predictor.column)
        distinct: dict[bytes, Fact] = {}
        for fact in kept:
            if settled.isdisjoint({fact.predictor.column, fact.predictor.follows_from}):
                distinct.setdefault(fact.tokens.tobytes(), fact)
        return list(distinct.values())


def as_matrix(facts: Sequence[Fact], tokens: int) -> sparse.csc_array:
    rows = np.concatenate([np.empty(0, np.int64), *(fact.tokens for fact in facts)])
    starts = np.cumsum([0, *(len(fact.tokens) for fact in facts)])
    return sparse.csc_array((np.ones(len(rows)), rows, starts), (tokens, len(facts)))
