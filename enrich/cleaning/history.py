"""A ranking that is learned from a team's past corrections, and from its marks."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from enrich.cleaning.clues import greatest_child
from enrich.cleaning.diff import Diff
from enrich.cleaning.ranking import Ranking
from enrich.cleaning.suspect import phrase_id
from enrich.job import progress
from induction.leave_one_out import Keys, joined
from treebank.arrays import Array, Bools, Floats, Ints
from treebank.errors import EnrichError, log, plural

LEAST_CORRECTIONS = 20
STRETCHES = 20  # a phrase's own stretch of the corpus is no part of the history that it is learned with
MOST_UNCHANGED = 30_000  # of the likeliest and of the others, each; the latter are drawn at random
MARK_WEIGHT = 3.0


def _keys(ranking: Ranking) -> Iterator[Keys]:
    """What a phrase may have in common with one that was corrected."""
    s, rival, phrases = ranking.survey, ranking.labels.rival, ranking.survey.table.phrases
    word = greatest_child(s, np.where(s.table.is_leaf, ranking.labels.odds, -np.inf))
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
    return {phrase: marks[name] for phrase in listed if (name := phrase_id(ranking.survey, phrase)) in marks}


def learned_scores(ranking: Ranking, old: Ranking, diff: Diff, marks: Mapping[str, bool]) -> Floats:
    """For each phrase of `ranking`, the chance in percent that the team would change it."""
    from sklearn.ensemble import HistGradientBoostingClassifier
    from threadpoolctl import threadpool_limits

    table = old.survey.table
    known = np.isin(table.sentence[table.phrases], list(diff.twins))
    changed = np.isin(table.phrases, diff.touched)
    marked = _marked(ranking, marks)
    if changed.sum() < LEAST_CORRECTIONS or changed.sum() == known.sum():
        found = plural(int(changed.sum()), "phrase")
        raise EnrichError(
            f"--learn-from: {found} of {known.sum():,} changed. It takes {LEAST_CORRECTIONS}, and others that did not."
        )
    log.info("learning from %s and %s.", plural(int(changed.sum()), "corrected phrase"), plural(len(marked), "mark"))
    progress.report("Learning from the corrections")
    history = History(old, changed, known)
    rows, weights = _examples(old.scores, changed, known)
    every = np.hstack([_clues(ranking, np.arange(len(ranking.scores))), history.of_others(ranking)])
    clues = np.vstack([np.hstack([_clues(old, rows), history.of_own(rows)]), every[list(marked)]])
    answers = np.append(changed[rows], list(marked.values())).astype(np.bool_)
    model = HistGradientBoostingClassifier(
        learning_rate=0.04,
        max_iter=250,
        max_leaf_nodes=20,
        min_samples_leaf=min(30, int(changed.sum()) // 4),
        l2_regularization=10,
        max_features=0.25,
        early_stopping=False,
        random_state=0,
    )
    with threadpool_limits(1):  # on a busy machine, its threads would wait for each other for minutes
        model.fit(clues, answers, np.append(weights, np.full(len(marked), MARK_WEIGHT)))
        return np.asarray(100 * model.predict_proba(every)[:, 1])


def _examples(scores: Floats, changed: Bools, known: Bools) -> tuple[Ints, Floats]:
    """All changed phrases, and enough of the others; with the number that each stands for."""
    unchanged = np.flatnonzero(known & ~changed)
    unchanged = unchanged[np.argsort(-scores[unchanged], kind="stable")]
    sure, rest = np.append(np.flatnonzero(changed), unchanged[:MOST_UNCHANGED]), unchanged[MOST_UNCHANGED:]
    drawn = np.random.default_rng(0).permutation(rest)[:MOST_UNCHANGED]
    return np.append(sure, drawn), np.append(np.ones(len(sure)), np.full(len(drawn), len(rest) / max(1, len(drawn))))
