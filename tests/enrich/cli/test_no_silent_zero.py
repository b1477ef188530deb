"""Searches, hand-written files and scorers, on the files in tests/cases."""

import json

import pandas as pd
import pytest
from lxml import etree
from places import CASES

import enrich
from enrich import EnrichError, arabic
from enrich.tagging import Tagger
from treebank.scripts import BUCKWALTER


@pytest.fixture(scope="module")
def searched():
    return enrich.run(CASES / "search.mrg")


@pytest.mark.parametrize(
    ("query", "texts"),
    [
        ({"rule": "VP -> VB* NP"}, ["left New York"]),
        ({"word": "New York", "category": "NP"}, ["New York"]),
        ({"word": "York New"}, []),
        ({"word": ["it", "york"]}, ["It left New York"]),
    ],
)
def test_searches_that_find(searched, query, texts):
    assert searched.search(**query)["text"].tolist() == texts


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"rule": "NP-SBJ -> PRP"}, "--granularity coarse.*Did you mean NP"),
        ({"rule": "VP -> vbd NP"}, "Did you mean VBD"),
        ({"rule": "VP -> Q* NP"}, "no category 'Q"),
        ({"rule": 99}, "from 1 to 4"),
        ({"category": "S", "property": "VBD < NP"}, "no VBD ≺ NP for S.*It has it for: VP"),
    ],
)
def test_searches_that_cannot_find_say_why(searched, query, cause):
    with pytest.raises(EnrichError, match=cause):
        searched.search(**query)


def test_a_word_that_is_nowhere(searched, caplog):
    assert searched.search(word="Yorke").empty
    assert "Did you mean York?" in caplog.text


def test_parquet_and_two_words_on_the_command_line(cli, searched, tmp_path):
    cli("search", searched.path, "--word", "It", "--word", "York", "-o", "hits.parquet")
    assert pd.read_parquet(tmp_path / "hits.parquet")["label"].tolist() == ["S"]
    for _ in range(2):
        cli("suspects", searched.path, "-o", "s.parquet")
    assert len(pd.read_parquet(tmp_path / "s.parquet")) == 2  # the other two are their twins


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"grammar": CASES / "grammar-commas.xml"}, ["'DT,' (nearest: DT)", "'NN,' (nearest: NN)"]),
        ({"heads": CASES / "heads-lower.txt"}, ["'np' (nearest: NP)", "'dt' (nearest: DT)", "changes no verdict"]),
        ({"mapping": {"nnp": "N", "VB*": "V"}}, ["lacks: 'nnp' (nearest: NNP)."]),
    ],
)
def test_a_hand_written_file_that_names_strangers(caplog, options, said):
    enrich.run(CASES / "small.mrg", **options)
    assert [each for each in said if each not in caplog.text] == []


def test_a_trained_grammar_may_know_more_than_the_corpus(caplog):
    enrich.run(CASES / "small.mrg", grammar=enrich.induce(enrich.sample("english"), types="all"))
    assert not caplog.text


def test_chunk_rules_that_match_nothing(cli, write):
    said = cli("chunker", "chunk", write("NP: {<dt> <nn>}", "r.rules"), CASES / "header.tsv").stderr
    assert "'dt' (nearest: DT)" in said


@pytest.mark.parametrize(
    ("name", "words"),
    [("numbered.tsv", "The dog barks"), ("header.tsv", "The dog"), ("ptb-chunked.pos", "The dog barks .")],
)
def test_chunking_tagged_text(cli, name, words):
    rows = [
        line.split("\t")
        for line in cli("chunker", "chunk", CASES / "en.rules", CASES / name).stdout.strip().split("\n")
    ]
    assert " ".join(row[0] for row in rows) == words
    assert [row[-1] for row in rows[:2]] == ["B-NP", "I-NP"]


@pytest.mark.parametrize(
    ("name", "accuracy", "f1"),
    [
        ("chunk-accuracy.txt", 75, 50),
        ("iobes.txt", 60, 100 / 2.5),
        ("bilou.txt", 100, 100),
        ("chunk-three-columns.txt", 200 / 3, 40),
    ],
)
def test_chunks_are_scored_as_by_conlleval(cli, name, accuracy, f1):
    scores = json.loads(cli("chunker", "evaluate", CASES / name, "--json").stdout)
    assert (scores["accuracy"], scores["f1"]) == pytest.approx((accuracy, f1))


RAIN, TEA = "(TOP (S (NP (NN rain)) (VP (VBZ falls))))\n", "(S1 (S (NP (NN tea)) (VP (VBZ helps))))\n"


@pytest.mark.parametrize(
    ("parsed", "skipped"),
    [(f"(())\n{RAIN}", 1), (f"(ROOT)\n{RAIN}", 1), (f"\n{RAIN}", 1), (f"{TEA}\n", 2), (f"{TEA}\n{RAIN}\n", 0)],
)
def test_scoring_goes_on_past_a_failed_parse(cli, write, parsed, skipped):
    done = cli("parser", "evaluate", CASES / "failed-gold.mrg", write(parsed), "--json")
    scores = json.loads(done.stdout)
    assert (scores["f1"], scores["skipped"], scores["sentences"]) == (100, bool(skipped), 2 - bool(skipped))
    assert (f"sentence {skipped}." in done.stderr) == bool(skipped)


def test_odd_cells(tmp_path):
    out = enrich.run(CASES / "odd-cells.mrg", tmp_path / "out").path
    assert all(etree.parse(path) for path in (out / "figures").glob("*.svg"))
    latex = (out / "tables" / "phrases-by-category.tex").read_text(encoding="utf-8")
    assert latex.replace("\n", "").isprintable()
    assert "LuaLaTeX" in latex


def test_a_plus_marks_morphemes_in_either_script():
    tagger = Tagger.train(CASES / "atb-plus-arabic.mrg", lexicon="none")
    assert tagger.evaluate(CASES / "atb-plain.mrg").overall["unknown_tokens"] == 0
    result = enrich.run(CASES / "atb-plus-arabic.mrg")
    assert [len(result.search(word=word)) for word in ("الولد", "Al+walad+u")] == [3, 3]


def test_transliteration_and_direction_marks(cli):
    assert cli("arabic", "buckwalter", CASES / "buckwalter-input.txt").stdout.split() == ["AlktAb", "ktAby", ">kl"]
    assert "".join(map(BUCKWALTER.get, "Okl")) == arabic.from_buckwalter("Okl") == "أكل"
    lines = cli("arabic", "split", CASES / "bidi.txt").stdout.replace("\u200f", "").splitlines()
    assert lines[1:3] == lines[3:5] == ['هل جاء؟"', "ثم خرج"]
