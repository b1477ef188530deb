"""Empty elements, notes and lemmas are known from how a file uses them; heads, from how it uses its tags."""

import logging
import re

import pytest
from places import CASES

import enrich
from treebank.formats.scanner import read_table
from treebank.tagsets.granularity import Granularity
from treebank.tree import Tree

GLOSSED = """( (META (ID-CORPUS a.1) (URL a.is) (COMMENT ))
  (S0 (S-MAIN (IP (NP-SUBJ (person_et_nf_kvk Anna Jóns (lemma Anna Jónsdóttir)))
    (VP (so_0_fh_p3_et fer (lemma fara) (exp_seg fe-r))))) (grm .)))
"""


def words(source):
    """As the table has them; the trees must agree."""
    treebank = enrich.read(source)
    table = read_table(list(treebank._sentences))
    found = table.form[table.words].tolist()
    assert [word for tree in treebank for word in tree.leaves()] == found
    assert sum(len(tree.phrases()) for tree in treebank) == len(table.phrases)
    return found


def test_elided_verbs_and_coding_nodes_are_no_words():
    assert enrich.query("IP-MAT", [CASES / "elided.psd", CASES / "coded.cod"])["length"].tolist() == [2, 2, 3]


@pytest.mark.parametrize(
    "empty", ["(P 0)", "(CONJ 0)", "(NP *T*-1-2)", "(NP-SBJ *con*-D)", "(NP *T*=1)", "(BEP *CL*-1)", "(TO *)"]
)
def test_a_historical_corpus_has_empty_elements_under_any_tag(write, empty):
    assert words(write(f"( (IP-MAT {empty} (VBD saw) (NUM 0) (FW *ET*) (, *)) (ID a.1))")) == ["saw", "0", "*ET*", "*"]


def test_elsewhere_a_star_or_a_zero_is_a_word(write):
    assert words(write("(S (NP (NN 0) (NOUN *)) (VP (PV *A*)))")) == ["0", "*", "*A*"]
    assert words(write("(IP-MAT (NP (-NONE- *)) (NN 0))")) == ["0"]


def test_a_word_may_have_brackets_inside(write, caplog):
    path = write(GLOSSED)
    assert words(path) == ["Anna Jóns", "fer", "."]
    result = enrich.run(path)
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]
    assert (result.summary["tagset"], result.summary["words"]) == ("greynir", 3)
    assert result.phrases["category"].tolist() == ["S0", "S", "IP", "NP", "VP"]
    assert result.query("IP")[["id", "text", "head", "lemma"]].values.tolist() == [
        ["a.1", "Anna Jóns fer", "fer", "fara"]
    ]
    assert result.query("@NP{case=nom}")["lemma"].tolist() == ["Anna Jónsdóttir"]
    for stored in (result.path, result.path / "enriched.xml"):
        assert list(enrich.read(stored)) == list(enrich.read(path))
        assert words(stored) == words(path)


def test_the_deep_format_is_read(write):
    path = write("( (IP-MAT (NP-SBJ (ALT-ORTHO *pro*)) (VBD (METADATA (LEMMA see)) (ORTHO saw))) (ID a.1))")
    assert words(path) == ["saw"]
    assert enrich.query("IP-MAT", path)["lemma"].tolist() == ["see"]


def test_notes_are_known_by_use_and_not_by_name(write):
    tree = "( (SOURCE (WHO a) (WHEN b)) (S (NP (N he)) (VP (V went))))\n"
    assert set(words(write(tree * 6))) == {"he", "went"}
    direction = "( (META (NPR Noah)) (IP-MAT (NP-SBJ (NPR Shem)) (VBD went)))\n"
    assert set(words(write(direction * 6))) == {"Noah", "Shem", "went"}


def test_a_tree_of_notes_keeps_its_number_and_is_no_sentence(write):
    result = enrich.run(write("( (CODE <P_1>))\n( (IP-MAT (VBD went)) (ID a.2))"))
    assert (result.summary["sentences"], result.summary["train_sentences"]) == (1, 1)
    assert result.phrases["sentence"].tolist() == [2]


def test_a_stored_run_keeps_the_reading_that_numbered_its_phrases():
    from treebank.formats.usage import with_dialect
    from treebank.sentence import Sentence

    (sentence,) = with_dialect([Sentence("a", 1, 1, 1, GLOSSED.strip(), "a")], of_run=True)
    assert read_table([sentence]).label[read_table([sentence]).phrases].tolist()[0] == "META"


def test_a_plain_tree_is_unchanged_by_all_this():
    assert Tree("NP", [Tree("", word="the"), Tree("NN", word="cat")]).leaves() == ["the", "cat"]


@pytest.mark.parametrize("verb", ["VBF", "VBD-AOR", "NEG+VBF", "RP+VBPI", "BEF", "VPRP-PRF-PASS-NOM"])
def test_a_verb_is_known_by_its_parts(write, verb):
    path = write(f"( (IP-MAT (NP-SBJ (Q+N someone)) (ADV then) ({verb} went)))")
    assert enrich.run(path).phrases["head"].tolist() == ["went", "someone"]
    assert enrich.query("IP-MAT", path)["head"].tolist() == ["went"]


def test_features_are_found_in_any_part_but_a_stored_revision_keeps_its_own():
    assert Granularity(tagset="historical", keep=("case",)).category("VPR-AOR-ACC") == "VPR[case=acc]"
    assert Granularity(tagset="historical", keep=("case",)).category("VB-D") == "VB"  # a tense, in Portuguese
    assert Granularity(tagset="historical", keep=("case",), revision=2).category("N-ACC") == "N"
    assert Granularity(tagset="penn").revision == 2


def test_verbs_with_unknown_tags_are_found_and_the_run_says_so(write, cli):
    clauses = {
        "(NP-SBJ (PRO il)) (VJ va) (STOP .)": 30,
        "(NP-SBJ (PRO il)) (NE ne) (VJ va) (STOP .)": 10,
        "(NP-SBJ (PRO il)) (EJ est) (ADJP (ADJ bon)) (STOP .)": 15,
        "(NP-SBJ (PRO il)) (NE ne) (EJ est) (ADJP (ADJ bon))": 5,
        "(NP-SBJ (PRO il)) (AJ a) (VPP dit) (STOP .)": 9,
        "(NP-SBJ (PRO il)) (AJ a) (NP-ACC (NCS pain))": 3,
        "(NE ne) (NP-ACC (NCS pain)) (STOP .)": 1,
    }
    path = write("".join(f"( (IP-MAT {clause}))\n" * count for clause, count in clauses.items()))
    said = cli("run", path, "-o", "out", "--no-report").stderr
    assert re.search(r"induced for: IP \(VJ EJ (AJ|VPP AJ)", said)
    result = enrich.load(path.parent / "out")
    heads = result.phrases.query("category == 'IP'")["head"]
    assert set(heads[:-1]) <= {"va", "est", "a", "dit"}
    assert heads.iloc[-1] == "pain"
    assert "IP" in result.summary["induced_heads"]
    assert "induced for: IP" in cli("query", "IP-MAT", path, "--by", "head").stderr


def test_an_elided_verb_gives_way_to_one_that_is_there(write):
    path = write(
        "( (IP-MAT (NP-SBJ (PRO he)) (MDF will) (VB 0)))\n( (IP-MAT (NP-SBJ (PRO he)) (BEP *) (ADJP (ADJ ill))))"
    )
    assert enrich.query("IP-MAT", path)["head"].fillna("").tolist() == ["will", ""]
