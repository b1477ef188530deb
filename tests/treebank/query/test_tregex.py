import naive_queries as naive
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import enrich
from enrich import EnrichError, Tree
from treebank.formats.scanner import table_of_text
from treebank.query import limits
from treebank.query.matches import HIT
from treebank.query.nodes import Nodes
from treebank.query.tregex import read_tregex

labels = st.sampled_from(["A", "B", "B-1", "C"])
small_trees = st.recursive(
    st.builds(lambda label, word: Tree(label, word=word), labels, st.sampled_from("xy")),
    lambda inner: st.builds(Tree, labels, st.lists(inner, min_size=1, max_size=3)),
    max_leaves=6,
)
relations, descriptions = st.sampled_from(sorted(naive.RELATIONS)), st.sampled_from(sorted(naive.DESCRIPTIONS))
conditions = st.recursive(
    st.tuples(relations, descriptions, st.just(())),
    lambda inner: (
        st.tuples(relations, descriptions, st.lists(inner, max_size=2))
        | st.tuples(st.sampled_from("|&!?"), st.tuples(inner, inner))
    ),
    max_leaves=3,
)


class Unannotated:
    def seen(self, *_):
        pass


def assert_as_defined(trees, parts):
    nodes = [node for tree in trees for node in naive.nodes_of(tree)]
    expected = [place for place, node in enumerate(nodes) if all(naive.satisfies(node, part, node) for part in parts)]
    pattern = read_tregex(f"__=top {' '.join(map(naive.spell, parts))}")
    assert pattern.match(Nodes(table_of_text(*map(str, trees))), Unannotated())[HIT].tolist() == expected


@settings(max_examples=300)
@given(st.lists(small_trees, min_size=1, max_size=3), st.lists(conditions, min_size=1, max_size=2))
def test_the_matcher_equals_a_naive_one(trees, parts):
    assert_as_defined(trees, parts)


@pytest.mark.parametrize("relation", naive.RELATIONS)
def test_each_relation(relation):
    trees = list(
        map(
            Tree.parse,
            ["(A (A (B x) (C (A y))) (A (A x)) (B-1 (C y) (A x) (B y)))", "(C x)", "(B (A (A (C x)) (B x)))"],
        )
    )
    for description in naive.DESCRIPTIONS:
        assert_as_defined(trees, [(relation, description, ())])


TREE = "( (S (NP-SBJ-1 (DT The) (NNS cats)) (VP (VBD sat) (PP (NP (NNP Las Cruces)) (IN in)) (S (NP-SBJ (-NONE- *-1)) (VP (VB purr))))))"


def texts(pattern, tree=TREE):
    return enrich.query(pattern, [Tree.parse(tree)])["text"].tolist()


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("@NP <# NNS", ["The cats"]),
        ("S <<# (VBD < sat)", ["The cats sat Las Cruces in purr"]),
        ("__ ># PP", ["in"]),
        ("NNP <2 Cruces", ["Las Cruces"]),
        ("(DT $+ NNS) | (IN $- NP)", ["The", "in"]),
        ("DT | VB", ["The", "purr"]),
        ("NP !<... { NNP ; __ }", ["Las Cruces"]),
        ("/^NP.*-(\\d)$/#1%i .. (/^\\*-(\\d)/#1%i)", ["The cats"]),
        ("/^(?!N)\\p{Upper}{3}$/", ["sat"]),
        ("_ROOT_ < S", ["The cats sat Las Cruces in purr"]),
        ("@NP{length=0}", [""]),
        ("@NP{number=pl, head=cats}", ["The cats"]),
        ("VP{lemma=sat|/^pu/}{length<2}", ["purr"]),
        ('PP{violates="IN < NP"}', ["Las Cruces in"]),
        ('PP{satisfies="IN ≺ NP"}', []),
        ("PP{satisfies=linearity, status=satisfied}", ["Las Cruces in"]),
    ],
)
def test_patterns(pattern, found):
    assert texts(pattern) == found


@pytest.mark.parametrize(
    ("pattern", "at", "cause"),
    [
        ("NP < (PP < NP", 5, "never closed"),
        ("NP < PP)", 7, "never opened"),
        ("NP <", 4, "expected a node"),
        ("NP PP", 3, "expected a relation"),
        ("NP < /(/", 5, "regular expression"),
        ("NP=one < =onn", 10, "Did you mean one"),
        ("NP=a < NP=a", 10, "taken"),
        ("NP <0 DT", 3, "counted from 1"),
        ("NP{=a}", 3, "expected a feature"),
        ("NP#1%i", 2, "no regular expression"),
    ],
)
def test_a_fault_gets_a_caret(pattern, at, cause):
    with pytest.raises(EnrichError, match=cause) as error:
        read_tregex(pattern)
    assert str(error.value).splitlines()[1:] == [f"  {pattern}", f"  {' ' * at}^"]


@given(
    st.lists(st.sampled_from([*"()[]{}<>!?|&@=~#%;:,.$/1 ", "A", "__", "<...", "length", "<+("]), max_size=12).map(
        "".join
    )
)
@settings(max_examples=200)
def test_any_text_is_a_pattern_or_a_clear_error(pattern):
    try:
        read_tregex(pattern)
    except EnrichError as error:
        assert str(error).endswith("^")


def test_labels_that_match_nothing(caplog):
    assert texts("NP < NNN|DT", "(S (NP-SBJ (DT a) (NN b)))") == []
    assert "NP matches nothing in this corpus. Did you mean @NP, which covers NP-SBJ?" in caplog.text
    assert "NNN matches nothing in this corpus. Did you mean NN" in caplog.text
    assert "DT matches" not in caplog.text
    with pytest.raises(EnrichError, match="no case"):
        texts("NP{case=gen}")


WIDE = f"(S {'(A a) ' * 150})"


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("A " + "$ A " * 300, "more than 200 nodes"),
        ("(" * 500 + "A" + ")" * 500, "more than 40 deep"),
        ("S < __=a < __=b < __=c < __=d < __=e << (=a . (=b . (=c . (=d . =e))))", "too costly"),
    ],
)
def test_limits(pattern, cause):
    with pytest.raises(EnrichError, match=cause):
        texts(pattern, WIDE)


def test_what_is_too_wide_for_memory_is_matched_in_halves(monkeypatch):
    treebank, pattern = enrich.read(enrich.sample()), "@NP=a .. (__ $ ~a)"
    whole = treebank.query(pattern)
    monkeypatch.setattr(limits, "MAX_HELD", 300)
    assert len(whole) > 50
    assert treebank.query(pattern).equals(whole)
