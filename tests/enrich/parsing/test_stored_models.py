"""Stored parsers answer as they did, whatever Numba made them and whatever Numba runs them. CI runs this under the lowest too."""

import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich import EnrichError, Tree
from enrich.parsing import Parser, hashing, training


def answers(name):
    listed = json.loads((STORED / f"{name}.json").read_text(encoding="utf-8"))
    return [(ranking, *answer) for ranking, answer in listed.items()] if isinstance(listed, dict) else listed


@pytest.mark.parametrize("name", ["parser-1", "parser-1-numba-0.60", "parser-1-numba-0.68", "parser-2"])
def test_a_model_parses_as_it_did_and_so_does_its_copy(name, tmp_path):
    stored = Parser.load(STORED / f"{name}.model")
    stored.save(tmp_path / "copy")
    assert json.loads(zipfile.ZipFile(tmp_path / "copy").read("model.json"))["version"] == 3
    for parser in (stored, Parser.load(tmp_path / "copy")):
        for ranking, text, score in answers(name):
            parse = parser.parse(Tree.parse(text).pos(), ranking=ranking)
            assert (str(parse.tree), parse.score) == (text, pytest.approx(score, rel=1e-5))


def test_training_gives_the_stored_weights(monkeypatch):
    monkeypatch.setattr(training, "MARGIN", 100.0)  # that of the stored model
    trained = Parser.train(list(enrich.read(enrich.sample("english")))[:9], epochs=2)
    np.testing.assert_allclose(trained._model.weights, Parser.load(STORED / "parser-2.model")._model.weights, atol=1e-4)


@pytest.mark.parametrize(("both", "cause"), [(True, "added to under another"), (False, "no known Numba")])
def test_hashes_that_cannot_be_told_are_not_guessed(tmp_path, both, cause):
    old, new = (zipfile.ZipFile(STORED / f"parser-1-numba-{version}.model") for version in ("0.60", "0.68"))
    keys = np.concatenate([np.load(io.BytesIO(each.read("cooccurrences.npy"))) for each in (old, new)])
    with zipfile.ZipFile(tmp_path / "mixed", "w") as mixed:
        for name in old.namelist():
            with mixed.open(name, "w") as member:
                np.save(member, keys if both else keys + 1) if name.startswith("cooc") else member.write(old.read(name))
    with pytest.raises(EnrichError, match=cause):
        Parser.load(tmp_path / "mixed")


def plain_mix(a, b):
    def signed(number):
        return (number + 2**63) % 2**64 - 2**63

    h = signed((a ^ (a >> 31)) * 0x2545F4914F6CDD1D + b + 0x632BE59BD9B4E019)
    h = signed((h ^ (h >> 29)) * 0x5851F42D4C957F2D)
    return h ^ ((h >> 32) & 0xFFFFFFFF)


@given(st.integers(-(2**63), 2**63 - 1), st.integers(0, 4000))
def test_hashes_wrap_as_whole_numbers_do(a, small):
    seeds = hashing.seed_table(hashing.UNSIGNED)
    assert hashing.mix(a, small) == plain_mix(a, small)
    assert seeds[hashing.FINISHED, small] == plain_mix(hashing.FINISHED, small)
    assert hashing.blend(seeds[hashing.VIOLATED, small], a) == plain_mix(plain_mix(hashing.VIOLATED, small), a)
