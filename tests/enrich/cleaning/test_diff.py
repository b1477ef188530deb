import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import CASES
from strategies import sentences

import enrich
from enrich import EnrichError, Tree

OLD = "( (S (NP-SBJ-1 (DT the) (NN cat)) (VP (VBD was) (VP (VBN seen) (NP (-NONE- *-1)) (PP (IN in) (NP (NN town))) (ADVP (RB today))))))"


def changes(old, new):
    table = enrich.diff([Tree.parse(old)], [Tree.parse(new)])
    return table[["phrase", "kind", "old", "new"]].values.tolist()


@pytest.mark.parametrize(
    ("was", "now", "expected"),
    [
        ("-1", "-7", []),
        ("(DT the)", "(DT\n the) (CODE {note})", []),
        ("(PP (IN", "(PP-LOC (IN", [[6, "label", "PP", "PP-LOC"]]),
        ("(NN town)", "(NNP town)", [[7, "tag", "NN", "NNP"]]),
        ("town", "Town", [[7, "word", "town", "Town"]]),
        ("(ADVP (RB today))", "(RB today)", [[8, "bracket", "ADVP", ""]]),
        ("(NN cat)", "(NML (NN cat))", [[2, "bracket", "", "NML"]]),
        ("town))) (ADVP (RB today))", "town)) (ADVP (RB today)))", [[4, "attachment", "ADVP in VP", "ADVP in PP"]]),
        ("(NP (-NONE- *-1)) ", "", [[4, "empty element", "(NP (-NONE- *))", ""]]),
        ("*-1", "*-2", [[4, "empty element", "(NP (-NONE- *))", "(NP (-NONE- *)) with another place or antecedent"]]),
        ("(RB today)", "(RB today) (RB too)", [[8, "word", "", "too"]]),
    ],
)
def test_each_change_is_one_row_of_its_kind(was, now, expected):
    assert changes(OLD, OLD.replace(was, now)) == expected


def test_sentences_are_found_by_text_and_by_id(write):
    tree = "( (S (NP (NN {0})) (VP (VBZ {1}) (RB a) (RB lot))) (ID x.{2}))\n".format
    old = write(tree("Ann", "runs", 1) + tree("Bob", "sings", 2) + tree("Cy", "eats", 3), "old.mrg")
    new = write(
        "( (FRAG (UH oh)) (ID x.1))"
        + tree("Cy", "eats", 9).replace("NN", "NNP")
        + tree("Ann", "runs", 5)
        + tree("Rob", "sang", 2),
        "new.mrg",
    )
    table = enrich.diff(old, new)
    assert table[["sentence", "kind", "new_sentence"]].values.tolist() == [
        [2, "word", 4],
        [3, "tag", 2],
        [0, "sentence", 1],
    ]
    assert table.attrs == {
        "paired_sentences": 3,
        "identical_sentences": 33.33,
        "bracket_f1": 100.0,
        "tag_agreement": 91.67,
    }


def test_unrelated_treebanks_are_refused():
    with pytest.raises(EnrichError, match="no sentence in common"):
        enrich.diff(enrich.sample("english"), enrich.sample())


@given(st.lists(sentences, min_size=1, max_size=4))
def test_a_treebank_does_not_differ_from_itself(trees):
    assert enrich.diff(
        trees, trees[::-1] if len({" ".join(tree.leaves()) for tree in trees}) == len(trees) else trees
    ).empty


def test_the_command_writes_a_summary_and_a_page(cli, write, page, tmp_path):
    write(OLD.replace("cat", "<b>") * 2, "old.mrg")
    write(OLD.replace("cat", "<b>").replace("(NN <b>", "(NNP <b>") * 2, "new.mrg")
    assert "2  tag: NN → NNP" in cli("diff", "old.mrg", "new.mrg", "-o", "changes.csv").stdout
    assert (tmp_path / "changes.csv").read_text(encoding="utf-8-sig").startswith("file,sentence,phrase,")
    assert '"tag","NN","NNP",2,"<b>"' in (tmp_path / "changes.summary.csv").read_text(encoding="utf-8")
    page.goto((tmp_path / "changes.html").as_uri())
    assert page.locator(".card").first.locator(".named").all_inner_texts() == ["NN\n<b>", "NNP\n<b>"]
    assert "0 changes" in cli("diff", "old.mrg", "old.mrg", "-o", "none.csv").stdout


@pytest.mark.parametrize(
    ("old", "new", "kinds"), [("A", "B", []), ("i1.psd", "i2.psd", ["sentence"]), ("nfc.psd", "nfd.psd", [])]
)
def test_equal_sentences_are_paired_with_their_own_twins(old, new, kinds):
    assert enrich.diff(CASES / "diff" / old, CASES / "diff" / new)["kind"].tolist() == kinds


@given(st.lists(st.sampled_from(["(A a)", "(B a)", "(C a)", "(A b)", "(A c)", "(B d)"]), min_size=1), st.data())
def test_an_added_sentence_is_the_only_change_though_all_are_renumbered(words, data):
    def numbered(words):
        return [Tree.parse(f"( (S {word}) (ID t,{number}))") for number, word in enumerate(words)]

    at = data.draw(st.integers(0, len(words)))
    longer = [*words[:at], "(A new)", *words[at:]]
    assert enrich.diff(numbered(words), numbered(longer))["kind"].tolist() == ["sentence"]


def test_annotators_who_disagree_on_equal_texts_still_differ(write):
    bank = "(S (NN go))\n({} (UH yes))\n({} (UH yes))\n(S (NN stop))".format
    assert len(enrich.diff(write(bank("INTJ", "FRAG"), "a.mrg"), write(bank("FRAG", "INTJ"), "b.mrg"))) == 2


def test_words_are_shown_as_they_came():
    old, new = "(S (N cafe\u0301) (V ferme) (A the\u0301))", "(S (NPR caf\xe9) (V ferme) (A th\xe9))"
    table = enrich.diff([Tree.parse(old)], [Tree.parse(new)])
    assert table[["kind", "text"]].values.tolist() == [["tag", "cafe\u0301"]]


def test_a_very_deep_phrase_without_words_is_compared(write, tmp_path):
    tree = ("(S (NN a) " + "(X " * 1900 + "(-NONE- {})" + ")" * 1901).format
    table = enrich.diff(write(tree("*"), "a.mrg"), write(tree("*T*"), "b.mrg"), tmp_path / "changes.csv")
    assert table["kind"].tolist() == ["empty element"]


def test_notes_are_no_sentences_and_each_change_has_its_own_line(write):
    tree = "( (S (NP (NN Ann))\n(VP (VBZ runs)\n{})) (ID x.1))\n".format
    old = write("( (CODE <a>))\n( (CODE <b>))\n" + tree("(RB far)"), "old.mrg")
    new = write("( (CODE <a>))\n" + tree("(ADVP (RB far))") + "( (S (UH oh)) (ID x.2))\n( (CODE <c>))\n", "new.mrg")
    table = enrich.diff(old, new)
    assert table.attrs["paired_sentences"] == 1
    assert table[["kind", "line", "sentence_id"]].values.tolist() == [["bracket", 5, "x.1"], ["sentence", 5, "x.2"]]
