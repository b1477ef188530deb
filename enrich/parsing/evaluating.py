"""Score any parser's trees, or ours by cross-validation."""

from collections.abc import Iterator
from typing import Any

from enrich.api.trees import Treebank, Trees, read
from enrich.learning.bracket_scores import compare
from enrich.learning.evaluation import Evaluation, aligned, folds, table
from enrich.parsing.parser import Parser
from enrich.parsing.trials import Pruned, Trial, figures, pruned, summarize
from enrich.tagging.spelling import without_lemmas
from treebank.errors import log
from treebank.formats.corpus import Corpus, Listed, Sentences
from treebank.formats.decoding import read_lines
from treebank.pruning import leaves
from treebank.tree import escape


def evaluate(gold: Trees, parsed: Trees, *, max_length: int | None = None) -> Evaluation:
    """Score any parser's trees as EVALB does. Both sides must have the same sentences, with the same words.

    A failed parse, which is a tree without words or a blank line, is named, counted and left out.
    """
    right = list(pruned(read(gold)._sentences))
    trials, skipped = [], []
    for number, (roots, found) in enumerate(aligned(right, _with_failures(right, read(parsed)._sentences)), 1):
        length = len(leaves(roots))
        if not 0 < length <= (max_length or length):
            continue
        if found:
            trials.append(Trial(compare(roots, found)))
        else:
            skipped.append(number)
    if skipped:
        listed = ", ".join(map(str, skipped[:20])) + " and more" * (len(skipped) > 20)
        log.warning("skipped for lack of a parse, as by EVALB: sentence%s %s.", "s" * (len(skipped) > 1), listed)
    result = summarize(trials)
    return Evaluation(result.overall | {"skipped": len(skipped)}, result.tables)


def _with_failures(gold: list[Pruned], parsed: Sentences) -> Iterator[Pruned]:
    """A failure takes the words of its gold sentence. A blank line is one only where the next tree does not fit."""
    done = end = 0
    for sentence in parsed:
        ((place, words, roots),) = pruned([sentence])
        for _ in range(sentence.line - end - 1):
            if not words or done >= len(gold) or _are_alike(gold[done][1], words):
                break
            yield place, gold[done][1], []
            done += 1
        if done < len(gold) and (not words or _are_alike(gold[done][1], words)):
            words = gold[done][1]
        yield place, words, roots
        done, end = done + 1, sentence.line + sentence.text.count("\n")
    if isinstance(parsed, Corpus) and parsed.sources:
        blank = sum(1 for _ in read_lines(parsed.sources[-1].path, parsed.encoding)) - end
        yield from ((place, words, []) for place, words, _ in gold[done : done + max(blank, 0)])


def _are_alike(gold: list[str], parsed: list[str]) -> bool:
    """But for lemmas, which a parser leaves out or guesses."""
    right, found = list(map(escape, gold)), list(map(escape, parsed))
    return right == found or without_lemmas(right) in (found, without_lemmas(found))


def cross_validate(source: Trees, k: int = 5, *, max_length: int | None = None, **options: Any) -> Evaluation:
    """Train on all folds but one and parse that, `k` times. `options` are those of `Parser.train`."""
    parts = [
        list(Parser.train(Treebank(Listed(train)), **options)._trials(test, max_length, None))
        for train, test in folds(list(read(source)._sentences), k)
    ]
    result = summarize([trial for part in parts for trial in part])
    rows = ({"fold": n, **figures([trial.comparison for trial in part])} for n, part in enumerate(parts, 1) if part)
    return Evaluation(result.overall, result.tables | {"by_fold": table(rows)})
