import numpy as np
import pandas as pd
import pytest

import enrich
from enrich.exploring.annotation import Misses, PieceAnnotation
from treebank.errors import EnrichError
from treebank.query.corpussearch import read_task

TREES = """( (IP-MAT (NP-SBJ (PRO He)) (VBD left) (NEG not) (. .)) (ID A,1))
( (IP-MAT (NP-SBJ (D the) (N left)) (VBD said) (IP-SUB (NP-SBJ (PRO $he)) (VBD left) (NP *T*-1))) (ID A,2))
"""
QUERY = r"""node: IP*
coding_query:
1: { #neg: (IP* iDoms NEG) -: ELSE }
// the subject
3:{
  \1: (IP* iDoms NP-SBJ)
      AND (NP-SBJ domsWords 1)
  query: (IP* iDoms a:b)
}
"""
STRINGS = ["#neg:_:1", "-:_:_", "-:_:1"]


@pytest.fixture
def coded(write, tmp_path):
    enrich.rewrite(write(QUERY, "a.c"), write(TREES), tmp_path / "coded.psd")
    return tmp_path / "coded.psd"


def test_a_row_for_each_coded_node(write):
    hits = enrich.query(write(QUERY, "a.c"), write(TREES))
    assert hits[["label", "column_1", "column_3"]].to_numpy().tolist() == [
        ["IP-MAT", "#neg", "1"],
        ["IP-MAT", "-", "_"],
        ["IP-SUB", "-", "1"],
    ]
    assert list(hits["coding"]) == STRINGS
    assert "column_2" not in hits


def test_values_for_given_nodes(write):
    (piece,) = enrich.read(write(TREES))._view("")
    at = np.flatnonzero(piece.nodes.label.search("^(IP-SUB|NEG)$"))
    values = read_task(write(QUERY, "a.c")).values(piece.nodes, PieceAnnotation(piece, Misses()), at)
    assert values == {1: ["_", "-"], 3: ["_", "1"]}


def test_recoding_sees_and_keeps_earlier_columns(write, coded, caplog):
    text = "node: IP*\nadd_to_ignore: CODING*\ncoding_query:\n2: { y: (CODING* col 1 -) AND (CODING* col 3 1) }\n"
    later, expected = write(text + "4: { z: ELSE }", "b.c"), ["#neg:_:1:z", "-:_:_:z", "-:y:1:z"]
    assert list(enrich.query(later, coded)["coding"]) == expected
    enrich.rewrite(later, coded, in_place=True)
    assert list(enrich.query("/^CODING/", coded)["coding"]) == expected
    assert not [record for record in caplog.records if record.levelname == "WARNING"]
    enrich.rewrite(write("node: IP*\ncoding_query: 1: { q: (CODING* col 1 -) }", "c.c"), coded)
    assert "column 1 has codes already" in caplog.text
    assert "not those that this query gives (column 1)" in caplog.text


def test_coding_nodes_become_columns(write, coded):
    assert list(enrich.query(write("print_only: CODING*\nadd_IDs: t", "only.q"), coded)["coding"]) == STRINGS
    hits = enrich.query("/^IP|NEG/", coded)
    assert list(hits["column_1"].fillna("")) == ["#neg", "", "-", "-"]
    assert "coding" not in enrich.query("NEG", write(TREES))


def test_codes_late_in_a_corpus_have_their_columns(cli, write, coded, tmp_path):
    write("( (IP-MAT (VBD rained)))\n" * 60_000, "plain.psd")
    cli("query", "/^IP/", "plain.psd", "coded.psd", "-o", "hits.parquet")
    assert list(pd.read_parquet(tmp_path / "hits.parquet")["coding"].dropna()) == STRINGS


def test_counts_by_a_column(cli, write):
    done = cli("query", write(QUERY, "a.c"), write(TREES), "--by", "column_1")
    assert done.stdout.split() == ["2", "-", "1", "#neg"]


def test_complement(write):
    query = write("node: IP*\nprint_complement: t\nquery: (IP* iDoms NEG)", "a.q")
    assert enrich.query(query, write(TREES))[["id", "label"]].to_numpy().tolist() == [["A,2", "IP-MAT"]]


def test_lexicon(cli, write, coded):
    lines = cli("query", write("make_lexicon: t", "a.q"), coded).stdout.splitlines()
    assert lines[:2] == ["He $he 2: [2 PRO]", "left 3: [2 VBD] [1 N]"]
    assert [line.split()[0] for line in lines[2:]] == ["not", "said", "the"]
    table = enrich.query(write("make_lexicon: t\npos_labels: V*\ntext_labels: l*", "a.q"), coded)
    assert table.to_numpy().tolist() == [["left", "left", 2, "VBD", 2]]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("", "expected a column"),
        ("1: { a: ELSE\n2: { b: ELSE }", "3:4: this brace is never closed"),
        ("1: { a: (IP* iDoms NEG }", "3:9: this bracket is never closed"),
        ("1: { a: (IP* idom NEG) }", "3:14: expected a search function"),
        ("1: { (IP* iDoms NEG) }", "3:6: expected a name and a colon"),
        ("1: { a: ELSE }\n1: { b: ELSE }", "4:1: each column needs a number of its own"),
        ("1: { }", "no codes"),
        (r"1: { a\:b: ELSE }", "cannot hold a colon"),
        ("1: { a: ELSE }\ndelete_node{1}:", "cannot revise"),
    ],
)
def test_faults(write, columns, cause):
    with pytest.raises(EnrichError, match=cause):
        read_task(write(f"node: IP*\ncoding_query:\n{columns}", "a.c"))
