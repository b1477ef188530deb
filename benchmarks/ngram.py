"""The n-gram grammar on CRAFT (train, then dev) and arabic-pud (the first 800 sentences, then the rest)."""

import time

from common import data

import enrich
from enrich.ngram import NgramGrammar

OPTIONS = {"plain": {}, "variants merged": {"merge_variants": True}, "association": {"measure": "association"}}
OPTIONS |= {"attach right": {"attach_right": True}}


def run(name, train, test, **fixed):
    print(name)
    for variant, options in OPTIONS.items():
        start = time.perf_counter()
        grammar = NgramGrammar.induce(train, **options, **fixed)
        taken = time.perf_counter() - start
        result = grammar.evaluate(test)
        shares, f1 = result.tables["reward_factor"]["share"], result.tables["unlabelled_brackets"]["f1"]
        print(
            f"  {variant}: {taken:.0f} s, {result.overall['rules']:,} rules; reward {shares.round(1).tolist()}, "
            f"weighted precision {result.overall['weighted_precision']:.1f}; F1, left, right {f1.round(1).tolist()}"
        )


if __name__ == "__main__":
    run("CRAFT", data("craft/train"), data("craft/dev"))
    trees = list(enrich.read(data("arabic-pud")))
    run("arabic-pud", trees[:800], trees[800:])
    run("arabic-pud, full tags", trees[:800], trees[800:], full_tags=True)
