"""Score parses against gold trees: EVALB's measures, and those of the pattern parser's paper."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from enrich import progress
from enrich.evalb import Comparison, compare
from enrich.evaluation import Evaluation, aligned, by_label, folds, length_bands, percent, scores, table
from enrich.parsing.parser import Parser
from enrich.trees import Treebank, Trees, read
from treebank.corpus import read_with_warnings
from treebank.errors import EnrichError
from treebank.pruning import leaves, overt_roots
from treebank.sentence import Sentence
from treebank.tree import Tree

AMONG = 10


class Trial(NamedTuple):
    """A parsed sentence. The rest is known only where the parser is at hand."""

    comparison: Comparison
    deadlock: bool | None = None
    among_best: bool = False
    filtering: tuple[int, int, int] = (0, 0, 0)  # head words: with their pattern found, with any found, and all


def _pruned(sentences: Iterable[Sentence]) -> Iterator[tuple[str, list[str], list[Tree]]]:
    for sentence in sentences:
        roots = overt_roots(read_with_warnings(sentence))
        yield f"{sentence.shown}:{sentence.line}", [leaf.word or "" for leaf in leaves(roots)], roots


def trials(
    parser: Parser, sentences: Iterable[Sentence], max_length: int | None, ranking: str | None
) -> Iterator[Trial]:
    known = {(p.category, p.children, p.morphology) for p in parser._model.base.frequency}
    signatures = {(p.kind[1], p.morphology) for p in parser._model.base.frequency}
    for done, (_, words, roots) in enumerate(_pruned(sentences)):
        if not words or (max_length and len(words) > max_length):
            continue
        progress.report("Parsing", done)
        parses = parser.k_best([(leaf.word or "", leaf.label) for leaf in leaves(roots)], AMONG, ranking=ranking)
        compared = [compare(roots, parse.tree.children) for parse in parses]
        found = (pattern for root in roots for _, pattern, _ in parser._model.extractor.patterns(root))
        lexical = [pattern for pattern in found if not pattern.components[pattern.head].extensible]
        filtering = (
            sum((p.category, p.children, p.morphology) in known for p in lexical),
            sum((p.kind[1], p.morphology) in signatures for p in lexical),
            len(lexical),
        )
        yield Trial(compared[0], parses[0].deadlock, any(each.gold == each.parsed for each in compared), filtering)


def _figures(found: list[Comparison]) -> dict[str, Any]:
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
        "by_length": table({"words": name, **_figures(band)} for name, band in bands.items() if band),
        "by_label": by_label((each.gold, each.parsed) for each in compared),
    }
    overall = _figures(compared)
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


def evaluate(gold: Trees, parsed: Trees, *, max_length: int | None = None) -> Evaluation:
    """Score any parser's trees as EVALB does. Both sides must have the same sentences, with the same words."""
    pairs = aligned(_pruned(read(gold)._sentences), _pruned(read(parsed)._sentences))
    compared = (compare(*pair) for pair in pairs)
    return summarize([Trial(each) for each in compared if each.length and each.length <= (max_length or each.length)])


def cross_validate(source: Trees, k: int = 5, *, max_length: int | None = None, **options: Any) -> Evaluation:
    """Train on all folds but one and parse that, `k` times. `options` are those of `Parser.train`."""
    parts = [
        list(trials(Parser.train(Treebank(train), **options), test, max_length, None))
        for train, test in folds(list(read(source)._sentences), k)
    ]
    result = summarize([trial for part in parts for trial in part])
    rows = ({"fold": n, **_figures([trial.comparison for trial in part])} for n, part in enumerate(parts, 1) if part)
    return Evaluation(result.overall, result.tables | {"by_fold": table(rows)})
