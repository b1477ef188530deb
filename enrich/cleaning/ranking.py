"""Score every phrase by how likely it is to be wrong. docs/cleaning.md explains the score."""

import numpy as np

from enrich.cleaning.clues import Clues, gather
from enrich.cleaning.labels import Labels
from enrich.cleaning.rebracketing import RuleOdds
from enrich.cleaning.survey import Survey
from enrich.cleaning.violations import Violations
from enrich.job import progress
from treebank.arrays import Floats

POOL = 8_000  # the most suspect phrases, for which other bracketings are tried
WEIGHTS = {
    "violation": 1.5,
    "uniqueness": 1.0,
    "agreement": 0.5,
    "government": 0.25,
    "coindex": 0.5,
    "valency": 1.25,
    "doubt": 0.75,
    "rebracketing": 0.5,
    "rare label, anywhere": 2.0,
    "rare part, anywhere": 2.0,
    "label | sisters": 1.0,
    "right sister | label": 0.5,
    "label | words, neighbours": 0.5,
    "bracketing | words": 0.25,
    "head | governor": 0.25,
    "label | sisters, of a child": 0.75,
    "label | left sister, of a child": 0.25,
    "right sister | label, of a child": 0.5,
    "label | content, parent, of a child": 0.75,
    "parent | word, of a child": 0.25,
    "place | words around, of a child": 0.5,
    "parent | label, of a child": 1.0,
    "label | content, of a word": 1.0,
    "log width": -1.5,
}


class Ranking:
    """`clues` and `scores` have an entry for each phrase."""

    def __init__(self, survey: Survey) -> None:
        progress.report("Weighing the evidence")
        self.survey, self.labels, self.violations = survey, Labels(survey), Violations(survey)
        self.rules = RuleOdds(survey)
        self.clues = clues = gather(survey, self.labels, self.violations)
        clues["doubt"] = np.maximum(np.maximum(clues["odds"], clues["odds, of a child"]), 0)
        for name in ("rare label", "rare part"):
            clues[f"{name}, anywhere"] = np.maximum(clues[name], clues[f"{name}, of a child"])
        clues["log width"] = np.log((clues["width"] + 1) / 2)
        clues["rebracketing"] = np.zeros(len(survey.table.phrases), np.float32)
        progress.report("Trying other brackets")
        self.pool = set(np.argsort(-weighed(clues), kind="stable")[:POOL].tolist())
        for phrase in self.pool:
            gains = (gain for gain, _ in self.rules.best[survey.table.phrases[phrase]])
            clues["rebracketing"][phrase] = max((0, *gains))
        self.scores = weighed(clues)


def weighed(clues: Clues) -> Floats:
    total = sum(weight * clues[name].astype(np.float64) for name, weight in WEIGHTS.items())
    return np.maximum(total, 0.0)
