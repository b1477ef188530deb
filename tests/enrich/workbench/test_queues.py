"""Queues end to end: in Chromium where a user would be, down to the bytes, and as the commands then see them."""

import csv
import io
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect
from queueing import clause, do, edit, item, press

import enrich
from enrich.workbench.queues.desk import Desk, usual_list

NOUNS = ["dog", "cat", "bird", "fish", "cow", "fox", "hen", "owl"]

GOOD = [f"( {clause(one, other)})\n" for one in NOUNS for other in NOUNS]
TWICE = f"( {clause('ant', 'bee', 'VBD', 'VBD')})\n"
ONCE = f"( {clause('elk', 'ape', 'VBD')})\n"
BANK = "".join([*GOOD[:3], TWICE, *GOOD[3:], ONCE])


def words(noun, tag="DET", head=2):
    rows = [("the", tag, head, "det"), (noun, "NOUN", 3, "nsubj"), ("ran", "VERB", 0, "root")]
    lines = (
        f"{at}\t{form}\t{form}\t{upos}\t_\t_\t{to}\t{relation}\t_\t_\n"
        for at, (form, upos, to, relation) in enumerate(rows, 1)
    )
    return "".join(lines) + "\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def bank(tmp_path):
    (tmp_path / "bank.mrg").write_text(BANK)
    return tmp_path / "bank.mrg"


@pytest.fixture
def listed(bank, tmp_path):
    """The three wrong tags, in the order of the file."""
    path = tmp_path / "suspects.csv"
    enrich.suspects(bank, path)
    rows = [row for row in read(path) if row["edit"].endswith(" DT")]
    assert len(rows) == 3
    write(path, sorted(rows, key=lambda row: (int(row["sentence"]), int(row["phrase"]))))
    return path


def read(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def write(path, rows, encoding="utf-8", above="", **dialect):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), **dialect)
    writer.writeheader()
    writer.writerows(rows)
    path.write_bytes((above + text.getvalue()).encode(encoding, "replace"))


def test_suspects_by_keyboard_and_the_commands_agree(workbench, tabs, bank, listed):
    before = listed.read_bytes()
    tab = tabs(workbench(bank).address + "#/queues")
    expect(tab.locator(".item")).to_contain_text("relabel child 1 (VBD) as DT")
    press(tab, "y", "Item 1 is marked as right")
    assert [row["accept"] for row in read(listed)] == ["x", "", ""]
    press(tab, "Backspace", "The mark is taken back")
    assert listed.read_bytes() == before
    press(tab, "t", "Item 1 is repaired")
    assert bank.read_text() == BANK.replace(TWICE, TWICE.replace("VBD the", "DT the"))
    press(tab, "Backspace", "The correction is taken back")
    assert bank.read_text() == BANK
    press(tab, "t", "Item 1 is repaired")
    press(tab, "t", "Item 2 is repaired")
    address = tab.url
    press(tab, "y", "1 right · 2 corrected · 0 open")
    press(tab, "p", "2 of 3")
    mended = BANK.replace(TWICE, f"( {clause('ant', 'bee')})\n")
    assert bank.read_text() == mended

    again = tabs(workbench(bank).address + "#" + address.partition("#")[2])
    expect(again.locator(".item")).to_contain_text("3 of 3 Right as it is")
    expect(again.locator(".progress")).to_contain_text("2 corrected")
    enrich.apply(listed)
    assert bank.read_text() == mended
    assert "the elk" not in set(enrich.suspects(bank, listed)["text"])


def test_the_list_is_made_on_request_and_like_places_are_offered(workbench, tabs, bank, tmp_path):
    tab = tabs(workbench(bank).address + "#/queues?kind=suspects")
    tab.get_by_role("button", name="Find suspects").click()
    expect(tab.locator(".item")).to_contain_text("1 of", timeout=60_000)
    assert read(tmp_path / "suspects.csv")
    tab.goto(tab.url.partition("#")[0] + "#/queues?kind=query&q=VBD > NP-SBJ")
    expect(tab.locator(".item")).to_contain_text("1 of 2")
    expect(tab.locator(".focus > b")).to_have_text("VBD")
    tab.keyboard.type("lDT\n")
    expect(tab.locator(".history")).to_contain_text("1 unsaved edit")
    press(tab, "y", "unsaved edits")
    press(tab, "s", "1 other place to relabel VBD as DT")
    assert ONCE in bank.read_text()
    press(tab, "1", "like the place that you corrected")
    tab.get_by_role("button", name="Take the repair").click()
    expect(tab.locator(".item")).to_contain_text("Nothing is open")
    assert bank.read_text() == BANK.replace("VBD the", "DT the")
    press(tab, "0", "0 right · 2 corrected")


def test_an_edit_that_is_left_unsaved_shows_and_can_be_saved(workbench, tabs, bank, listed):
    tab = tabs(workbench(bank).address + "#/queues?kind=query&q=VBD > NP-SBJ")
    expect(tab.locator(".focus > b")).to_have_text("VBD")
    tab.keyboard.type("lDT\n")
    expect(tab.locator(".history")).to_contain_text("1 unsaved edit")
    press(tab, "n", "2 of 2")
    expect(tab.get_by_role("button", name="1 sentence unsaved")).to_be_in_viewport()
    assert bank.read_text() == BANK
    tab.get_by_role("button", name="Save all").click()
    expect(tab.locator(".progress")).to_contain_text("1 corrected")
    expect(tab.locator(".pending")).to_be_hidden()
    assert bank.read_text() == BANK.replace("VBD the) (NN ant", "DT the) (NN ant")


def test_a_proposal_is_called_one_and_goes_with_any_correction(workbench, tabs, bank, listed):
    opened = workbench(bank)
    tab = tabs(opened.address + "#/queues")
    expect(tab.locator(".item")).to_contain_text("Proposed repair: relabel child 1 (VBD) as DT")
    expect(tab.locator("[aria-keyshortcuts=t] + .warning")).to_contain_text("often wrong")
    expect(tab.locator(".verdicts")).to_contain_text("no property of the grammar. That does not make it right")
    expect(tab.locator(".verdicts .sound")).to_have_count(0)
    edit(opened, 4, {"do": "wrap", "node": 4, "label": "NX"})
    tab.reload()
    expect(tab.locator(".item")).to_contain_text("1 of 3 Corrected")
    expect(tab.locator(".item :is(.repair, .why, code)")).to_have_count(0)
    expect(tab.locator(".warning")).to_be_hidden()


def test_a_refusal_keeps_the_file_name_and_sets_commands_as_code(workbench, tabs, bank, listed, tmp_path):
    (tmp_path / "other").mkdir()
    tab = tabs(workbench(shutil.copy(bank, tmp_path / "other")).address + "#/queues")
    expect(tab.locator(".fault")).to_contain_text("suspects.csv: this is the list")
    expect(tab.locator(".fault code")).to_have_text("enrich open")


def test_dependency_trees(workbench, tabs, tmp_path):
    path = tmp_path / "bank.conllu"
    good = "".join(words(noun) for noun in NOUNS * 8)
    path.write_text(good + words("ant", head=3) + words("bee", head=3) + words("elk", "VERB"))
    enrich.suspects(path, tmp_path / "all.csv", limit=0)
    found = {(row["sentence"], row["phrase"]): row for row in read(tmp_path / "all.csv")}
    repairs = {"65": "attach to word 2 (ant)", "66": "attach to word 2 (bee)", "67": "retag as DET"}
    rows = [found[sentence, "1"] | {"repair": repair} for sentence, repair in repairs.items()]
    write(tmp_path / "suspects.csv", rows)
    tab = tabs(workbench(path).address + "#/queues")
    expect(tab.locator(".item")).to_contain_text("attach to word 2 (ant)")
    press(tab, "t", "1 other place to attach to its sister")
    press(tab, "1", "It is like the place that you corrected")
    expect(tab.locator(".item")).to_contain_text("attach to word 2 (bee)")
    press(tab, "t", "Nothing is open")
    assert path.read_text() == good + words("ant") + words("bee") + words("elk", "VERB")
    press(tab, "0", "2 of 3 Corrected")
    press(tab, ".", "retag as DET")
    press(tab, "y", "Nothing is open")
    assert rows[2]["id"] not in set(enrich.suspects(path, tmp_path / "suspects.csv", limit=0)["id"])


@pytest.mark.parametrize(
    "steps",
    [
        [{"do": "wrap", "node": 4, "label": "NX"}],
        [{"do": "split", "node": 5}],
        [{"do": "join"}],
        [{"do": "join"}, {"do": "join"}, {"do": "unwrap", "node": 2}],
    ],
)
def test_a_repair_follows_its_phrase_through_saved_edits(workbench, bank, listed, steps):
    edit(workbench(bank), 1, {"do": "join"})
    edit(workbench(bank), 3, *steps)
    opened, edited = workbench(bank), bank.read_text()
    do(opened, "accept", 2)
    copy = shutil.copytree(bank.parent, bank.parent.with_name(f"{bank.parent.name}-copy"))
    assert "a bee" not in set(enrich.suspects(copy / bank.name, copy / listed.name)["text"])
    do(opened, "take-back", 2)
    do(opened, "repair", 2)
    do(opened, "repair", 3)
    assert bank.read_text() == edited.replace("VBD a", "DT a").replace("(VBD the) (NN elk)", "(DT the) (NN elk)")


@pytest.mark.parametrize("drop_empty", [False, True])
def test_a_new_empty_element_corrects_a_phrase_unless_the_list_leaves_them_out(workbench, bank, tmp_path, drop_empty):
    bank.write_text(BANK.replace("(NN elk)", "(NN elk) (-NONE- *)"))
    enrich.suspects(bank, tmp_path / "suspects.csv", drop_empty=drop_empty)
    bank.write_text(bank.read_text().replace("(NN ant)", "(NN ant) (-NONE- *)"))
    counts = workbench(bank).get("queues/item", kind="suspects")["counts"]
    assert counts["corrected"] == (not drop_empty)


def test_another_index_is_a_correction(workbench, bank, tmp_path):
    traced = "( (S (NP-SBJ-1 (DT the) (NN elk)) (VP (VBD saw) (NP (-NONE- *-{})))))\n"
    bank.write_text("".join(GOOD) + traced.format(1) * 30 + traced.format(2).replace("elk", "ant"))
    enrich.suspects(bank, tmp_path / "suspects.csv")
    assert do(workbench(bank), "repair")["item"]["state"] == "corrected"
    assert bank.read_text().endswith(traced.format(1).replace("elk", "ant"))


def test_a_file_that_changed_on_disk_is_read_again_by_keyboard(workbench, tabs, bank, listed):
    tab = tabs(workbench(bank).address + "#/queues")
    expect(tab.locator(".item")).to_contain_text("sentence 4")
    bank.write_text(GOOD[0] + BANK)
    press(tab, "t", "has changed on disk")
    press(tab, "Enter", "sentence 5")
    press(tab, "t", "Item 1 is repaired")
    assert bank.read_text() == GOOD[0] + BANK.replace("(VBD the) (NN ant)", "(DT the) (NN ant)")


def test_the_command_takes_the_list_and_the_checks(tabs, bank, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    (tmp_path / "checks.tregex").write_text("verb in NP: /^NP/ < VBD\n")
    options = ["--no-browser", "--suspects", "mine.csv", "--checks", "checks.tregex"]
    with subprocess.Popen([sys.executable, "-m", "enrich", "open", bank, *options], stdout=subprocess.PIPE) as server:
        try:
            tab = tabs(server.stdout.readline().decode().strip() + "#/queues?kind=checks")
            press(tab, "y", "1 right · 0 corrected · 2 open")
        finally:
            server.terminate()
    assert [(row["text"], row["accept"]) for row in read(tmp_path / "mine.accepted.csv")] == [("the ant", "x")]


def test_a_queue_that_is_cut_short_says_so_each_time(workbench, bank, monkeypatch):
    monkeypatch.setattr("enrich.workbench.queues.hits.MOST_HITS", 5)
    opened = workbench(bank)
    for _ in range(2):
        answer = opened.get("queues/item", kind="query", q="NP")
        assert answer["counts"]["total"] == 5
        assert any("Only the first" in each["text"] for each in answer["messages"])


def test_an_equal_sentence_does_not_stand_in_for_a_corrected_one(workbench, bank, listed):
    bank.write_text(BANK + ONCE)
    assert do(workbench(bank), "repair", 3)["item"]["state"] == "corrected"
    assert bank.read_text().endswith(ONCE)


def test_a_typed_edit_is_made_but_never_guessed_in_a_changed_tree(workbench, bank, listed):
    rows = read(listed)
    rows[0]["edit"], rows[1]["edit"] = "relabel 4 PDT; add 5 5 NX", "relabel 9 CD"
    write(listed, rows)
    opened = workbench(bank)
    do(opened, "repair")
    assert "(NP-SBJ (PDT the) (NX (NN ant)))" in bank.read_text()
    assert "no longer sure" in do(opened, "repair", 2, 400)["error"]


def test_apply_knows_a_repair_that_was_saved(workbench, bank, listed, caplog):
    write(listed, [row | {"apply": "x"} for row in read(listed)][2:])
    opened = workbench(bank)
    assert "Take that mark back" in do(opened, "accept", status=400)["error"]
    do(opened, "repair")
    saved = bank.read_bytes()
    assert "already made" in enrich.apply(listed).to_csv()
    assert bank.read_bytes() == saved


@pytest.mark.parametrize(
    "layout",
    [
        {"delimiter": ";", "encoding": "cp1252", "above": "sep=;\r\n"},
        {"delimiter": "\t", "encoding": "utf-16"},
        {"quoting": csv.QUOTE_ALL, "encoding": "utf-8-sig", "lineterminator": "\n", "above": "My list\n\n"},
        {"lineterminator": "\r"},
    ],
)
def test_a_mark_changes_one_cell_of_a_list_that_was_saved_meanwhile(workbench, bank, listed, layout):
    opened = workbench(bank)
    item(opened)
    rows = [{"mine": 'déjà "vu";\r\nask, Ann'} | row for row in read(listed)]
    write(listed, rows, **layout)
    do(opened, "accept", 2)
    rows[1]["accept"] = "x"
    write(listed.with_name("expected"), rows, **layout)
    assert listed.read_bytes() == listed.with_name("expected").read_bytes()


def test_a_remark_in_the_way_of_a_mark_is_kept(workbench, bank, listed):
    write(listed, [row | {"accept": "ask Ann, first"} for row in read(listed)])
    do(workbench(bank), "accept")
    assert [(row["accept"], row["remark"]) for row in read(listed)][:2] == [
        ("x", "ask Ann, first"),
        ("ask Ann, first", ""),
    ]


def test_accepted_hits_last(workbench, bank, tmp_path):
    checks = tmp_path / "checks.tregex"
    checks.write_text("verb in NP: /^NP/ < VBD\n")
    opened = workbench(bank)
    Desk(opened.workspace, tmp_path / "suspects.csv", checks).serve_in(opened.server.app)
    assert "verb in NP" in do(opened, "accept", kind="checks")["item"]["violations"]
    do(opened, "accept", kind="query", q="NN < bee")
    assert item(workbench(bank), kind="query", q="NN < bee")["state"] == "accepted"
    table = enrich.suspects(bank, tmp_path / "suspects.csv", checks=checks)
    assert list(table[table["check"] != ""]["text"]) == ["the elk"]
    do(opened, "take-back", kind="checks")
    assert (enrich.suspects(bank, tmp_path / "suspects.csv", checks=checks)["check"] != "").sum() == 2


@pytest.mark.parametrize("query", ["/^NP/", "pattern { N [upos=NOUN] }"])
def test_a_hit_in_dependency_trees_is_a_word(workbench, tmp_path, query):
    (tmp_path / "bank.conllu").write_text(words("ant") + words("bee"))
    shown = do(workbench(tmp_path / "bank.conllu"), "accept", 2, kind="query", q=query)["item"]
    assert (shown["text"], shown["phrase"], shown["state"]) == ("bee", 2, "accepted")


def test_the_list_of_another_treebank_is_left_alone(workbench, bank, listed, tmp_path):
    (tmp_path / "other").mkdir()
    opened, before = workbench(shutil.copy(bank, tmp_path / "other")), listed.read_bytes()
    assert "another treebank" in opened.get("queues/item", 400, kind="suspects")["error"]
    assert opened.post("queues/make")["progress"] is None
    do(opened, "accept", status=400, kind="query", q="NP")
    assert listed.read_bytes() == before


def test_no_list_is_put_among_the_trees(workbench, bank, tmp_path):
    assert "inside the treebank" in workbench(tmp_path).post("queues/make", 400)["error"]


def test_from_within_the_treebank_the_list_is_beside_it(tmp_path, monkeypatch):
    (tmp_path / "bank").mkdir()
    monkeypatch.chdir(tmp_path / "bank")
    assert usual_list([Path()]) == tmp_path / "bank.suspects.csv"
    assert usual_list([Path("a.psd")]) == Path("suspects.csv")


def test_read_only_writes_nothing(workbench, bank, tmp_path):
    opened = workbench(bank, read_only=True)
    opened.post("queues/make")
    while opened.get("queues/about")["progress"]:
        time.sleep(0.05)
    for route in ("accept", "repair", "take-back"):
        do(opened, route, status=403)
    assert list(tmp_path.iterdir()) == [bank]
    assert bank.read_text() == BANK


def test_a_stale_page_and_a_damaged_address_change_nothing(workbench, bank, listed):
    opened = workbench(bank)
    seen = item(opened, 2)
    edit(opened, 4, {"do": "wrap", "node": 4, "label": "NX"})
    opened.post("queues/repair", 409, kind="suspects", item=seen["key"], tree=seen["tree"], edit=seen["edit"])
    unknown = '[["NP",[["x",["==","","label",0],["==","","label",0],"",[]]]],[]]'
    for rule in ("", "3", "[[1,2],3]", unknown):
        assert re.search("damaged", opened.get("queues/item", 400, kind="like", rule=rule)["error"])
