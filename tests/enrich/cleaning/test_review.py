"""What a user typed into a list lasts through later runs, and is what `apply` makes."""

import shutil

import pandas as pd
import pytest
from places import STORED
from playwright.sync_api import expect

import enrich

GOOD = "(S (NP (DT the) (NN cat)) (VP (VBZ sees) (NP (DT a) (NN dog))))\n"
BAD = GOOD.replace("(DT a)", "(VBZ a)")
BANK = BAD + GOOD.replace("(NN cat)", "(DT cat)") + GOOD * 30


def opened(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "s.csv"


@pytest.fixture
def run(write, out):
    return lambda bank=BANK, limit=3: enrich.suspects(write(bank), out, limit=limit)


def type_in(out, where="text == 'a dog' and sentence == '1'", encoding="utf-8", headings=(), **cells):
    table = opened(out)
    for name, cell in cells.items():
        table.loc[table.query(where).index[0], name] = cell
    table.rename(columns=dict(headings)).to_csv(out, index=False, encoding=encoding, errors="replace")


def test_an_untouched_list_is_replaced_in_silence(run, tmp_path, caplog):
    run()
    run(GOOD * 30)
    assert not caplog.text
    assert not list(tmp_path.glob("*~"))


@pytest.mark.parametrize(
    "cells",
    [
        {"apply": "yes"},
        {"accept": "ask Ann"},
        {"edit": "relabel 8 PDT"},
        {"repair": "no, a pronoun"},
        {"My note": "=007, راجع"},
    ],
)
def test_what_was_typed_outlasts_a_new_sentence_and_a_lower_limit(run, out, cells):
    run()
    type_in(out, **cells)
    for bank, limit in ((GOOD + BANK, 3), (GOOD * 2 + BANK + BAD.replace("dog", "x") * 9, 1), (GOOD * 3 + BANK, 1)):
        table = run(bank, limit)
    assert table.query("sentence == 4 and text == 'a dog'")[list(cells)].to_dict("records") == [cells]


def test_a_marked_row_beyond_the_limit_is_still_applied(run, out, tmp_path):
    run()
    type_in(out, "repair != '' and index == 1", apply="x")
    assert run(GOOD + BANK, limit=1)["apply"].tolist() == ["", "x"]
    assert enrich.apply(out)["status"].tolist() == ["applied"]


@pytest.mark.parametrize("heading", ["apply", "id", "edit", "file"])
def test_a_renamed_heading_loses_nothing(run, out, tmp_path, caplog, heading):
    run()
    type_in(out, apply="x", headings={heading: "عمود"})
    old = out.read_bytes()
    assert run().query("apply == 'x'")["edit"].tolist() == ["relabel 8 DT"]
    assert f"`عمود` is read as `{heading}`" in caplog.text
    assert (tmp_path / "s.csv.old-1~").read_bytes() == old


@pytest.mark.parametrize(
    ("encoding", "note"), [("cp1256", "راجع هذا"), ("cp1252", "déjà vérifié"), ("cp1251", "проверить ещё раз")]
)
def test_notes_in_a_legacy_code_page_are_not_garbled(run, out, caplog, encoding, note):
    run()
    type_in(out, encoding=encoding, note=note)
    assert set(run()["note"]) == {"", note}
    assert f"read as {encoding}" in caplog.text
    assert "not carried" not in caplog.text


def test_what_cannot_be_carried_is_named_and_backed_up(run, out, tmp_path, caplog):
    run()
    type_in(out, apply="x")
    type_in(out, "sentence == '2'", violations="I doubt it")
    out.write_text(out.read_text() + "done up to here\n")
    old = out.read_bytes()
    run(BANK.replace(BAD, GOOD))
    assert "(in.mrg, sentence 1): not carried over" in caplog.text
    assert "(in.mrg, sentence 2): changes in text, violations" in caplog.text
    assert "s.csv:5: not carried over" in caplog.text
    assert (tmp_path / "s.csv.old-1~").read_bytes() == old


def test_a_file_that_is_no_list_is_backed_up(run, out, tmp_path):
    out.write_text("my,own\n1,2\n")
    run()
    assert (tmp_path / "s.csv.old-1~").read_text() == "my,own\n1,2\n"


def test_an_accepted_row_takes_its_notes_to_the_memory(run, out, tmp_path):
    run()
    type_in(out, accept="x", why="a name")
    run()
    type_in(out, "sentence == '2'", accept="x")
    run()
    assert opened(tmp_path / "s.accepted.csv")["why"].tolist() == ["a name", ""]


def test_a_parquet_list_that_pandas_saved_keeps_its_marks(write, tmp_path):
    out = tmp_path / "s.parquet"
    enrich.suspects(write(BANK), out, limit=2).assign(apply=["x", None]).to_parquet(out)
    assert enrich.suspects(write(GOOD + BANK), out, limit=2)["apply"].tolist() == ["x", ""]


def test_a_mark_stays_in_its_file(write, out, tmp_path):
    paths = [write(BAD + GOOD * 30, f"bank/{name}/x.mrg") for name in "ab"]
    enrich.suspects(tmp_path / "bank", out, limit=4)
    type_in(out, "file == 'a/x.mrg'", accept="x")
    assert enrich.suspects(tmp_path / "bank", out).query("repair != ''")["file"].tolist() == ["b/x.mrg"]
    (tmp_path / "s.accepted.csv").unlink()
    enrich.suspects(tmp_path / "bank", out, limit=4)
    type_in(out, "file == 'a/x.mrg'", apply="x")
    enrich.suspects(tmp_path / "bank", out, limit=4)
    enrich.apply(out)
    assert [BAD in path.read_text() for path in paths] == [False, True]


def test_a_mark_does_not_pass_to_a_namesake(write, out, caplog):
    first, second = (write(BANK, f"{name}/x.mrg") for name in "ab")
    enrich.suspects(first, out, limit=2)
    type_in(out, apply="x")
    assert set(enrich.suspects(second, out, limit=2)["apply"]) == {""}
    assert "not carried over" in caplog.text


def test_a_mark_stays_with_one_of_two_equal_sentences(run, out):
    run(BAD * 2 + GOOD * 60)
    type_in(out, "sentence == '2'", apply="x")
    assert run(GOOD + BAD * 2 + GOOD * 60).query("apply == 'x'")["sentence"].tolist() == [3]


@pytest.mark.parametrize(
    ("cells", "result"),
    [
        ({"repair": "relabel child 1 (VBZ) as PDT"}, "(NP (PDT a) (NN dog))"),
        ({"repair": "relabel the phrase as VP"}, "(VP (VBZ a) (NN dog))"),
        ({"repair": "put a bracket X around child 1 to child 2"}, "(NP (X (VBZ a) (NN dog)))"),
        ({"edit": "relabel 8 PDT"}, "(NP (PDT a) (NN dog))"),
        ({"edit": "relabel 8 PDT", "repair": ""}, "(NP (PDT a) (NN dog))"),
        ({"repair": "make it a PDT"}, None),
        ({"repair": "relabel child 7 as PDT"}, None),
        ({"repair": "relabel child 1 as CD", "edit": "relabel 8 PDT"}, None),
        ({"repair": "relabel child 1 as CD", "edit": "relabel 8 DT-X"}, None),
        ({"edit": ""}, None),
    ],
)
def test_apply_makes_what_the_user_wrote_or_names_the_row(run, out, tmp_path, caplog, cells, result):
    run()
    type_in(out, apply="x", **cells)
    run(GOOD + BANK)
    enrich.apply(out)
    assert (tmp_path / "in.mrg").read_text().splitlines()[1].endswith(f"{result or '(NP (VBZ a) (NN dog))'}))")
    assert ("skipped (in.mrg, sentence 2)" in caplog.text) == (result is None)


def test_apply_refuses_a_read_only_file(run, out, cli, tmp_path):
    run()
    type_in(out, apply="x")
    (tmp_path / "in.mrg").chmod(0o444)
    assert "read-only" in cli("apply", "s.csv", "--dry-run").stderr
    assert "read-only. No file was changed." in cli("apply", "s.csv", status=1).stderr
    assert (tmp_path / "in.mrg").read_text() == BANK


@pytest.mark.parametrize("runs", [0, 2])
def test_version_1_of_a_list_opens_with_its_marks_and_edits(tmp_path, runs):
    folder = shutil.copytree(STORED / "suspects-1", tmp_path / "stored")
    bank, out = folder / "bank.mrg", folder / "list.csv"
    for _ in range(runs):
        table = enrich.suspects(bank, out, limit=5)
        assert table.query("accept != ''")[["sentence", "accept"]].values.tolist() == [[4, "ask"]]
        assert opened(folder / "list.accepted.csv")["id"][0] not in set(table["id"])
    assert set(enrich.apply(out)["status"]) == {"applied"}
    expected = [GOOD.replace("cat", "owl"), GOOD.replace("DT the", "PDT the"), GOOD.replace("NN dog", "NNS dog")]
    assert bank.read_text().splitlines(keepends=True)[:3] == expected


def test_the_pages_marks_outlast_a_new_sentence(run, page, tmp_path):
    run()
    page.goto((tmp_path / "s.html").as_uri())
    page.keyboard.press("a")
    page.keyboard.press("r")
    run(GOOD + BANK, limit=1)
    page.reload()
    expect(page.locator("#status")).to_contain_text("To apply: 1. Right, and no longer listed: 1.")
    with page.expect_download() as download:
        page.keyboard.press("s")
    assert opened(download.value.path())[["accept", "apply"]].values.tolist() == [["", "x"], ["x", ""]]


def test_ids_are_those_of_version_1_though_words_are_now_told_better(write):
    tree = "( (IP-MAT (CODING a:b) (NP-SBJ (PRO he)) (BEP *) (PP (P 0) (NP (N home))) (NP-OB1 *con*-D)) (ID a,1))"
    assert sorted(enrich.suspects(write(tree), limit=None)["id"]) == [
        "s2caa8a101c095c",
        "s42452b2ad72504",
        "se5c742556a3aa4",
        "sf1738b960b190a",
    ]


def test_a_wording_that_is_not_understood_gets_one_that_is(run, out):
    run()
    type_in(out, apply="x", repair="make it ADVP-LOC")
    reason = enrich.apply(out)["reason"][0]
    assert "was not understood" in reason
    assert "Empty" not in reason
    type_in(out, repair=reason.split("“")[1].split("”")[0])
    assert enrich.apply(out)["edit"].tolist() == ["relabel 7 ADVP-LOC"]


@pytest.mark.parametrize(
    ("cells", "rule"),
    [
        ({"repair": "relabel child 1 as PDT"}, "NP → PDT NN"),
        ({"edit": "relabel 7 QP"}, "QP → VBZ NN"),
        ({"repair": "ask Ann"}, ""),
    ],
)
def test_the_repaired_rule_follows_the_users_repair(run, out, cells, rule):
    run()
    type_in(out, apply="x", **cells)
    run()
    assert run().query("apply == 'x'")["repaired_rule"].tolist() == [rule]
    assert enrich.apply(out)["status"].tolist() == ["applied" if rule else "skipped"]


def test_the_page_shows_and_saves_the_users_notes(run, out, page, tmp_path):
    run()
    type_in(out, apply="?", **{"who, when": "<b>Ann</b>"})
    type_in(out, "sentence == '2'", repair="relabel child 2 as NNS")
    run()
    page.goto(out.with_suffix(".html").as_uri())
    expect(page.locator(".remarks")).to_have_text("Your notes: apply is “?”, who, when is “<b>Ann</b>”.")
    page.locator(".suspect", has_text="as NNS").get_by_label("apply the repair").check()
    with page.expect_download() as download:
        page.keyboard.press("s")
    download.value.save_as(tmp_path / "reviewed.csv")
    saved = opened(tmp_path / "reviewed.csv").sort_values("sentence")
    assert saved[["apply", "who, when"]].values.tolist() == [["?", "<b>Ann</b>"], ["x", ""]]
    assert enrich.apply(tmp_path / "reviewed.csv")["edit"].tolist() == ["relabel 4 NNS"]
