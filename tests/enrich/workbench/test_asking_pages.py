"""The pages that ask and that show the grammar, as a user meets them."""

from urllib.parse import urlencode

import pytest
from asked_treebanks import FIELDS, SLOW, write_phrases, write_slow, write_words
from lxml import etree
from playwright.sync_api import expect


@pytest.fixture
def phrases(workbench, tmp_path):
    return workbench(write_phrases(tmp_path / "trees"), fields=FIELDS)


def search(tab, text):
    tab.get_by_label("Pattern").fill(text)
    tab.keyboard.press("Enter")


def saved(tab, name):
    with tab.expect_download() as download:
        tab.get_by_title(f"Save as {name}").first.click()
    return download.value.path().read_bytes()


def figure_texts(tab, name):
    return [text.text for text in etree.fromstring(saved(tab, name)).iter("{*}text")]


def tab_to(tab, selector):
    tab.wait_for_selector(selector)
    for _ in range(40):
        if tab.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        tab.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {selector}")


def test_find_chart_narrow_and_open_by_keyboard(phrases, tabs):
    tab = tabs(phrases.address)
    tab.wait_for_selector(".examples")
    tab.keyboard.type("np-")
    expect(tab.get_by_role("option")).to_have_text(["NP-SBJphrase 123"])
    tab.keyboard.press("Tab")
    tab.keyboard.type(" < DT\n")
    expect(tab.locator(".summary strong")).to_have_text("122 hits")
    tab_to(tab, "#by")
    tab.keyboard.press("y")
    expect(tab.locator(".chart .value")).to_have_text(["900", "1200", "1500"])
    tab_to(tab, ".chart button")
    tab.keyboard.press("ArrowRight")
    tab.keyboard.press("Enter")
    expect(tab.locator(".summary strong")).to_have_text("3 hits of 122")
    expect(tab.locator(".chart [aria-pressed=true]")).to_be_focused()
    tab_to(tab, ".line")
    tab.keyboard.press("End")
    tab.keyboard.press("Enter")
    expect(tab.locator(".around")).to_have_text("the cat saw a dog the cat saw a fox cat the slept")

    again = tabs(tab.url)
    expect(again.locator(".focus > b")).to_have_text("NP-SBJ")
    assert {"900", "1200", "230,769"} <= set(figure_texts(again, "counts.svg"))
    assert saved(again, "tree.png").startswith(b"\x89PNG")
    assert saved(again, "hits.mrg").decode().splitlines()[2] == "(NP-SBJ (NN cat) (DT the))"

    tab_to(tab, ".focus > b")
    for key in ["Enter", "ArrowRight", "Enter", "ArrowRight", "ArrowRight", "ArrowRight", "Enter"]:
        tab.keyboard.press(key)
    expect(tab.get_by_label("Pattern")).to_have_value(r"/^NP-SBJ\b/ < (NN=nn $.. (DT < the))")
    tab.keyboard.press("/")
    tab.keyboard.press("Enter")
    expect(tab.locator(".summary strong")).to_have_text("1 hit")
    tab.go_back()
    expect(tab.locator(".summary strong")).to_have_text("3 hits of 122")
    tab_to(tab, ".line")
    tab.keyboard.press("e")
    assert tab.url.endswith("#/edit?file=1200.saga.psd&sentence=1&phrase=2")


def test_examples_pages_and_faults(phrases, tabs):
    tab = tabs(phrases.address)
    tab.locator(".examples a").first.click()
    expect(tab.locator(".chart")).to_contain_text("child_head")
    search(tab, "VP < NP")
    expect(tab.get_by_text("These hits have no child_head")).to_be_visible()
    expect(tab.get_by_text("Work through these")).to_have_attribute("href", "#/queues?kind=query&q=VP+%3C+NP")
    tab.get_by_role("button", name="Next").click()
    expect(tab.locator(".line .where").first).to_have_text("1500.law.psd49")
    search(tab, "𐌰 < ) DT")
    expect(tab.get_by_role("alert").locator("mark")).to_have_text(")")
    assert tab.get_by_label("Pattern").evaluate("box => box.value.slice(box.selectionStart)") == ") DT"


def test_arabic_arcs_write_a_request(workbench, tabs, tmp_path):
    tab = tabs(workbench(write_words(tmp_path / "a.conllu")).address)
    tab.get_by_label("Pattern").press_sequentially("pattern { V -[ob")
    tab.get_by_role("option").click()
    tab.keyboard.type("]-> O; O << V }\n")
    before, hit = (tab.locator(f".line {part}").bounding_box() for part in ("u", "mark"))
    assert hit["x"] < before["x"]
    tab.locator(".line").click()
    for word in (2, 1, 1):
        tab.locator(f".token[data-word='{word}']").click()
    expect(tab.locator(".written code")).to_have_text(
        'pattern { A [upos=VERB]; B [upos=NOUN, lemma="الدرس"]; A -[obj]-> B }'
    )
    assert {"obj", "الدرس"} <= set(figure_texts(tab, "tree.svg"))
    tab.get_by_text("Find these").click()
    expect(tab.locator(".written")).to_have_count(0)
    expect(tab.locator(".summary strong")).to_have_text("1 hit")


def test_the_stop_button(workbench, tabs, tmp_path):
    tab = tabs(workbench(write_slow(tmp_path / "a.mrg")).address)
    tab.wait_for_selector(".enrich-tree")
    with tab.expect_request("**/ask/hits?*") as asked:
        search(tab, SLOW)
    with tab.expect_response("**/ask/stop?*") as stopped:
        tab.get_by_role("button", name="Stop").click()
    assert stopped.value.request.post_data_json["ticket"] in asked.value.url
    expect(tab.get_by_text("Stopped.")).to_be_visible()
    search(tab, "S")
    expect(tab.locator(".summary strong")).to_have_text("20,000 hits")


def test_from_a_category_to_a_violation_and_the_editor(phrases, tabs):
    tab = tabs(f"{phrases.address}#/grammar")
    tab_to(tab, "aside a")
    tab.keyboard.press("Enter")
    expect(tab.locator("h1")).to_have_text("NP")
    tab_to(tab, "input")
    tab.keyboard.type("linearity")
    expect(tab.locator("section tbody td")).to_have_text(
        ["In NP, DT comes before NN.", "linearity", "242", "1", "99.58%"]
    )
    assert b"DT comes before NN" in saved(tab, "properties.csv")
    tab_to(tab, "section tbody a")
    tab.keyboard.press("Enter")
    tab_to(tab, ".line")
    tab.keyboard.press("Enter")
    expect(tab.locator(".offender > b")).to_have_text(["NN", "DT"])
    expect(tab.locator(".forms code")).to_have_text(["NP → DT NN", "NP → NN DT"])
    tab.get_by_text("Correct this tree").click()
    assert tab.url.endswith("#/edit?file=1200.saga.psd&sentence=3&phrase=2")


def test_text_that_looks_like_html_stays_text(workbench, tabs, tmp_path):
    word, label, name = "<img/src=x>&amp;</i>", "<u>X", "<img src=x>&lt;.mrg"
    (tmp_path / "trees").mkdir()
    (tmp_path / "trees" / name).write_text(f"(S ({label} (NN {word})))\n")
    (tmp_path / "trees" / "b.mrg").write_text("(S (NP (NN tea)))\n")
    opened = workbench(tmp_path / "trees")
    tab = tabs(f"{opened.address}#/ask?{urlencode({'q': 'S < __=x', 'by': 'file'})}")
    tab.locator(".chart button", has_text=name).click()
    expect(tab.locator(".narrowing bdi")).to_have_text(name)
    expect(tab.locator(".line mark")).to_have_text(word)
    tab.locator(".line").click()
    tab.locator(".enrich-tree i").click()
    expect(tab.locator(".written code")).to_have_text(f'NN < "{word}"')
    assert figure_texts(tab, "tree.svg") == ["S", label, "NN", word]
    assert name in figure_texts(tab, "counts.svg")
    assert tab.locator("img").count() == 0
    tab.get_by_role("link", name="Grammar").click()
    tab.locator("aside").get_by_text(label).click()
    expect(tab.locator("h1")).to_have_text(label)
    assert tab.locator("img, u").count() == 0


def test_the_navigation_leads_back_to_the_query_and_its_chart(phrases, tabs):
    tab = tabs(phrases.address)
    search(tab, "NP-SBJ")
    tab.get_by_label("Count by").select_option("year")
    expect(tab.locator(".chart .value")).to_have_count(3)
    for page, part in [("Correct", ".editor"), ("Grammar", ".grammar aside"), ("Ask", ".chart")]:
        tab.locator("nav").get_by_text(page).click()
        tab.wait_for_selector(part)
    expect(tab.get_by_label("Pattern")).to_have_value("NP-SBJ")
    expect(tab.locator(".fields-hint")).to_have_count(0)
    tab.get_by_role("button", name="Hits", exact=True).click()
    expect(tab.locator(".axis .tick")).to_have_text(["0", "50", "100"])


@pytest.mark.parametrize(
    ("names", "years"),
    [
        ("1507w-bovo 1798w-diskurs 19xxe-argentine", ["1507", "1798"]),
        ("1150.first.sci 1210.second.rel", ["1150", "1210"]),
        ("austen-1805-e2 behn-1688-e3", ["1688", "1805"]),
        ("vol2_1805 vol3_1688", ["1688", "1805"]),
        ("wsj_0001 wsj_0002 wsj_1999", None),
    ],
)
def test_the_hint_gives_a_template_that_reads_the_years(workbench, tabs, tmp_path, names, years):
    folder = tmp_path / "trees"
    folder.mkdir()
    for name in names.split():
        (folder / f"{name}.psd").write_text("(S (NP (PRP it)) (VP (VBD rained)))\n")
    hint = tabs(workbench(folder).address + "#/ask?q=NP").locator(".fields-hint")
    expect(hint).to_contain_text("seem to hold years" if years else "--metadata")
    if years:
        template = hint.inner_text().split("'")[1]
        bars = workbench(folder, fields=template).get("ask/counts", q="NP", by="year")["bars"]
        assert [bar["value"] for bar in bars if bar["value"]] == years


def test_a_wide_tree_is_folded_around_its_hit(workbench, tabs, tmp_path):
    long = f"(NP {'(NN elephant) ' * 30})"
    (tmp_path / "a.mrg").write_text(f"(S {long} (VP (VB see) {long}) (ADVP (RB now)))\n")
    tab = tabs(f"{workbench(tmp_path / 'a.mrg').address}#/ask?q=RB&open=1")
    expect(tab.locator(".folded:visible")).to_have_count(2)
    expect(tab.locator(".focus > b")).to_be_in_viewport()
    assert tab.locator(".enrich-tree").evaluate("tree => tree.scrollWidth <= tree.clientWidth")
    tab.get_by_text("Unfold all").click()
    expect(tab.locator("i.word:visible")).to_have_count(62)
