"""Small files on which queries once went wrong."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from places import CASES

import enrich

NFC, NFD = "caf\u00e9", "cafe\u0301"
BOTH = ("nfc.psd", "nfd.psd")


@pytest.fixture(autouse=True)
def _cases(tmp_path):
    shutil.copytree(CASES / "queries", tmp_path, dirs_exist_ok=True)


def counts(done):
    rows = (line.strip().split("  ", 1) for line in done.stdout.splitlines())
    return {value: int(count) for count, value in rows}


@pytest.mark.parametrize(
    ("pattern", "source", "count"),
    [
        ("NP < PP | VP < PP", "or.mrg", 2),
        (r"/^\p{Punct}+$/ !< __", "punct.mrg", 3),
        ("NP=my-np", "or.mrg", 5),
        ("id.q", "uncoded.psd", 1),
        ("many.tregex", "essays", 4),
        ("VBZ.PP", "or.mrg", 1),
    ],
)
def test_counts(cli, pattern, source, count):
    done = cli("query", pattern, source, "--count")
    assert (done.stdout, done.stderr) == (f"{count}\n", "")


def test_a_piece_of_a_word_with_spaces_is_shown_alone(cli, tmp_path):
    assert counts(cli("query", "Cruces", "two-words.mrg", "--by", "text")) == {"Cruces": 1}
    assert "Las [Cruces Cruces]" in cli("query", "Cruces", "two-words.mrg").stdout
    row = enrich.query("NNP <1 __=a <2 __=b", tmp_path / "two-words.mrg").iloc[0]
    assert row[["text", "a_text", "b_head", "b_lemma"]].tolist() == ["Las Cruces", "Las", "Cruces", "cruces"]


@pytest.mark.parametrize("word", [NFC, NFD])
@pytest.mark.parametrize("pattern", ["N < W", 'N < "W"', "N < /^W$/", "N{word=W}", "N{head=W}", "N{lemma=W}", "w.q"])
def test_equivalent_spellings_match_and_are_written_as_they_came(cli, write, tmp_path, pattern, word):
    write(f"node: N\nquery: (N iDoms {word})", "w.q")
    cli("query", pattern.replace("W", word), *BOTH, "-o", "h.mrg")
    assert (tmp_path / "h.mrg").read_text(encoding="utf-8") == f"(N {NFC})\n(N {NFD})\n"


@pytest.mark.parametrize("pattern", ["/^caf.$/", r"/cafe\u0301/", "/^caf[éè]$/", "/(.*)/#1%w : (/(.*)/#1%w !== =x)"])
def test_equivalent_spellings_in_regular_expressions(write, pattern):
    assert len(enrich.query(f"/^c/=x == ({pattern})", write(f"(S (N {NFC}) (V {NFD}))"))) == 2


def test_a_shadda_is_found_after_its_letter_in_either_order(write):
    assert len(enrich.query("/\u0628\u0651/", write("(S (N \u0628\u0651\u064e) (N \u0628\u064e\u0651))"))) == 2


def test_equivalent_spellings_count_together(cli):
    assert list(counts(cli("query", "N", *BOTH, "--by", "text")).values()) == [2, 2]


def test_search_finds_either_spelling(cli, tmp_path):
    cli("run", *BOTH, "-o", "out", "--no-report")
    for word in (NFC, NFD.upper()):
        assert cli("search", "out", "--category", "NP", "--word", word).stdout.count("[NP-SBJ caf") == 2


def test_a_file_of_patterns(cli, write, tmp_path):
    assert counts(cli("query", "many.tregex", "essays", "--by", "pattern")) == {"clause": 3, "dependent": 1}
    assert "(dependent)" in cli("query", "many.tregex", "essays").stdout
    write("verb: VP < __=v\nnone: VP < SBAR < S\n", "mine")
    done = cli("query", "mine", "essays", "--by", "pattern,v_label")
    assert counts(done) == {"verb  VBZ": 2, "verb  VBP": 1}
    assert "without a hit: none" in done.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("many.tregx", "Did you mean many.tregex"),
        ("NP.tregex", "no such query file"),
        ("my patterns.txt", "no such query file"),
        ("queries/clauses", "no such query file"),
        ("/no/such/file.pat", "no such query file"),
        ("essays/", "this is a folder"),
        ("or.mrg", "or.mrg:1:"),
    ],
)
def test_a_name_that_is_no_query_file(cli, name, cause):
    assert cause in cli("query", name, "essays", status=1).stderr


def test_a_corpus_without_lemmas_says_so(cli, write):
    done = cli("query", "VBZ{lemma=rains}", "essays", "--count")
    assert (done.stdout, done.stderr.count("has no lemmas")) == ("2\n", 1)
    assert "has no lemmas" in cli("query", "VP < VBZ=v", "essays", "--by", "v_lemma").stderr
    write("( (IP-MAT (NP-SBJ (N-N menn-maður)) (VBDI sáu-sjá)) (ID A.1))")
    assert "lemmas" not in cli("query", "VBDI{lemma=sjá}", "in.mrg", "--by", "lemma").stderr


def test_every_binding(cli, write, tmp_path):
    first = cli("query", "S < __=x", "essays", "--by", "x_label")
    assert counts(first) == {"NP": 3}
    assert "--every-binding" in first.stderr
    assert counts(cli("query", "S < __=x", "essays", "--by", "x_label", "--every-binding")) == {"NP": 3, "VP": 3}
    short = enrich.read(tmp_path / "essays" / "e2.mrg")
    for pattern in ("S << (__ << __=x)", "S [<< __=x < NP | < VP=x]", "S ?<< __=x"):
        hits = short.query(pattern.replace("__=x", "/^PRP|VBZ/=x"), every_binding=True)
        assert hits["x_label"].tolist() == (["PRP", "VP", "VBZ"] if "[" in pattern else ["PRP", "VBZ"])
    assert len(short.query("S < __", every_binding=True)) == 1
    both = short.query(write("node: S\nquery: (S iDoms *P)", "a.q"), every_binding=True)
    assert both["*P_label"].tolist() == ["NP", "VP"]


def test_whole_sentences(cli, tmp_path):
    sentence = (tmp_path / "essays" / "e1.mrg").read_text(encoding="utf-8").strip()
    cli("query", "VP", "essays/e1.mrg", "-o", "h.mrg", "--whole-sentence")
    assert (tmp_path / "h.mrg").read_text(encoding="utf-8") == f"{sentence}\n"
    cli("query", "SBAR < S", "essays", "-o", "h.csv", "--whole-sentence")
    assert pd.read_csv(tmp_path / "h.csv")["sentence_tree"].tolist() == [sentence]
    assert enrich.query("SBAR < S", tmp_path / "essays", whole_sentence=True)["sentence_tree"].tolist() == [sentence]
    assert "know" in cli("query", "SBAR < S", "essays", "--trees", "--whole-sentence").stdout
    assert "needs" in cli("query", "S", "essays", "--count", "--whole-sentence", status=1).stderr


def test_an_ascii_locale(write, tmp_path):
    write("(S (V sá))", "á.mrg")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "enrich", "query", "V < sá", tmp_path / "á.mrg", "--count"]
    assert subprocess.run(command, env=ascii_only, capture_output=True, check=True).stdout == b"1\n"


def test_a_pattern_that_is_not_utf8(cli):
    assert "not UTF-8" in cli("query", "V < s\udce1", "essays", status=1).stderr
