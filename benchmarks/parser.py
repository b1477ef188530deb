"""The parser's accuracy, speed and ablations. Parts: full, small, arabic (default: all)."""

import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from unittest import mock

import numpy as np
from common import ENRICH, data, interval, measure

import enrich
from enrich.learning.evaluation import folds
from enrich.parsing import Parser, training


def counts(parser, trees, ranking=None, max_length=40):
    """For each sentence: brackets matched, parsed and gold."""
    compared = (trial.comparison for trial in parser._trials(enrich.read(trees)._sentences, max_length, ranking))
    return np.array([(c.matched.total(), c.parsed.total(), c.gold.total()) for c in compared])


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


def full():
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model"
        cost = measure(*ENRICH, "parser", "train", data("craft/train"), "-o", model)
        size = model.stat().st_size / 1e6
        print(f"training: {cost.seconds / 60:.1f} min, {cost.megabytes:.0f} MB; model {size:.0f} MB")
        parser = Parser.load(model)
    speed(parser)
    learned = counts(parser, data("craft/dev"))
    print(f"craft/train: F1 {interval(learned)}")
    print(f"  co-occurrence: F1 {interval(counts(parser, data('craft/dev'), 'cooccurrence'))}")
    without = counts(Parser.train(data("craft/train"), properties=False), data("craft/dev"))
    print(f"  no properties: F1 {interval(without)}; gain over it {interval(learned, without)}")


def properties_alone(train, test, max_length, **options):
    """Without the grammar's rule counts, and without the trees that are drawn from them."""
    with mock.patch("enrich.parsing.model.count_rules", return_value={}), mock.patch.object(training, "DRILLS", 0):
        return counts(Parser.train(train, **options), test, None, max_length)


def ablate(name, parts, max_length=40):
    """Each part has training trees, test trees, and the grammar of a larger treebank or None."""
    rows = defaultdict(list)
    for train, test, grammar in parts:
        rows["no properties"].append(counts(Parser.train(train, properties=False), test, None, max_length))
        for whose, options in {"own": {}, **({"given": {"grammar": grammar}} if grammar else {})}.items():
            rows[f"{whose} grammar, properties alone"].append(properties_alone(train, test, max_length, **options))
            rows[f"{whose} grammar"].append(counts(Parser.train(train, **options), test, None, max_length))
    without = np.concatenate(rows.pop("no properties"))
    print(f"{name}, no properties: F1 {interval(without)}")
    for row, found in rows.items():
        print(f"  {row}: gain {interval(np.concatenate(found), without)}")


def large_grammar(trees):
    return enrich.induce(trees, types="all", drop_empty=True, min_confidence=0.95)


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["full", "small", "arabic"]
    if "full" in wanted:
        full()
    if "small" in wanted:
        trees = list(enrich.read(data("craft/train")))
        grammar = large_grammar(data("craft/train"))
        for size in (100, 1000):
            ablate(f"{size} trees of craft/train", [(trees[:: len(trees) // size][:size], data("craft/dev"), grammar)])
    if "arabic" in wanted:
        splits = list(folds(list(enrich.read(data("arabic-pud"))), 5))
        ablate("100 trees of arabic-pud", ((train[::8], test, large_grammar(train)) for train, test in splits), None)
        ablate("800 trees of arabic-pud", ((train, test, None) for train, test in splits), None)
