"""The decoder beside a plain listing of all trees, and the part that the properties play in it. No extra is needed."""

import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import enrich
from enrich.parsing import Parser, rule_scores
from enrich.parsing.encoder.decoder import RULED_OUT, Bracket, Decoder, Proposal
from enrich.parsing.rule_scores import RuleScores


def some_scores(category, children):
    if children.count("b") > 1:
        return RULED_OUT
    return -0.37 * len(children) * (category == "X") - 0.11 * (children[0] == "Y")


@st.composite
def proposals(draw):
    length = draw(st.integers(2, 5))
    spans = st.sampled_from(list(itertools.combinations(range(length + 1), 2)))
    chosen = draw(st.sets(st.tuples(spans, st.sampled_from([("X",), ("Y",), ("X", "Z")])), max_size=6))
    chosen.add(((0, length), ("X",)))
    brackets = [Bracket(*span, chain, draw(st.floats(-3, 3)), 0.25) for span, chain in sorted(chosen)]
    tags = [draw(st.sampled_from([{"a": 1.0}, {"b": 1.0}, {"a": 0.7, "b": 0.3}])) for _ in range(length)]
    return Proposal([f"w{place}" for place in range(length)], tags, brackets)


def all_parts(proposal, start, end):
    """(score, label, text) of each word or phrase over these words."""
    words = []
    if end == start + 1:
        words = [(math.log(chance), tag, f"({tag} w{start})") for tag, chance in proposal.tags[start].items()]
    found = list(words)
    for bracket in proposal.brackets:
        if (bracket.start, bracket.end) != (start, end):
            continue
        for row in [[word] for word in words] or all_rows(proposal, start, end):
            score = bracket.gain + sum(part[0] for part in row)
            for label in bracket.chain:
                score += some_scores(label, tuple(part[1] for part in row))
                row = [(score, label, f"({label} {' '.join(part[2] for part in row)})")]
            found += row
    return found


def all_rows(proposal, start, end):
    for count in range(1, end - start):
        for cuts in itertools.combinations(range(start + 1, end), count):
            yield from itertools.product(
                *(all_parts(proposal, *span) for span in itertools.pairwise([start, *cuts, end]))
            )


def is_ruled_out(tree):
    return any([child.label for child in phrase.children].count("b") > 1 for phrase in tree.subtrees())


@given(proposals())
def test_the_k_best_are_the_best_of_all_trees(proposal):
    every = {text: score for score, _, text in all_parts(proposal, 0, len(proposal.words))}
    found = Decoder(str, some_scores).analyses(proposal, 4, 1000)
    assert all(each.tree.leaves() == proposal.words for each in found)
    assert all(len(each.confidences) == len(each.tree.phrases()) for each in found)
    assert [each.score for each in found] == pytest.approx([every[str(each.tree.children[0])] for each in found])
    assert [each.deadlock for each in found] == [is_ruled_out(each.tree) for each in found]
    best = sorted(every, key=every.get, reverse=True)[:4]
    if len({round(score, 6) for score in every.values()}) == len(every):
        wanted = [text for text in best if found[0].deadlock or not is_ruled_out(enrich.Tree.parse(text))]
        assert [str(each.tree.children[0]) for each in found] == wanted
    assert found[0].score == pytest.approx(every[best[0]])


@pytest.mark.parametrize(("gain", "label"), [(0.0, "Y"), (-5.0, "X")])
def test_a_phrase_that_is_ruled_out_yields_only_to_a_likely_one(gain, label):
    brackets = [Bracket(0, 2, ("X",), 3.0, 0.9), Bracket(0, 2, ("Y",), gain, 0.01)]
    decoder = Decoder(str, lambda category, children: RULED_OUT * (category == "X"))
    best, *_ = decoder.analyses(Proposal(["eat", "it"], [{"V": 1}, {"N": 1}], brackets), 2, 8)
    assert (best.tree.children[0].label, best.deadlock) == (label, label == "X")


def test_a_confidence_adds_up_the_chains_that_have_the_category():
    brackets = [
        Bracket(0, 2, ("VP", "S"), 2.0, 0.6),
        Bracket(0, 2, ("VP",), 1.0, 0.3),
        Bracket(1, 2, ("NP-OBJ",), 1.0, 0.7),
    ]
    (best,) = Decoder(str, lambda *rule: 0.0).analyses(Proposal(["eat", "it"], [{"V": 1}, {"N": 1}], brackets), 1, 8)
    assert str(best.tree) == "( (S (VP (V eat) (NP-OBJ (N it)))))"
    assert best.confidences == pytest.approx((0.6, 0.9, 0.7))


@pytest.fixture
def scores(write):
    trees = write("(S (NP (DT the) (NN dog)) (VP (VBZ barks)))\n" * 1600)
    return lambda **options: RuleScores(Parser.train(trees, ranking="cooccurrence", **options)._model)


def test_a_certain_property_rules_a_phrase_out(scores):
    assert scores()("NP", ("DT", "NN")) == rule_scores.KNOWN_PATTERN
    assert scores()("NP", ("NN", "DT")) == RULED_OUT
    assert scores(properties=False)("NP", ("NN", "DT")) == rule_scores.NEW_PATTERN


def test_a_given_grammar_ranks_and_rules_nothing_out(scores, write):
    grammar = enrich.induce(write("(S (NP (NN dog) (DT the)) (VP (VBZ barks)))\n" * 1600, "other.mrg"))
    judged = scores(grammar=grammar)
    assert judged("NP", ("NN", "DT")) == rule_scores.KNOWN_PATTERN
    assert judged("NP", ("DT", "NN")) == rule_scores.KNOWN_PATTERN + rule_scores.STRONG_VIOLATION
