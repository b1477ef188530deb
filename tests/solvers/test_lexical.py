"""Valency, government, agreement and coindex."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import DATA

import enrich

LEXICAL = "valency,government,agreement,coindex"


def clause(preposition="til", case="G", adjective=None, index=1, verb="sér-sjá", more="(NP-OB1 (PRO-A það-það))"):
    noun_phrase = f"(NP (ADJ-{adjective or case} stór-stór) (N-{case} bær-bær))"
    relative = f"(CP-REL (WNP-1 0) (C sem-sem) (IP-SUB (NP-SBJ *T*-{index}) (VBPI {verb}) {more}))"
    return f"( (IP-MAT (NP-SBJ (PRO-N hann-hann) {relative}) (PP (P {preposition}-{preposition}) {noun_phrase})))"


CLEAN = [clause(), clause("frá", "D", verb="sefur-sofa", more="")] * 40


@pytest.fixture(scope="module", params=["coarse", "function", "full"])
def grammar(request):
    return enrich.induce([enrich.Tree.parse(text) for text in CLEAN], types=LEXICAL, granularity=request.param)


def violated(grammar, tree):
    verdicts = grammar.characterize(tree).verdicts
    return sorted(verdicts[verdicts["verdict"] == "violated"]["property"])


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (clause(), []),
        (clause("frá", "D"), []),
        (clause("til", "D"), ["“til” governs NP[case=gen]"]),
        (clause("frá", "G"), ["“frá” governs NP[case=dat]"]),
        (clause("um", "A"), []),
        (clause(adjective="D"), ["ADJ ≈ N [case]"]),
        (clause(index=2), ["NP *T* ← WNP"]),
        (clause(more="(NP-OB1-1 (PRO-A það-það))"), ["NP *T* ← WNP"]),
        (clause(more=""), ["“sjá” requires NP-OB1"]),
        (clause(verb="sefur-sofa"), ["“sofa” excludes NP-OB1"]),
    ],
)
def test_each_error_breaks_its_own_property(grammar, tree, expected, tmp_path):
    (tmp_path / "new.psd").write_text("\n".join([tree, clause(), clause()]), encoding="utf-8")
    assert sorted(enrich.run(tmp_path / "new.psd", grammar=grammar).violations["property"]) == expected
    assert violated(grammar, tree) == expected


def test_they_are_stored_searched_and_explained(cli, tmp_path):
    (tmp_path / "a.psd").write_text("\n".join([*CLEAN, clause("til", "D")]), encoding="utf-8")
    cli(
        "run", tmp_path / "a.psd", "-o", tmp_path / "out", "--types", LEXICAL, "--min-confidence", "0.95", "--no-report"
    )
    run = enrich.load(tmp_path / "out")
    assert run.properties.equals(enrich.run(tmp_path / "a.psd", grammar=tmp_path / "out" / "grammar.xml").properties)
    assert "In PP headed by “til”, NP is genitive." in set(run.properties["description"])
    assert run.search(property="government", verdict="violated")["sentence"].tolist() == [81]
    assert len(run.search(property="government", verdict="satisfied")) >= 80


@settings(max_examples=10, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(st.sampled_from(["til", "frá"]), st.sampled_from("GD"), st.sampled_from("GD"), st.integers(1, 2)),
        max_size=4,
    )
)
def test_support_equals_the_verdicts_on_the_training_trees(odd):
    trees = [enrich.Tree.parse(text) for text in (*CLEAN, *(clause(*each) for each in odd))]
    found = enrich.run(trees, types=LEXICAL, min_confidence=0.9).properties
    assert set(found["type"]) == set(LEXICAL.split(","))
    assert (found["support"] == found["satisfied"] + found["violated"]).all()
    assert (found["exceptions"] == found["violated"]).all()


def test_an_index_may_stand_on_the_phrase_above_the_trace():
    relative = (
        "( (NP (NP (NN gene)) (SBAR (WHNP-1 (-NONE- *0*)) (S (NP-SBJ (PRP we)) (VP (VBD saw) (NP-{} (-NONE- *T*)))))))"
    )
    passive = "( (S (NP-SBJ-1 (-NONE- *PRO*)) (VP (TO to) (VP (VB be) (VP (VBN seen) (NP-1 (-NONE- *)))))))"
    grammar = enrich.induce([enrich.Tree.parse(text) for text in [relative.format(1), passive] * 3], types="coindex")
    assert sorted(grammar.properties["property"]) == ["NP * ← NP", "NP *T* ← WHNP"]
    assert violated(grammar, relative.format(2)) == ["NP *T* ← WHNP"]


def test_a_coordinated_subject_is_not_singular():
    sentence = "( (S (NP-SBJ {}) (VP ({} go))))".format
    trees = [sentence("(NN cat)", "VBZ"), sentence("(NNS cats)", "VBP")] * 10
    grammar = enrich.induce([enrich.Tree.parse(text) for text in trees], types="agreement")
    assert violated(grammar, sentence("(NN cat)", "VBP")) == ["NP-SBJ ≈ VP [number]"]
    assert violated(grammar, sentence("(NN cat) (CC and) (NN dog)", "VBP")) == []


@pytest.mark.skipif(not (DATA / "arabic-pud").exists(), reason="needs arabic-pud")
def test_arabic_plurals_are_no_violations():
    found = enrich.run(DATA / "arabic-pud", types="agreement", min_confidence=0.95).properties.set_index(["a", "b"])
    assert "gender/b-not-plural" in found.loc[("ADJ", "NOUN"), "values"]
    assert "gender/a-not-plural" in found.loc[("NP-NSUBJ", "VP"), "values"]
    assert "number " not in found.loc[("NP-NSUBJ", "VP"), "values"] + " "
