"""The phrases that conversion makes of dependency trees, each with its head word.

Tregex and CorpusSearch checks find such phrases, and lists that were made before words were ranked name them.
"""

import numpy as np

from enrich.cleaning.ids import PhraseIds
from enrich.cleaning.judged import Placed
from enrich.cleaning.words.survey import WordSurvey
from treebank.formats.corpus import Sentences
from treebank.formats.scanner import read_table
from treebank.memo import lazy
from treebank.sentence import Sentence


class Converted:
    """Nothing is converted until it is asked for."""

    def __init__(self, corpus: Sentences, survey: WordSurvey) -> None:
        self._corpus, self._words = corpus, survey.words
        self._sentence_at = {(each.shown, each.number): at for at, each in enumerate(self._words.sentences)}

    @lazy
    def sentences(self) -> list[Sentence]:
        return list(self._corpus)

    @lazy
    def placed(self) -> Placed:
        table = read_table(self.sentences)
        return Placed(table, PhraseIds(table, False))

    def head_word(self, phrase: int) -> int:
        """The highest of the phrase's words. Conversion keeps all words, in their order."""
        table = self.placed.table
        rows = table.phrases[phrase : phrase + 1]
        (start,), (end,) = table.span(rows)
        (before,), _ = table.span(table.top_of(rows))
        sentence = table.sentences[table.sentence[rows[0]]]
        first = self._words.first[self._sentence_at[sentence.shown, sentence.number]] + start - before
        return int(first + np.argmin(self._words.depth[first : first + end - start]))
