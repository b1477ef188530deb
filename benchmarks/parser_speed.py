"""The pattern parser's speed as a ratio to that of another checkout, such as one made by `git worktree add`.

Each version trains its own model on the same trees of craft/train, in a process of its own. The two then take turns
at the sentences of craft/dev of up to 40 words, with gold tags. No sentence comes twice, and time is CPU time.
"""

import argparse
import multiprocessing
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from common import data

HERE = Path(__file__).resolve().parents[1]
MAX_WORDS, K_BEST = 40, 5
loaded = {}  # in a worker, its parser


def enter(checkout):
    """The first thing that a worker does. That is why nothing imports `enrich` at the top."""
    sys.path.insert(0, str(checkout))


def where():
    import enrich

    return Path(enrich.__file__).resolve().parents[1]


def tagged(source):
    import enrich

    return [tree.pos() for tree in enrich.read(source)]


def train(source, size, epochs, model):
    import enrich
    from enrich.parsing import Parser

    trees = list(enrich.read(source))
    evenly_spread = trees[:: max(1, len(trees) // size)][:size]
    Parser.train(evenly_spread, **({"epochs": epochs} if epochs else {})).save(model)


def load(model, sentence):
    from enrich.parsing import Parser

    loaded["parser"] = Parser.load(model)
    loaded["parser"].parse(sentence)  # this compiles the kernels


def seconds_to_parse(sentences):
    start = time.process_time()
    for sentence in sentences:
        loaded["parser"].parse(sentence)
    return time.process_time() - start


def answers(sentence):
    return [(str(parse.tree), parse.score) for parse in loaded["parser"].k_best(sentence, K_BEST)]


class Version:
    """A checkout, and the process that runs it."""

    def __init__(self, checkout):
        self.checkout = checkout.resolve()
        self.worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), enter, (self.checkout,))
        if not (self.checkout / "enrich").is_dir() or self.run(where) != self.checkout:
            sys.exit(f"{checkout} is not a checkout of treebank-enrich.")

    def run(self, function, *arguments):
        return self.worker.submit(function, *arguments).result()


def race(this, other, sentences, rounds):
    seconds = {this: [], other: []}
    for number in range(rounds):
        for version in (this, other) if number % 2 else (other, this):
            seconds[version].append(version.run(seconds_to_parse, sentences[number::rounds]))
    for version, spent in seconds.items():
        print(f"{version.checkout}: {len(sentences) / sum(spent):.0f} sentences a second")
    ratios = [theirs / ours for ours, theirs in zip(seconds[this], seconds[other], strict=True)]
    print(f"median ratio of {rounds} rounds: {statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})")


def compare(this, other, sentences):
    different = sum(this.run(answers, sentence) != other.run(answers, sentence) for sentence in sentences)
    print(
        f"with one model, the {K_BEST} best parses or their scores differ in {different} of {len(sentences)} sentences"
    )


def read_options():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("other", type=Path, help="the checkout of the other version")
    options.add_argument("--trees", type=int, default=2000, help="how many to train on (default: 2000)")
    options.add_argument("--epochs", type=int, help="default: each version's own")
    options.add_argument("--models", type=Path, nargs=2, metavar=("THIS", "OTHER"), help="use these, and train none")
    options.add_argument("--rounds", type=int, default=9)
    options.add_argument("--compare", action="store_true", help="also compare the parses from the other's model")
    return options.parse_args()


if __name__ == "__main__":
    options = read_options()
    this, other = Version(HERE), Version(options.other)
    sentences = this.run(tagged, data("craft/dev"))
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = options.models or (Path(folder) / "this", Path(folder) / "other")
        for version, model in ((this, ours), (other, theirs)):
            if not options.models:
                version.run(train, data("craft/train"), options.trees, options.epochs, model)
            version.run(load, model, sentences[0])
        race(this, other, [each for each in sentences if len(each) <= MAX_WORDS], options.rounds)
        if options.compare:
            this.run(load, theirs, sentences[0])
            compare(this, other, sentences)
