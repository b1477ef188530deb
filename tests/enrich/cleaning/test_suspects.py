import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from strategies import sentences

import enrich

GOOD = "(S\n (NP (DT the) (NN cat))\n (VP (VBZ sees) (NP (DT a) (NN dog))))\n(S (NP (PRP it)) (VP (VBZ runs)))\n"
BAD = "(S\n (NP (DT the) (NN <b>))\n (VP (VBZ sees) (NP (VBZ a) (NN dog))))\n"


def test_a_slip_comes_first_with_its_line_reasons_and_repair(write):
    table = enrich.suspects(write(GOOD * 30 + BAD))
    assert list(table.columns[:6]) == ["file", "sentence", "phrase", "line", "score", "text"]
    first = table.iloc[0]
    assert first[["sentence", "phrase", "line", "text"]].tolist() == [61, 4, 123, "a dog"]
    assert "Every NP that has NN also has DT (true of 61 of 62)." in first["violations"]
    assert "elsewhere 30 to 0 on this word" in first["violations"]
    assert (first["repair"], first["repaired_rule"]) == ("relabel child 1 (VBZ) as DT", "NP → DT NN")


@pytest.mark.parametrize(("separator", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")])
def test_accepted_rows_stay_out_when_the_file_shifts(write, tmp_path, separator, encoding):
    out = tmp_path / "suspects.csv"
    table = enrich.suspects(write(GOOD * 30 + BAD), out)
    table.loc[0, ["accept", "text"]] = "x", "é"
    table.to_csv(out, sep=separator, encoding=encoding, errors="replace", index=False)
    for _ in range(2):
        assert table["id"][0] not in set(enrich.suspects(write(BAD + GOOD * 30), out)["id"])
    assert pd.read_csv(tmp_path / "suspects.accepted.csv")["id"].tolist() == [table["id"][0]]


def test_review_page_and_exit_status(cli, write, page, tmp_path):
    write(GOOD * 30 + BAD)
    cli("suspects", "in.mrg", "-o", "s.csv", "--fail-above", "5", status=3)
    page.goto((tmp_path / "s.html").as_uri())
    expect(page.locator(".suspect .sentence").first).to_contain_text("the <b> sees a dog")
    page.get_by_label("accept").first.check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the accepted").click()
    cli("suspects", "in.mrg", "-o", "s.csv", "--fail-above", "5", "--accepted", download.value.path())


@settings(max_examples=25)
@given(st.lists(sentences, max_size=5), st.booleans())
def test_every_phrase_is_ranked_once(trees, drop_empty):
    trees.append(enrich.Tree.parse("(S (A a))"))
    table = enrich.suspects(trees, limit=None, drop_empty=drop_empty, min_support=1, min_confidence=0.5)
    phrases = enrich.run(trees, drop_empty=drop_empty).phrases
    assert sorted(table[["sentence", "phrase"]].values.tolist()) == phrases[["sentence", "phrase"]].values.tolist()
    assert table["score"].is_monotonic_decreasing
