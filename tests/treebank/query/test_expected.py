"""Counts of Stanford Tregex 3.9.2 and CorpusSearch 2.003.04 on real treebanks."""

import csv

import enrich


def test_tregex(data):
    treebank = enrich.read(data / "craft" / "dev")
    lines = (data.parent / "expected" / "tregex.tsv").read_text(encoding="utf-8").splitlines()[1:]
    expected = {pattern: int(count) for count, pattern in (line.split("\t") for line in lines)}
    assert len(expected) == 50
    assert {pattern: len(treebank.query(pattern)) for pattern in expected} == expected


def test_corpussearch(data):
    treebank, folder = enrich.read(data / "icepahc" / "trees"), data.parent / "expected" / "corpussearch"
    rows = csv.DictReader((folder / "counts.csv").read_text(encoding="utf-8").splitlines())
    expected = {row["query"]: (int(row["hits"]), int(row["sentences"])) for row in rows}
    hits = {name: treebank.query(folder / name) for name in expected}
    assert len(expected) == 23
    assert {
        name: (len(each), len(each[["file", "sentence"]].drop_duplicates())) for name, each in hits.items()
    } == expected
