import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from reports.stats.differences import welch_over_texts
from reports.stats.rates import rates_by_group
from reports.stats.shares import fit_trend, shares_by_group
from reports.stats.slopes import trends_by_group


def texts(counts, total=100, **columns):
    place = np.arange(len(counts))
    return pd.DataFrame({"text": place, "value": 1100 + 40 * place, "count": counts, "total": total} | columns)


@pytest.mark.parametrize(
    ("middle", "separated"),
    [([100, 100, 0, 0], True), ([100, 50, 0, 0], True), ([100, 99, 1, 0], False), ([99, 100, 0, 1], False)],
)
def test_a_completed_change_is_a_trend(middle, separated):
    trend = fit_trend(texts([100] * 8 + middle + [0] * 8))
    assert trend.separated == separated
    assert trend.p < 0.01 and -1 < trend.interval[0] < trend.slope < trend.interval[1] < 0
    assert trend.curve(np.array([1100.0, 1860.0]))[0] == pytest.approx([1, 0], abs=0.01)


@pytest.mark.parametrize("counts", [[100, 100, 0, 0], [0] * 19 + [1], [0] * 19 + [100]])
def test_a_separation_that_chance_could_give_is_no_trend(counts):
    assert fit_trend(texts(counts)).p > 0.05


def test_shares_say_whether_they_allow_for_differences_between_texts():
    alone = shares_by_group(texts([30, 60], group=["a", "b"]))
    assert alone["texts"].tolist() == [1, 1] and not alone["over_texts"].any()
    beside_others = shares_by_group(texts([30, 60, 20, 80, 45], group=list("abbbb")))
    assert beside_others["over_texts"].all() and beside_others["high"][0] > alone["high"][0] + 0.2


def test_slopes_differ_only_where_they_do():
    random = np.random.default_rng(0)

    def group(name, slope, size=20):
        odds = slope * np.linspace(-1, 1, size) + random.normal(0, 0.3, size)
        return texts(random.binomial(100, expit(odds)), group=name, text=[f"{name}{n}" for n in range(size)])

    north, south, west, tiny = group("north", 1), group("south", 1), group("west", -1), group("tiny", 1, 3)
    alike = trends_by_group(pd.concat([north, south, tiny]))
    assert alike.p > 0.05 and alike.tested == ["north", "south"] and alike.trends["tiny"] is None
    assert alike.trends["south"].interval == pytest.approx(fit_trend(south).interval)
    assert trends_by_group(pd.concat([north, south, west])).p < 0.001
    assert np.isnan(trends_by_group(pd.concat([north, tiny])).p)


def test_rates_of_single_texts_have_poissons_interval():
    rates = rates_by_group(texts([10, 0, 0], words=[10**6, 10**6, 0], group=list("abc")))
    assert rates[["rate", "low", "high"]][:2].to_numpy().ravel() == pytest.approx([10, 4.795, 18.39, 0, 0, 3.689], 1e-3)
    assert np.isnan(rates["rate"][2]) and not rates["over_texts"].any()


def test_hits_that_crowd_into_one_text_give_a_wider_interval():
    even, crowded = (rates_by_group(texts(each, words=10**4, group="a")) for each in ([10] * 10, [91] + [1] * 9))
    assert even["rate"][0] == crowded["rate"][0] == 1000 and crowded["over_texts"][0]
    assert crowded["low"][0] < 500 < even["low"][0] and even["high"][0] < 1500 < crowded["high"][0]


@pytest.mark.parametrize("sizes", [[3000] + [50] * 9, [3000]])
def test_one_huge_text_makes_no_difference_between_sides(sizes):
    random = np.random.default_rng(0)

    def side(sizes, odds):
        support = np.tile(np.array(sizes)[:, None], 2000)
        return support, random.binomial(support, expit(random.normal(odds, 0.6, support.shape)))

    assert (welch_over_texts(side(sizes, -1), side([300] * 10, -1)) < 0.05).mean() <= 0.05
    assert (welch_over_texts(side(sizes, 1.5), side([300] * 10, -1)) < 0.05).mean() > 0.8
