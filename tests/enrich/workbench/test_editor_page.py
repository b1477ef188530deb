"""The editor in Chromium, down to the bytes in the file."""

import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

FIRST = "( (S (NP (DT The) (NN cat)) (VP (VBD sat)) (PP (IN on) (NP (NP (PRP it)))) (ADVP (-NONE- *)) (NN end)))\n"
USUAL = "( (S (NP-SBJ (DT A) (NN dog)) (VP (VBD saw) (NP (-NONE- *T*)) (PP (IN in) (NP (PRP it))))))\n"
TEXT = FIRST + USUAL * 200
CORRECTED = (
    "( (S (NP-SBJ-1 (DT The) (NN cat)) (VP (VBD sat) (NP (-NONE- *T*-1)) (PP (IN on) (NP (PRP it))))))\n"
    "( (S (NP (NN end))) " + USUAL[2:] + USUAL * 199
)
ARABIC = (
    "# text = قرأ الولد كتابا جديدا\n"
    "1\tقرأ\t_\tVERB\t_\t_\t0\troot\t_\t_\n"
    "2\tالولد\t_\tNOUN\t_\t_\t1\tnsubj\t_\t_\n"
    "3\tكتابا\t_\tNOUN\t_\t_\t1\tobj\t_\t_\n"
    "4\tجديدا\t_\tADJ\t_\t_\t3\tamod\t_\t_\n\n"
)
MISTAKEN = (
    ARABIC.replace("0\troot", "2\tacl").replace("1\tnsubj", "0\troot").replace("ADJ\t_\t_\t3\tamod", "X\t_\t_\t1\tobj")
)


@pytest.fixture
def edit(workbench, tabs):
    def open_page(path, place="", **options):
        tab = tabs(f"{workbench(path, **options).address}#/edit{place}")
        tab.locator(".canvas .focus").first.wait_for()
        return tab

    return open_page


def button(tab, name):
    return tab.get_by_role("button", name=name, exact=True)


def node(tab, label, nth=0):
    return tab.locator(".canvas li > b").get_by_text(label, exact=True).nth(nth)


def says(tab, text):
    expect(tab.locator(".editor .status")).to_contain_text(text)


def choose(tab, value):
    tab.locator(".chooser").get_by_text(value, exact=True).click()


def keys(tab, *pressed):
    """As fast as they can be sent, without waiting for the page."""
    for each in pressed:
        if each in ("Up", "Down", "Left", "Right"):
            tab.keyboard.press(f"Arrow{each}")
        else:
            tab.keyboard.type(each)


def test_phrases_are_corrected_with_the_mouse_alone(edit, write):
    path = write(TEXT.replace("\n", "\r\n"))
    tab = edit(path)

    def do(selected, action, said, chosen=None):
        selected.click()
        button(tab, action).click()
        if chosen:
            choose(tab, chosen)
        says(tab, said)

    do(node(tab, "NP"), "Relabel", "relabel NP as NP-SBJ", "NP-SBJ")
    node(tab, "DT").drag_to(node(tab, "PP"))
    says(tab, "This would reorder words")
    node(tab, "PP").drag_to(node(tab, "VP"))
    says(tab, "move PP into VP. Mended: ")
    do(node(tab, "NP"), "Remove bracket", "remove the bracket NP")
    do(node(tab, "ADVP"), "Delete empty", "delete (ADVP")
    do(node(tab, "VBD"), "Empty after", "insert (NP", "(NP (-NONE- *T*))")
    do(node(tab, "NP-SBJ"), "Co-index", "Choose the node")
    node(tab, "NP").click()
    says(tab, "co-index NP-SBJ-1 and *T*-1")
    do(node(tab, "VBD"), "Select sisters", "Choose the sister")
    node(tab, "PP").click()
    button(tab, "Add bracket").click()
    choose(tab, "VP")
    says(tab, "put VP around VBD NP PP")
    button(tab, "Undo").click()
    says(tab, "Undone: put VP")
    do(tab.locator(".sentence").get_by_text("end"), "Add bracket", "put NP around NN", "NP")
    for action, said in [("Split before", "new sentence at end"), ("Undo", "Undone"), ("Redo", "Done: start")]:
        button(tab, action).click()
        says(tab, said)
    button(tab, "Join next").click()
    says(tab, "join with")
    button(tab, "Save").click()
    says(tab, "Saved.")
    assert path.read_bytes() == CORRECTED.replace("\n", "\r\n").encode()
    backup = Path(tab.locator(".status code").inner_text())
    assert (backup / path.name).read_bytes() == TEXT.replace("\n", "\r\n").encode()


def test_like_places_are_offered_after_a_save(edit, write):
    tab = edit(write(FIRST * 3 + USUAL * 20))
    node(tab, "PP").click()
    button(tab, "Relabel").click()
    choose(tab, "ADVP")
    says(tab, "relabel PP as ADVP")
    button(tab, "Save").click()
    expect(tab.locator(".offer").first).to_contain_text("other places")
    tab.keyboard.press("1")
    tab.wait_for_url("**/*kind=like*")


def test_phrases_are_corrected_with_the_keyboard_alone(edit, write):
    path = write(TEXT)
    tab = edit(path)
    keys(tab, "Down", "lnp-s\n", "Right", "Right", "m", "Left", "\n")
    keys(tab, "Down", "Right", "x", "Up", "Up", "Right", "d")
    keys(tab, "Down", "Right", "Down", "a*T\n", "c", "Up", "Left", "\n")
    keys(tab, "Up", "Right", "bNP\n", "kuoj", "s")
    says(tab, "Saved.")
    assert path.read_text() == CORRECTED
    keys(tab, "n")
    expect(tab.locator(".sentence")).to_contain_text("end A dog")
    keys(tab, "Down")
    tab.keyboard.press("Shift+ArrowRight")
    keys(tab, "p")
    expect(tab.locator(".sentence")).to_contain_text("The cat")
    keys(tab, "Down")
    tab.keyboard.press("Shift+ArrowRight")
    keys(tab, "bNEW\n")
    says(tab, "put NEW around NP-SBJ-1 VP")


def test_a_violation_is_explained_and_repaired(edit, write):
    path = write(USUAL * 200)
    tab = edit(path, "?file=in.mrg&sentence=2&phrase=5")
    expect(tab.locator(".sentence mark")).to_have_text(["in", " ", "it"])
    keys(tab, "Down", "lDT\n")
    says(tab, "Now violated: No PP has a child DT.")
    expect(node(tab, "PP")).to_have_attribute("data-violated", "1 2 3")
    expect(tab.locator(".verdict")).to_contain_text("Every PP has IN. Holds in 200 of 200 cases.")
    expect(tab.locator(".usual")).to_contain_text("PP → IN NP 200 timesin it")
    keys(tab, "r\n")
    says(tab, "relabel DT as IN. Mended: No PP has a child DT.")
    expect(tab.locator(".verdicts")).to_contain_text("violates no property")


def test_an_arabic_dependency_tree_is_corrected_with_the_keyboard_alone(edit, write):
    path = write(MISTAKEN + ARABIC * 200, "ar.conllu")
    tab = edit(path)
    first, second = (tab.locator(f'.token[data-node="{word}"]').bounding_box()["x"] for word in (1, 2))
    assert first > second
    keys(tab, "Right", "mnsu\n", "Left", "Left", "Left", "gADJ\n", "h", "Right", "\n", "r\n", "s")
    says(tab, "Saved.")
    assert path.read_bytes() == (ARABIC * 201).encode()


def test_a_dependency_tree_is_corrected_with_the_mouse_alone(edit, write):
    path = write(MISTAKEN + ARABIC * 200, "ar.conllu")
    tab = edit(path)
    one, _, three, four = (tab.locator(f'.token[data-node="{word}"]') for word in (1, 2, 3, 4))
    one.drag_to(three)
    says(tab, "cycle")
    four.drag_to(three)
    says(tab, "attach to word 3")
    for word, action, chosen in [
        (four, "Change tag", "ADJ"),
        (four, "Change relation", "amod"),
        (one, "Make root", "nsubj"),
    ]:
        word.click()
        button(tab, action).click()
        choose(tab, chosen)
        says(tab, f"as {chosen}")
    four.click()
    button(tab, "Head and dependents only").click()
    expect(tab.locator(".token:visible small")).to_have_text(["3", "4"])
    button(tab, "Save all").click()
    expect(tab.locator(".unsaved")).to_contain_text("workbench.backup-1~")
    assert path.read_bytes() == (ARABIC * 201).encode()


def test_a_long_sentence_is_folded_and_the_selection_stays_in_view(edit, write):
    tab = edit(write("(S " + "(NP (DT the) (JJ lengthy) (JJ written) (NN sentence)) " * 20 + ")"))
    expect(tab.locator("i.folded")).to_have_count(20)
    keys(tab, "Down", *["Right"] * 19, "Down")
    expect(tab.locator("i.folded")).to_have_count(19)
    expect(tab.locator(".focus > b")).to_be_in_viewport(ratio=1)
    keys(tab, "z-")
    expect(tab.locator("i.word")).to_have_count(80)
    expect(tab.locator(".focus > b")).to_be_in_viewport(ratio=1)


def test_each_conflict_has_a_way_out(workbench, tabs, write):
    path = write(TEXT)
    address = f"{workbench(path).address}#/edit"
    tab, other = tabs(address), tabs(address)
    for each in (tab, other):
        each.locator(".canvas .focus").wait_for()
    keys(other, "Down", "lNP-SBJ\n")
    says(other, "Done")
    keys(tab, "lFRAG\n")
    says(tab, "changed in another tab")
    keys(tab, "q")
    expect(node(tab, "NP-SBJ")).to_be_visible()
    path.write_text(USUAL + TEXT)
    keys(tab, "s")
    says(tab, "has changed on disk")
    button(tab, "Read the file again, and keep my edits").click()
    says(tab, "still fit")
    keys(tab, "s")
    says(tab, "Saved.")
    assert path.read_text() == USUAL + TEXT.replace("(NP ", "(NP-SBJ ", 1)
    assert tab.url.endswith("sentence=2")


def test_a_stranded_draft_is_read_copied_and_discarded(edit, write):
    path = write(TEXT)
    tab = edit(path)
    tab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    keys(tab, "lFRAG\n")
    says(tab, "Done")
    path.write_text(TEXT.replace("cat", "rat"))
    button(tab, "Save all").click()
    button(tab, "Read in.mrg again, and keep my edits").click()
    expect(tab.locator(".unsaved pre")).to_contain_text("(FRAG (NP (DT The) (NN cat))")
    expect(tab.locator(".sentence")).to_contain_text("rat")
    button(tab, "Copy").click()
    expect(button(tab, "Copied")).to_be_visible()
    assert tab.evaluate("navigator.clipboard.readText()") == FIRST.replace("(S", "(FRAG").strip()
    button(tab, "Discard").click()
    button(tab, "Yes, discard for good").click()
    expect(tab.locator(".unsaved .card")).to_have_count(0)
    assert path.read_text() == TEXT.replace("cat", "rat")


def test_edits_survive_a_reload_and_a_killed_server(tabs, write, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    path = write(TEXT)

    def session(work):
        command = [sys.executable, "-m", "enrich", "open", str(path), "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = next(word for line in server.stdout for word in line.split() if word.startswith("http://"))
                tab = tabs(f"{address}#/edit")
                tab.locator(".canvas .focus").wait_for()
                work(tab)
            finally:
                server.kill()
        return tab

    def relabel(tab):
        keys(tab, "lFRAG\n")
        says(tab, "Done")
        tab.reload()
        expect(tab.locator(".unsaved")).to_contain_text("relabel S as FRAG")

    def save(tab):
        keys(tab, "s")
        says(tab, "Saved.")

    orphan = session(relabel)
    keys(orphan, "s")
    says(orphan, "The server does not answer")
    assert path.read_text() == TEXT
    session(save)
    assert path.read_text() == TEXT.replace("(S", "(FRAG", 1)


@pytest.mark.parametrize("reason", ["--read-only", "a read-only file", "round brackets"])
def test_what_cannot_be_edited_says_so_and_offers_no_edit(edit, write, reason):
    path = write(TEXT.replace("(", "[").replace(")", "]") if reason == "round brackets" else TEXT)
    path.chmod(0o444 if reason == "a read-only file" else 0o644)
    tab = edit(path, read_only=reason == "--read-only")
    expect(tab.locator(".actions .notice")).to_contain_text(reason)
    names = [each.get_attribute("aria-label") for each in tab.locator(".actions button").all()]
    assert names == ["Next violation", "Zoom out", "Zoom in", "Fold", "Fold small phrases"]
    keys(tab, "l", "Down")
    expect(tab.locator(".sentence mark")).to_have_text(["The", " ", "cat"])
    expect(tab.locator(".chooser, [draggable=true]")).to_have_count(0)


def test_an_answer_that_is_cut_short_is_a_fault(edit, write):
    tab = edit(write(USUAL * 200), "?file=in.mrg&sentence=2&phrase=5")
    tab.route("**/editor/usual*", lambda route: route.fulfill(status=200, body='{"usual": ['))
    expect(tab.locator(".sentence mark")).to_have_text(["in", " ", "it"])
    keys(tab, "Down", "lDT\n")
    expect(tab.locator(".usual")).to_contain_text("cut short")
