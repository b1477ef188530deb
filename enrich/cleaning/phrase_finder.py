"""The `Finder` of suspect phrases."""

from collections.abc import Iterator, Sequence

import numpy as np

from enrich.cleaning.clues import greatest_child
from enrich.cleaning.learning.precedents import Precedents
from enrich.cleaning.learning.rules import Learned
from enrich.cleaning.proposals import Proposer
from enrich.cleaning.ranking import Ranking
from enrich.cleaning.survey import Survey
from enrich.cleaning.suspect import Suspect
from enrich.job.plan import Inducer
from induction.leave_one_out import Keys, joined
from treebank.arrays import Floats
from treebank.memo import Memo
from treebank.sentence import Sentence

RESCORED, REPAIR = 3_000, 0.3  # how many of the best are scored again, and the weight of their repairs' merit


class PhraseFinder:
    unit = "phrase"

    def __init__(self, sentences: list[Sentence], inducer: Inducer) -> None:
        self.survey = Survey(sentences, inducer)
        self._ranking = Ranking(self.survey)
        self.scores, self.clues = self._ranking.scores, self._ranking.clues
        self._proposals = Memo(Proposer(self._ranking))

    def follow(self, rules: Sequence[Learned]) -> None:
        """From now on, propose what the team did in like cases, before what the corpus itself suggests."""
        precedents, by_corpus = Precedents(rules, self.survey), self._proposals
        self._proposals = Memo(lambda phrase: precedents(phrase) or by_corpus[phrase])

    def final_scores(self) -> Floats:
        """A phrase is the more suspect, the more speaks for some repair of it."""
        scores = self.scores.copy()
        for phrase in np.argsort(-scores, kind="stable")[:RESCORED].tolist():
            if proposal := self._proposals[phrase]:
                scores[phrase] += REPAIR * proposal.merit
        return scores

    def in_order(self, scores: Floats) -> list[int]:
        order = np.lexsort((self.clues["content | label: count"], -scores.round(6)))
        return list(order[self.survey.spelled.search(".")[order]].tolist())

    def family(self, phrase: int) -> set[int]:
        survey = self.survey
        row = survey.table.phrases[phrase]
        relatives = [*survey.children_of(row), *survey.table.parent[row : row + survey.is_child[row]]]
        return set(survey.phrase_at[relatives].tolist()) - {-1}

    def with_repair(self, found_at: int, score: float) -> Suspect:
        proposal = self._proposals[found_at]
        phrase = int(self.survey.phrase_at[proposal.row]) if proposal else found_at
        return Suspect(self._ranking, phrase, found_at, score, proposal)

    def without_repair(self, phrase: int, score: float, check: str = "") -> Suspect:
        return Suspect(self._ranking, phrase, phrase, score, check=check)

    def likenesses(self) -> Iterator[Keys]:
        s, labels, phrases = self.survey, self._ranking.labels, self.survey.table.phrases
        word = greatest_child(s, np.where(s.is_terminal, labels.odds, -np.inf))
        child = greatest_child(s, -labels.outside)
        shared = ((), (s.children,), (s.parent,), (s.children, s.parent), (s.lemma,), (s.first_word, s.first_child))
        for columns in shared:
            yield joined(s.label, *columns)[phrases]
        yield joined(s.label, s.label[labels.rival])[phrases]
        yield joined(s.label, s.label[labels.rival])[word]
        yield joined(s.label, s.word)[word]
        yield joined(s.label, s.parent)[child]

    def scores_of_relatives(self) -> tuple[Floats, Floats]:
        survey = self.survey
        of_node = np.append(self.scores, 0)[survey.phrase_at]
        return of_node[survey.table.parent[survey.table.phrases]], of_node[greatest_child(survey, of_node)]
