"""Without PyTorch, an encoder is refused with the way to install it. Contradictory options are refused with or without."""

import pytest
from places import STORED

import enrich
from enrich import EnrichError
from enrich.parsing import Parser, encoder


def test_training_and_loading_say_how_to_install_it(monkeypatch):
    monkeypatch.setattr(encoder, "find_spec", lambda name: None)
    with pytest.raises(EnrichError, match=r'pip install "\.\[encoder\]"'):
        Parser.train(enrich.sample("english"), encoder="default")
    with pytest.raises(EnrichError, match=r'parser-3-encoder\.model: .*pip install "\.\[encoder\]"'):
        Parser.load(STORED / "parser-3-encoder.model")


def test_an_encoder_is_never_dropped_in_silence(cli):
    sample = enrich.sample("english")
    refused = cli("parser", "train", sample, "-o", "m", "--encoder", "default", "--ranking", "cooccurrence", status=1)
    assert "contradict" in refused.stderr
    assert "--folds" in cli("parser", "evaluate", sample, sample, "--encoder", "default", status=1).stderr


def test_without_an_encoder_there_are_still_ten_epochs():
    trees = list(enrich.read(enrich.sample("english")))[:4]
    default, ten, nine = (Parser.train(trees, epochs=epochs)._model.weights for epochs in (None, 10, 9))
    assert (default == ten).all() and (default != nine).any()
