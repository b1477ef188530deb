from importlib.resources import files

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from strategies import sentences

import enrich
from enrich import EnrichError, Grammar, Tree

SCHEMA = etree.XMLSchema(etree.fromstring((files("enrich") / "data" / "treebank.xsd").read_bytes()))


@settings(max_examples=30)
@given(st.lists(sentences, max_size=4), st.booleans(), st.booleans())
def test_xml_is_valid_and_gives_every_tree_back(trees, inline, drop_empty):
    result = enrich.run(trees, inline=inline, drop_empty=drop_empty, types="all")
    enrich.read(trees).save(result.path / "plain.xml")
    for name in ("enriched.xml", "plain.xml"):
        SCHEMA.assertValid(etree.parse(result.path / name))
        assert list(enrich.read(result.path / name)) == trees
    SCHEMA.assertValid(etree.parse(result.path / "grammar.xml"))


def test_untagged_words_survive_xml():
    tree = Tree.parse("( (NP dog (DT) () cat ((A a))) (ID x y))")
    result = enrich.run([tree])
    assert list(enrich.read(result.path)) == [tree]


def test_enriched_xml_is_plain_to_read_and_small(sample_run):
    root = etree.parse(sample_run.path / "enriched.xml")
    (phrase,) = root.xpath("//sentence[@n=146]//phrase[@violates]")
    assert phrase.get("violates") == "unique(NP); PREP ≺ NP"
    (rule,) = root.xpath("//rule[@id=$id]", id=phrase.get("rule"))
    kinds = [root.xpath("//property[@id=$id]/@type", id=name)[0] for name in rule.get("violated").split()]
    assert kinds == ["uniqueness", "linearity"]
    assert (sample_run.path / "enriched.xml").stat().st_size < 10 * enrich.sample().stat().st_size


def test_inline_lists_every_verdict(caplog):
    result = enrich.run(enrich.sample("english"), train_share=0.5, inline=True)
    signs = etree.parse(result.path / "enriched.xml").xpath("//verdict/@value")
    assert (signs.count("+"), signs.count("-")) == (result.summary["satisfied"], result.summary["violated"])
    assert "MB" in caplog.text


def test_grammar_round_trip(tmp_path):
    grammar = enrich.induce(enrich.sample(), types="all", keep="case", mapping={"PUNC": "P"}, strong_count=9)
    grammar.save(tmp_path / "g.xml")
    assert Grammar.load(tmp_path / "g.xml")._data == grammar._data


def edited(write, line):
    return write(f'<grammar version="1">\n<category name="NP">\n{line}\n</category></grammar>', "g.xml")


def test_a_property_written_by_hand_needs_no_counts(write):
    grammar = Grammar.load(edited(write, '<!-- mine --><property type="exclusion" a="NN" b="DT"/>'))
    assert grammar.characterize("(NP (DT a) (NN b))").verdicts[["property", "verdict", "weight"]].values.tolist() == [
        ["DT ⊗ NN", "violated", 1]
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('<property type="linarity" a="A" b="B"/>', "unknown property type"),
        ('<property type="linearity" a="A"/>', "two different categories"),
        ('<property type="uniqueness" a="A" support="many"/>', "`support` must be"),
        ('<property type="uniqueness" a="A" wieght="1"/>', "unknown attribute"),
        ('<property type="uniqueness" a="A"/><property type="uniqueness" a="A"/>', "twice"),
        ("<property type=uniqueness/>", "damaged"),
    ],
)
def test_faults_in_an_edited_grammar_are_located(write, line, cause):
    with pytest.raises(EnrichError, match=f"g.xml:3: .*{cause}"):
        Grammar.load(edited(write, line))


def test_a_grammar_without_settings_takes_the_tagset_of_the_corpus(write):
    result = enrich.run(enrich.sample(), grammar=edited(write, '<property type="linearity" a="NOUN" b="ADJ"/>'))
    assert result.violations["sentence"].tolist() == [148]


def test_entities_and_newer_versions_are_refused(write):
    secret = write("secret", "secret.txt")
    body = '<treebank version="1"><sentence n="1"><word label="A">&x;</word></sentence></treebank>'
    with pytest.raises(EnrichError, match="entities"):
        list(enrich.read(write(f'<!DOCTYPE treebank [<!ENTITY x SYSTEM "{secret.as_uri()}">]>{body}')))
    with pytest.raises(EnrichError, match="format version 2"):
        Grammar.load(write('<grammar version="2"/>'))


def test_csv_is_safe_for_spreadsheets_and_parquet_is_exact():
    result = enrich.run([Tree.parse("(NP (-NONE- *) (@X =1+1))")])
    path = result.path / "tables" / "sentences.csv"
    assert path.read_bytes().startswith(b"\xef\xbb\xbffile,")
    assert (pd.read_csv(path)["text"][0], result.sentences["text"][0]) == ("'=1+1", "=1+1")
    assert {"'-NONE-", "'@X"} < set(pd.read_csv(path.with_name("properties.csv"))["a"])


@pytest.mark.parametrize("name", ["plain.mrg", 'a "line"\nend.mrg'])
def test_csv_and_parquet_hold_the_same_phrases(write, name):
    result = enrich.run(write(enrich.sample("english").read_bytes(), name), train_share=0.5, drop_empty=True)
    table = pd.read_csv(result.path / "tables" / "phrases.csv")
    table["children"] = table["children"].str.removeprefix("'")
    pd.testing.assert_frame_equal(table, result.phrases, check_dtype=False, atol=1e-5)
