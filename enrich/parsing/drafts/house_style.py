"""How a treebank writes its trees and cuts its words. A parser learns it in training, and stores it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from treebank.formats.corpus import Sentences
from treebank.tagsets.dialects import Dialect
from treebank.tagsets.lemmas import split_lemma


@dataclass(frozen=True)
class HouseStyle:
    """The defaults serve models that were stored without one."""

    lemmas: bool = False  # (NS-D löndum-land)

    @classmethod
    def learn(cls, sentences: Sentences) -> Self:
        dashed = [Dialect.named(sentence.dialect).dashed for sentence in sentences]
        return cls(lemmas=2 * sum(dashed) > len(dashed))

    def forms(self, words: Sequence[str]) -> list[str]:
        """A sentence's words as a model is to see them: without the lemmas that raw text lacks."""
        parts = [split_lemma(word) for word in words] if self.lemmas else []
        has_lemmas = 2 * sum(bool(lemma) for _, lemma in parts) > len(words)
        return [form for form, _ in parts] if has_lemmas else list(words)

    def to_json(self) -> str:
        return json.dumps({"lemmas": self.lemmas})

    @classmethod
    def from_json(cls, text: str | bytes) -> Self:
        return cls(**json.loads(text))
