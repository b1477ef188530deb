"""The parser's accuracy, speed and ablations. Parts: full, ablation, small, arabic (default: all)."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from common import ENRICH, data, interval, measure

import enrich
from enrich.learning.evaluation import folds
from enrich.parsing import Parser
from enrich.parsing.trials import summarize


def counts(parser, trees, ranking=None, max_length=40):
    """For each sentence: brackets matched, parsed and gold."""
    found = list(parser._trials(enrich.read(trees)._sentences, max_length, ranking))
    compared = (trial.comparison for trial in found)
    return np.array([(c.matched.total(), c.parsed.total(), c.gold.total()) for c in compared]), found


def speed(parser):
    tagged = [tree.pos() for tree in enrich.read(data("craft/dev"))]
    short = [pairs for pairs in tagged if len(pairs) <= 40]
    words = [pair for pairs in tagged for pair in pairs]
    parser.parse(short[0])
    start = time.perf_counter()
    for pairs in short:
        parser.parse(pairs)
    print(f"{len(short) / (time.perf_counter() - start):.0f} sentences a second")
    for length in (25, 100, 400):
        start = time.perf_counter()
        for at in range(0, 8000, length):
            parser.parse(words[at : at + length])
        print(f"{length} words: {(time.perf_counter() - start) / 8:.3f} ms a word")


def full(ablation):
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model"
        cost = measure(*ENRICH, "parser", "train", data("craft/train"), "-o", model)
        print(
            f"training: {cost.seconds / 60:.1f} min, {cost.megabytes:.0f} MB; model {model.stat().st_size / 1e6:.0f} MB"
        )
        parser = Parser.load(model)
    speed(parser)
    print(summarize(counts(parser, data("craft/dev"))[1]))
    if ablation:
        ablate("craft/train", [(parser, data("craft/train"), data("craft/dev"))])


def ablate(name, parts, max_length=40):
    rows = {"co-occurrence": [], "learned, no properties": [], "learned": []}
    for parser, train, test in parts:
        rows["co-occurrence"].append(counts(parser, test, "cooccurrence", max_length))
        rows["learned, no properties"].append(counts(Parser.train(train, properties=False), test, None, max_length))
        rows["learned"].append(counts(parser, test, None, max_length))
    joined = {row: np.concatenate([each for each, _ in found]) for row, found in rows.items()}
    print(name)
    for row, found in rows.items():
        lengths = summarize([trial for _, each in found for trial in each]).tables["by_length"].set_index("words")
        print(f"  {row}: F1 {interval(joined[row])}; up to 12 words {lengths['f1']['up to 12']:.1f}")
    print(f"  gain from properties: {interval(joined['learned'], joined['learned, no properties'])}")


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["ablation", "small", "arabic"]
    if {"full", "ablation"} & set(wanted):
        full("ablation" in wanted)
    if "small" in wanted:
        few = list(enrich.read(data("craft/train")))[::25][:1000]
        ablate("1,000 trees of craft/train", [(Parser.train(few), few, data("craft/dev"))])
    if "arabic" in wanted:
        splits = folds(list(enrich.read(data("arabic-pud"))), 5)
        ablate("arabic-pud, five folds", ((Parser.train(train), train, test) for train, test in splits), None)
