"""A ranking that is learned from a team's past corrections, and from its marks."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from enrich.cleaning.diff import Diff
from enrich.cleaning.finder import Finder
from enrich.cleaning.learning.rules import Learned, Lesson
from enrich.job import progress
from induction.leave_one_out import Keys
from treebank.arrays import Array, Bools, Floats, Ints
from treebank.errors import EnrichError, log, plural

LEAST_CORRECTIONS = 20
STRETCHES = 20  # a phrase's own stretch of the corpus is no part of the history that it is learned with
MOST_UNCHANGED = 30_000  # of the likeliest and of the others, each; the latter are drawn at random
MARK_WEIGHT = 3.0


class Corrections(NamedTuple):
    """The old version's sentences that have a twin, and the rows of its phrases that changed.

    `rules` say where each correction was made. Dependency trees have none.
    """

    paired: list[int]
    touched: list[int]
    rules: list[Learned]

    @classmethod
    def of(cls, diff: Diff) -> "Corrections":
        return cls(list(diff.twins), diff.touched, Lesson(diff).rules if diff.has_phrases else [])


class History:
    """How often phrases with each key were seen and changed."""

    def __init__(self, old: Finder, changed: Bools, known: Bools) -> None:
        self._keys, self._changed, self._known = list(old.likenesses()), changed, known
        self._prior = changed.sum() / known.sum()

    def _rates(self, asked: list[Keys], among: Bools) -> Array:
        columns = []
        for keys, wanted in zip(self._keys, asked, strict=True):
            codes, distinct = pd.factorize(keys[among])
            at = pd.Index(distinct).get_indexer(pd.Index(wanted))
            seen, changed = (np.append(np.bincount(codes, weights), 0)[at] for weights in (None, self._changed[among]))
            columns.append((changed + 3 * self._prior) / (seen + 3))
        return np.column_stack(columns).astype(np.float32)

    def of_others(self, ranking: Finder) -> Array:
        return self._rates(list(ranking.likenesses()), self._known)

    def of_own(self, rows: Ints) -> Array:
        stretch = np.arange(len(self._known)) * STRETCHES // len(self._known)
        rates = np.zeros((len(rows), len(self._keys)), np.float32)
        for number in np.unique(stretch[rows]):
            own = stretch[rows] == number
            rates[own] = self._rates([keys[rows[own]] for keys in self._keys], self._known & (stretch != number))
        return rates


def _clues(ranking: Finder, rows: Ints) -> Array:
    """With the plain score of the phrase, of its parent and of its most suspect child."""
    columns = (*ranking.clues.values(), ranking.scores, *ranking.scores_of_relatives())
    return np.column_stack([column[rows].astype(np.float32) for column in columns])


def _marked(ranking: Finder, marks: Mapping[str, bool]) -> dict[int, bool]:
    """Whether each marked phrase is wrong. Only those that could have been listed are looked for."""
    listed = np.argsort(-ranking.scores)[:10_000].tolist() if marks else []
    return {phrase: marks[name] for phrase in listed if (name := ranking.survey.ids[phrase]) in marks}


class Lessons:
    """What is kept of the old version, which takes far less memory than its ranking."""

    def __init__(self, old: Finder, corrections: Corrections) -> None:
        table, self.rules = old.survey.table, corrections.rules
        known = np.isin(table.sentence[table.phrases], corrections.paired)
        changed = np.isin(table.phrases, corrections.touched)
        self._changes = int(changed.sum())
        if self._changes < LEAST_CORRECTIONS or self._changes == known.sum():
            found = f"{plural(self._changes, old.unit)} of {known.sum():,} changed"
            raise EnrichError(f"--learn-from: {found}. It takes {LEAST_CORRECTIONS}, and others that did not.")
        self._history = History(old, changed, known)
        rows, self._weights = _examples(old.scores, changed, known)
        self._clues, self._answers = np.hstack([_clues(old, rows), self._history.of_own(rows)]), changed[rows]

    def scores(self, ranking: Finder, marks: Mapping[str, bool]) -> Floats:
        """For each phrase of `ranking`, the chance in percent that the team would change it."""
        from sklearn.ensemble import HistGradientBoostingClassifier
        from threadpoolctl import threadpool_limits

        marked, rates = _marked(ranking, marks), self._history.of_others(ranking)
        corrected = plural(self._changes, f"corrected {ranking.unit}")
        log.info("learning from %s and %s.", corrected, plural(len(marked), "mark"))
        progress.report("Learning from the corrections")

        def clues(rows: Ints) -> Array:
            return np.hstack([_clues(ranking, rows), rates[rows]])

        model = HistGradientBoostingClassifier(
            learning_rate=0.04,
            max_iter=250,
            max_leaf_nodes=20,
            min_samples_leaf=min(30, self._changes // 4),
            l2_regularization=10,
            max_features=0.25,
            early_stopping=False,
            random_state=0,
        )
        examples = np.vstack([self._clues, clues(np.array(list(marked), np.int64))])
        answers = np.append(self._answers, list(marked.values())).astype(np.bool_)
        with threadpool_limits(1):  # on a busy machine, its threads would wait for each other for minutes
            model.fit(_on_a_grid(examples), answers, np.append(self._weights, np.full(len(marked), MARK_WEIGHT)))
            parts = np.array_split(np.arange(len(rates)), 1 + len(rates) // 50_000)
            return np.concatenate([100 * model.predict_proba(clues(rows))[:, 1] for rows in parts])


def _on_a_grid(examples: Array) -> Array:
    """Each value moves to the nearest of 200 quantiles. The booster would take longer to find these than to learn."""
    for column in examples.T:
        grid = np.unique(np.quantile(column, np.linspace(0, 1, 200), method="nearest"))
        column[:] = grid[np.searchsorted((grid[1:] + grid[:-1]) / 2, column)]
    return examples


def _examples(scores: Floats, changed: Bools, known: Bools) -> tuple[Ints, Floats]:
    """All changed phrases, and enough of the others; with the number that each stands for."""
    unchanged = np.flatnonzero(known & ~changed)
    unchanged = unchanged[np.argsort(-scores[unchanged], kind="stable")]
    sure, rest = np.append(np.flatnonzero(changed), unchanged[:MOST_UNCHANGED]), unchanged[MOST_UNCHANGED:]
    drawn = np.random.default_rng(0).permutation(rest)[:MOST_UNCHANGED]
    return np.append(sure, drawn), np.append(np.ones(len(sure)), np.full(len(drawn), len(rest) / max(1, len(drawn))))
