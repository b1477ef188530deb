import json
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from strategies import children, corpora, flat_trees, sentences

import enrich
from enrich import EnrichError, Tree
from enrich.parsing import Parser, cross_validate, evaluate, verdicts
from induction.grammar import Rule
from induction.patterns_xml import read_patterns
from treebank.pruning import overt_roots

ENGLISH = list(enrich.read(enrich.sample("english")))


@pytest.fixture(scope="module")
def parser():
    return Parser.train(ENGLISH)


def trees(*texts):
    return [Tree.parse(text) for text in texts]


@given(corpora, st.lists(children, max_size=5))
def test_the_kernel_judges_as_the_solvers_do(rules, tested):
    grammar = enrich.induce(flat_trees(rules), min_confidence=0.6)
    symbols = {name: number for number, name in enumerate("XYABCD")}
    compiled = verdicts.compile_properties(grammar._data, symbols, 2, {prop.key for prop in grammar._data.properties()})
    for rule in (Rule(lhs, rhs) for lhs in grammar._data.categories for rhs in tested):
        found = grammar._judge(rule)
        bits, broken, upheld = verdicts.judge(
            compiled, symbols[rule.lhs], np.array([symbols[c] for c in rule.rhs]), len(rule.rhs)
        )
        assert {kind for at, kind in enumerate(verdicts.TYPES) if bits >> at & 1} == {p.type for p in found.violated}
        assert bool(bits & verdicts.RESTRICTED) == any(p.strong and not p.exceptions and p.a for p in found.violated)
        assert broken == pytest.approx(sum(p.weight for p in found.violated))
        assert upheld == pytest.approx(sum(p.weight for p in found.satisfied if p.type != "constituency"))


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["a", ":)", "(", "New York", "\\"]),
            st.sampled_from(["DT", "NN", "IN", "VBD", ".", "NP", "ZZ"]),
        ),
        min_size=1,
        max_size=25,
    ),
    st.sampled_from(["learned", "cooccurrence"]),
)
def test_every_sentence_gets_trees_over_exactly_its_words(parser, tagged, ranking):
    parses = parser.k_best(tagged, 4, ranking=ranking)
    assert [parse.score for parse in parses] == sorted((parse.score for parse in parses), reverse=True)
    assert len({str(parse.tree) for parse in parses}) == len(parses)
    for parse in parses:
        assert parse.tree.pos() == tagged
        assert Tree.parse(str(parse.tree)).leaves() == [
            w.replace("(", "-LRB-").replace(")", "-RRB-") for w, _ in tagged
        ]
    assert len(parses[0].explain()) == len(parses[0].tree.phrases())


@settings(max_examples=25)
@given(sentences)
def test_any_one_tree_can_be_learned(tree):
    roots = overt_roots(tree)
    if len(roots) == 1 and roots[0].children and len(roots[0].phrases()) < 5 and "ROOT" not in str(roots[0]):
        learned = Parser.train([tree] * 3, granularity="function").parse(tree.pos()).tree
        assert evaluate([tree], [learned]).overall["exact_match"] == 100


def test_it_generalises_and_a_long_sentence_parses(parser):
    tagged = [pair.split("/") for pair in "A/DT dog/NN found/VBD the/DT red/JJ ball/NN ./.".split()]  # noqa: SIM905
    expected = "( (S (NP (DT A) (NN dog)) (VP (VBD found) (NP (DT the) (JJ red) (NN ball))) (. .)))"
    assert str(parser.parse(tagged).tree) == expected
    assert parser.parse(tagged).explain().iloc[1][["pattern", "operation"]].tolist() == ["NP → DT [NN]", "composition"]
    assert len(parser.parse(tagged * 60).tree.leaves()) == 420
    assert cross_validate(enrich.sample(), 3, epochs=4).overall["f1"] > 75


def test_properties_restrict_the_analyses():
    corpus = trees("(P (I a) (N b))") * 9
    for properties in (True, False):
        parser = Parser.train(corpus, properties=properties, ranking="cooccurrence")
        assert parser.parse([("b", "N"), ("a", "I")]).deadlock == properties


def test_corrected_trees_are_learned_and_the_old_model_stays(parser):
    (corrected,) = trees("( (GREETING (UH oh) (VOC (XX dear) (XX me))))")
    assert parser.with_trees([corrected]).parse(corrected.pos()).tree == corrected
    assert parser.parse(corrected.pos()).deadlock
    assert parser.with_trees([corrected]).evaluate(ENGLISH).overall["f1"] > 95


def test_the_pattern_base_is_readable_and_reads_back(tmp_path):
    parser = Parser.train(enrich.sample(), ranking="cooccurrence")
    parser.save_patterns(tmp_path / "p.xml")
    assert read_patterns(tmp_path / "p.xml") == parser._model.base
    root = etree.parse(tmp_path / "p.xml")
    assert root.xpath("//pattern[@category='PP']/component[@mandatory='true']/derivation[@signature='NOUN']")
    assert root.xpath("//pattern[@category='NP']/component[@category='ADJ' and @mandatory='false']")
    assert root.xpath("//pattern[signature/@morphology='PV+PVSUFF_SUBJ:3MS']/component[@role='SBJ']")


def test_evalb_with_the_collins_settings():
    gold = "(TOP (S (NP-SBJ-1 (-NONE- *)) (VP (VB a) (PRT (RP b)) (NP (NP (NN c)) (, ,))) (NP (NN d) (NN e)) (. .)))"
    parsed = "( (S (VP (VB a) (ADVP (RP b))) (NP (NN c) (NN ,) (NN d)) (NP (NN e) (NN .))))"
    found = evaluate(trees(gold), trees(parsed)).overall
    # Gold: S VP ADVP NP NP NP. Parsed: S VP ADVP NP NP, of which S and ADVP match and NP(c d) crosses.
    assert (found["precision"], found["recall"], found["average_crossing"]) == (40, pytest.approx(100 / 3), 1)


def test_misaligned_files_name_the_first_sentence_that_differs(write):
    gold = write("(S (N a))\n(S (N b))\n(S (N c))", "gold.mrg")
    with pytest.raises(EnrichError, match=r"in.mrg:2: sentence 2 .*gold.mrg:2: word 1 is 'c', not 'b'"):
        evaluate(gold, write("(S (N a))\n(S (N c))"))
    with pytest.raises(EnrichError, match=r"gold.mrg:2: sentence 2 has no partner"):
        evaluate(gold, write("(S (N a))"))


def test_commands(cli, write, parser, tmp_path):
    cli("parser", "train", enrich.sample("english"), "-o", "m")
    Parser.train(enrich.sample("english")).save(tmp_path / "same")
    assert (tmp_path / "m").read_bytes() == (tmp_path / "same").read_bytes()
    write("it PRP\nrains VBZ\n\n:) ZZ\nx ZZ\n", "in.txt")
    cli("parser", "parse", "m", "in.txt", "-o", "out.mrg", "--deadlocks", "stuck.mrg")
    assert len((tmp_path / "out.mrg").read_text().splitlines()) == 2
    assert [tree.leaves() for tree in enrich.read(tmp_path / "stuck.mrg")] == [[":-RRB-", "x"]]
    shown = cli("parser", "parse", "m", "-", "--k-best", "2", "--explain", stdin="it/PRP rains/VBZ").stdout
    assert "rank 2, score" in shown
    assert "satisfied: " in shown
    assert json.loads(cli("parser", "evaluate", "out.mrg", "out.mrg", "--json").stdout)["f1"] == 100
    assert "filtering" in cli("parser", "evaluate", "m", enrich.sample("english")).stdout
    assert "without tags" in cli("parser", "parse", "m", "-", stdin="it rains a lot", status=1).stderr


def test_damaged_and_newer_models(parser, write, tmp_path):
    parser.save(tmp_path / "m")
    with pytest.raises(EnrichError, match="damaged"):
        Parser.load(write((tmp_path / "m").read_bytes()[:5000], "cut"))
    with zipfile.ZipFile(tmp_path / "new", "w") as archive:
        archive.writestr("model.json", '{"format": "treebank-enrich parser", "version": 4}')
    with pytest.raises(EnrichError, match="version 4"):
        Parser.load(tmp_path / "new")
