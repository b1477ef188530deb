import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError
from treebank.formats.dependencies import checked_words
from treebank.sentence import DEPENDENCIES, Sentence

TEXT = """# text = Dogs chase cats in parks
1 Dogs dog NOUN _ _ 2 nsubj 2:nsubj _
2 chase chase VERB _ _ 0 root 0:root _
3 cats cat NOUN _ _ 2 obj 2:obj _
4 in in ADP _ _ 5 case 5:case _
5 parks park NOUN _ _ 2 obl 2:obl:in _"""
NAMES = st.sampled_from(["", "obj", "nmod:poss", "PRP$", "مضاف", "and"])


def sentence(text=TEXT):
    return Sentence("a.conllu", 1, 7, 1, text, "a.conllu", dialect=DEPENDENCIES)


@settings(derandomize=True, max_examples=200)
@given(st.none() | st.integers(0, 2), NAMES, NAMES, st.text("a(); ,x", min_size=1))
def test_both_spellings_read_back(head, relation, upos, form):
    edit = WordEdit(3, head, relation, upos)
    if edit.cells():
        assert WordEdit.read(str(edit)) == edit
        assert WordEdit.read_wording(edit.wording([form, form, "c"]), 3) == edit


@pytest.mark.parametrize("gap", [" ", "\t", " \t ", "   "])
def test_only_the_cells_change(gap):
    edited = edit_words(sentence(TEXT.replace(" ", gap) + " "), [WordEdit(3, 1, "nmod", "PROPN")])
    expected = TEXT.replace("NOUN _ _ 2 obj 2:obj", "PROPN _ _ 1 nmod 1:nmod")
    assert edited == (expected.replace(" ", gap) + " ", {})


@pytest.mark.parametrize(
    ("edits", "reason"),
    [
        ([WordEdit(5, 4)], "cycle"),
        ([WordEdit(3, 3)], "cycle"),
        ([WordEdit(1, 3), WordEdit(3, 1)], "cycle"),
        ([WordEdit(3, 0, "root")], "second root"),
        ([WordEdit(2, 3, "acl")], "lose its root"),
        ([WordEdit(3, relation="root")], "goes with the head 0"),
        ([WordEdit(3, 9)], "no word 9"),
        ([WordEdit(3, 1), WordEdit(3, 5)], "two values"),
    ],
)
def test_what_leaves_no_tree_is_refused(edits, reason):
    with pytest.raises(EnrichError, match=reason):
        edit_words(sentence(), edits)


def test_two_edits_move_the_root():
    edited = edit_words(sentence(), [WordEdit(1, 0, "root"), WordEdit(2, 1, "acl")])
    assert [cells["DEPS"] for _, cells in checked_words(sentence(edited.text))][:2] == ["0:root", "1:acl"]


def test_deps_follows_or_is_reported():
    assert edit_words(sentence(), [WordEdit(5, 3)]) == (TEXT.replace("2 obl 2:", "3 obl 3:"), {})
    assert "without the marker :in" in edit_words(sentence(), [WordEdit(5, 3, "nmod")]).stale[5]
    assert "word 5 still has" in edit_words(sentence(), [WordEdit(4, 2, "compound:prt")]).stale[4]
    assert "without a marker" in edit_words(sentence(TEXT.replace("obl:in", "obl")), [WordEdit(5, 3, "nmod")]).stale[5]
    assert "word 5 may need" in edit_words(sentence(), [WordEdit(3, 5, "case")]).stale[3]
    assert "further enhanced" in edit_words(sentence(), [WordEdit(3, 1, "conj")]).stale[3]
    assert "no copy" in edit_words(sentence(TEXT.replace("2:obj", "2.1:obj")), [WordEdit(3, 1)]).stale[3]
    shared = edit_words(sentence(TEXT.replace("2:obj", "2:obj|4:nsubj")), [WordEdit(3, 5)])
    assert "4:nsubj|5:obj" in shared.text
    assert "other arcs" in shared.stale[3]
