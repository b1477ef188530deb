import json

import pandas as pd
import pytest

import enrich
from enrich import EnrichError

TREE = "(S (NP (NN tea)) (VP (VBZ is)))\n"


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_craft_equals_the_independent_implementation(data):
    expected = pd.read_csv(data.parent / "expected" / "craft-train-on-dev.csv", keep_default_na=False)
    result = enrich.run(data / "craft" / "dev", train=data / "craft" / "train", jobs=2)
    assert result.properties[expected.columns].values.tolist() == expected.values.tolist()
    assert result.phrases["violated"].sum() == len(result.violations) == expected["violated"].sum()


@pytest.mark.parametrize("name", ["keyaki", "icepahc/trees/1150.firstgrammar.sci-lin.psd"])
def test_psd_files_come_back_exactly(data, name):
    result = enrich.run(data / name, types="all")
    assert list(enrich.read(result.path)) == list(enrich.read(data / name))
    assert result.summary["tagset"] == ("other" if name == "keyaki" else "historical")
    assert not {"ID", "CODE"} & {child for children in result.rules["children"] for child in children.split()}


def test_the_sample_shows_its_planted_errors(cli, tmp_path):
    assert "149 sentences" in cli("run", "--sample", "-o", "out").stdout
    assert {145, 146, 147, 149} <= set(enrich.load(tmp_path / "out").violations["sentence"])
    assert 148 in set(enrich.run(enrich.sample(), min_confidence=0.98).violations["sentence"])


def test_the_same_bytes_whatever_the_jobs(cli, write, tmp_path):
    write(enrich.sample().read_bytes() * 30)
    cli("run", "in.mrg", "-o", "one", "--jobs", "1", "--types", "all")
    cli("run", "in.mrg", "-o", "two", "--jobs", "3", "--types", "all")
    assert contents(tmp_path / "one") == contents(tmp_path / "two")


def test_standard_input_and_convert(cli, tmp_path):
    cli("run", "-", "-o", "out", "--no-report", stdin=TREE)
    cli("convert", "out/enriched.xml", "-o", "back.mrg")
    assert (tmp_path / "back.mrg").read_text() == TREE
    assert "input too" in cli("convert", "back.mrg", "-o", "back.mrg", status=1).stderr


def test_a_stored_grammar_gives_the_same_run(cli, tmp_path):
    cli("induce", enrich.sample(), "-o", "g.xml", "--granularity", "function")
    stored = enrich.run(enrich.sample(), grammar=tmp_path / "g.xml")
    pd.testing.assert_frame_equal(stored.phrases, enrich.run(enrich.sample(), granularity="function").phrases)
    with pytest.raises(EnrichError, match="--granularity cannot"):
        enrich.run(enrich.sample(), grammar=tmp_path / "g.xml", granularity="full")


def test_train_share():
    result = enrich.run(enrich.sample("english"), train_share=0.5)
    assert (result.summary["train_sentences"], result.sentences["sentence"].tolist()) == (12, list(range(13, 25)))


def test_dropping_empty_elements_keeps_phrase_numbers():
    result = enrich.run([enrich.Tree.parse("(S (NP (-NONE- *)) (VP (VB go)))")], drop_empty=True)
    assert result.phrases[["phrase", "children"]].values.tolist() == [[1, "VP"], [3, "VB"]]


def test_a_strict_grammar_is_explained(caplog):
    assert enrich.run(enrich.sample(), min_confidence=1).violations.empty
    assert "never violate" in caplog.text


def test_bad_input_leaves_the_earlier_run_and_skip_bad_saves_the_text(cli, write, tmp_path):
    enrich.run(write(TREE), tmp_path / "out", report=False)
    before = contents(tmp_path / "out")
    write(f"{TREE}(S (NP (NN milk)\n{TREE}")
    assert cli("run", "in.mrg", "-o", "out", status=1).stderr.startswith("in.mrg:2:1: this tree is never closed")
    assert contents(tmp_path / "out") == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.mrg", "out"]
    assert "Skipped 1 " in cli("run", "in.mrg", "-o", "out", "--skip-bad", "--no-report").stdout
    assert "(NN milk)" in (tmp_path / "out" / "skipped.txt").read_text()


@pytest.mark.parametrize("name", ["thesis.txt", "run.json"])
def test_a_folder_that_is_not_ours_is_left_alone(write, tmp_path, name):
    write(json.dumps({"format": "mine"}), f"out/{name}")
    with pytest.raises(EnrichError, match="not an earlier run"):
        enrich.run(write(TREE), tmp_path / "out")
    assert len(contents(tmp_path / "out")) == 1


@pytest.mark.parametrize("inside", [False, True])
def test_files_added_to_a_run_survive_the_next(write, tmp_path, monkeypatch, inside):
    enrich.run(enrich.read(write(TREE + ")"), skip_bad=True), tmp_path / "out", report=False)
    notes = write("mine", "out/tables/notes.txt")
    monkeypatch.chdir(tmp_path / "out" if inside else tmp_path)
    assert enrich.run(write(TREE * 2), tmp_path / "out", report=False).summary["sentences"] == 2
    assert notes.read_text() == "mine"
    assert not (tmp_path / "out" / "skipped.txt").exists()


@pytest.mark.parametrize(
    "options", [{"granularity": "fine"}, {"min_confidence": 99}, {"types": "order"}, {"train_share": 1}, {"jobs": 0}]
)
def test_bad_options(options):
    with pytest.raises(EnrichError, match=str(*options.values())):
        enrich.run(enrich.sample(), **options)
