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
    assert "this word is DT 30 times and VBZ never" in first["violations"]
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
    expect(page.locator(".suspect").first.locator(".enrich-tree")).to_have_count(2)
    page.keyboard.press("r")
    page.reload()
    expect(page.get_by_label("accept").first).to_be_checked()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the list").click()
    cli("suspects", "in.mrg", "-o", "s.csv", "--fail-above", "5", "--accepted", download.value.path())
    page.keyboard.press("a")
    with page.expect_download() as download:
        page.keyboard.press("s")
    cli("apply", download.value.path())
    assert "(VBZ a)" not in (tmp_path / "in.mrg").read_text()


@settings(max_examples=25)
@given(st.lists(sentences, max_size=5), st.booleans())
def test_every_phrase_is_ranked_once(trees, drop_empty):
    trees.append(enrich.Tree.parse("(S (A a))"))
    table = enrich.suspects(trees, limit=None, drop_empty=drop_empty, min_support=1, min_confidence=0.5)
    phrases = enrich.run(trees, drop_empty=drop_empty).phrases
    assert sorted(table[["sentence", "phrase"]].values.tolist()) == phrases[["sentence", "phrase"]].values.tolist()
    assert table["score"].is_monotonic_decreasing


def test_one_error_is_one_row_and_stays_out_once_accepted(write, tmp_path):
    path, out = write(GOOD * 60 + BAD.replace("(NP (VBZ a)", "(VP (DT a)")), tmp_path / "s.csv"
    table = enrich.suspects(path, out)
    assert table[table["score"] > 5][["phrase", "repair"]].values.tolist() == [[4, "relabel the phrase as NP"]]
    table.loc[0, "accept"] = "x"
    table.to_csv(out, index=False)
    assert {3, 4}.isdisjoint(enrich.suspects(path, out).query("sentence == 121")["phrase"])


@pytest.mark.parametrize("remark", ["wrong", "?"])
def test_a_remark_is_no_mark_and_is_kept(write, tmp_path, caplog, remark):
    path, out = write(GOOD * 30 + BAD), tmp_path / "s.csv"
    table = enrich.suspects(path, out)
    table.loc[0, "accept"] = remark
    table.to_csv(out, index=False)
    assert enrich.suspects(path, out).loc[0, ["id", "accept"]].tolist() == [table["id"][0], remark]
    assert f"s.csv:2: '{remark}' in `accept` is no mark" in caplog.text


def test_the_line_is_the_phrases_from_a_runs_folder_too(write, tmp_path):
    enrich.run(write(GOOD * 30 + BAD), tmp_path / "out", report=False)
    assert enrich.suspects(tmp_path / "out")["line"][0] == 123


def test_an_index_is_mended(write):
    tree = "( (NP (NP (NN cat)) (SBAR (WHNP-1 (WDT that)) (S (NP-SBJ (-NONE- *T*-{})) (VP (VBD ran))))))\n".format
    first = enrich.suspects(write(tree(1) * 40 + tree(2))).iloc[0]
    assert (first["sentence"], first["repair"], first["edit"]) == (41, "give the trace *T* the index 1", "reindex 10 1")


def test_a_rare_combination_of_known_function_tags_is_no_alarm(write):
    tree = "(S{} (NP-SBJ{} (NN cat)) (VP (VBZ runs)))\n".format
    table = enrich.suspects(write(tree("", "") * 200 + tree("-TTL", "") * 40 + tree("", "-TTL") + tree("", "-TLT")))
    scores = table.groupby("sentence")["score"].max()
    assert scores[242] > 10 > 5 > scores[241]


def test_a_teams_own_checks_come_first_and_fail_the_run(cli, write, tmp_path):
    write(GOOD * 3)
    write("# ours\nbare pronoun: NP <: PRP\n", "checks/style.tregex")
    write("node: S\nquery: (VP iDomsOnly VBZ)\n", "checks/lone verb.q")
    cli("suspects", "in.mrg", "-o", "s.csv", "--checks", "checks", "--limit", "1", "--fail-above", "9999", status=3)
    assert pd.read_csv(tmp_path / "s.csv")["check"].value_counts().to_dict() == {"bare pronoun": 3, "lone verb": 3}
    write("fine: NP\nbroken: NP < (", "bad.txt")
    assert "bad.txt:2" in cli("suspects", "in.mrg", "-o", "s.csv", "--checks", "bad.txt", status=1).stderr


def test_past_corrections_teach_what_no_statistic_finds(write):
    def bank(name, tag, nouns):
        tree = "(S (NP ({} {}) (NN {})) (VP (VBZ runs)))\n".format
        return write(
            "".join(
                tree(tag if word == "this" else "DT", word, f"{name[0]}{n}")
                for n in nouns
                for word in ("the", "this", "a")
            ),
            name,
        )

    old, new, other = bank("a-old", "JJ", range(60)), bank("a-new", "DT", range(60)), bank("b", "JJ", range(20))
    table = enrich.suspects(other, learn_from=(old, new), limit=20)
    assert table["text"].str.startswith("this ").all()
    with pytest.raises(enrich.EnrichError, match="0 phrases of 540 changed"):
        enrich.suspects(other, learn_from=(old, old))


@pytest.mark.parametrize(("was", "right"), [("(S ", "(S-CLF "), ("(NP ", "(NP-TTL "), ("SBAR-PRD", "SBAR-LOC-PRD")])
def test_a_tag_of_the_scheme_is_no_alarm_for_being_rare(write, was, right):
    tree = "(S (NP-SBJ (NN it)) (VP (VBZ is) (SBAR-PRD (IN as) (NP (NN rain)))))\n"
    misspelt = right.replace("L", "Q")
    table = enrich.suspects(write(tree * 200 + tree.replace(was, right) + tree.replace(was, misspelt)), limit=None)
    scores = table.groupby("sentence")["score"].max()
    assert scores[202] > 10 > 1 > scores[201]
