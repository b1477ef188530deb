"""Parses beside gold trees: EVALB's measures, and those of the pattern parser's paper."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from enrich.job import progress
from enrich.learning.bracket_scores import Comparison, compare
from enrich.learning.evaluation import Evaluation, by_label, length_bands, percent, scores, table
from enrich.parsing.model import Model
from treebank.errors import EnrichError
from treebank.formats.brackets import read_tree
from treebank.pruning import leaves, overt_roots
from treebank.sentence import Sentence
from treebank.tree import Tree

AMONG = 10
Pruned = tuple[str, list[str], list[Tree]]  # a sentence's place, words and trees
Analyse = Callable[
    [list[tuple[str, str]]], list[tuple[Tree, bool]]
]  # the best trees, each with whether it is a deadlock


class Trial(NamedTuple):
    """A parsed sentence. The rest is known only where the parser is at hand."""

    comparison: Comparison
    deadlock: bool | None = None
    among_best: bool = False
    filtering: tuple[int, int, int] = (0, 0, 0)  # head words: with their pattern found, with any found, and all


def pruned(sentences: Iterable[Sentence]) -> Iterator[Pruned]:
    for sentence in sentences:
        roots = overt_roots(read_tree(sentence, Tree))
        yield f"{sentence.shown}:{sentence.line}", [leaf.word or "" for leaf in leaves(roots)], roots


def trials(model: Model, analyse: Analyse, sentences: Iterable[Sentence], max_length: int | None) -> Iterator[Trial]:
    known = {(p.category, p.children, p.morphology) for p in model.base.frequency}
    signatures = {(p.kind[1], p.morphology) for p in model.base.frequency}
    for done, (_, words, roots) in enumerate(pruned(sentences)):
        if not words or (max_length and len(words) > max_length):
            continue
        progress.report("Parsing", done)
        parses = analyse([(leaf.word or "", leaf.label) for leaf in leaves(roots)])
        compared = [compare(roots, tree.children) for tree, _ in parses]
        found = (pattern for root in roots for _, pattern, _ in model.extractor.patterns(root))
        lexical = [pattern for pattern in found if not pattern.components[pattern.head].extensible]
        filtering = (
            sum((p.category, p.children, p.morphology) in known for p in lexical),
            sum((p.kind[1], p.morphology) in signatures for p in lexical),
            len(lexical),
        )
        yield Trial(compared[0], parses[0][1], any(each.gold == each.parsed for each in compared), filtering)


def figures(found: list[Comparison]) -> dict[str, Any]:
    crossing = [each.crossing for each in found]
    return {
        "sentences": len(found),
        **scores(*(sum(getattr(each, side).total() for each in found) for side in ("matched", "parsed", "gold"))),
        "exact_match": percent(sum(each.gold == each.parsed for each in found), len(found)),
        "average_crossing": sum(crossing) / len(found),
        "no_crossing": percent(crossing.count(0), len(found)),
    }


def summarize(found: list[Trial]) -> Evaluation:
    if not found:
        raise EnrichError("there is no sentence to score.")
    compared = [trial.comparison for trial in found]
    bands = length_bands([each.length for each in compared], compared)
    bands |= {f"up to {most}": [each for each in compared if each.length <= most] for most in (12, 40)}
    tables = {
        "by_length": table({"words": name, **figures(band)} for name, band in bands.items() if band),
        "by_label": by_label((each.gold, each.parsed) for each in compared),
    }
    overall = figures(compared)
    if found[0].deadlock is not None:
        whole = [trial for trial in found if not trial.deadlock]
        measures = {
            "filtering": scores(*map(sum, zip(*(trial.filtering for trial in found), strict=True))),
            "sentence, first tree": scores(
                sum(t.comparison.gold == t.comparison.parsed for t in whole), len(whole), len(found)
            ),
            f"sentence, among {AMONG}": scores(sum(trial.among_best for trial in whole), len(whole), len(found)),
        }
        tables["pattern_measures"] = table({"measure": name, **values} for name, values in measures.items())
        overall["deadlocks"] = len(found) - len(whole)
    return Evaluation(overall, tables)
