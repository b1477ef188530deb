"""Corrections become proposals, groups and Tsurgeon rules."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

import enrich
from enrich.cleaning.marks import read_list

SUBJECT = "(NP-SBJ (PRP we))"
KINDS = {
    "relabel": ("(FRAG (NP-SBJ-1 (NN x)) (RB too))", "(FRAG (NP-1 (NN x)) (RB too))"),
    "retag": ("(NP (PRP 5%/her) (NN x))", "(NP (PRP$ 5%/her) (NN x))"),
    "add": ("(PP (IN of) (JJ big) (DT a) (NN x))", "(PP (IN of) (NP (JJ big) (DT a) (NN x)))"),
    "remove": ("(PP (IN of) (NX (NP (NN x))))", "(PP (IN of) (NP (NN x)))"),
    "lower left": ("(UCP (NP (NN x)) (POS s) (CC or))", "(UCP (NP (NN x) (POS s)) (CC or))"),
    "lower right": ("(UCP (CC or) (PDT all) (NP (NN x)))", "(UCP (CC or) (NP (PDT all) (NN x)))"),
    "higher right": ("(UCP (CC or) (NP (NN x) (: --)))", "(UCP (CC or) (NP (NN x)) (: --))"),
    "higher left": ("(UCP (NP (: --) (NN x)) (CC or))", "(UCP (: --) (NP (NN x)) (CC or))"),
    "prepend": ("(SBAR (SQ (NN x)))", "(SBAR (-NONE- 0) (SQ (NN x)))"),
    "insert": ("(RRC (VBN seen) (NN x))", "(RRC (VBN seen) (NP (-NONE- *)) (NN x))"),
    "replace": ("(SQ (NP-SBJ *pro*) (NN x))", "(SQ (NP-SBJ *exp*) (NN x))"),
    "delete": ("(SQ (NP (-NONE- *)) (NN x))", "(SQ (NN x))"),
    "two steps": ("(SQ (NP-SBJ *pro*) (NP-OB1 (NN x)))", "(SQ (NP-SBJ (NN x)))"),
    "tag and bracket": ("(UCP (ADVP (RB just)) (NN x))", "(UCP (FP just) (NN x))"),
}
RIGHT = "(NP (PRP it) (NN x) (RB too))"


def bank(phrases, word="w"):
    trees = (f"(S {SUBJECT} (VP (VB see) {each}))\n" for each in [*phrases, *[RIGHT] * 60])
    return "".join(tree.replace(" x)", f" {word}{number})") for number, tree in enumerate(trees))


@pytest.fixture
def versions(write):
    """The team corrected 24 of 25."""
    return lambda was, now: (write(bank([was] * 25), "old.mrg"), write(bank([now] * 24 + [was]), "new.mrg"))


@pytest.mark.parametrize(("was", "now"), KINDS.values(), ids=KINDS)
def test_a_rule_does_what_its_comment_says(versions, tmp_path, was, now):
    old, new = versions(was, now)
    assert enrich.diff(old, new, tmp_path / "c.csv").attrs["explained_by_rules"] == 24
    script = tmp_path / "c.rules.tsurgeon"
    counts = re.findall("% Explains (.*)", script.read_text())
    assert counts == ["24 corrections, and would touch 1 other place: old.mrg:25"]
    assert enrich.rewrite(script, old, tmp_path / "out.mrg")["changes"].tolist() == [25]
    assert (tmp_path / "out.mrg").read_text() == bank([now] * 25)
    assert enrich.rewrite(script, tmp_path / "out.mrg")["changes"].tolist() == [0]


@pytest.mark.parametrize(
    ("was", "now"),
    [
        ("(SQ (NP-OB1 (NN x)) (NP-OB2 (NN y)))", "(SQ (NP-OB2 (NN x)) (NP-OB1 (NN y)))"),
        ("(SQ (NX (NN x)) (CC or))", "(SQ (NX (NX (NN x))) (CC or))"),
    ],
)
def test_no_rule_is_written_that_might_not_end(versions, tmp_path, was, now):
    old, new = versions(was, now)
    script = tmp_path / "c.rules.tsurgeon"
    enrich.diff(old, new, tmp_path / "c.csv")
    for version in (old, new) if script.exists() else ():
        assert enrich.rewrite(script, version)["changes"].max() <= 25
    assert not script.exists() or "; " not in script.read_text()


def test_a_script_of_an_earlier_comparison_does_not_stay(versions, tmp_path):
    old, new = versions(*KINDS["relabel"])
    enrich.diff(old, new, tmp_path / "c.csv")
    assert "rules" not in enrich.diff(old, old, tmp_path / "c.csv").attrs
    assert not (tmp_path / "c.rules.tsurgeon").exists()


@pytest.fixture
def listed(versions, write, tmp_path):
    def run(was, now):
        path = write(bank([was] * 4, "other"), "other.mrg")
        enrich.suspects(path, tmp_path / "s.csv", learn_from=versions(was, now), limit=0)
        table = pd.read_csv(tmp_path / "s.csv", dtype=str, keep_default_na=False)
        return path, table, table.index[table["repair_group"] != ""]

    return run


@pytest.mark.parametrize(("was", "now"), KINDS.values(), ids=KINDS)
def test_the_teams_correction_is_proposed_and_made_in_other_texts(listed, tmp_path, was, now):
    path, table, rows = listed(was, now)
    assert table.loc[rows, "violations"].str.startswith("This change was made in 24 of 25 cases of").all()
    table.loc[rows[0], "apply"] = "all"
    table.loc[rows[1], "repair"] = table.loc[rows[1], "repair"].replace("child", "Child").replace("the", "The")
    table.loc[rows[1], ["edit", "seal", "repaired_rule", "apply"]] = "", "", "", "x"  # so the words alone say it
    table.to_csv(tmp_path / "s.csv", index=False)
    assert enrich.apply(tmp_path / "s.csv")["status"].tolist() == ["applied"] * 4
    assert path.read_text() == bank([now] * 4, "other")


@pytest.mark.parametrize(
    ("cells", "marked"),
    [
        ([(0, "apply", "x")], [0]),
        ([(2, "apply", "All")], [0, 1, 2, 3]),
        ([(0, "apply", "all"), (1, "accept", "x"), (2, "apply", "?")], [0, 3]),
        ([(0, "apply", "all"), (1, "apply", "no"), (2, "edit", "relabel 1 X")], [0, 3]),
        ([(0, "apply", "all"), (0, "repair", "relabel the phrase as X")], [0]),
    ],
)
def test_only_all_marks_a_group_and_only_its_untouched_rows(listed, tmp_path, cells, marked):
    _, table, rows = listed(*KINDS["relabel"])
    for row, column, cell in cells:
        table.loc[rows[row], column] = cell
    table.to_csv(tmp_path / "s.csv", index=False)
    assert [at for at, row in enumerate(read_list(tmp_path / "s.csv").rows) if row.apply] == list(rows[marked])


def test_all_does_not_reach_rows_that_a_later_list_adds(listed, write, tmp_path):
    was, now = KINDS["relabel"]
    path, table, rows = listed(was, now)
    table.loc[rows[0], "apply"] = "all"
    table.to_csv(tmp_path / "s.csv", index=False)
    write(bank([was] * 6, "other"), "other.mrg")
    later = enrich.suspects(path, tmp_path / "s.csv", learn_from=(tmp_path / "old.mrg", tmp_path / "new.mrg"))
    assert later.query("repair_group != ''").sort_values("sentence")["apply"].tolist() == [*"xxxx", "", ""]


def test_the_page_marks_a_group_only_by_its_button(listed, page, tmp_path):
    listed(*KINDS["two steps"])
    page.goto((tmp_path / "s.html").as_uri())
    page.locator("#groups").select_option(index=1)
    cards, status = page.locator(".suspect:visible"), page.locator("#status")
    page.keyboard.press("r")
    page.keyboard.press("a")
    expect(status).to_contain_text("Showing 4. Right: 1. To apply: 1.")
    cards.nth(2).get_by_text("Apply to all 2 unmarked like this").click()
    expect(status).to_contain_text("Right: 1. To apply: 3.")
    cards.nth(0).get_by_text("Take back these 2 marks").click()
    expect(status).to_contain_text("Right: 1. To apply: 1.")
