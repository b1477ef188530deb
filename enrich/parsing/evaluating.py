"""Score any parser's trees, or ours by cross-validation."""

from typing import Any

from enrich.api.trees import Treebank, Trees, read
from enrich.learning.bracket_scores import compare
from enrich.learning.evaluation import Evaluation, aligned, folds, table
from enrich.parsing.parser import Parser
from enrich.parsing.trials import Trial, figures, pruned, summarize
from treebank.formats.corpus import Listed


def evaluate(gold: Trees, parsed: Trees, *, max_length: int | None = None) -> Evaluation:
    """Score any parser's trees as EVALB does. Both sides must have the same sentences, with the same words."""
    pairs = aligned(pruned(read(gold)._sentences), pruned(read(parsed)._sentences))
    compared = (compare(*pair) for pair in pairs)
    return summarize([Trial(each) for each in compared if each.length and each.length <= (max_length or each.length)])


def cross_validate(source: Trees, k: int = 5, *, max_length: int | None = None, **options: Any) -> Evaluation:
    """Train on all folds but one and parse that, `k` times. `options` are those of `Parser.train`."""
    parts = [
        list(Parser.train(Treebank(Listed(train)), **options)._trials(test, max_length, None))
        for train, test in folds(list(read(source)._sentences), k)
    ]
    result = summarize([trial for part in parts for trial in part])
    rows = ({"fold": n, **figures([trial.comparison for trial in part])} for n, part in enumerate(parts, 1) if part)
    return Evaluation(result.overall, result.tables | {"by_fold": table(rows)})
