from collections import Counter

import naive
import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import corpora, flat_trees, sentences

import enrich
from enrich import Tree
from induction.grammar import Rule
from solvers.judge import Judge


def grammar_of(*counted, **options):
    return enrich.induce([Tree.parse(text) for text, count in counted for _ in range(count)], **options)


def violated(grammar, text):
    verdicts = grammar.characterize(text).verdicts
    return set(verdicts[verdicts["verdict"] == "violated"]["property"])


@given(corpora, corpora, st.sampled_from([0, 0.5, 0.8, 0.99, 1]), st.integers(1, 3))
def test_induction_and_solvers_equal_the_naive_ones(train, test, confidence, support):
    grammar = enrich.induce(flat_trees(train), min_confidence=confidence, min_support=support)
    tally = Judge(grammar._data).tally(Counter(Rule(*rule) for rule in test))
    rows = sorted([*prop.key, prop.support, prop.exceptions, *counts] for prop, counts in tally.items())
    assert rows == naive.table(train, test, confidence, support)


@given(st.lists(sentences, max_size=6) | corpora.map(flat_trees), st.booleans())
def test_a_strict_grammar_is_never_violated_by_its_own_trees(trees, drop_empty):
    grammar = enrich.induce(trees, min_confidence=1, types="all", drop_empty=drop_empty)
    for tree in trees:
        scores = grammar.characterize(tree).scores
        assert scores["violated"] == scores["unknown"] == 0


def test_exceptions_are_the_violations_in_the_training_trees():
    table = enrich.run(enrich.sample(), types="all", min_confidence=0.3).properties
    assert table["exceptions"].tolist() == table["violated"].tolist()
    assert table[table["violated"] > 0]["type"].nunique() == 9  # the first nine but constituency, and agreement


def test_confidence_is_compared_exactly():
    corpus = ("(X (A a) (B b))", 93), ("(X (B b) (A a))", 7)
    assert "A ≺ B" in set(grammar_of(*corpus, min_confidence=0.93).properties["property"])
    assert "A ≺ B" not in set(grammar_of(*corpus, min_confidence=0.9301).properties["property"])


def test_scores():
    grammar = grammar_of(
        ("(X (A a) (B b))", 3), ("(X (A a))", 1), types="uniqueness,linearity,obligation", min_confidence=1
    )
    row = grammar.characterize("(X (B b) (A a))").phrases.iloc[0]
    # Satisfied: oblig(A) 1, unique(A) 1, unique(B) 0.75. Violated: A ≺ B 0.75.
    assert (row["satisfaction"], row["completeness"], row["quality"]) == (0.75, 1, pytest.approx(2 / 3.5))
    assert grammar.characterize("(X (A a))").scores["completeness"] == 0.5


def test_an_unknown_category_is_never_satisfied():
    found = grammar_of(("(X (A a))", 1)).characterize("(Y (A a))")
    assert found.phrases["status"].tolist() == ["unknown"]
    assert (found.scores["unknown"], found.scores["satisfied"], found.scores["quality"]) == (1, 0, None)


def test_rare_rules_can_be_left_out():
    grammar = grammar_of(("(X (A a) (B b))", 2), ("(X (B b) (A a))", 1), min_rule_count=2)
    assert grammar.rules["probability"].tolist() == [1]
    assert violated(grammar, "(X (B b) (A a))") == {"A ≺ B"}


def test_agreement_is_learned_and_checked():
    grammar = enrich.induce(enrich.sample(), types="dependency,head")
    assert not violated(grammar, "(NP (DET+NOUN+CASE_DEF_NOM a) (DET+ADJ+CASE_DEF_NOM b))")
    assert not violated(grammar, "(NP (DET+NOUN a) (DET+ADJ+CASE_DEF_GEN b))")
    assert violated(grammar, "(NP (DET+NOUN+CASE_DEF_NOM a) (DET+ADJ+CASE_DEF_GEN b))") == {
        "ADJ ↝ NOUN [case definiteness]"
    }
    assert violated(grammar, "(PP (ADV a))") == {"head(PREP)"}


def test_heads_are_induced_or_taken_from_a_table(write):
    corpus = ("(KP (Q q) (K k) (, ,))", 5), ("(KP (K k) (, ,))", 1), ("(ZP (Q q))", 5)
    assert "Q ↝ K" in set(grammar_of(*corpus, types="dependency").properties["property"])
    own = grammar_of(*corpus, types="dependency", heads=write("KP left Q | K", "heads.txt"))
    assert "K ↝ Q" in set(own.properties["property"])


def test_only_strong_properties_are_checked_on_request():
    result = enrich.run(enrich.sample(), strong_only=True, strong_count=115)
    assert result.properties["strong"].all()
    assert (result.properties["support"] - result.properties["exceptions"]).min() >= 115
    assert "PV ≺ NP" not in set(result.violations["property"])
    assert "PREP ≺ NP" in set(result.violations["property"])


def test_nltk_loads_the_cfg_and_parses_with_it(tmp_path):
    odd = "(S (NP;* (PRP$ a) (, ,) ('' b) (\" c) (# d)) (NP;* *pro*) (-X- (| e)))"
    grammar_of((odd, 1), ("(S (A a))", 100_000 // 9)).save(tmp_path / "g.pcfg")
    pcfg = nltk.PCFG.fromstring((tmp_path / "g.pcfg").read_text(encoding="utf-8"))
    assert len(list(nltk.ChartParser(pcfg).parse(["PRP$", ",", "''", '"', "#", "NP;*", "|"]))) == 1
