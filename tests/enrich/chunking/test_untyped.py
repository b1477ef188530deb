"""Chunks that are marked with a bare B, I and O."""

import pytest

from enrich import chunking
from enrich.chunking.chunks import to_labels

GOLD = "the DT B\ncat NN I\nsat VBD O\nhere RB B\ntoday NN B\n"


def test_they_are_scored_as_conlleval_does(write):
    guessed = "the DT B\ncat NN I\nsat VBD O\nhere RB B\ntoday NN I\n"
    both = "the DT B B\ncat NN I I\nsat VBD O O\nhere RB B B\ntoday NN B I\n"
    for files in ([write(both, "both.txt")], [write(GOLD, "gold.txt"), write(guessed, "guessed.txt")]):
        figures = chunking.evaluate(*files).overall
        scores = [figures[name] for name in ("accuracy", "precision", "recall", "f1")]
        assert scores == pytest.approx([80, 50, 33.33, 40], abs=0.01)


def test_they_are_learned_and_written_back(write):
    chunker = chunking.Chunker.train(write(f"{GOLD}\n" * 10, "gold.txt"))
    pairs = [line.split()[:2] for line in GOLD.splitlines()]
    assert to_labels(chunker.chunk(pairs), 5) == list("BIOBB")


def test_types_on_one_side_only_are_named(write, caplog):
    chunking.evaluate(write("the DT B B-NP\ncat NN I I-NP\n", "both.txt"))
    assert "only one side's chunks have types" in caplog.text
