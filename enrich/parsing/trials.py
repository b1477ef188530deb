"""Parses beside gold trees: EVALB's measures, and those of the pattern parser's paper."""

from collections.abc import Callable, Iterable, Iterator
from itertools import tee
from typing import Any, NamedTuple

from enrich.job import progress
from enrich.learning.bracket_scores import Comparison, compare
from enrich.learning.evaluation import Evaluation, by_label, length_bands, percent, scores, table
from enrich.parsing.drafts.feeding import Rows
from enrich.parsing.model import Model
from enrich.parsing.rule_scores import structural_judge
from induction.grammar import Rule
from solvers.judge import Judge
from treebank.errors import EnrichError
from treebank.formats.brackets import read_tree
from treebank.pruning import leaves, overt_roots
from treebank.sentence import Sentence
from treebank.tree import Tree

AMONG = 10
Pruned = tuple[str, list[str], list[Tree]]  # a sentence's place, words and trees
Found = list[tuple[Tree, bool]]  # a sentence's best trees, each with whether it is a deadlock
Analyse = Callable[[Iterable[Rows]], Iterator[Found]]


class Trial(NamedTuple):
    """A parsed sentence. The rest is known only where the parser is at hand."""

    comparison: Comparison
    deadlock: bool | None = None
    among_best: bool = False
    filtering: tuple[int, int, int] = (0, 0, 0)  # head words: with their pattern found, with any found, and all
    strong_violations: int = 0
    right_tags: int | None = None  # where the parser chose them


def pruned(sentences: Iterable[Sentence]) -> Iterator[Pruned]:
    for sentence in sentences:
        roots = overt_roots(read_tree(sentence, Tree))
        yield f"{sentence.shown}:{sentence.line}", [leaf.word or "" for leaf in leaves(roots)], roots


def trials(model: Model, analyse: Analyse, sentences: Iterable[Sentence], max_length: int | None) -> Iterator[Trial]:
    known = {(p.category, p.children, p.morphology) for p in model.base.frequency}
    signatures = {(p.kind[1], p.morphology) for p in model.base.frequency}
    judge = structural_judge(model)
    wanted = (roots for _, words, roots in pruned(sentences) if 0 < len(words) <= (max_length or len(words)))
    gold, to_parse = tee(wanted)
    analysed = analyse(_given(roots, with_tags=model.proposer is None) for roots in to_parse)
    for done, (roots, parses) in enumerate(zip(gold, analysed, strict=True)):
        progress.report("Parsing", done)
        best, deadlock = parses[0]
        compared = [compare(roots, tree.children) for tree, _ in parses]
        found = (pattern for root in roots for _, pattern, _ in model.extractor.patterns(root))
        lexical = [pattern for pattern in found if not pattern.components[pattern.head].extensible]
        filtering = (
            sum((p.category, p.children, p.morphology) in known for p in lexical),
            sum((p.kind[1], p.morphology) in signatures for p in lexical),
            len(lexical),
        )
        yield Trial(
            compared[0],
            deadlock,
            any(each.gold == each.parsed for each in compared),
            filtering,
            strong_violations(model, judge, best),
            _right_tags(roots, best) if model.proposer else None,
        )


def _given(roots: list[Tree], with_tags: bool) -> Rows:
    return [(leaf.word or "", leaf.label) if with_tags else (leaf.word or "",) for leaf in leaves(roots)]


def strong_violations(model: Model, judge: Judge, parsed: Tree) -> int:
    patterns = [pattern for _, pattern, _ in model.extractor.patterns(parsed.children[0])]
    return sum(prop.strong for each in patterns for prop in judge(Rule(each.category, each.children)).violated)


def _right_tags(gold: list[Tree], parsed: Tree) -> int:
    return sum(right.label == found.label for right, found in zip(leaves(gold), leaves([parsed]), strict=True))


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
        overall["strong_violations"] = sum(trial.strong_violations for trial in found)
    if found[0].right_tags is not None:
        right = sum(trial.right_tags or 0 for trial in found)
        overall["tagging_accuracy"] = percent(right, sum(each.length for each in compared))
    return Evaluation(overall, tables)
