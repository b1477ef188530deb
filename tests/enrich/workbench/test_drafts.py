"""The editor behind its page: steps, saving, conflicts, and edits that outlive the server."""

import contextlib
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich.workbench.editor.journal import Journal, state_folder
from enrich.workbench.editor.steps import Trees
from treebank.editing.nodes import read_nodes
from treebank.errors import EnrichError

FIRST = "( (IP-MAT (NP-SBJ (D the) (N cat))\n\t  (VBD sat)\n\t  (PP (P on)\n\t      (NP (PRO it))))\n  (ID a.1))"
SECOND = "( (IP-MAT (NP-SBJ *con*)\n\t  (VBD slept))\n  (ID a.2))"
TEXT = f";; a remark\n{FIRST}\n\n{SECOND}\n"


def after(*steps):
    trees = Trees(read_nodes(FIRST).top, "bare-empties", lambda: read_nodes(SECOND).top)
    for step in steps:
        trees.take(step)
    return " | ".join(map(str, trees.tops))


@pytest.mark.parametrize(
    ("steps", "result"),
    [
        ([{"do": "wrap", "node": 6, "last": 5, "label": "VP"}], "(VP (VBD sat) (PP"),
        ([{"do": "unwrap", "node": 8}], "(P on) (PRO it))"),
        ([{"do": "move", "node": 5, "parent": 6}], "(PP (VBD sat) (P on)"),
        ([{"do": "move", "node": 5, "parent": 2}], "(N cat) (VBD sat))"),
        ([{"do": "move", "node": 3, "parent": 1}], "(IP-MAT (D the) (NP-SBJ (N cat))"),
        ([{"do": "move", "node": 4, "parent": 1}], "(NP-SBJ (D the)) (N cat) (VBD"),
        (
            [
                {"do": "insert_empty", "parent": 1, "place": 2, "text": "(NP *ICH*)"},
                {"do": "coindex", "node": 2, "other": 6},
            ],
            "(NP-SBJ-1 (D the) (N cat)) (VBD sat) (NP *ICH*-1)",
        ),
        ([{"do": "split", "node": 6}], "(VBD sat)) (ID a.1)) | ( (IP-MAT (PP (P on) (NP (PRO it)))) (ID a.1b))"),
        ([{"do": "join"}], "(IP-MAT (NP-SBJ *con*) (VBD slept)) (CODE {ID:a.2}) (ID a.1))"),
        ([{"do": "join"}, {"do": "delete_empty", "node": 11}], "(IP-MAT (VBD slept))"),
    ],
)
def test_steps(steps, result):
    assert result in after(*steps)


@pytest.mark.parametrize(
    ("step", "said"),
    [
        ({"do": "move", "node": 3, "parent": 6}, "reorder words"),
        ({"do": "relabel", "node": 3, "label": "CODE"}, "remove words"),
        ({"do": "delete_empty", "node": 3}, "no words"),
        ({"do": "insert_empty", "parent": 1, "place": 0, "text": "(N dog)"}, "dog would be a word"),
        ({"do": "split", "node": 2}, "both sentences"),
        ({"do": "move", "node": 3, "parent": 2}, "already"),
        ({"do": "insert_empty", "parent": 1, "place": 0, "text": "(NP (-NONE- *))"}, "without -NONE-"),
    ],
)
def test_no_step_changes_a_word(step, said):
    with pytest.raises(EnrichError, match=said):
        after(step)


names = st.sampled_from(
    ["relabel", "wrap", "unwrap", "move", "insert_empty", "delete_empty", "coindex", "unindex", "split", "join"]
)
rows = st.integers(0, 12)


@given(
    st.lists(
        st.fixed_dictionaries(
            {
                "do": names,
                "node": rows,
                "other": rows,
                "parent": rows,
                "place": st.integers(0, 3),
                "label": st.just("X"),
                "text": st.just("(NP *T*)"),
            }
        ),
        max_size=6,
    )
)
def test_any_steps_keep_the_words_or_are_refused(steps):
    made = []
    for step in steps:
        with contextlib.suppress(EnrichError):
            after(*made, step)
            made.append(step)
    words = [word for text in after(*made).split(" | ") for word in enrich.Tree.parse(text).leaves() if "*" not in word]
    assert words == ["the", "cat", "sat", "on", "it"] + ["slept"] * sum(step["do"] == "join" for step in made)


class Tab:
    def __init__(self, opened, sentence=1, file="in.psd"):
        self.opened, self.state = opened, opened.get("editor/sentence", file=file, sentence=sentence)

    def __call__(self, route, *steps, status=200):
        answer = self.opened.post(
            f"editor/{route}",
            status,
            steps=steps,
            **{name: self.state[name] for name in ("file", "sentence", "revision")},
        )
        self.state = answer if status == 200 else self.state
        return answer


LOCATIVE = {"do": "relabel", "node": 6, "label": "PP-LOC"}


def test_saving_changes_only_the_edit_and_keeps_a_backup(workbench, write):
    path = write(TEXT.replace("\n", "\r\n"), "in.psd")
    tab = Tab(workbench(path))
    assert [
        each["property"]
        for each in tab("steps", {"do": "relabel", "node": 7, "label": "N"})["violations"]
        if each["type"] == "obligation"
    ] == ["oblig(P)"]
    assert tab("undo")["violations"] == []
    assert tab("redo")["steps"] == ["relabel P as N"]
    tab("undo")
    tab("steps", LOCATIVE)
    backup = tab("save")["backup"]
    assert path.read_bytes() == TEXT.replace("(PP", "(PP-LOC").replace("\n", "\r\n").encode()
    assert (path.parent / backup / "in.psd").read_bytes() == TEXT.replace("\n", "\r\n").encode()
    assert "PP-LOC" in next(iter(tab.opened.workspace.view)).table.label.names
    tab("steps", LOCATIVE | {"label": "PP-DIR"})
    assert tab("save")["backup"] == backup
    assert [each.name for each in path.parent.glob("*~")] == ["workbench.backup-1~"]
    assert (path.parent / backup / "in.psd").read_bytes() == TEXT.replace("\n", "\r\n").encode()


def test_a_split_and_a_join_are_saved_and_other_drafts_follow_their_sentences(workbench, write):
    path = write(TEXT, "in.psd")
    opened = workbench(path)
    first, second = Tab(opened), Tab(opened, 2)
    second("steps", {"do": "relabel", "node": 3, "label": "VB"})
    assert "unsaved edits" in first("steps", {"do": "join"}, status=400)["error"]
    first("steps", {"do": "split", "node": 6})
    first("save")
    assert Tab(opened, 3).state["steps"] == ["relabel VBD as VB"]
    first("steps", {"do": "join"})
    first("save")
    assert [len(tree.leaves()) for tree in enrich.read(path)] == [5, 1]
    assert path.read_text().endswith(f"\n\n{SECOND}\n")


def test_another_tab_cannot_be_overwritten(workbench, write):
    opened = workbench(write(TEXT, "in.psd"))
    one, other = Tab(opened), Tab(opened)
    other("steps", LOCATIVE)
    assert one("steps", LOCATIVE, status=409)["conflict"] == "tab"
    other("save")
    assert one("save", status=409)["conflict"] == "tab"


def test_a_change_on_disk_is_refused_and_reading_again_is_the_way_out(workbench, write):
    path = write(TEXT, "in.psd")
    opened = workbench(path)
    first, second = Tab(opened), Tab(opened, 2)
    first("steps", LOCATIVE)
    second("steps", {"do": "relabel", "node": 3, "label": "VB"})
    theirs = "( (FRAG (N new)))\n" + TEXT.replace("slept", "woke")
    path.write_text(theirs)
    assert first("save", status=409)["conflict"] == "disk"
    assert path.read_text() == theirs
    moved, stranded = opened.post("editor/read-again", file="in.psd")["drafts"]
    assert (moved["number"], stranded["is_stranded"], "(VB slept)" in stranded["result"]) == (2, True, True)
    Tab(opened, 2)("save")
    assert path.read_text() == theirs.replace("(PP", "(PP-LOC")


def test_unsaved_edits_outlive_the_server(workbench, write):
    path = write(TEXT, "in.psd")
    Tab(workbench(path))("steps", LOCATIVE)
    assert path.read_text() == TEXT
    Tab(workbench(path))("save")
    assert "(PP-LOC" in path.read_text()
    assert workbench(path).get("editor/unsaved") == {"drafts": []}


def test_a_dependency_tree_is_corrected(workbench, tmp_path):
    path = shutil.copy(enrich.sample("french"), tmp_path / "fr.conllu")
    before, tab = path.read_text(encoding="utf-8"), Tab(workbench(path), file="fr.conllu")
    assert "cycle" in tab("steps", {"do": "words", "edits": ["word 3 head 1"]}, status=400)["error"]
    assert 3 in [each["node"] for each in tab("steps", {"do": "words", "edits": ["word 2 relation obj"]})["violations"]]
    tab("save")
    assert path.read_text(encoding="utf-8") == before.replace("3\tamod", "3\tobj", 1)


def test_a_save_keeps_what_can_be_redone(workbench, write):
    path = write(TEXT, "in.psd")
    tab = Tab(workbench(path))
    tab("steps", LOCATIVE, {"do": "relabel", "node": 8, "label": "NP-OB1"})
    tab("undo")
    tab("undo")
    assert (tab("save")["backup"], path.read_text()) == (None, TEXT)
    tab("redo")
    saved = tab("save")["saved"]
    assert (saved["steps"], saved["before"]["nodes"][6]["label"]) == ([LOCATIVE], "PP")
    assert tab("redo")["steps"] == ["relabel NP as NP-OB1"]
    tab("save")
    assert path.read_text() == TEXT.replace("(PP", "(PP-LOC").replace("(NP (", "(NP-OB1 (")


def test_two_servers_on_one_file_lose_nothing(workbench, write):
    path = write(TEXT, "in.psd")
    one, other = workbench(path), workbench(path)
    first, late, second = Tab(one), Tab(other), Tab(other, 2)
    first("steps", LOCATIVE)
    second("steps", {"do": "relabel", "node": 3, "label": "VB"})
    assert late("steps", {"do": "unwrap", "node": 8}, status=409)["conflict"] == "tab"
    assert len(workbench(path).get("editor/unsaved")["drafts"]) == 2
    first("save")
    assert second("save", status=409)["conflict"] == "disk"
    other.post("editor/read-again", file="in.psd")
    second("save")
    assert path.read_text() == TEXT.replace("(PP", "(PP-LOC").replace("VBD slept", "VB slept")


def test_two_servers_that_edit_at_once_take_turns(workbench, write):
    path = write(f"{SECOND}\n" * 20, "in.psd")
    servers = workbench(path), workbench(path)
    tabs = [Tab(servers[number % 2], number) for number in range(1, 21)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda tab: tab("steps", {"do": "relabel", "node": 3, "label": "VB"}), tabs))
    assert [each["number"] for each in servers[0].get("editor/unsaved")["drafts"]] == list(range(1, 21))


@pytest.mark.parametrize("route", ["steps", "undo", "save", "discard"])
def test_a_server_that_gets_no_turn_says_so_and_changes_nothing(workbench, write, monkeypatch, route):
    monkeypatch.setattr("enrich.workbench.editor.journal.PATIENCE", 0.05)
    path = write(TEXT, "in.psd")
    tab, journal = Tab(workbench(path)), Journal(state_folder() / "drafts", path, "in.psd")
    tab("steps", LOCATIVE)
    kept, step = journal.content(), {"do": "unwrap", "node": 8}
    with journal.locked():
        assert "another workbench is busy with in.psd" in tab(route, step, status=409)["error"]
    assert (journal.content(), path.read_text()) == (kept, TEXT)
    tab(route, step)


def test_a_save_that_another_server_has_overtaken_is_refused(workbench, write):
    path = write(TEXT, "in.psd")
    one, tab = workbench(path), Tab(workbench(path))
    tab("steps", LOCATIVE)
    drafts = one.server.app.extensions["drafts"]
    looked_up = drafts.all
    tab("steps", {"do": "unwrap", "node": 8})
    with pytest.raises(EnrichError, match="another tab or workbench"):
        drafts.save(looked_up)
    tab("save")
    assert "(PP-LOC (P on)" in path.read_text() and "(NP (PRO" not in path.read_text()


def test_a_draft_follows_its_sentence_when_something_else_saves_the_file(workbench, write):
    path = write(TEXT, "in.psd")
    opened = workbench(path)
    tab = Tab(opened, 2)
    tab("steps", {"do": "relabel", "node": 3, "label": "VB"})
    opened.workspace.save("in.psd", lambda written: written.put(opened.workspace.sentence("in.psd", 1), []))
    assert tab("save")["sentence"] == 1
    assert path.read_text() == f";; a remark\n{SECOND.replace('VBD', 'VB')}\n"


def test_saving_all_goes_on_past_a_file_that_has_changed(workbench, write):
    changed, other = write(TEXT, "both/a.psd"), write(TEXT, "both/b.psd")
    opened = workbench(changed.parent)
    revisions = [Tab(opened, file=file)("steps", LOCATIVE)["revision"] for file in ("a.psd", "b.psd")]
    changed.write_text(TEXT + "\n")
    assert opened.post("editor/save-all", 409, revisions=[*revisions, "gone"])["conflict"] == "tab"
    answer = opened.post("editor/save-all", revisions=revisions)
    assert [(each["file"], each["conflict"]) for each in answer["refused"]] == [("a.psd", "disk")]
    assert ("PP-LOC" in changed.read_text(), "PP-LOC" in other.read_text(), len(answer["backups"])) == (False, True, 1)


def test_a_stored_journal_opens_whole(workbench, write):
    path = write(TEXT, "in.psd")
    workbench(path)
    journal = Journal(state_folder() / "drafts", path, "in.psd").path
    journal.parent.mkdir(parents=True)
    shutil.copy(STORED / "drafts-1.json", journal)
    opened = workbench(path)
    assert [each["result"] for each in opened.get("editor/unsaved")["drafts"] if each["is_stranded"]] == [
        "( (NP (N gone)))"
    ]
    tab = Tab(opened)
    tab("redo")
    tab("save")
    assert " ".join(path.read_text().split()) == (
        ";; a remark ( (IP-MAT (NP-SBJ (D the)) (NS cat) (VP (VBD sat) (NP *ICH*-1))) (ID a.1)) "
        "( (IP-MAT (VP (PP-LOC (P on) (PRO it)))) (IP-MAT (VBD slept)) (CODE {ID:a.2}) (ID a.1b))"
    )


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"done": 10', '"done": 99', "damaged"),
        ('"bases"', '"b"', "damaged"),
        ('"version": 1', '"version": 2', "format version 2"),
    ],
)
def test_a_journal_that_cannot_be_read_is_named_and_left_alone(workbench, write, old, new, said):
    path = write(TEXT, "in.psd")
    journal = Journal(state_folder() / "drafts", path, "in.psd").path
    journal.parent.mkdir(parents=True)
    journal.write_text((STORED / "drafts-1.json").read_text().replace(old, new))
    with pytest.raises(EnrichError, match=f"{journal.name}.*{said}"):
        workbench(path)
    assert new in journal.read_text()


@pytest.mark.parametrize("usual", ["(NP-1 (-NONE- *T*))", "(NP (-NONE- *T*-1))"])
@pytest.mark.parametrize("trace", [5, 6])
def test_an_index_goes_where_the_corpus_writes_it(workbench, write, usual, trace):
    indexed = f"(S (WHNP-1 (WP who)) (VP (VBD saw) {usual}))\n"
    path = write(indexed.replace("-1", "") + indexed)
    tab = Tab(workbench(path), file="in.mrg")
    tab("steps", {"do": "coindex", "node": 1, "other": trace})
    tab("save")
    assert path.read_text() == 2 * indexed


def test_joined_sentences_keep_their_indices_apart(workbench, write):
    tree = "(S (WHNP-1 (WP who)) (VP (VBD saw) (NP (-NONE- *T*-1))))"
    path = write(f"( {tree})\n" * 2)
    tab = Tab(workbench(path), file="in.mrg")
    tab("steps", {"do": "join"})
    tab("save")
    assert path.read_text() == f"( {tree} {tree.replace('-1', '-2')})\n"
    assert tab("steps", {"do": "split", "node": 4})["steps"] == ["start a new sentence at saw, which parts index 1"]


def test_a_split_takes_along_the_empty_elements_that_open_a_clause():
    assert "| ( (IP-MAT (NP-SBJ *con*) (VBD slept))" in after({"do": "join"}, {"do": "split", "node": 12})


@pytest.mark.parametrize(
    ("step", "said"),
    [
        ({"do": "relabel", "node": 0, "label": "S"}, "outermost"),
        ({"do": "coindex", "node": 3, "other": 2}, "notes"),
        ({"do": "relabel", "node": 6, "label": "NP"}, "inside a word"),
        ({"do": "unwrap", "node": 4}, "keeps its tag"),
        ({"do": "move", "node": 7, "parent": 4}, "into a phrase"),
    ],
)
def test_notes_and_the_inside_of_words_are_left_alone(step, said):
    top = read_nodes("( (META (URL a.is)) (S (no kettir (lemma köttur)) (NP *T*)))").top
    with pytest.raises(EnrichError, match=said):
        Trees(top, "glossed note:META", lambda: top).take(step)
