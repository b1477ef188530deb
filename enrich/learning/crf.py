"""A linear-chain CRF (python-crfsuite) that lives in memory."""

import tempfile
from collections.abc import Iterable, Sequence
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
