"""How well each node's label fits what is inside it and around it, by the rest of the corpus."""

import numpy as np

from enrich.cleaning.survey import Survey
from induction.leave_one_out import EVERY, Context, Keys, Rows, backed_off, joined
from treebank.arrays import Floats, Ints
from treebank.table import Kind

SURE = 0.7  # a label that is this likely from both sides has no rival


class Labels:
    """`rival` is a row with each node's likeliest other label, and `odds` the log odds for that one.

    They are P(rival | inside) P(rival | outside) / P(rival), times the chance of slipping from the rival to the node's
    label; against the same for its own. So a label is not doubted for being rare: slips seldom give rare labels.
    """

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        is_terminal, parent = survey.is_terminal, survey.parent
        self._codes = survey.category.codes
        self._frequency = np.bincount(self._codes)
        self._family = survey.category.map(survey.conventions.granularity.base).codes

        def context(*columns: Keys) -> Context:
            return Context(joined(is_terminal, *columns), self._codes)

        content = np.where(is_terminal, survey.word, survey.children)
        self.kind = context()
        self.content, self.between = context(content), context(parent, survey.left, survey.right)
        self.by_parent = context(parent)
        self.sides = [
            [
                context(np.where(is_terminal, survey.ending, survey.head_child)),
                self.content,
                context(content, survey.lemma),
            ],
            [self.by_parent, self.between, context(survey.sisters), context(survey.sisters, survey.word_before)],
            [self.by_parent, context(parent, survey.tag_before), context(parent, survey.word_before)],
            [self.by_parent, context(parent, survey.right), context(parent, survey.right, survey.governor)],
        ]
        self.inside, self.outside, self.prior = self._fit(EVERY, None)
        self.rival, self.odds = self._rivals()

    def _fit(self, rows: Rows, codes: Ints | None) -> tuple[Floats, Floats, Floats]:
        """log P(label | inside), log P(label | outside) and log P(label)."""
        prior = (self.kind.count(rows, codes) + 0.5) / (self.kind.others[rows] + 1)
        inside, *outside = (np.log(backed_off(chain, prior, rows, codes)) for chain in self.sides)
        return inside, outside[0] / 2 + outside[1] / 4 + outside[2] / 4, np.log(prior)

    def _slip(self, rows: Ints, rivals: Ints) -> Floats:
        """log P(the row's label is written for the rival's). Half of all slips stay within the coarse category."""
        in_family = np.bincount(self._family)[self._family[rows]] - self._frequency[self._codes[rivals]]
        within = (
            (self._family[rows] == self._family[rivals]) * self._frequency[self._codes[rows]] / np.maximum(in_family, 1)
        )
        return np.asarray(np.log((np.exp(self.prior[rows]) + within) / 2))

    def _rivals(self) -> tuple[Ints, Floats]:
        survey, table = self._survey, self._survey.table
        rival, odds = np.arange(len(table)), np.full(len(table), -np.inf)
        doubtful = np.flatnonzero(survey.is_counted & (self.inside + self.outside < np.log(SURE)))
        own = self.inside + self.outside - self.prior
        (_, content, lexical), (_, between, sisters, _), (*_, after_word), (*_, governed) = self.sides
        as_phrase = np.bincount(self._codes, table.kind == Kind.PHRASE) / np.maximum(self._frequency, 1)
        is_typical = (as_phrase[self._codes] > 0.5) == (table.kind == Kind.PHRASE)  # else that node is likely wrong
        tried = [self._codes[doubtful]]
        for context, ranks in ((content, 3), (lexical, 2), (sisters, 2), (between, 1), (after_word, 1), (governed, 1)):
            for examples in context.commonest(doubtful, ranks):
                is_new = np.all([self._codes[examples] != each for each in tried], axis=0)
                is_new &= (table.kind[examples] == table.kind[doubtful]) & is_typical[examples]
                tried.append(np.where(is_new, self._codes[examples], -1))
                rows, examples = doubtful[is_new], examples[is_new]
                inside, outside, prior = self._fit(rows, self._codes[examples])
                gain = inside + outside - prior - own[rows] + self._slip(rows, examples)
                better = gain > odds[rows]
                rival[rows[better]], odds[rows[better]] = examples[better], gain[better]
        return rival, odds

    def witnesses(self, row: int) -> list[tuple[int, int]]:
        """How many others have the rival label, and the node's own: with its content, and between its neighbours."""
        rows, codes = np.array([row, row]), self._codes[[self.rival[row], row]]
        return [tuple(context.count(rows, codes).tolist()) for context in (self.content, self.between)]
