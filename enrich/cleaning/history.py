"""A ranking that is learned from a team's past corrections, and from its marks."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from enrich.cleaning.clues import greatest_child
from enrich.cleaning.diff import Diff
from enrich.cleaning.ranking import Ranking
from enrich.job import progress
from induction.leave_one_out import Keys, joined
from treebank.arrays import Array, Bools, Floats, Ints
from treebank.errors import EnrichError, log, plural

LEAST_CORRECTIONS = 20
STRETCHES = 20  # a phrase's own stretch of the corpus is no part of the history that it is learned with
MOST_UNCHANGED = 30_000  # of the likeliest and of the others, each; the latter are drawn at random
MARK_WEIGHT = 3.0


class Corrections(NamedTuple):
    """The old version's sentences that have a twin, and the rows of its phrases that changed."""

    paired: list[int]
    touched: list[int]

    @classmethod
    def of(cls, diff: Diff) -> "Corrections":
        return cls(list(diff.twins), diff.touched)


def _keys(ranking: Ranking) -> Iterator[Keys]:
    """What a phrase may have in common with one that was corrected."""
    s, rival, phrases = ranking.survey, ranking.labels.rival, ranking.survey.table.phrases
    word = greatest_child(s, np.where(s.is_terminal, ranking.labels.odds, -np.inf))
    child = greatest_child(s, -ranking.labels.outside)
    for columns in ((), (s.children,), (s.parent,), (s.children, s.parent), (s.lemma,), (s.first_word, s.first_child)):
        yield joined(s.label, *columns)[phrases]
    yield joined(s.label, s.label[rival])[phrases]
    yield joined(s.label, s.label[rival])[word]
    yield joined(s.label, s.word)[word]
    yield joined(s.label, s.parent)[child]


class History:
    """How often phrases with each key were seen and changed."""

    def __init__(self, old: Ranking, changed: Bools, known: Bools) -> None:
        self._keys, self._changed, self._known = list(_keys(old)), changed, known
        self._prior = changed.sum() / known.sum()

    def _rates(self, asked: list[Keys], among: Bools) -> Array:
        columns = []
        for keys, wanted in zip(self._keys, asked, strict=True):
            codes, distinct = pd.factorize(keys[among])
            at = pd.Index(distinct).get_indexer(pd.Index(wanted))
            seen, changed = (np.append(np.bincount(codes, weights), 0)[at] for weights in (None, self._changed[among]))
            columns.append((changed + 3 * self._prior) / (seen + 3))
        return np.column_stack(columns).astype(np.float32)

    def of_others(self, ranking: Ranking) -> Array:
        return self._rates(list(_keys(ranking)), self._known)

    def of_own(self, rows: Ints) -> Array:
        stretch = np.arange(len(self._known)) * STRETCHES // len(self._known)
        rates = np.zeros((len(rows), len(self._keys)), np.float32)
        for number in np.unique(stretch[rows]):
            own = stretch[rows] == number
            rates[own] = self._rates([keys[rows[own]] for keys in self._keys], self._known & (stretch != number))
        return rates


def _clues(ranking: Ranking, rows: Ints) -> Array:
    """With the plain score of the phrase, of its parent and of its most suspect child."""
    survey, scores = ranking.survey, np.append(ranking.scores, 0)
    of_node = scores[survey.phrase_at]
    relatives = of_node[survey.table.parent[survey.table.phrases]], of_node[greatest_child(survey, of_node)]
    return np.column_stack(
        [column[rows].astype(np.float32) for column in (*ranking.clues.values(), scores, *relatives)]
    )


def _marked(ranking: Ranking, marks: Mapping[str, bool]) -> dict[int, bool]:
    """Whether each marked phrase is wrong. Only those that could have been listed are looked for."""
    listed = np.argsort(-ranking.scores)[:10_000].tolist() if marks else []
    return {phrase: marks[name] for phrase in listed if (name := ranking.survey.ids[phrase]) in marks}


class Lessons:
    """What is kept of the old version, which takes far less memory than its ranking."""

    def __init__(self, old: Ranking, corrections: Corrections) -> None:
        table = old.survey.table
        known = np.isin(table.sentence[table.phrases], corrections.paired)
        changed = np.isin(table.phrases, corrections.touched)
        self._changes = int(changed.sum())
        if self._changes < LEAST_CORRECTIONS or self._changes == known.sum():
            found = f"{plural(self._changes, 'phrase')} of {known.sum():,} changed"
            raise EnrichError(f"--learn-from: {found}. It takes {LEAST_CORRECTIONS}, and others that did not.")
        self._history = History(old, changed, known)
        rows, self._weights = _examples(old.scores, changed, known)
        self._clues, self._answers = np.hstack([_clues(old, rows), self._history.of_own(rows)]), changed[rows]

    def scores(self, ranking: Ranking, marks: Mapping[str, bool]) -> Floats:
        """For each phrase of `ranking`, the chance in percent that the team would change it."""
        from sklearn.ensemble import HistGradientBoostingClassifier
        from threadpoolctl import threadpool_limits

        marked, rates = _marked(ranking, marks), self._history.of_others(ranking)
        log.info("learning from %s and %s.", plural(self._changes, "corrected phrase"), plural(len(marked), "mark"))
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
