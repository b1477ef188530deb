"""The queue of a draft's least sure brackets. The tables are written here, so no parser's confidences matter."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect
from queueing import clause, do, edit, item, press

from enrich.cleaning.confidences import brackets_table, is_untouched, table_path
from enrich.cleaning.locating import FilePhrases
from reports.spreadsheet import write_dataframe
from treebank.formats.corpus import Corpus

UNSURE = {"kind": "unsure"}


def write_draft(path, confidences):
    """A sentence for each pair of nouns, with the confidences of its S, subject, VP and object."""
    trees = (f"( {clause(*nouns.split())} (ID {path.stem},{at}))\n" for at, nouns in enumerate(confidences, 1))
    path.write_text("".join(trees))
    write_dataframe(brackets_table(list(Corpus([path])), list(confidences.values())), table_path(path))


@pytest.fixture
def drafts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "drafts"
    folder.mkdir()
    write_draft(folder / "a.psd", {"dog cat": [1, 0.9, 1, 0.8999], "ant bee": [0.95, 0.2, 0.7, 0.5]})
    write_draft(folder / "b.psd", {"elk ape": [1, 0.3, 1, 1]})
    return folder


def queue(opened):
    total = opened.get("queues/item", **UNSURE)["counts"]["total"]
    return [item(opened, place, **UNSURE) for place in range(1, total + 1)]


def states(opened):
    return {each["text"]: each["state"] for each in queue(opened) if each["state"] != "open"}


def warnings(opened):
    return " ".join(each["text"] for each in opened.get("queues/item", **UNSURE).get("messages", []))


def test_the_lowest_confidence_of_all_files_is_first(workbench, drafts):
    found = queue(workbench(drafts))
    assert [each["text"] for each in found] == ["the ant", "the elk", "a bee", "saw a bee", "a cat"]
    assert found[0]["violations"] == "The parser is 20% sure of this bracket: it is probably wrong."
    assert found[-1]["violations"] == "The parser is 89% sure of this bracket: it is probably right."
    assert [each["confidence"] for each in found[0]["unsure"]] == ["20%", "50%", "70%"]
    assert not found[0]["notes"]


def test_marks_last_and_hold_for_a_file_that_is_opened_alone(workbench, drafts):
    do(workbench(drafts), "accept", 2, **UNSURE)
    opened = workbench(drafts / "b.psd")
    assert states(opened) == {"the elk": "accepted"}
    do(opened, "take-back", **UNSURE)
    assert states(workbench(drafts)) == {}


def test_a_correction_settles_only_the_brackets_that_it_changes(workbench, drafts):
    opened = workbench(drafts)
    queue(opened)
    edit(opened, 2, {"do": "wrap", "node": 4, "label": "NX"}, file="a.psd")
    assert states(opened) == states(workbench(drafts)) == {"the ant": "corrected"}
    assert item(opened, 3, **UNSURE)["phrase"] == 5
    do(opened, "take-back", **UNSURE)
    assert states(opened) == {}
    assert is_untouched(drafts / "a.psd")


def test_edited_trees_are_found_without_a_search_unless_their_words_have_changed(workbench, drafts, monkeypatch):
    path, searched, search = drafts / "a.psd", [], FilePhrases._search
    path.write_text(path.read_text().replace("(NN ant)", "(NX (NN ant))").replace("cat", "cats"))
    monkeypatch.setattr(FilePhrases, "_search", lambda *given: searched.append(given[1].get("text")) or search(*given))
    assert states(workbench(drafts)) == {"the ant": "corrected", "a cat": "corrected"}
    assert "a cat" in searched
    assert "a bee" not in searched


def test_the_marks_of_a_whole_sentence_are_taken_back_without_earlier_ones(workbench, drafts):
    opened = workbench(drafts)
    do(opened, "accept", 3, **UNSURE)
    answer = do(opened, "accept-sentence", **UNSURE)
    assert set(states(opened)) == {"the ant", "a bee", "saw a bee"}
    seen = answer["item"]
    opened.post("queues/take-back", **UNSURE, item=seen["key"], tree=seen["tree"], marked=answer["marked"])
    assert states(opened) == {"a bee": "accepted"}


@pytest.mark.parametrize(("step", "sentence"), [({"do": "join"}, 1), ({"do": "split", "node": 5}, 3)])
def test_items_follow_a_join_or_a_split(workbench, drafts, step, sentence):
    opened = workbench(drafts)
    queue(opened)
    edit(opened, 1, step, file="a.psd")
    for each in (opened, workbench(drafts)):
        assert states(each) == {}
        assert item(each, **UNSURE)["sentence"] == sentence


def test_read_only_shows_the_queue_and_writes_nothing(workbench, drafts, tmp_path):
    opened = workbench(drafts, read_only=True)
    for route in ("accept", "accept-sentence", "take-back"):
        do(opened, route, status=403, **UNSURE)
    assert list(tmp_path.iterdir()) == [drafts]


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda content: b"", "empty"),
        (lambda content: content[:-30], "cut short"),
        (lambda content: content.replace(b"0.2,", b"low,"), ".csv:7: this row"),
        (lambda content: content.replace(b",2,2,", b",two,2,"), "number of its sentence"),
        (lambda content: content.replace(b"confidence", b"score"), "no column `confidence`"),
        (lambda content: content.rstrip()[:-1] + b"9\n", "Upgrade"),
        (lambda content: bytes(range(256)), "a.psd.confidences.csv"),
    ],
)
def test_a_damaged_table_is_named_and_the_others_are_queued(workbench, drafts, damage, said):
    table = table_path(drafts / "a.psd")
    content = table.read_bytes()
    table.write_bytes(damage(content))
    opened = workbench(drafts)
    assert said in warnings(opened)
    assert "brackets of a.psd are not queued" in warnings(opened)
    assert [each["text"] for each in queue(opened)] == ["the elk"]
    table.write_bytes(content)
    assert (len(queue(opened)), warnings(opened)) == (5, "")


def test_the_table_of_other_trees_is_not_taken_for_corrections(workbench, drafts):
    (drafts / "a.psd").write_text(f"( {clause('hen', 'owl')})\n")
    opened = workbench(drafts)
    assert "this table is about other trees" in warnings(opened)
    assert [each["text"] for each in queue(opened)] == ["the elk"]
    table_path(drafts / "a.psd").unlink()
    assert not warnings(opened)


def test_a_new_draft_gets_its_new_table_when_it_is_read_again(workbench, drafts):
    opened = workbench(drafts / "b.psd")
    queue(opened)
    write_draft(drafts / "b.psd", {"hen owl": [1, 1, 1, 0.1]})
    assert [each["text"] for each in queue(opened)] == ["the elk"]
    opened.post("editor/read-again", file="b.psd")
    assert [each["text"] for each in queue(opened)] == ["a owl"]


def test_a_renamed_draft_has_no_queue(workbench, drafts):
    opened = workbench((drafts / "b.psd").rename(drafts / "c.psd"))
    assert not opened.get("queues/about")["has_drafts"]
    assert (queue(opened), warnings(opened)) == ([], "")


def test_tables_marks_and_backups_are_not_read_as_trees(workbench, drafts):
    opened = workbench(drafts)
    do(opened, "accept", 2, **UNSURE)
    edit(opened, 2, {"do": "wrap", "node": 4, "label": "NX"}, file="a.psd")
    assert len(list(drafts.iterdir())) == 5
    assert [each.file for each in Corpus([drafts])] == ["a.psd", "a.psd", "b.psd"]
    assert (is_untouched(drafts / "a.psd"), is_untouched(drafts / "b.psd")) == (False, True)


def test_the_workbench_does_not_load_the_parser():
    loaded = "import sys, enrich.workbench.server, enrich.workbench.routes.queues; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", loaded], text=True).split()
    assert "enrich.workbench.queues.unsure" in modules
    assert not {"enrich.parsing", "numba", "torch"} & set(modules)


def test_the_command_leads_to_the_queue_and_it_is_worked_by_keyboard(tabs, drafts, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    command = [sys.executable, "-m", "enrich", "open", drafts, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            work_through(tabs(server.stdout.readline().strip()))
        finally:
            server.terminate()
        assert "5 unsure brackets to check" in server.stderr.read()
    assert "(NP-OB1 (DT a) (NN bee))" in (drafts / "a.psd").read_text()


def work_through(tab):
    expect(tab.locator(".kinds a").first).to_have_text("Least sure brackets")
    expect(tab.locator(".item")).to_contain_text("20% sure")
    expect(tab.locator("[data-confidence]")).to_have_text(["NP-SBJ", "VP", "NP"])
    press(tab, "y", "2 of 5")
    press(tab, "Backspace", "1 of 5")
    tab.locator(".also").get_by_role("button", name="NP a bee 50%").click()
    expect(tab.locator(".item")).to_contain_text("3 of 5")
    tab.keyboard.type("lNP-OB1\n")
    expect(tab.locator(".history")).to_contain_text("1 unsaved edit")
    expect(tab.locator("[data-confidence]")).to_have_text(["NP-SBJ", "VP"])
    press(tab, "Shift+Y", "unsaved edits")
    press(tab, "s", "0 right · 2 corrected · 3 open")
    expect(tab.locator("[data-confidence]")).to_have_text(["NP-SBJ"])
    press(tab, "Shift+Y", "Marked as right: 1 bracket of sentence 2")
    press(tab, "Backspace", "0 right · 2 corrected · 3 open")
    press(tab, "Shift+Y", "5 of 5")
    press(tab, "y", "2 of 5")
    press(tab, "y", "Nothing is open")
