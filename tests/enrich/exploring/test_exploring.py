import math

import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy import stats

import enrich
from enrich import EnrichError, Tree


def corpus(usual, reversed_):
    return [Tree.parse("(X (A a) (B b))")] * usual + [Tree.parse("(X (B b) (A a))")] * reversed_


def test_search_agrees_with_the_properties_table(sample_run):
    table = sample_run.properties
    for row in table[table["violated"] > 0].to_dict("records"):
        for verdict in ("satisfied", "violated"):
            found = sample_run.search(category=row["category"], property=row["property"], verdict=verdict)
            assert len(found) == row[verdict]


@pytest.mark.parametrize(
    "query",
    [
        {"property": "PREP < NP", "verdict": "violated"},
        {"rule": "PP -> NP ... NP"},
        {"word": "المِلح", "category": "PP"},
        {"score": "quality<0.5, violated=2", "rule": "... PREP ..."},
    ],
)
def test_search(sample_run, query):
    (row,) = sample_run.search(**query).to_dict("records")
    assert (row["sentence"], row["phrase"], row["left"], row["text"]) == (146, 4, "وضع الطباخ", "الملح في الحساء")
    assert Tree.parse(row["tree"]) == sample_run.tree(row["file"], 146).phrases()[3]


def test_search_with_no_hits_and_with_a_slip(sample_run):
    assert sample_run.search(word="zzz").empty
    assert sample_run.search(verdict="unknown", word="في").empty
    with pytest.raises(EnrichError, match="Did you mean NP"):
        sample_run.search(category="np")


def test_search_command(cli, sample_run, tmp_path):
    assert "[PP-LOC الملح في الحساء]" in cli("search", sample_run.path, "--verdict", "violated").stdout
    assert "├─ PREP في" in cli("search", sample_run.path, "--rule", "NP PREP NP", "--trees").stdout
    cli("search", sample_run.path, "--category", "PP", "-o", "pp.csv")
    cli("search", sample_run.path, "--category", "PP", "-o", "pp.mrg")
    assert len(pd.read_csv(tmp_path / "pp.csv")) == len(list(enrich.read(tmp_path / "pp.mrg"))) == 121


def test_compare_measures_the_enriched_trees_even_under_one_grammar():
    grammar = enrich.induce(corpus(5, 0))
    table = enrich.compare(enrich.run(corpus(100, 0), grammar=grammar), enrich.run(corpus(80, 20), grammar=grammar))
    (row,) = table.to_dict("records")
    assert (row["property"], row["change"], row["significant"]) == ("A ≺ B", "lost", True)
    assert row["effect"] == pytest.approx(2 * math.asin(math.sqrt(0.8)) - math.pi)
    assert row["p"] == pytest.approx(stats.fisher_exact([[100, 0], [80, 20]]).pvalue)
    assert row["q"] == pytest.approx(row["p"])  # no other property has an exception to test


def test_p_values_are_corrected():
    def noisy(exceptions):
        return (
            corpus(100 - exceptions, exceptions)
            + [Tree.parse("(Y (A a) (B b))")] * 50
            + [Tree.parse("(Y (B b) (A a))")] * 50
        )

    table = enrich.compare(enrich.run(noisy(0)), enrich.run(noisy(20)), min_confidence=0.5)
    assert table["q"].tolist() == pytest.approx((table["p"] * 3).tolist())  # A ≺ B in X, and both orders in Y


def test_compare_of_like_unlike_and_empty_runs(sample_run, tmp_path):
    assert enrich.compare(sample_run, sample_run, tmp_path / "same").empty
    assert set(enrich.compare(sample_run, enrich.run([]), tmp_path / "one")["change"]) == {"only in A"}
    assert enrich.compare(enrich.run([]), enrich.run([]), tmp_path / "none").empty
    with pytest.raises(EnrichError, match="granularity"):
        enrich.compare(sample_run, enrich.run(corpus(1, 0), granularity="full"))


def test_compare_command_and_page(cli, page, tmp_path):
    enrich.run(corpus(60, 40), tmp_path / "a", report=False, types="all")
    enrich.run(corpus(100, 0), tmp_path / "b", report=False, types="all")
    assert "gained  X: A ≺ B  60.0% → 100.0%" in cli("compare", "a", "b", "-o", "c").stdout
    page.goto((tmp_path / "c" / "comparison.html").as_uri())
    expect(page.locator("main")).to_contain_text("In X, A comes before B.")
