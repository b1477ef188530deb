"""Tags and tokens beside the gold ones."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from enrich.learning.evaluation import Evaluation, by_label, length_bands, percent, scores, table
from treebank.errors import EnrichError


class Trial(NamedTuple):
    gold: list[str]
    found: list[str]
    unknown: list[bool] | None = None
    tokens: tuple[int, int, int] = (0, 0, 0)  # matched, found and gold


def _accuracy(found: Sequence[Trial]) -> dict[str, Any]:
    right = [gold == tag for trial in found for gold, tag in zip(trial.gold, trial.found, strict=True)]
    return {"sentences": len(found), "tokens": len(right), "accuracy": percent(sum(right), len(right))}


def summarize(found: list[Trial]) -> Evaluation:
    if not found:
        raise EnrichError("there is no sentence to score.")
    overall = _accuracy(found)
    if found[0].unknown is not None:
        new = [g == f for t in found for g, f, unknown in zip(t.gold, t.found, t.unknown or (), strict=True) if unknown]
        overall |= {"unknown_tokens": len(new), "unknown_accuracy": percent(sum(new), len(new))}
        overall["tokenisation_f1"] = scores(*map(sum, zip(*(trial.tokens for trial in found), strict=True)))["f1"]
    placed = ([Counter((tag, at) for at, tag in enumerate(tags)) for tags in trial[:2]] for trial in found)
    bands = length_bands([len(trial.gold) for trial in found], found)
    by_length = table({"words": name, **_accuracy(band)} for name, band in bands.items())
    return Evaluation(overall, {"by_length": by_length, "by_label": by_label((gold, tags) for gold, tags in placed)})
