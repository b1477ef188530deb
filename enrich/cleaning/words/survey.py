"""A dependency corpus with its verdicts, and the ids by which stored lists know its words."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from enrich.cleaning.judged import Judged
from enrich.cleaning.violations import Violations
from enrich.job.plan import Inducer
from induction.grammar import Property
from solvers.registry import SOLVERS
from treebank.arrays import Ints
from treebank.dependency_table import DependencyTable
from treebank.memo import Memo
from treebank.sentence import Sentence
from treebank.words import Words


class WordIds:
    """An id survives edits elsewhere, and lapses when the word's head, relation or tag or the sentence's words change.

    Ids must never change.
    """

    def __init__(self, words: Words) -> None:
        self._words = words
        self._forms: Memo[int, str] = Memo(lambda sentence: "\t".join(forms_of(words, sentence)))

    def __getitem__(self, phrase: int) -> str:
        words, cells = self._words, self._words.cells
        own = (words.id[phrase], words.head_id[phrase], cells["DEPREL"].at(phrase), cells["UPOS"].at(phrase))
        described = "\n".join((self._forms[int(words.sentence[phrase])], *map(str, own)))
        return "s" + hashlib.sha256(described.encode()).hexdigest()[:14]

    def of(self, phrases: Ints) -> Iterator[str]:
        return map(self.__getitem__, phrases.tolist())


def forms_of(words: Words, sentence: int) -> list[str]:
    return words.cells["FORM"][slice(*words.first[sentence : sentence + 2])].tolist()


class WordSurvey(Judged):
    """A word has the same index in `words` as its phrase has in `table.phrases`."""

    def __init__(self, sentences: list[Sentence], inducer: Inducer) -> None:
        super().__init__(sentences, inducer)
        assert isinstance(self.table, DependencyTable)
        self.words, self._word_at = self.table.columns, self.table.word_index
        self.ids = WordIds(self.words)
        self.violations = Violations(self)

    def children(self, word: int) -> list[int]:
        """As its rule lists them: its dependents, and itself for `HEAD`."""
        return list(self._word_at[self.shapes.children_of(word)].tolist())

    def offences(self) -> dict[int, list[Property]]:
        """For each dependent that takes part in any: the violations of its head's rule, the strongest first."""
        found: dict[int, list[Property]] = defaultdict(list)
        places: dict[int, list[tuple[int, Property]]] = {}
        for head in np.flatnonzero(sum(self.violations.strongest.values())).tolist():
            code = int(self.spelled.codes[head])
            if code not in places:
                rule = self.rule(head)
                violated = self.violations.of_rule(rule)
                places[code] = [(at, prop) for prop in violated for at in SOLVERS[prop.type].offenders(prop, rule)]
            children = self.children(head)
            for at, prop in places[code]:
                if children[at] != head:
                    found[children[at]].append(prop)
        return dict(found)
