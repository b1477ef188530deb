"""The parser on an encoder, from words alone, beside the pattern parser with our tagger.

python benchmarks/encoder.py FOLDER [PART...]     Parts: those of PARTS (default: all), and speed.

Models are kept in FOLDER and used again, since training them all takes hours.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from common import data, interval
from sklearn.metrics import roc_auc_score

import enrich
from enrich.learning.bracket_scores import compare
from enrich.parsing import Parser, trials
from enrich.parsing.rule_scores import structural_judge
from enrich.tagging import Tagger
from treebank.pruning import overt_roots, spans
from treebank.tagsets.labels import bare


def spread(trees, count):
    return [trees[place * len(trees) // count] for place in range(count)]


def short(trees):
    return [tree for tree in trees if 0 < len(tree.leaves()) <= 40]


def craft(count=None):
    train = enrich.read(data("craft/train"))
    return spread(list(train), count) if count else train, short(enrich.read(data("craft/dev")))


def icepahc():
    """Every fifth text is kept for the test."""
    texts = sorted(data("icepahc/trees").glob("*.psd"))
    train = list(enrich.read([text for text in texts if text not in texts[2::5]]))
    return spread(train, 1000), spread(short(enrich.read(texts[2::5])), 1500)


def arabic():
    trees = list(enrich.read(data("arabic-pud")))
    return trees[:800], trees[800:]


PARTS = {
    "craft-300": lambda: craft(300),
    "craft-3000": lambda: craft(3000),
    "icepahc-1000": icepahc,
    "arabic-800": arabic,
    "craft-all": craft,
}


def kept(path, kind, train):
    if not path.exists():
        cpu, wall = time.process_time(), time.perf_counter()
        train().save(path)
        cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
        print(f"  {path.name}: {cpu / 60:.1f} CPU min, {wall / 60:.1f} min")
    return kind.load(path)


def counts(test, parses):
    """For each sentence: brackets matched, parsed and gold."""
    compared = (compare(overt_roots(gold), parse.tree.children) for gold, parse in zip(test, parses, strict=True))
    return np.array([(each.matched.total(), each.parsed.total(), each.gold.total()) for each in compared])


def labelled(roots):
    """Each phrase as category, start and end, with its whole label; in the order of `phrases()`."""
    whole = enrich.Tree("", roots)
    places = {id(node): (start, end) for node, start, end in spans(whole)}
    return [((bare(node.label), *places[id(node)]), node.label) for node in whole.phrases()]


def tell_details(test, parses):
    tags, functions = [], []
    for gold, parse in zip(test, parses, strict=True):
        tags += (one[1] == other[1] for one, other in zip(gold.pos(), parse.tree.pos(), strict=True))
        wanted, found = dict(labelled(overt_roots(gold))), labelled(parse.tree.children)
        functions += (wanted[bracket] == label for bracket, label in found if bracket in wanted)
    print(f"  tags {np.mean(tags):.1%}; function tags on right brackets {np.mean(functions):.1%}")


def tell_confidences(test, parses):
    right, confidences = [], []
    for gold, parse in zip(test, parses, strict=True):
        wanted = dict(labelled(overt_roots(gold)))
        right += (bracket in wanted for bracket, _ in labelled(parse.tree.children))
        confidences += parse.confidences
    wrong = ~np.array(right)[np.argsort(confidences, kind="stable")]
    print(f"  the least sure fifth of the brackets has {wrong[: len(wrong) // 5].sum() / wrong.sum():.0%} of the wrong")
    print(f"  confidence: AUC {roc_auc_score(right, confidences):.3f}, mean {np.mean(confidences):.1%}", end="")
    print(f" with {np.mean(right):.1%} right; deadlocks {sum(parse.deadlock for parse in parses)}")


def measure(folder, name):
    print(name, flush=True)
    train, test = PARTS[name]()
    words = [tree.leaves() for tree in test]
    parser = kept(folder / f"{name}.encoder", Parser, lambda: Parser.train(train, encoder="default"))
    parses = list(parser.parse_all(words))
    bare_parses = list(Parser(replace(parser._model, with_properties=False)).parse_all(words))
    found = counts(test, parses)
    print(f"  {parser!r}, {len(test):,} test sentences: F1 {interval(found)}")
    print(f"  gain from the properties {interval(found, counts(test, bare_parses))}")
    judge = structural_judge(parser._model)
    trees = {"with them": [parse.tree for parse in parses], "without": [parse.tree for parse in bare_parses]}
    trees["in the gold trees"] = [enrich.Tree("", overt_roots(gold)) for gold in test]
    for kind, each in trees.items():
        violations = sum(trials.strong_violations(parser._model, judge, tree) for tree in each)
        print(f"  strong violations {kind}: {violations:,}")
    tell_details(test, parses)
    tell_confidences(test, parses)
    if name != "craft-all":
        tagger = kept(folder / f"{name}.tagger", Tagger, lambda: Tagger.train(train, full_tags=True))
        patterns = kept(folder / f"{name}.parser", Parser, lambda: Parser.train(train))
        peer_parses = list(patterns.parse_all(map(tagger.tag, words)))
        peer = counts(test, peer_parses)
        print(f"  pattern parser with our tagger: F1 {interval(peer)}; gain over it {interval(found, peer)}")
        tell_confidences(test, peer_parses)


def speed(folder):
    """Sentences a second on all cores, beside the pattern parser with our tagger on one."""
    for name in ("craft-3000", "icepahc-1000", "arabic-800"):
        words = [tree.leaves() for tree in PARTS[name]()[1]][:1000]
        parser, patterns = (Parser.load(folder / f"{name}.{kind}") for kind in ("encoder", "parser"))
        tagged = map(Tagger.load(folder / f"{name}.tagger").tag, words)
        patterns.parse([("word", "TAG")])
        rates = []
        for parses in (parser.parse_all(words), patterns.parse_all(tagged)):
            start = time.perf_counter()
            rates.append(sum(1 for _ in parses) / (time.perf_counter() - start))
        length = np.mean([len(sentence) for sentence in words])
        print(f"{name}, {length:.0f} words: {rates[0]:.0f} a second, {rates[0] / rates[1]:.2f} of the pattern parser")


if __name__ == "__main__":
    models = Path(sys.argv[1])
    models.mkdir(exist_ok=True)
    for part in sys.argv[2:] or [*PARTS, "speed"]:
        speed(models) if part == "speed" else measure(models, part)
