"""A linear-chain CRF (python-crfsuite) that lives in memory."""

import math
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Self

import pycrfsuite

from enrich.job import progress

Features = Sequence[list[str]]
# L-BFGS costs tokens × labels² for each of many passes. Beyond this, a few passes of an online learner do as well.
_LBFGS_LIMIT = 60_000_000


class _Trainer(pycrfsuite.BaseTrainer):  # type: ignore[misc]
    passes = 0

    def message(self, message: str) -> None:
        if message.startswith("***** Iteration"):
            self.passes += 1
            progress.report("Training", self.passes)


class Crf:
    def __init__(self, model: bytes) -> None:
        self.model = model
        self._tagger = pycrfsuite.Tagger()
        self._tagger.open_inmemory(model)

    @classmethod
    def train(cls, sequences: Iterable[tuple[Features, Sequence[str]]], l2: float) -> Self:
        trainer = _Trainer()
        tokens, labels = 0, set[str]()
        for done, (features, answers) in enumerate(sequences):
            trainer.append(features, answers)
            tokens += len(answers)
            labels.update(answers)
            if not done % 500:
                progress.report("Reading features", done)
        if tokens * len(labels) ** 2 <= _LBFGS_LIMIT:
            trainer.select("lbfgs")
            trainer.set_params({"c2": l2, "max_iterations": 120})
        else:
            trainer.select("pa")
            trainer.set_params({"max_iterations": 12, "c": 0.1})
        trainer.set("feature.possible_transitions", True)
        with tempfile.TemporaryDirectory(prefix="enrich-") as folder:
            trainer.train(str(Path(folder) / "model"))
            return cls((Path(folder) / "model").read_bytes())

    def label(self, features: Features) -> list[str]:
        return list(self._tagger.tag(features)) if features else []

    def choose(self, features: Features, options: Sequence[Mapping[str, float]]) -> list[str]:
        """For each token the label among its options, if it has any, with the least cost and surprisal together.

        A label such as NOUN_NUM shares the chance of NOUN.
        """
        chosen, known = self.label(features), set(self._tagger.labels())
        for at, costs in enumerate(options):
            if costs:
                kin = {label: known & {label, label.partition("_")[0]} for label in costs}
                chances = {label: sum(self._tagger.marginal(each, at) for each in kin[label]) for label in costs}
                chosen[at] = min(costs, key=lambda label: costs[label] - math.log(chances[label] + 0.02))
        return chosen
