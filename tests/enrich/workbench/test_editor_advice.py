"""What the editor offers: likely labels, empty elements, usual forms and repairs."""

import pytest

USUAL = "(S (NP-SBJ (DT the) (NN cat)) (VP (VBD sat) (PP-LOC (IN on) (NP (PRP it)))))\n"
SILENT = "(S (NP-SBJ-1 (-NONE- *PRO*)) (VP (VBD sat)))\n"


@pytest.fixture
def ask(workbench, write):
    """Asks about a first sentence, which stands before many usual ones."""

    def about(first):
        opened = workbench(write(f"{first}\n" + USUAL * 300 + SILENT * 20))
        return lambda route, **values: opened.get(f"editor/{route}", file="in.mrg", sentence=1, **values)

    return about


def test_likely_labels_are_those_of_the_same_children_or_word(ask):
    get = ask(USUAL)
    assert get("likely", kind="phrase", nodes="2 3")["likely"] == [["NP-SBJ", 301]]
    assert get("likely", kind="tag", nodes="5")["likely"] == [["VBD", 321]]
    assert "no such node" in get("likely", kind="tag", nodes="50", status=400)["error"]
    assert get("empties")["empties"] == [["(NP-SBJ (-NONE- *PRO*))", 20]]


def test_the_usual_form_comes_with_an_example(ask):
    get = ask("(S (VP (VBD sat) (PP (NP (PRP it)))))")
    [usual] = get("usual", node=3)["usual"]
    assert (usual["rule"], usual["count"], usual["text"], usual["sentence"]) == ("PP → IN NP", 300, "on it", 2)


@pytest.mark.parametrize(
    ("faulty", "node", "mended"),
    [
        (USUAL.replace("(PP-LOC", "(NP-LOC"), 6, USUAL),
        (USUAL.replace("(DT the)", "(IN the)"), 1, USUAL),
        ("(S (VP (VBD sat)))\n", 0, SILENT.replace("-1", "")),
        (USUAL.replace("(PP-LOC (IN on)", "(IN on) (PP-LOC"), 7, USUAL),
        (USUAL.replace("(NP (PRP it))", "(PRP it)"), 6, USUAL),
    ],
)
def test_the_first_repair_mends_the_tree(workbench, write, faulty, node, mended):
    path = write(USUAL * 300 + SILENT * 20)
    opened, place = workbench(path), {"file": "in.mrg", "sentence": 1}
    path.write_text(faulty + path.read_text())  # after the grammar has been induced
    opened.post("editor/read-again", file="in.mrg")
    state = opened.get("editor/sentence", **place)
    first = opened.get("editor/repairs", node=node, **place)["repairs"][0]
    state = opened.post("editor/steps", revision=state["revision"], steps=first["steps"], **place)
    assert (first["left"], state["violations"]) == (0, [])
    opened.post("editor/save", revision=state["revision"], **place)
    assert path.read_text().startswith(mended + USUAL)


def test_a_repair_that_would_touch_a_word_is_only_advice(ask):
    get = ask(USUAL.replace("(DT the) (NN cat)", "(NN cat) (DT the)"))
    assert [(each["said"], each["steps"]) for each in get("repairs", node=1)["repairs"]] == [
        ("reorder the children", [])
    ]
