"""How strong the properties are that each phrase violates."""

import math

import numpy as np

from enrich.cleaning.judged import Judged
from induction.grammar import Property, Rule
from solvers.registry import LEXICAL_TYPES, SOLVERS
from treebank.tagsets.labels import is_punctuation


def surprise(prop: Property) -> float:
    """log(support / exceptions). It counts half for order and punctuation, which an annotator does not choose."""
    given = SOLVERS[prop.type].about_order or any(is_punctuation(child) for child in (prop.a, prop.b) if child)
    return math.log(prop.support / max(prop.exceptions, 1)) * (0.5 if given else 1)


class Violations:
    """`strongest` has an entry for each phrase: `violation` for the plain types, and for some types their own."""

    def __init__(self, survey: Judged) -> None:
        self._survey = survey
        names = ("violation", "uniqueness", *LEXICAL_TYPES)
        strongest = np.zeros((len(survey.spelled.names), len(names)), np.float32)
        for code, spelled in enumerate(survey.spelled.names):
            for prop in self.of_rule(survey.reader.rule(spelled)) if spelled else ():
                for column, name in enumerate(names):
                    if name == prop.type or (name == "violation" and prop.type not in LEXICAL_TYPES):
                        strongest[code, column] = max(strongest[code, column], surprise(prop))
        self.strongest = dict(zip(names, strongest[survey.spelled.codes].T, strict=True))

    def of_rule(self, rule: Rule) -> list[Property]:
        """The strongest first."""
        violated = self._survey.judge(rule).violated
        if violated and (children := tuple(self._survey.usual.get(child, child) for child in rule.rhs)) != rule.rhs:
            anyway = self._survey.judge(rule._replace(rhs=children)).violated
            violated = tuple(prop for prop in violated if prop in anyway)
        return sorted(violated, key=surprise, reverse=True)

    def weight(self, plain: tuple[str, ...]) -> float:
        """Of the strongest that a category with these children violates."""
        return max(map(surprise, self.of_rule(Rule(plain[0], plain[1:]))), default=0.0)
