import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import html
from playwright.sync_api import expect

import enrich
from reports.pages.arcs import DrawnWord, arc_levels, draw_arcs


def sentence(*words):
    """Each word is its form, UPOS, head and relation."""
    rows = [(at, *word.split()) for at, word in enumerate(words, 1)]
    return (
        "".join(f"{at}\t{form}\t{form}\t{tag}\t_\t_\t{head}\t{rel}\t_\t_\n" for at, form, tag, head, rel in rows) + "\n"
    )


USUAL = sentence(
    "the DET 2 det", "cat NOUN 3 nsubj", "sat VERB 0 root", "on ADP 5 case", "mats NOUN 3 obl", "and CCONJ 7 cc", "rugs NOUN 5 conj", ". PUNCT 3 punct"
)  # fmt: skip
CROSSING = ("<b>cat NOUN 2 nsubj", "sat VERB 0 root", "the DET 1 det")


@pytest.fixture
def run(write, tmp_path):
    return enrich.run(write(USUAL * 120 + sentence(*CROSSING), "in.conllu"), tmp_path / "out", dependencies=True)


@given(st.lists(st.integers(0, 12), min_size=12, max_size=12))
def test_arcs_that_overlap_have_different_heights(heads):
    levels = arc_levels(heads)
    for gap in range(1, 12):
        over = [levels[at - 1] for at, head in enumerate(heads, 1) if head and min(at, head) <= gap < max(at, head)]
        assert len(set(over)) == len(over)


def test_the_first_screen_speaks_of_relations_and_leaves_conventions_out(run):
    page = html.parse(run.path / "report.html")
    assert set(page.xpath("//div[contains(@class, 'orders')]//td[1]/text()")) == {"det", "case", "nsubj", "obl"}
    findings = page.xpath("//div/ul[@class='findings']/li/a/text()")
    assert "det comes before its NOUN, with 1 exception." in findings
    assert not [each for each in findings if any(word in each for word in ("conj", "punct", "HEAD"))]
    assert "phrase" not in page.xpath("//main")[0].text_content().lower()
    assert "UPOS & words" in (run.path / "tables" / "phrases-by-category.tex").read_text()
    assert "words that satisfy" in run.figure("properties").get_suptitle()
    assert run.figure("word-order").get_suptitle() == "Word order around VERB"


def test_the_page_draws_the_arcs_that_python_draws(run, page):
    page.goto((run.path / "report.html").as_uri())
    page.get_by_role("link", name="det comes before its NOUN").click()
    expect(page.locator(".token i")).to_have_text(["<b>cat", "sat", "the"])
    words = [DrawnWord(form, tag, int(head), rel) for form, tag, head, rel in map(str.split, CROSSING)]
    drawn = page.locator(".enrich-tree").evaluate("tree => tree.outerHTML")
    ours, theirs = (
        [(each.tag, dict(each.attrib), each.text) for each in html.fromstring(markup).iter()]
        for markup in (draw_arcs(words, {1: "focus", 3: "offender"}), drawn)
    )
    assert ours == theirs
    page.get_by_role("link", name="Lexicon").click()
    expect(page.locator("#detail tbody td").nth(4)).to_have_text("nsubj obl[on]")


def test_arabic_runs_from_right_to_left():
    assert 'dir="rtl"' in draw_arcs([DrawnWord("كتب", "VERB", 0, "root")], {})


def test_search_finds_words(run, cli, tmp_path):
    assert "nsubj 1 <b>cat NOUN\n└─ det 3 the DET" in cli("search", "out", "--verdict", "violated", "--trees").stdout
    assert run.search(word="on mats", limit=1)[["left", "text", "label"]].to_numpy().tolist() == [
        ["the cat sat", "on", "case"]
    ]
    assert run.search(word=". the").empty
    cli("search", "out", "--property", "det < HEAD", "--verdict", "violated", "-o", "hits.conllu")
    assert (tmp_path / "hits.conllu").read_text() == sentence(*CROSSING)


@pytest.mark.parametrize("text", [sentence("! PUNCT 0 root"), sentence("go VERB 0 root")])
def test_next_to_nothing_has_a_report(write, tmp_path, text):
    run = enrich.run(write(text, "in.conllu"), tmp_path / "out", dependencies=True, types=["all"])
    assert "no kind of dependent occurs" in (run.path / "report.html").read_text(encoding="utf-8")
