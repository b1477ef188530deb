import numpy as np
import pytest
from scipy import sparse, special

from reports.stats.conditions import Evidence, find_conditions
from reports.stats.lexical import shuffle_within


def found(sizes, effect, seed):
    """Time drives the outcome and three of the facts. Only the last fact may have an effect."""
    rng, unit = np.random.default_rng(seed), np.repeat(np.arange(len(sizes)), sizes)
    time = np.linspace(-2, 2, len(sizes))[unit]
    facts = rng.random((len(unit), 8)) < special.expit(time[:, None] * (np.arange(8) < 3))
    outcome = rng.random(len(unit)) < special.expit(time + rng.normal(0, 0.7, len(sizes))[unit] + effect * facts[:, 7])
    return [each.fact for each in find_conditions(Evidence(sparse.csc_array(facts.astype(float)), outcome, unit))]


@pytest.mark.parametrize("sizes", [[150] * 4, [60] * 10, [600], [1000] + [60] * 9, [5] * 100])
def test_an_effect_is_found_and_a_shared_trend_is_not(sizes):
    assert sum(bool(found(sizes, 0, seed)) for seed in range(10)) <= 1
    assert sum(7 in found(sizes, 1.5, seed) for seed in range(5)) >= 4


def test_rare_lemmas_matter_together_but_not_through_their_texts():
    rng = np.random.default_rng(0)
    lemma, text = rng.integers(100, size=500), np.arange(500) // 50
    assert shuffle_within(lemma, rng.random(500) < 0.2 + 0.5 * (lemma % 2), text).p < 0.01
    assert shuffle_within(lemma % 10 + 10 * text, rng.random(500) < 0.2 + 0.5 * (text % 2), text).p > 0.05
