"""The search's short cuts change no answer."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich.parsing import Parser, features, hashing, knowledge
from enrich.parsing import items as it
from enrich.parsing.perceptron import learn
from enrich.parsing.workspace import make_workspace

SENTENCES = [tree.pos() for tree in enrich.read(enrich.sample("english"))]


def answers(parser, ranking):
    return [(str(parse.tree), parse.score) for each in SENTENCES for parse in parser.k_best(each, 5, ranking=ranking)]


@pytest.mark.parametrize("ranking", ["learned", "cooccurrence"])
def test_facts_that_are_forgotten_are_found_out_again(monkeypatch, ranking):
    remembering = Parser.load(STORED / "parser-2.model")
    monkeypatch.setattr(knowledge, "_REMEMBERED", 1)
    forgetful = Parser.load(STORED / "parser-2.model")
    assert len(forgetful._model.knowledge.facts) == 1
    assert answers(forgetful, ranking) == answers(remembering, ranking)


def test_an_update_moves_the_weights_that_the_search_sums():
    model = Parser.load(STORED / "parser-2.model")._model
    work, finished = model.searched(SENTENCES[0], model.ranking(True), 8)
    row, actions = finished[-1], []
    while row:
        actions.insert(0, work.rows[row, it.ACTION])
        row = work.rows[row, it.PREVIOUS]
    wanted = list(model.analyses(SENTENCES[0], model.ranking(True), 8))[-1][0]
    assert wanted != next(model.analyses(SENTENCES[0], model.ranking(True), 8))[0]
    tokens = model.encode(SENTENCES[0])
    work = make_workspace(model.knowledge, len(tokens), 8)
    for _ in range(20):
        learn(model.knowledge, model.ranking(True), work, tokens, np.array(actions), 1.0, 0.0, 1.0, 6)
    assert wanted == next(model.analyses(SENTENCES[0], model.ranking(True), 8))[0]


@given(
    st.lists(st.integers(-(2**63), 2**63 - 1), min_size=features.ATOMS, max_size=features.ATOMS), st.integers(0, 7000)
)
def test_a_template_is_hashed_as_a_polynomial_in_its_atoms(atoms, seed):
    hashes = np.zeros(len(features.CATEGORY), np.int64)
    features.hash_templates(features.CATEGORY, np.array(atoms), seed, hashes)
    for index, template in enumerate(features.CATEGORY):
        total = seed + index
        for atom in template:
            total = total * int(hashing.STEP) + atoms[atom]
        signed = (total + 2**63) % 2**64 - 2**63
        assert hashes[index] == hashing.mix(signed, index)
