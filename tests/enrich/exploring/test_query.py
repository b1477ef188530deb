import gc
import pickle

import pandas as pd
import pytest
from playwright.sync_api import expect

import enrich
from treebank.table import NodeTable

TREES = """( (IP-MAT (NP-SBJ (N-N menn-maður))
    (VBDI sáu-sjá)
    (NP-OB1 (ADJ-A <b>-x) (NS-A hesta-hestur))) (ID A.1))
( (IP-MAT (NP-SBJ *pro*) (VBDI komu-koma)) (ID A.2))
"""
PATTERN = "@NP ?< @ADJ=adjective $ VBDI=verb"


def test_hits_are_tidy_and_the_same_everywhere(cli, write, tmp_path):
    hits = enrich.query(PATTERN, write(TREES))
    row = hits.iloc[1]
    assert row[:10].tolist() == ["in.mrg", 1, "A.1", 3, 3, "NP-OB1", "<b> hesta", "hesta", "hestur", 2]
    assert row["verb_label":].tolist() == ["VBDI", "sáu", "sáu", "sjá", 1]
    assert hits["adjective_text"].isna().tolist() == [True, False, True]
    pd.testing.assert_frame_equal(enrich.run(tmp_path / "in.mrg").query(PATTERN), hits)
    cli("query", PATTERN, "in.mrg", "-o", "h.parquet")
    cli("query", PATTERN, "in.mrg", "-o", "h.csv")
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "h.parquet"), pd.DataFrame(hits))
    assert pd.read_csv(tmp_path / "h.csv")["verb_lemma"].tolist() == ["sjá", "sjá", "koma"]
    assert pickle.loads(pickle.dumps(hits))._repr_html_().count('class="focus"') == 3
    assert list(enrich.query(PATTERN, []).columns) == list(hits.columns)


def test_the_command(cli, write, page, tmp_path):
    write(TREES)
    assert cli("query", "@NP", "in.mrg", "--count").stdout == "3\n"
    assert "menn sáu [NP-OB1 <b> hesta]" in cli("query", "@NP", "in.mrg").stdout
    assert "└─ NS-A hesta\n" in cli("query", "@NP", "in.mrg", "--trees").stdout
    assert cli("query", PATTERN, "in.mrg", "--by", "verb_lemma").stdout.split() == ["2", "sjá", "1", "koma"]
    assert "Did you mean verb_lemma" in cli("query", PATTERN, "in.mrg", "--by", "verb_lema", status=1).stderr
    assert "the first 1 given" in cli("query", "@NP", "in.mrg", "-o", "h.mrg", "--limit", "1").stderr
    assert (tmp_path / "h.mrg").read_text(encoding="utf-8") == "(NP-SBJ (N-N menn-maður))\n"
    assert "no such query file" in cli("query", "mine.q", "in.mrg", status=1).stderr
    cli("query", PATTERN, "in.mrg", "-o", "h.html")
    page.goto((tmp_path / "h.html").as_uri())
    expect(page.locator(".hit mark")).to_have_text(["menn", "<b> hesta", "∅"])
    expect(page.locator(".hit").nth(1).locator(".named > b")).to_have_text(["VBDI", "ADJ-A"])


def test_a_loaded_treebank_follows_its_file(write):
    treebank = enrich.read(write("(S (A a))"))
    assert len(treebank.query("A")) == 1
    write("(S (A a) (A b))")
    assert len(treebank.query("A")) == 2


@pytest.mark.parametrize("attribute", ["violates=linearity", "status=violated"])
def test_verdicts_are_those_of_the_run(sample_run, attribute):
    violations = sample_run.violations
    wanted = violations[violations["type"] == "linearity"] if "linearity" in attribute else violations
    places = ["sentence", "phrase"]
    assert (
        sample_run.query(f"__{{{attribute}}}")[places].values.tolist()
        == wanted[places].drop_duplicates().values.tolist()
    )


def test_phrases_have_parents_and_head_words(write):
    phrases = enrich.run(write(TREES)).phrases.fillna("")
    assert phrases[["parent", "head"]].values.tolist() == [[0, "sáu"], [1, "menn"], [1, "hesta"], [0, "komu"]]


@pytest.mark.parametrize("pattern", ["NP=a < (NN{lemma=cat}=b $ DT)", "objects.q"])
def test_a_batch_is_freed_without_the_garbage_collector(cli, write, pattern):
    write("node: S\nquery: (VP iDoms NP) AND (NP iDoms NN)", "objects.q")
    gc.collect()
    gc.disable()
    try:
        before = sum(type(each) is NodeTable for each in gc.get_objects())
        cli("query", pattern, enrich.sample("english"), "-o", "hits.csv")
        assert sum(type(each) is NodeTable for each in gc.get_objects()) == before
    finally:
        gc.enable()


def test_a_bare_category_says_which_inflected_tags_it_leaves_out(cli, write):
    write("(NP (DET+NOUN+CASE_DEF_NOM الباب) (NOUN+CASE_DEF_GEN بيت) (NOUN مصر))")
    bare = cli("query", "@NOUN", "in.mrg", "--count")
    assert bare.stdout == "1\n"
    assert "NOUN leaves out tags such as NOUN+CASE_DEF_GEN, DET+NOUN+CASE_DEF_NOM. __{category=NOUN}" in bare.stderr
    whole = cli("query", "__{category=NOUN}", "in.mrg", "--count")
    assert (whole.stdout, whole.stderr) == ("3\n", "")
