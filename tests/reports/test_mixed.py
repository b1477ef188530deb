import numpy as np
import pytest
from scipy.special import expit

from reports.stats.mixed import fit_mixed


def tokens(units=20, each=60, seed=0):
    random = np.random.default_rng(seed)
    unit = np.repeat(np.arange(units), each)
    year, fact = 1100.0 + 30 * unit, random.random(len(unit)) < 0.4
    odds = 0.005 * (year - 1400) + fact + random.normal(0, 0.7, units)[unit]
    outcome = random.random(len(unit)) < expit(odds)
    return np.column_stack([np.ones(len(unit)), year, fact]), outcome, np.ones(len(unit)), unit


def test_terms_between_units_have_few_degrees_of_freedom():
    fit = fit_mixed(*tokens())
    assert fit.within.tolist() == [False, False, True]
    assert fit.freedom[1] == 18 < fit.freedom[2]
    assert fit.low[1] < 0.005 < fit.high[1] and fit.low[2] < 1 < fit.high[2]
    assert (fit.p[1:] < 0.01).all() and not fit.separated.any()


def test_a_separated_term_is_a_finite_finding():
    design, outcome, total, unit = tokens()
    always = outcome & (np.arange(len(unit)) % 10 == 0)
    fit = fit_mixed(np.column_stack([design, always]), outcome, total, unit)
    assert fit.separated.tolist() == [False, False, False, True]
    assert 0 < fit.low[3] < fit.estimates[3] < fit.high[3] < 10 and fit.p[3] < 1e-6


def test_one_token_that_separates_is_no_finding():
    design, outcome, total, unit = tokens()
    once = np.arange(len(unit)) == np.flatnonzero(outcome)[300]
    fit = fit_mixed(np.column_stack([design, once]), outcome, total, unit)
    assert fit.separated[3] and fit.p[3] > 0.2 and fit.low[3] < 0


def test_repeated_and_constant_terms_are_left_out():
    design, *rest = tokens()
    fit = fit_mixed(np.column_stack([design, 1 - design[:, 2], 0.1 * design[:, 0]]), *rest)
    assert fit.aliased.tolist() == [False, False, False, True, True]
    assert fit.estimates[:3] == pytest.approx(fit_mixed(design, *rest).estimates)


@pytest.mark.parametrize("units", [1, 2])
def test_too_few_units_support_claims_within_them_only(units):
    fit = fit_mixed(*tokens(units, 900))
    assert np.isnan(fit.p[1]) and fit.p[2] < 0.01


def test_a_fact_of_one_text_has_an_ordinary_interval():
    design, outcome, total, unit = tokens()
    in_one = (unit == 7) & (np.arange(len(unit)) % 2 == 0)
    fit = fit_mixed(np.column_stack([design, in_one, unit == 12]), outcome, total, unit)
    assert ((fit.high - fit.low) / fit.errors < 8).all()


def test_an_outcome_that_never_varies_has_no_effects():
    design, outcome, total, unit = tokens()
    assert (fit_mixed(design, outcome * 0, total, unit).p[1:] > 0.5).all()
