"""What drafts need of a parser."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from enrich.parsing.drafts.house_style import HouseStyle
from treebank.tree import Tree

BEAM = 24
MAX_WORDS = 5_000
Rows = Sequence[Sequence[str]]  # a sentence: (word, tag) for each word, or (word,) for a parser that tags


class Analysis(Protocol):
    @property
    def tree(self) -> Tree: ...

    @property
    def confidences(self) -> tuple[float, ...]: ...


class Drafter(ABC):
    @property
    @abstractmethod
    def _tags_itself(self) -> bool:
        """Whether words may come without tags."""

    @property
    @abstractmethod
    def _style(self) -> HouseStyle:
        """That of the training corpus."""

    @abstractmethod
    def _knows_tag(self, tag: str) -> bool: ...

    @abstractmethod
    def _parse_all(
        self, sentences: Iterable[Rows], k: int, ranking: str | None, beam: int
    ) -> Iterator[Sequence[Analysis]]:
        """For each sentence in order, up to `k` analyses; none for one without words. It may read ahead."""
