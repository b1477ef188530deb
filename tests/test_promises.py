"""The two promises: released names, arguments and flags keep working, and stored files keep their answers."""

import json

import pandas as pd
import pytest
from lxml import etree
from places import STORED
from surface import surface

import enrich

# Their default is now None, which without an encoder means what it was; tests/enrich/parsing holds that.
SAME_DEFAULTS = {("epochs", "10"): "None", ("--epochs", "10"): "None"}
TABLES = ("properties", "rules", "categories", "phrases", "violations", "sentences")


def breaks(released, present):
    """What a call written against the `released` parameters could trip over."""
    released, present = ([entry.split(" ", 2) for entry in each] for each in (released, present))
    positional = [[name for name, kind, _ in each if kind.startswith("POSITIONAL")] for each in (released, present)]
    if positional[1][: len(positional[0])] != positional[0]:
        yield f"the order changed to {positional[1]}"
    for name, kind, default in released:
        same = [now for each, now_kind, now in present if (each, now_kind) == (name, kind)]
        if not same:
            yield f"{name} is gone"
        elif default != "required" and not {default, SAME_DEFAULTS.get((name, default))} & set(same):
            yield f"{name} has another default"
    for name, kind, default in present:
        if default == "required" and [name, kind, default] not in released and not kind.startswith("VAR"):
            yield f"{name} is newly required"


@pytest.mark.parametrize("part", ["python", "commands"])
def test_the_released_surface_stands(part):
    present = surface()[part]
    for pinned in STORED.glob("surface-*.json"):
        released = json.loads(pinned.read_text(encoding="utf-8"))[part]
        assert set(released) <= set(present)
        assert [(name, fault) for name in released for fault in breaks(released[name], present[name])] == []


def test_a_break_would_be_noticed():
    released = ["a POSITIONAL_OR_KEYWORD required", "b KEYWORD_ONLY 1"]
    assert not list(breaks(released, [*released, "c KEYWORD_ONLY None"]))
    assert list(breaks(released, [released[0], "b KEYWORD_ONLY 2"])) == ["b has another default"]
    assert list(breaks(released, [*released, "c KEYWORD_ONLY required"])) == ["c is newly required"]
    assert "a is gone" in breaks(released, released[1:])


def repeat(name, folder):
    """A stored run, and its trees enriched again with its grammar."""
    stored = enrich.load(STORED / name)
    return stored, enrich.run(stored.path / "enriched.xml", folder / "out", grammar=stored.grammar, report=False)


def assert_same_tables(stored, again):
    for name in TABLES:
        table = getattr(stored, name)
        assert len(table)
        pd.testing.assert_frame_equal(getattr(again, name)[table.columns], table)
        old, new = (pd.read_csv(run.path / "tables" / f"{name}.csv", dtype=str) for run in (stored, again))
        pd.testing.assert_frame_equal(new[old.columns], old)


@pytest.fixture(scope="module")
def repeated(tmp_path_factory):
    return repeat("run-1", tmp_path_factory.mktemp("again"))


def test_version_1_of_a_run_opens_whole(repeated):
    stored, again = repeated
    first = next(iter(enrich.read(stored.path / "enriched.xml")))
    assert str(first) == "( (S (NP-SBJ-1 (-NONE- *)) (VP (VB go))) (ID a.1))" == str(stored.tree("tiny.mrg", 1))
    assert_same_tables(stored, again)


def test_version_1_of_the_xml_is_written_again(repeated):
    for name in ("enriched.xml", "grammar.xml"):
        old, new = (etree.parse(run.path / name).iter() for run in repeated)
        for was, now in zip(old, new, strict=True):
            assert (was.tag, was.text) == (now.tag, now.text)
            assert set(was.attrib.items()) <= set(now.attrib.items())


def test_version_1_of_a_run_is_searched_and_compared(repeated):
    stored, again = repeated
    found = stored.search(verdict="violated")
    places = ["file", "sentence", "phrase"]
    assert found[places].values.tolist() == stored.violations[places].drop_duplicates().values.tolist()
    pd.testing.assert_frame_equal(again.search(verdict="violated")[found.columns], found)
    assert stored.search(word="go")["text"].tolist() == ["go", "go"]
    assert enrich.compare(stored, again).empty


def test_version_1_of_a_run_keeps_its_lexical_properties_and_fields(tmp_path):
    stored, again = repeat("run-1-lexical", tmp_path)
    assert stored.violations["property"].tolist() == ["“til” governs NP[case=gen]", "NP *T* ← WNP", "ADJ ≈ N [case]"]
    assert_same_tables(stored, again)
    assert stored.query("PP < P{lemma=til}")["year"].tolist() == [1200] * 21


def test_version_1_of_a_run_keeps_its_dependency_trees(tmp_path):
    stored = enrich.load(STORED / "run-1-dependencies")
    again = enrich.run(stored.path, tmp_path / "out", grammar=stored.grammar, report=False)
    assert stored.violations["property"].tolist() == ["det ≺ HEAD", "amod ≈ NOUN [gender number]"]
    assert_same_tables(stored, again)
    assert (again.path / "enriched.conllu").read_bytes() == (stored.path / "enriched.conllu").read_bytes()


def test_version_1_of_an_accepted_list_keeps_its_phrases_out():
    accepted = STORED / "accepted-1.csv"
    ids = set(pd.read_csv(accepted)["id"])
    everything = set(enrich.suspects(enrich.sample("english"), limit=None)["id"])
    assert len(ids) == 3
    assert everything - set(enrich.suspects(enrich.sample("english"), limit=None, accepted=accepted)["id"]) == ids
