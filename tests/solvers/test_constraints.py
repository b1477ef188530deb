from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import children, corpora, flat_trees

import enrich
from induction.grammar import Category, Grammar, Property, Rule, RuleMaker, Settings
from solvers.consistency import check_grammar
from solvers.judge import Judge
from solvers.registry import SOLVERS
from solvers.repair import Repairer

ALPHABET = "ABCD"
_binary = st.tuples(st.sampled_from(["requirement", "linearity", "adjacency", "exclusion"]), st.permutations(ALPHABET))
_unary = st.tuples(st.sampled_from(["obligation", "uniqueness"]), st.permutations(ALPHABET))
edited = st.lists(_binary | _binary | _unary, max_size=10).map(
    lambda drawn: list(
        {SOLVERS[kind].checked(Property("X", kind, *pair[: SOLVERS[kind].operands])): 0 for kind, pair in drawn}
    )
)


def grammar_with(properties):
    constituency = Property("X", "constituency", values=tuple(ALPHABET))
    return Grammar(Settings(()), {"X": Category(properties=[constituency, *properties])})


def allowed(grammar, longest, category="X"):
    judge, maker = Judge(grammar), RuleMaker(grammar)
    sequences = (each for length in range(1, longest + 1) for each in product(ALPHABET, repeat=length))
    return {each for each in sequences if not judge(maker.from_categories(category, each)).violated}


@given(
    edited.map(grammar_with)
    | corpora.map(lambda rules: enrich.induce(flat_trees(rules), types="all", min_confidence=0.7)._data)
)
def test_the_csp_equals_brute_force(grammar):
    for category in grammar.categories:
        found = enrich.Grammar(grammar).generate(category, max_length=4)
        assert sorted(tuple(text.split()) for text in found["children"]) == sorted(allowed(grammar, 4, category))


@given(edited)
def test_check_equals_brute_force_and_its_conflicts_are_minimal(properties):
    def possible(some, child):
        return any(not child or child in each for each in allowed(grammar_with(some), 4))

    findings = check_grammar(grammar_with(properties))
    dead = [child for child in ALPHABET if not possible(properties, child)]
    assert [finding.child for finding in findings] == ([""] if len(dead) == 4 else dead)
    for _, child, _, conflict in findings:
        assert not possible(conflict, child)
        for dropped in (prop for prop in conflict if prop.type != "constituency"):
            assert possible([prop for prop in conflict if prop != dropped], child)


@given(edited, children.filter(lambda rhs: len(rhs) < 4))
def test_repairs_are_valid_and_need_the_fewest_edits(properties, rhs):
    def neighbours(each):
        for at in range(len(each) + 1):
            rest = each[:at] + each[at + 1 :]
            yield from (each[:at] + (new,) + tail for new in ALPHABET for tail in (each[at:], each[at + 1 :]))  # noqa: RUF005
            yield from (rest, *(rest[:to] + each[at : at + 1] + rest[to:] for to in range(len(each))))

    grammar, reached = grammar_with(properties), {rhs}
    valid = allowed(grammar, 5)
    for _ in range(2):
        if not reached & valid:
            reached = {near for each in reached for near in neighbours(each)}
    found, complete = Repairer(grammar).repairs(Rule("X", rhs), 2, 10**6)
    assert complete
    assert {repair.rule.rhs for repair in found} == reached & valid


def test_repairs_in_words_and_the_search_limit(caplog):
    grammar = enrich.induce(enrich.sample())
    assert grammar.repair("PP", "NP PREP").iloc[0].tolist() == ["reorder the children", "PP", "PREP NP", 1]
    assert "relabel the phrase as PP" in set(grammar.repair("XP", "PREP NP")["repair"])
    assert grammar.repair("PP", "Z Z Z Z Z", max_edits=2).empty
    assert "no repair exists within 2 edits" in caplog.text
    assert not Repairer(grammar._data).repairs(Rule("PP", ("Z",) * 300), 3, 1000).complete


def test_generate_and_check_commands(cli, sample_run, write):
    assert "attested       117  PP → PREP NP" in cli("generate", sample_run.path, "PP").stdout
    assert "cut short" in cli("generate", sample_run.path, "VP", "--limit", "5").stderr
    start = '<category name="PP" phrases="121">'
    added = start + '<property type="obligation" a="NP"/><property type="exclusion" a="NP" b="PREP"/>'
    text = (sample_run.path / "grammar.xml").read_text(encoding="utf-8").replace(start, added)
    said = cli("check", write(text, "g.xml"), status=3).stdout
    assert "PP cannot be satisfied: oblig(NP); NP ⊗ PREP; oblig(PREP)" in said
    assert "PP can never occur in VP" in said


def test_a_strict_grammar_has_no_conflicts():
    grammar = enrich.induce(enrich.sample(), min_confidence=1, types="all")
    assert grammar.check().empty
    with pytest.raises(enrich.EnrichError, match="unknown category"):
        grammar.generate("ZP")
