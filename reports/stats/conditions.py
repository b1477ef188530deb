"""What favours a variant: facts about tokens, each tested within texts for what it says beyond the others.

The chance of any false finding is at most 5%. It is shared out among the planned facts, the other facts, predictors
as wholes, the previous token's variant, and the fields of texts; and within each of these, equally among predictors.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse, special, stats

from reports.stats.within_texts import (
    LEAST_STRATUM,
    Fit,
    Test,
    beside_others_in_text,
    clusters_of,
    p_of_mean,
    strata_of,
    summing,
)
from treebank.arrays import Bools, Floats, Ints

MOST_CONDITIONS = 12
LEAST_TOKENS = 5  # with a fact, and without it
LEAST_TEXTS = 12  # for facts of whole texts
ALPHA_PLANNED, ALPHA_OTHERS, ALPHA_PREVIOUS, ALPHA_BETWEEN = 0.01, 0.015, 0.004, 0.004
ALPHA_LEXICAL = 0.012  # for `lexical.py`
ALPHA_MOST = 0.0005  # for one unplanned fact, however few there are
ALPHA_WHOLE, ALPHA_VALUES = 0.005, 0.05  # that a predictor with many values matters; and if so, for those values
MANY_VALUES, MOST_VALUES = 8, 20
ALPHA_AGREEMENT = 0.02  # a fact that has passed must also point the same way from text to text
ALPHA_KEPT = 0.01  # and stay significant beside all the others
Z_BUNCHED = 1.75
ALPHA_UNPOOLED = 0.02  # shared among the nodes whose facts are in doubt
NEARLY_ALL = 0.95
PREVIOUS = -1  # stands for the fact that the token before had the outcome
WITHIN, BETWEEN, AS_WHOLE, NEAR_PERFECT = "within texts", "between texts", "as a whole", "near-perfect"


class Evidence(NamedTuple):
    """The tokens of a text are in its order. Small texts with neighbouring numbers may be pooled."""

    facts: sparse.csc_array  # tokens × facts
    outcome: Bools
    unit: Ints  # each token's text
    given: Floats | None = None  # tokens × columns that every test allows for, such as the year
    predictor: Ints | None = None  # for each fact: the lemmas of one node are one predictor
    subject: Ints | None = None  # for each fact: the node that it is about
    planned: Bools | None = None  # for each fact: whether it is tested first
    usual: Bools | None = None  # for each fact: whether it is tested next, though with no more of the 5% than others
    searches: int = 1  # that share the 5%, as those for three variants do


class Condition(NamedTuple):
    """The odds ratio, its interval and p allow for the other conditions, and not for the search."""

    fact: int
    favours: bool
    odds_ratio: float
    low: float
    high: float
    p: float
    kind: str


def find_conditions(evidence: Evidence) -> list[Condition]:
    if evidence.outcome.all() or not evidence.outcome.any():
        return []
    search = _Search(evidence)
    apart = search.near_perfect()
    chosen = search.pruned(search.forward(apart))
    found = search.estimated(chosen, WITHIN) + search.persistence(chosen) + search.between_texts(chosen)
    return found + [search.estimated([fact], NEAR_PERFECT)[0] for fact in apart]


class _Search:
    def __init__(self, evidence: Evidence) -> None:
        order, width = np.argsort(evidence.unit, kind="stable"), evidence.facts.shape[1]
        self.facts = sparse.csc_array(sparse.csr_array(evidence.facts, dtype=float)[order])
        self.outcome, self.unit = evidence.outcome[order], np.unique(evidence.unit[order], return_inverse=True)[1]
        given = np.empty((len(order), 0)) if evidence.given is None else evidence.given[order]
        self.given = (given - given.mean(axis=0)) / np.maximum(given.std(axis=0), 1e-9)
        self.searches = evidence.searches
        self.cluster = clusters_of(self.unit)
        self.stratum = strata_of(self.cluster)
        self.predictor = np.arange(width) if evidence.predictor is None else evidence.predictor
        self.subject = self.predictor if evidence.subject is None else evidence.subject
        self.planned = np.zeros(width, np.bool_) if evidence.planned is None else evidence.planned
        self.usual = np.zeros(width, np.bool_) if evidence.usual is None else evidence.usual
        self.support = self.facts.T @ np.ones(len(order))
        self.is_common = np.minimum(self.support, len(order) - self.support) >= LEAST_TOKENS
        by_text = summing(self.unit) @ self.facts
        self.is_of_texts = np.isclose(by_text.power(2).T @ (1 / np.bincount(self.unit)), self.support, 0, 1e-6)

    def holds(self, fact: int) -> Floats:
        return np.asarray(self.facts[:, [fact]].toarray()[:, 0])

    def _design(self, facts: list[int]) -> Floats:
        return np.column_stack([*map(self.holds, facts), self.given])

    def _fit(self, facts: list[int]) -> Fit:
        return Fit(self._design(facts), self.outcome, self.stratum, self.cluster)

    def _shared_out(self, alpha: float, among: Bools) -> Floats:
        """Each fact's level of significance."""
        sizes = np.bincount(self.predictor[among], minlength=self.predictor.max(initial=0) + 1)
        return np.asarray(
            among * alpha / self.searches / np.maximum(1, np.count_nonzero(sizes) * sizes[self.predictor])
        )

    def near_perfect(self) -> list[int]:
        """Facts that nearly all tokens with the outcome have and nearly no others, or the reverse; one for a node."""
        hits = self.facts.T @ self.outcome.astype(float)
        rate, other_rate = hits / self.outcome.sum(), (self.support - hits) / (~self.outcome).sum()
        fit = np.maximum(np.minimum(rate, 1 - other_rate), np.minimum(1 - rate, other_rate))
        found: dict[int, int] = {}
        for fact in np.argsort(-fit, kind="stable")[: np.count_nonzero(fit >= NEARLY_ALL)].tolist():
            if self.subject[fact] in found or self.is_of_texts[fact] or not self.is_common[fact]:
                continue
            if self._fit([]).test(self.holds(fact)).p < ALPHA_OTHERS / len(fit):
                found[self.subject[fact]] = fact
        return list(found.values())

    def forward(self, apart: list[int]) -> list[int]:
        """What else is true of a node with a near-perfect fact would only echo that."""
        testable = self.is_common & ~self.is_of_texts & ~np.isin(self.subject, self.subject[apart])
        alpha = self._shared_out(ALPHA_PLANNED, testable & self.planned)
        alpha += self._shared_out(ALPHA_OTHERS, testable & ~self.planned).clip(max=ALPHA_MOST)
        is_early = self.usual.copy()
        for own in self._telling_predictors(testable):
            alpha[own], is_early[own] = np.maximum(alpha[own], ALPHA_VALUES / len(own)), True
        chosen: list[int] = []
        while len(chosen) < MOST_CONDITIONS and alpha.any():
            fit = self._fit(chosen)
            z = np.abs(fit.rough_z(self.facts))
            hopeful = np.flatnonzero((alpha > 0) & (z > 0.8 * stats.norm.isf(alpha / 2)))
            ranked = hopeful[np.lexsort([-z[hopeful].round(6), ~is_early[hopeful], ~self.planned[hopeful]])].tolist()
            passing = (fact for fact in ranked if _passes(fit.test(self.holds(fact)), alpha[fact]))
            in_doubt = len({self.subject[fact] for fact in ranked if self._is_bunched(fact)})
            best = next((fact for fact in passing if not self._may_be_of_pooling(fact, chosen, in_doubt)), None)
            if best is None:
                break
            chosen.append(best)
            alpha[best] = 0
        return chosen

    def _is_bunched(self, fact: int) -> bool:
        """Whether the tokens of a small text agree in the fact more than those of its pool do."""
        if np.bincount(self.cluster).min() >= LEAST_STRATUM:
            return False
        own, others = beside_others_in_text(self.holds(fact), self.cluster, self.stratum)
        agreeing = np.bincount(self.cluster, own * others)
        return bool(agreeing.sum() > Z_BUNCHED * np.sqrt(agreeing @ agreeing))

    def _may_be_of_pooling(self, fact: int, chosen: list[int], in_doubt: int) -> bool:
        """Where small texts are pooled, a fact may only mark the texts that favour the outcome.

        If it comes in bunches, and other tokens' having it tells too, then it must hold within the texts themselves.
        """
        if not self._is_bunched(fact):
            return False
        holds = self.holds(fact)
        _, others = beside_others_in_text(holds, self.cluster, self.stratum)
        pooled = self._fit([fact, *chosen])
        favours = pooled.slopes[0] > 0
        if pooled.test(others).favours != favours:
            return False
        within = Fit(self._design(chosen), self.outcome, self.cluster, self.cluster).test(holds)
        return bool(within.favours != favours or within.p > ALPHA_UNPOOLED / in_doubt)

    def _telling_predictors(self, testable: Bools) -> Iterator[Ints]:
        """Those with many values, such as lemmas, that matter as a whole: the commonest facts of each.

        Many small effects would each fail a test alone, and whatever goes with them would be found instead.
        """
        fit, sizes = self._fit([]), np.bincount(self.predictor[testable])
        many = np.flatnonzero(sizes >= MANY_VALUES)
        for predictor in many.tolist():
            own = np.flatnonzero(testable & (self.predictor == predictor))
            own = own[np.argsort(-self.support[own], kind="stable")[:MOST_VALUES]]
            squares = stats.chi2.isf([max(1e-300, fit.test(self.holds(fact)).p) for fact in own.tolist()], 1)
            if stats.chi2.sf(squares.sum(), len(own)) < ALPHA_WHOLE / len(many) / self.searches:
                yield own

    def _beside_others(self, facts: list[int]) -> list[Test]:
        return [self._fit([each for each in facts if each != fact]).test(self.holds(fact)) for fact in facts]

    def pruned(self, facts: list[int]) -> list[int]:
        """Without those that only stood in for later ones."""
        while facts:
            p = [test.p for test in self._beside_others(facts)]
            if max(p) < ALPHA_KEPT:
                break
            del facts[int(np.argmax(p))]
        return facts

    def estimated(self, facts: list[int], kind: str) -> list[Condition]:
        """A bunched fact's share in each text is allowed for, so that its effect is the one within texts."""
        sizes = np.bincount(self.cluster)
        shares = [np.bincount(self.cluster, self.holds(fact)) / sizes for fact in filter(self._is_bunched, facts)]
        design = np.column_stack([self._design(facts), *(share[self.cluster] for share in shares)])
        fit = Fit(design, self.outcome, self.stratum, self.cluster)
        rows = zip(facts, fit.slopes, fit.errors(), self._beside_others(facts), strict=False)
        freedom = max(1, int(self.cluster.max()))
        return [_condition(fact, slope, error, freedom, test.p, kind) for fact, slope, error, test in rows]

    def persistence(self, chosen: list[int]) -> list[Condition]:
        """Whether like follows like more than if each text were shuffled."""
        unit, sizes = self.unit, np.bincount(self.unit)
        follows = np.append(False, unit[1:] == unit[:-1])
        left = self._fit(chosen).residual
        left = left - (np.bincount(unit, left) / sizes)[unit]
        squares = np.bincount(unit, left**2)
        products = follows * left * np.roll(left, 1) + left**2 / sizes[unit]  # the second part is the shuffles' mean
        variance = (squares**2 * np.maximum(0, sizes - 2) / (sizes * np.maximum(1, sizes - 1))).sum()
        p = float(stats.norm.sf(products.sum() / np.sqrt(variance + 1e-9)))
        scores, room = np.bincount(self.cluster, products), np.bincount(self.cluster, left**2)
        agreement = p_of_mean(scores[room > 0] / np.sqrt(room[room > 0] + 1))
        if not _passes(Test(True, p, agreement), ALPHA_PREVIOUS / self.searches):
            return []
        design = np.column_stack([follows & np.roll(self.outcome, 1), follows, self._design(chosen)])
        fit = Fit(design, self.outcome, self.stratum, self.cluster)
        found = _condition(PREVIOUS, fit.slopes[0], fit.errors()[0], int(self.cluster.max()), p, WITHIN)
        return [found] if found.favours else []

    def between_texts(self, chosen: list[int]) -> list[Condition]:
        """The best fact of whole texts, by regression on their log odds, with the jackknife's error if it is larger."""
        sizes, by_text = np.bincount(self.unit), summing(self.unit)
        alpha = self._shared_out(ALPHA_BETWEEN, self.is_of_texts & self.is_common)
        means = np.column_stack([np.ones(len(sizes)), by_text @ self._design(chosen) / sizes[:, None]])
        freedom = len(sizes) - means.shape[1] - 1
        if len(sizes) < LEAST_TEXTS or freedom < LEAST_TEXTS / 2:
            return []
        overall = self.outcome.mean()
        odds = special.logit((np.bincount(self.unit, self.outcome) + overall) / (sizes + 1))
        root_weight = np.sqrt(sizes / (sizes + 10))
        found = []
        for fact in np.flatnonzero(alpha).tolist():
            has_it = by_text @ self.holds(fact) > 0
            design = np.column_stack([has_it, means]) * root_weight[:, None]
            if min(has_it.sum(), (~has_it).sum()) < LEAST_TOKENS or _is_redundant(design):
                continue
            solver = np.linalg.pinv(design)
            slopes = solver @ (odds * root_weight)
            left = odds * root_weight - design @ slopes
            dropped = solver[0] * left / np.maximum(1e-6, 1 - (design * solver.T).sum(axis=1))
            error = np.sqrt(max(dropped @ dropped, solver[0] @ solver[0] * (left @ left) / freedom, 1e-9))
            p = float(2 * stats.t.sf(abs(slopes[0]) / error, freedom))
            if p < alpha[fact]:
                found.append(_condition(fact, slopes[0], error, freedom, p, BETWEEN))
        return sorted(found, key=lambda each: each.p)[:1]


def _is_redundant(design: Floats) -> bool:
    """Whether the first column follows from the others."""
    return bool(np.linalg.matrix_rank(design) == np.linalg.matrix_rank(design[:, 1:]))


def _passes(test: Test, alpha: float) -> bool:
    return test.p < alpha and test.p_over_clusters < ALPHA_AGREEMENT


def _condition(fact: int, slope: float, error: float, freedom: int, p: float, kind: str) -> Condition:
    margin = stats.t.ppf(0.975, freedom) * error
    ratio, low, high = np.exp([slope, slope - margin, slope + margin])
    return Condition(fact, bool(slope > 0), ratio, low, high, p, kind)
