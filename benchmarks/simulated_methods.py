"""For simulation.py: a simulated corpus, and each method tried on it.

A method yields its results: a name, whether it is a finding, and whether its interval covers the truth. Both are None
where it declines the claim.
"""

import numpy as np
import pandas as pd
from scipy import sparse, stats
from scipy.special import expit

from reports.stats.conditions import Evidence, find_conditions
from reports.stats.differences import ALPHA, fisher_test, welch_over_texts
from reports.stats.logistic import fit_logistic
from reports.stats.mixed import fit_mixed
from reports.stats.rates import PER, rates_by_group
from reports.stats.shares import fit_trend, shares_by_group
from reports.stats.shifts import _by_group, _by_number
from reports.stats.slopes import trends_by_group
from reports.stats.typology import LEAST_CASES, p_of_difference

POINTS, WEIGHTS = np.polynomial.hermite_e.hermegauss(20)
PROPERTIES = 20  # that `compare` tests at once


class Corpus:
    """Texts in two groups, at times from -1 to 1. A planted effect, and a trend's slope, are 1 in log odds."""

    def __init__(self, random, total, sd, base, has_trend, is_planted):
        self.random, self.total, self.sd, self.base = random, total, sd, base
        self.text = np.arange(len(total))
        self.group = self.text % 2
        self.time = random.permutation(np.linspace(-1, 1, len(total)))
        self.drift = has_trend * self.time
        self.effect = float(is_planted)

    def noise(self):
        return self.random.normal(0, self.sd, len(self.total))

    def cells(self, odds):
        count = self.random.binomial(self.total, expit(self.base + odds + self.noise()))
        columns = {"group": self.group, "text": self.text, "value": self.time, "count": count, "total": self.total}
        return pd.DataFrame(columns)

    def expected(self, odds):
        """Each text's count, averaged over what is peculiar to texts."""
        return self.total * (expit(self.base + odds[:, None] + self.sd * POINTS) @ WEIGHTS) / WEIGHTS.sum()


def tested(name, p, low=None, truth=None, high=None):
    if p is None or np.isnan(p):
        return name, None, None
    return name, p < ALPHA, None if truth is None else low <= truth <= high


def shares(corpus):
    odds = corpus.drift + corpus.effect * corpus.group
    for row in shares_by_group(corpus.cells(odds)).itertuples():
        own = corpus.group == row.group
        truth = corpus.expected(odds)[own].sum() / row.total
        yield "share", None, row.low <= truth <= row.high if row.over_texts else None


def rates(corpus):
    """Texts have 100 words for each token. The planted effect makes one group's hits so rare that it may have none."""
    words = 100 * corpus.total
    expected = 0.2 * corpus.total * np.exp(corpus.drift - 5 * corpus.effect * corpus.group)
    count = corpus.random.poisson(expected * np.exp(corpus.noise() - corpus.sd**2 / 2))
    cells = pd.DataFrame({"group": corpus.group, "text": corpus.text, "count": count, "words": words})
    for row in rates_by_group(cells).itertuples():
        truth = PER * expected[corpus.group == row.group].sum() / row.words
        yield "rate", None, row.low <= truth <= row.high if row.over_texts else None


def trend(corpus):
    """With a trend of the corpus's own, the planted change is ten times as steep: it goes to completion."""
    odds = corpus.effect * (corpus.time + 9 * corpus.drift)
    found = fit_trend(corpus.cells(odds))
    if found is None:
        yield tested("trend", None)
        return
    design = np.column_stack([np.ones(len(odds)), corpus.time])
    level, slope = fit_logistic(design, corpus.expected(odds), corpus.total)
    yield tested("trend", found.p, found.interval[0], slope, found.interval[1])
    place = corpus.random.uniform(-1, 1, 1)
    _, (low,), (high,) = found.curve(place)
    yield "trend's band", None, low <= expit(level + slope * place[0]) <= high


def slopes(corpus):
    """Of groups of texts, such as dialects; and of groups that are in every text, such as kinds of clause."""
    odds = corpus.drift + corpus.effect * corpus.time * (2 * corpus.group - 1)
    yield tested("slopes, between texts", trends_by_group(corpus.cells(odds)).p)
    shared = corpus.drift + corpus.noise()
    kinds = [corpus.cells(shared + corpus.effect * corpus.time * kind).assign(group=kind) for kind in (-1, 0, 1)]
    yield tested("slopes, within texts", trends_by_group(pd.concat(kinds)).p)


def effects(corpus):
    """A fact of tokens, a second whose effect differs from text to text, and a fact of texts. Time is in the model."""
    random, texts = corpus.random, len(corpus.text)
    late = stats.rankdata(corpus.drift + random.normal(0, 1, texts)) > texts / 2
    text = np.repeat(corpus.text, corpus.total)
    steady, varying = (random.random(len(text)) < expit(1.5 * corpus.drift + corpus.noise())[text] for _ in range(2))
    odds = (corpus.base + corpus.drift + corpus.effect * late + corpus.noise())[text]
    own = corpus.noise() / 2
    own -= own.mean() * (texts == 2)  # a claim within two texts is about those two
    odds += corpus.effect / 2 * steady + (corpus.effect / 2 + own)[text] * (varying - 0.5)
    outcome = random.random(len(text)) < expit(odds)
    design = np.column_stack([np.ones(len(text)), steady, varying, late[text], corpus.time[text]])
    fit = fit_mixed(design, outcome, np.ones(len(text)), text)
    for term, name, size in ((1, "within texts", 0.5), (2, "within, varying", 0.5), (3, "between texts", 1)):
        yield tested(f"effect {name}", fit.p[term], fit.low[term], size * corpus.effect, fit.high[term])


def conditions(corpus):
    """Ten facts whose frequency differs by text and follows the trend, and one of whole texts."""
    random = corpus.random
    text = np.repeat(corpus.text, corpus.total)
    chances = np.column_stack([expit(2 * corpus.drift + corpus.noise() - 0.5) for _ in range(10)])
    facts = np.column_stack([random.random((len(text), 10)) < chances[text], corpus.group[text]])
    odds = (corpus.base + 1.5 * corpus.drift + corpus.noise())[text] + corpus.effect * facts[:, 0]
    outcome = random.random(len(text)) < expit(odds)
    for name, given in (("conditions, by time", corpus.time[text, None]), ("conditions, time unknown", None)):
        found = find_conditions(Evidence(sparse.csc_array(facts), outcome, text, given))
        planted = next((each for each in found if each.fact == 0), None)
        if corpus.effect:
            yield name, planted is not None, planted and planted.low <= np.exp(corpus.effect) <= planted.high
        else:
            yield name, bool(found), None


def compare(corpus):
    """A finding is any property with q < 0.05, or the planted one. The sides are halves, or one text and the rest."""
    random = corpus.random
    support = np.tile(corpus.total[:, None], PROPERTIES)
    for name, in_b in (("compare", corpus.group == 1), ("compare, one text to many", corpus.text == 0)):
        odds = corpus.base + random.normal(0, corpus.sd, support.shape) - np.linspace(0, 3, PROPERTIES)
        odds[:, 0] += corpus.drift + 2 * corpus.effect * in_b
        exceptions = random.binomial(support, expit(odds))
        if len(corpus.text) == 2:  # the page says that it compares two texts, and not their groups
            yield tested(name, None)
            continue
        sides = [(support[own], exceptions[own]) for own in (~in_b, in_b)]
        p, counted = fisher_test(*(each.sum(axis=0) for side in sides for each in side))
        q = np.ones(PROPERTIES)
        q[counted] = stats.false_discovery_control(np.maximum(p, welch_over_texts(*sides))[counted])
        yield tested(name, q[0] if corpus.effect else q.min())


def shifts(corpus):
    for name, odds in (("number", corpus.effect * corpus.time), ("group", corpus.drift + corpus.effect * corpus.group)):
        cells = corpus.cells(odds).query("total >= 5")
        values = cells["value" if name == "number" else "group"].astype(str)
        rows = list(zip(values, cells["count"], cells["total"], strict=True))
        found = None
        if len(rows) >= 6:
            found = _by_number(rows, float) if name == "number" else _by_group(rows)
        yield tested(f"shift by {name}", found and found[0])


def typology(corpus):
    cells = corpus.cells(corpus.drift + corpus.effect * corpus.group).rename(columns={"count": "before"})
    is_claimed = len(cells) > 2 and cells.groupby("group")["total"].sum().min() >= LEAST_CASES
    yield tested("typology", p_of_difference(cells) if is_claimed else None)


METHODS = {
    each.__name__: each for each in (shares, rates, trend, slopes, effects, conditions, compare, shifts, typology)
}
