import pandas as pd
import pytest
from hypothesis import given
from lxml import html
from playwright.sync_api import expect
from strategies import sentences

import enrich
from enrich import Tree
from reports.latex import to_latex
from reports.pages import browser_data
from reports.pages.drawing import tree_html, tree_text
from reports.summaries import word_order


def report(tmp_path, texts, **options):
    return (enrich.run([Tree.parse(text) for text in texts], tmp_path / "out", **options).path / "report.html").as_uri()


def test_from_category_to_property_to_rule_to_tree(page, sample_run):
    page.goto((sample_run.path / "report.html").as_uri())
    page.locator("#overview").get_by_role("link", name="PP", exact=True).click()
    page.locator("#detail .data").get_by_role("link", name="PREP ≺ NP").click()
    page.get_by_role("link", name="PP → NP PREP NP").click()
    expect(page.locator("#detail h1")).to_have_text("PP → NP PREP NP")
    expect(page.locator(".example")).to_contain_text("sample-arabic.mrgsentence 146, phrase 4")
    expect(page.locator(".offender > b")).to_have_text(["NP", "PREP", "NP"])
    first, second = (page.locator(".enrich-tree .word").nth(index).bounding_box()["x"] for index in (0, 1))
    assert first > second


def test_tables_sort_and_filter(page, sample_run):
    page.goto((sample_run.path / "report.html").as_uri() + "#/categories")
    table = page.locator("#categories .data").first
    table.get_by_role("button", name="rules").click()
    expect(table.locator("tbody td").first).to_have_text("VP")
    table.get_by_role("searchbox").fill("sbar")
    expect(table.locator("tbody td:first-child")).to_have_text(["SBAR", "SBARQ"])


def test_corpus_text_stays_text(page, tmp_path):
    label, word = "<img/src=x>%$\\frac$", "</script><script>alert`1`</script>"
    page.goto(report(tmp_path, [f"({label} ({label}A {word}) (__proto__ &amp;))"] * 12))
    page.locator("#overview .findings a:visible").first.click()
    expect(page.locator(".enrich-tree .word")).to_have_text([word, "&amp;"])


def test_buckwalter_in_arabic_script(page, tmp_path):
    page.goto(report(tmp_path, ["(VP (PV >kl) (DET+NOUN Al*}b) (-NONE- *T*))"]) + "#/rule/VP/1")
    page.get_by_label("Show Buckwalter").check()
    expect(page.locator(".enrich-tree[dir=rtl] i")).to_have_text(["أكل", "الذئب", "*T*"])


@pytest.mark.parametrize("texts", [[], ["(NN tea)"], ["(NP (NN tea))"]])
def test_tiny_corpora_give_a_sensible_page(page, tmp_path, texts):
    page.goto(report(tmp_path, texts))
    text = page.locator("main").text_content()
    assert "nan" not in text.lower()
    assert ("violations (n/a)" in text) == (texts != ["(NP (NN tea))"])


def test_a_report_that_would_be_too_large_says_what_it_cuts(page, tmp_path, monkeypatch):
    monkeypatch.setattr(browser_data, "MAX_BYTES", 9_000)
    page.goto((enrich.run(enrich.sample(), tmp_path / "out").path / "report.html").as_uri() + "#/category/VP")
    expect(page.locator("#detail")).to_contain_text("of the category's 43 rules are listed")


def test_summary_tables_add_up(sample_run):
    totals = sample_run.table("totals")
    assert (totals["satisfied"].sum(), totals["violated"].sum()) == (sample_run.summary["satisfied"], 11)
    assert sample_run.table("properties-by-category")["total"].sum() == len(sample_run.properties)
    effect = pd.read_parquet(sample_run.path / "tables" / "granularity.parquet").set_index("granularity")
    assert effect["properties"]["full"] == len(enrich.induce(enrich.sample(), granularity="full").properties)
    assert len(list((sample_run.path / "figures").iterdir())) == 10


def test_word_order():
    children, before, total = word_order(pd.DataFrame({"children": ["B A", "A B", "C"], "count": [1, 3, 1]}), most=2)
    assert (children, before.tolist(), total) == (["A", "B"], [[0, 3], [1, 0]], 3)


def test_latex_escapes():
    latex = to_latex(pd.DataFrame({"a": ["PRP$ ≺ A_B"], "violating_share": [0.5]}))
    assert r"PRP\$ $\prec$ A\_B & 50.00\% \\" in latex


@given(sentences)
def test_a_drawn_tree_has_the_shape_of_the_tree(tree):
    drawn = html.fromstring(tree._repr_html_().replace("\x01", "")).xpath("//li")
    assert [len(item.xpath("ul/li")) for item in drawn] == [len(node.children) for node in tree.subtrees()]


def test_a_word_with_a_lemma_inside_is_drawn_as_a_word(page, tmp_path):
    path = tmp_path / "news.psd"
    tree = (
        "( (META (ID-LOCAL a.1) (URL x)) (S0 (NP (lo_ft_nf Nýir (lemma nýr)) (no_ft_nf_kk sjóðir (lemma sjóður)))))\n"
    )
    path.write_text(tree * 30, encoding="utf-8")
    page.goto((enrich.run(path, tmp_path / "out").path / "report.html").as_uri() + "#/rule/NP/1")
    expect(page.locator(".example").first.locator(".enrich-tree i")).to_have_text(["Nýir", "sjóðir"])
    phrase = next(iter(enrich.read(path))).phrases()[1]
    assert html.fromstring(tree_html(phrase)).xpath("//i[@class='word']/text()") == ["Nýir", "sjóðir"]
    assert tree_text(phrase) == "NP\n├─ lo_ft_nf Nýir\n└─ no_ft_nf_kk sjóðir"
