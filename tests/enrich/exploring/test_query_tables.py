"""Rates, texts by patterns, and association, against plain counts."""

import gzip
import math
import subprocess
import sys
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import enrich
from enrich.exploring import hits
from reports.stats.association import associate
from treebank.errors import EnrichError

SEES = "( (S (NP (PRP I)) (VP (VBD saw) (NP (NN tea)))))\n"
GIVES = "( (S (NP (PRP I)) (VP (VBD gave) (NP (PRP it)) (NP (NN tea)))))\n"
SLEEPS = "( (S (NP (-NONE- *)) (VP (VBD slept))))\n"
FIELDS = "{year}.{genre}.{author}.mrg"
OBJECT = "VP < (VBD=v $++ NP=o)"
PATTERNS = "object: VP < NP\ntwo: VP < (NP $+ NP)\nwords: VP < PP\n"


@pytest.fixture
def texts(write, tmp_path):
    write(SEES * 3 + GIVES, "texts/1900.tale.ann.mrg")
    write(GIVES * 2 + SLEEPS, "texts/1950.tale.ann.mrg")
    write(SLEEPS * 5, "texts/900.law.bob.mrg")
    return enrich.read(tmp_path / "texts", fields=FIELDS)


def rows(table, columns):
    return table[columns.split()].values.tolist()


def test_rates_have_rows_for_groups_without_hits(texts, caplog):
    table = texts.query(OBJECT, by="genre", rates=True)
    assert list(table) == ["genre", "count", "words", "per_million", "low", "high", "texts"]
    assert rows(table, "genre count words texts") == [["law", 0, 5, 1], ["tale", 6, 22, 2]]
    assert table["per_million"].tolist() == pytest.approx([0, 6e6 / 22])
    assert (table["low"] <= table["per_million"]).all() and (table["per_million"] < table["high"]).all()
    assert "1 group has one text only (law)" in caplog.text


def test_rates_by_several_fields_or_none(texts):
    table = texts.query(OBJECT, by=["year", "genre"], rates=True)
    assert rows(table, "year genre count words") == [[900, "law", 0, 5], [1900, "tale", 4, 13], [1950, "tale", 2, 9]]
    assert rows(texts.query(OBJECT, rates=True), "count words texts") == [[6, 27, 3]]
    assert rows(texts.query(OBJECT, rates=True, unit="author"), "count words texts") == [[6, 27, 2]]


def test_single_texts_get_poissons_interval_and_a_warning(texts, caplog):
    first = texts.query(OBJECT, by="file", rates=True).iloc[0]
    assert first["low"] == pytest.approx(stats.chi2.ppf(0.025, 8) / 2 / 13 * 1e6, rel=1e-3)
    assert "each group has one text only" in caplog.text


def test_a_column_of_hits_is_set_against_all_words_of_the_group(texts):
    table = texts.query(OBJECT, by="genre,v_head", rates=True)
    expected = [["law", "saw", 0, 5], ["tale", "saw", 3, 22], ["law", "gave", 0, 5], ["tale", "gave", 3, 22]]
    assert rows(table, "genre v_head count words") == expected


def test_texts_by_patterns(texts, write):
    patterns = write(PATTERNS, "p.tregex")
    table = texts.query(patterns, by="year")
    assert list(table) == ["year", "count", "object", "two", "words_pattern"]
    assert table.values.tolist() == [[900, 0, 0, 0, 0], [1900, 5, 4, 1, 0], [1950, 4, 2, 2, 0]]
    rates = texts.query(patterns, by="genre", rates=True)
    alone = texts.query("VP < (NP $+ NP)", by="genre", rates=True)
    assert rows(rates, "two two_per_million two_low two_high") == rows(alone, "count per_million low high")
    assert rows(texts.query(patterns, by="pattern", rates=True), "pattern count")[-1] == ["words", 0]


def test_corpussearch(texts, write):
    query = write("node: VP\nquery: (VP iDoms NP) AND (VP iDoms VBD)\n", "o.q")
    assert rows(texts.query(query, by="genre", rates=True), "count words") == [[0, 5], [6, 22]]
    assert rows(texts.query(query, by="VBD_lemma", association=True), "observed frequency")[-1] == [0, 6]


@pytest.mark.parametrize("at_once", [1, 1000])
def test_a_word_in_two_hits_is_observed_once(cli, texts, tmp_path, monkeypatch, at_once):
    monkeypatch.setattr(hits, "AT_ONCE", at_once)
    cli("query", OBJECT, "texts", "--by", "v_lemma", "--association", "--every-binding", "-o", "a.csv")
    table = pd.read_csv(tmp_path / "a.csv")
    expected = [["gave", 6, 3, 3, 1.5], ["saw", 3, 3, 3, 1.5], ["slept", 0, 0, 6, 3]]
    assert rows(table, "v_lemma count observed frequency expected") == expected
    assert table["direction"].tolist() == ["attracted", "attracted", "repelled"]
    assert table["log_odds"][0] == pytest.approx(math.log(3.5 * 6.5 / (0.5 * 3.5)), rel=1e-5)


def test_one_stray_word_does_not_bring_its_class_into_the_baseline(write, caplog):
    corpus = write(SEES * 40 + SLEEPS * 40 + "( (S (VP (NN book) (NP (PRP it)))))")
    table = enrich.query("VP < (__=v $+ NP)", corpus, by="v_head", association=True)
    assert dict(rows(table, "v_head frequency")) == {"saw": 40, "slept": 40}
    assert "left out: NN 1" in caplog.text


def test_grew_against_a_plain_count(data):
    path = data / "ewt" / "2.16" / "newsgroup.conllu.gz"
    verbs, with_object, words, documents = Counter(), Counter(), 0, 0
    for block in gzip.decompress(path.read_bytes()).decode().split("\n\n"):
        lines = [line.split("\t") for line in block.split("\n") if line.split("\t")[0].isdigit()]
        heads = {cells[6] for cells in lines if cells[7] == "obj"}
        verbs.update(cells[2] for cells in lines if cells[3] == "VERB")
        with_object.update(cells[2] for cells in lines if cells[3] == "VERB" and cells[0] in heads)
        words, documents = words + len(lines), documents + ("# newdoc" in block)
    treebank, request = enrich.read(path), "pattern { V [upos=VERB]; V -[obj]-> O }"
    table = treebank.query(request, by="V.lemma", association=True).set_index("V.lemma")
    assert table["observed"][table["observed"] > 0].to_dict() == with_object
    assert table["frequency"].to_dict() == {word: verbs[word] for word in table.index}
    assert table["expected"]["say"] == pytest.approx(verbs["say"] * with_object.total() / verbs.total())
    assert rows(treebank.query(request, rates=True), "words texts") == [[words, documents]]


@given(st.lists(st.tuples(st.integers(1, 500), st.integers(0, 500)), min_size=1, max_size=5), st.integers(1, 500))
def test_g2_is_scipys(others, elsewhere):
    cells = np.array([(0, elsewhere), *others])
    found = associate(cells[:, 0], cells.sum(axis=1))
    for own, g2 in zip(cells, found.g2, strict=True):
        test = stats.chi2_contingency([own, cells.sum(axis=0) - own], correction=False, lambda_="log-likelihood")
        assert g2 == pytest.approx(test.statistic, abs=1e-7)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"association": True}, "just one column"),
        ({"association": True, "by": "genre"}, "no column of words"),
        ({"association": True, "by": "v_lema"}, "Did you mean v_lemma"),
        ({"association": True, "rates": True, "by": "v_lemma"}, "not both"),
        ({"unit": "author", "by": "genre"}, "needs --rates"),
        ({"unit": "autor", "rates": True}, "Did you mean author"),
        ({"by": "genr", "rates": True}, "Did you mean genre"),
        ({"by": "genre", "out": "x.html"}, "unknown ending"),
        ({"out": "x.csv"}, "needs by or rates"),
    ],
)
def test_refusals(texts, options, cause):
    with pytest.raises(EnrichError, match=cause):
        texts.query(OBJECT, **options)


@pytest.mark.parametrize(
    "options", [{"by": "v_head"}, {"by": "year", "rates": True}, {"by": "v_head", "association": True}]
)
@pytest.mark.parametrize("pattern", [OBJECT, "PP < IN=v"])
def test_saving_with_and_without_hits(texts, tmp_path, pattern, options):
    table = texts.query(pattern, out=tmp_path / "t.parquet", **options)
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "t.parquet"), table)
    texts.query(pattern, out=tmp_path / "t.svg", **options)
    assert f"<!-- {options['by']} -->" in (tmp_path / "t.svg").read_text(encoding="utf-8")


def test_the_heading_of_counts_is_on_standard_error(cli, texts):
    done = cli("query", OBJECT, "texts", "--by", "v_head")
    assert done.stdout == "       3  saw\n       3  gave\n"
    assert "   count  v_head\n" in done.stderr
    assert cli("query", OBJECT, "texts", "--rates").stdout.split()[:3] == ["count", "words", "per_million"]


def test_advice(caplog):
    french = enrich.read(enrich.sample("french"))
    with pytest.raises(EnrichError, match=r"delta\(V,O\).*enrich variation"):
        french.query("pattern { V -[obj]-> O }", by="O << V")
    with pytest.raises(EnrichError, match=r"no column 'meta\.nobody'"):
        french.query("pattern { V -[obj]-> O }", by="meta.nobody", rates=True)
    french.query("pattern { X [Gender=Fxx] }")
    assert "Did you mean Fem?" in caplog.text


def test_counting_imports_nothing_heavy():
    script = f"""
import sys
from enrich.cli import app
app(["query", "NP", {str(enrich.sample())!r}, "--count"], standalone_mode=False)
print([name for name in ("pandas", "scipy", "matplotlib") if name in sys.modules])
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.endswith("[]\n")
