"""The chunkers and the tagger beside their peers. Parts: craft, small, arabic; or `columns TRAIN TEST`."""

import random
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from unittest import mock

import nltk
import numpy as np
import pycrfsuite
from common import data, interval

import enrich
from enrich import tagging
from enrich.chunking import Chunker, RuleChunker
from enrich.chunking.base import BaseChunker
from enrich.chunking.chunks import from_labels, to_labels, to_tree
from enrich.chunking.gold import read_chunked
from enrich.learning.evaluation import folds

WORD_WINDOWS = [(0,), (-2,), (-1,), (1,), (2,), (-1, 0), (0, 1)]
TAG_WINDOWS = [tuple(range(start, start + size)) for size in (1, 2, 3) for start in range(-2, 4 - size)]


class PlainCrf(BaseChunker):
    """Words and tags in windows of ±2, with crfsuite's defaults and at most 100 passes of L-BFGS."""

    levels = 1

    def __init__(self, gold):
        trainer = pycrfsuite.Trainer(verbose=False, params={"max_iterations": 100})
        for each in gold:
            trainer.append(self.features(each.sentence.pairs), to_labels(each.levels[0], len(each.sentence.rows)))
        self.tagger = pycrfsuite.Tagger()
        with tempfile.TemporaryDirectory() as folder:
            trainer.train(str(Path(folder) / "model"))
            self.tagger.open(str(Path(folder) / "model"))

    @staticmethod
    def features(pairs):
        padded = [("", "")] * 2 + list(pairs) + [("", "")] * 2
        windows = [(column, window) for column, each in enumerate((WORD_WINDOWS, TAG_WINDOWS)) for window in each]
        return [
            [f"{n} {' '.join(padded[at + o][column] for o in window)}" for n, (column, window) in enumerate(windows)]
            for at in range(2, len(pairs) + 2)
        ]

    def _first(self, pairs):
        return from_labels(self.tagger.tag(self.features(pairs)))

    def _second(self, pairs, chunks):
        return chunks


def counts(found, level):
    return np.array([((t.gold & t.found).total(), t.found.total(), t.gold.total()) for t in found if t.level == level])


def report(results, *differences):
    for name, found in results.items():
        print(
            f"{name}: "
            + "; ".join(f"level {n} F1 {interval(counts(found, n))}" for n in sorted({t.level for t in found}))
        )
    for one, other in differences:
        print(f"{one} − {other}: {interval(counts(results[one], 1), counts(results[other], 1))}")


def speed(chunker, sentences):
    tagged, start = [each.sentence.pairs for each in sentences if each.sentence.rows], time.process_time()
    for pairs in tagged:
        chunker.chunk(pairs)
    return sum(map(len, tagged)) / (time.process_time() - start)


def learned(train, test):
    train, test = list(read_chunked(train)), list(read_chunked(test))
    makers = {
        "learned": Chunker.train,
        "no properties": lambda g: Chunker.train(g, properties=False),
        "plain CRF": PlainCrf,
    }
    chunkers = {name: make(train) for name, make in makers.items()}
    speeds = [{name: speed(chunker, test) for name, chunker in chunkers.items()} for _ in range(5)]
    for name in chunkers:
        print(f"{name}: {median(each[name] for each in speeds):,.0f} tokens a second")
    ratios = [each["learned"] / each["no properties"] for each in speeds]
    print(f"with properties against without: {median(ratios):.2f}; in the first round {ratios[0]:.2f}")
    results = {name: list(chunker._trials(test)) for name, chunker in chunkers.items()}
    report(results, ("learned", "plain CRF"), ("learned", "no properties"))


def ablate(name, parts):
    """Each part has training sentences, test sentences, and the grammar of a larger treebank or None."""
    results = defaultdict(list)
    for train, test, grammar in parts:
        results["no properties"] += Chunker.train(train, properties=False)._trials(test)
        for whose, options in {"own": {}, **({"given": {"grammar": grammar}} if grammar else {})}.items():
            results[f"{whose} grammar"] += Chunker.train(train, **options)._trials(test)
            with mock.patch("enrich.chunking.evidence.Neighbours._count_rules"):
                results[f"{whose} grammar, properties alone"] += Chunker.train(train, **options)._trials(test)
    without = counts(results.pop("no properties"), 1)
    print(f"{name}, no properties: F1 {interval(without)}")
    for row, found in results.items():
        print(f"  {row}: gain {interval(counts(found, 1), without)}")


def large_grammar(sentences):
    trees = [enrich.Tree("", each.roots) for each in sentences]
    return enrich.induce([enrich.Tree.parse(str(tree)) for tree in trees], types="all", min_confidence=0.95)


def small():
    train, test = list(read_chunked(data("craft/train"))), list(read_chunked(data("craft/dev")))
    grammar = large_grammar(train)
    for size in (100, 1000):
        ablate(f"{size} trees of craft/train", [(train[:: len(train) // size][:size], test, grammar)])
    splits = list(folds(list(read_chunked(data("arabic-pud"))), 5))
    ablate("100 trees of arabic-pud", ((train[::8], test, large_grammar(train)) for train, test in splits))
    ablate("800 trees of arabic-pud", ((train, test, None) for train, test in splits))


def arabic():
    corpus = data("arabic-pud")
    for method in ("crf", "hmm"):
        for lexicon in ("none", "bundled", "extra") if method == "crf" else ("none",):
            print(method, lexicon, tagging.cross_validate(corpus, 5, method=method, lexicon=lexicon).overall)
    results, right = {}, []
    for train, test in folds(list(read_chunked(corpus)), 5):
        plain = [
            [[(w, tag.partition("+")[0]) for w, tag in each.sentence.pairs] for each in part] for part in (train, test)
        ]
        random.seed(0)
        peer = nltk.tag.PerceptronTagger(load=False)
        peer.train(plain[0])
        right += [a == b for gold in plain[1] for a, b in zip(peer.tag([word for word, _ in gold]), gold, strict=True)]
        tagger = tagging.Tagger.train([each.sentence for each in train], lexicon="bundled")
        of_trees = enrich.induce([enrich.Tree.parse(str(root)) for each in train for root in each.roots])
        of_chunks = enrich.induce([to_tree(each.sentence.pairs, *each.levels) for each in train])
        chunkers = {
            "learned": Chunker.train(train),
            "no properties": Chunker.train(train, properties=False),
            "rules": RuleChunker(),
            "rules, grammar of trees": RuleChunker(grammar=of_trees),
            "rules, grammar of chunks": RuleChunker(grammar=of_chunks),
        }
        for name, chunker in chunkers.items():
            results.setdefault(name, []).extend(chunker._trials(test))
            results.setdefault(f"{name}, raw text", []).extend(chunker._trials(test, tagger))
    print(f"NLTK's perceptron: {100 * np.mean(right):.2f}")
    report(
        results,
        ("learned", "no properties"),
        ("rules, grammar of trees", "rules"),
        ("rules, grammar of chunks", "rules"),
    )


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["craft", "small", "arabic"]
    if wanted[0] == "columns":
        learned(*wanted[1:])
    if "craft" in wanted:
        learned(data("craft/train"), data("craft/dev"))
    if "small" in wanted:
        small()
    if "arabic" in wanted:
        arabic()
