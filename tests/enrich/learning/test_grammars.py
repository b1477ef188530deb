"""The grammars by which the parser and the chunker judge."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich import EnrichError, Tree
from enrich.chunking import Chunker
from enrich.learning.grammars import TYPES, held_out_grammars
from enrich.parsing import Parser, items, lexical
from enrich.parsing.hashing import code
from induction.grammar import Category, Child, Grammar, Property, Rule, Settings
from solvers.base import Verdict
from solvers.registry import SOLVERS
from treebank.tagsets.granularity import Granularity

ENGLISH = list(enrich.read(enrich.sample("english")))


def test_no_tree_vouches_for_itself():
    trees = [Tree.parse(f"(S (A a) (B{number} b))") for number in range(5)]
    whole, held_out = held_out_grammars(trees, Settings(TYPES, Granularity(tagset="other")))
    assert len(whole.categories["S"].rules) == 5
    for number, grammar in enumerate(held_out):
        assert set(whole.categories["S"].rules) - set(grammar.categories["S"].rules) == {("A", f"B{number}")}


@pytest.mark.parametrize(("tool", "name"), [(Parser, "parser"), (Chunker, "chunker")])
def test_a_given_grammar_is_used_and_stored(cli, tmp_path, tool, name):
    enrich.induce(ENGLISH, types="all").save(tmp_path / "g.xml")
    enrich.read(ENGLISH[:6]).save(tmp_path / "few.mrg")
    cli(name, "train", "few.mrg", "-o", "model", "--grammar", "g.xml", *["--epochs", "1"] * (tool is Parser))
    model = tool.load(tmp_path / "model")
    assert (model.grammar._data if tool is Parser else model._evidence.grammar).sentences == len(ENGLISH)
    assert model.evaluate(ENGLISH[:6]).overall["f1"] > 70
    with pytest.raises(EnrichError, match="--granularity coarse"):
        tool.train(ENGLISH, grammar=enrich.induce(ENGLISH, granularity="function"))
    with pytest.raises(EnrichError, match="none of the tags"):
        tool.train(ENGLISH, grammar=enrich.induce([Tree.parse("(X (Y y))")]))


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_chunker_answers_as_it_did_and_so_does_its_copy(version, tmp_path):
    stored = Chunker.load(STORED / f"chunker-{version}.model")
    stored.save(tmp_path / "copy")
    expected = (STORED / f"chunker-{version}.txt").read_text(encoding="utf-8").splitlines()
    for chunker in (stored, Chunker.load(tmp_path / "copy")):
        assert [str(chunker.tree(Tree.parse(line).pos(), 2)) for line in expected] == expected


PROPERTIES = [
    Property("X", "valency", "w", "B", ("requires",)),
    Property("X", "valency", "w", "C", ("excludes",)),
    Property("X", "government", "w", "B", ("case=gen",)),
    Property("X", "government", "(any)", "C", ("case=gen", "case=nom")),
    Property("X", "agreement", "B", "A", ("case/a-first", "number/b-not-plural")),
]
CHILD = st.tuples(st.sampled_from("ABC"), st.sampled_from(["gen", "nom", "acc"]), st.sampled_from(["sg", "pl"]))


@given(st.lists(CHILD, min_size=1, max_size=4), st.sampled_from("wv"), st.data())
def test_the_lexical_kernel_judges_as_the_solvers_do(children, word, data):
    head, symbols = data.draw(st.integers(0, len(children) - 1)), {name: number for number, name in enumerate("XABC")}
    rows, tokens = (
        np.zeros((len(children), items.FIELDS), np.int64),
        np.zeros((len(children), items.TOKEN_FIELDS), np.int64),
    )
    seen = []
    for at, (name, case, number) in enumerate(children):
        rows[at, [items.CATEGORY, items.HEAD_WORD]] = symbols[name], at
        tokens[at, [items.WORD, items.FEATURES]] = code(word), lexical.pack_features({"case": case, "number": number})
        seen.append(Child(at, name, (f"case={case}", f"number={number}"), at == head))
    table = lexical.compile_lexical(Grammar(Settings(()), {"X": Category(properties=PROPERTIES)}), symbols, code)
    bits = lexical.judge_words(table, rows, tokens, 0, np.arange(len(children)), len(children), head)
    violated = {
        p.type
        for p in PROPERTIES
        if SOLVERS[p.type].solve(p, Rule("X", (), lemma=word, seen=tuple(seen))) is Verdict.VIOLATED
    }
    assert {name for at, name in enumerate(("valency", "government", "agreement")) if bits >> 2 * at & 2} == violated
