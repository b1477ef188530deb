"""The `Finder` of suspect words."""

from collections.abc import Iterator

import numpy as np

from enrich.cleaning.words.proposals import WordProposer
from enrich.cleaning.words.ranking import WordRanking
from enrich.cleaning.words.survey import WordSurvey
from enrich.cleaning.words.suspect import WordSuspect
from enrich.job.plan import Inducer
from induction.leave_one_out import Keys, joined
from treebank.arrays import Floats
from treebank.sentence import Sentence


class WordFinder:
    unit = "word"

    def __init__(self, sentences: list[Sentence], inducer: Inducer) -> None:
        self.survey = WordSurvey(sentences, inducer)
        self._ranking = WordRanking(self.survey)
        self.scores, self.clues = self._ranking.scores, self._ranking.clues
        self._propose = WordProposer(self._ranking)

    def final_scores(self) -> Floats:
        return self.scores

    def in_order(self, scores: Floats) -> list[int]:
        return list(np.argsort(-scores.round(4), kind="stable").tolist())

    def family(self, phrase: int) -> set[int]:
        return {*self.survey.children(phrase), int(self.survey.words.head[phrase])} - {phrase, -1}

    def with_repair(self, found_at: int, score: float) -> WordSuspect:
        return WordSuspect(self._ranking, found_at, score, self._propose(found_at))

    def without_repair(self, phrase: int, score: float, check: str = "") -> WordSuspect:
        return WordSuspect(self._ranking, phrase, score, check=check)

    def likenesses(self) -> Iterator[Keys]:
        k = self._ranking.keys
        head_tag = k.of_head(k.tag)
        yield joined(k.tag, k.relation)
        yield joined(k.lemma, k.tag, k.placed)
        yield joined(k.kind, k.placed, head_tag)
        yield joined(k.kind, k.placed, k.of_head(k.relation))
        yield joined(k.placed, k.of_head(k.lemma))
        yield joined(k.lemma, k.relation, k.of_head(k.lemma))
        yield joined(k.tag, k.relation, k.dependents)

    def scores_of_relatives(self) -> tuple[Floats, Floats]:
        head = self.survey.words.head
        of_dependent = np.zeros(len(head) + 1)
        np.maximum.at(of_dependent, head, self.scores)
        return np.append(self.scores, 0)[head], of_dependent[:-1]
