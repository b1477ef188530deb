"""What the two chunkers have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from enrich.chunking.chunks import Chunk, to_tree
from enrich.inputs import TaggedSource, as_pairs
from enrich.trees import Tree
from treebank.errors import EnrichError

if TYPE_CHECKING:
    from enrich.evaluation import Evaluation
    from enrich.tagging import Tagger

Pairs = Sequence[tuple[str, str]]


class BaseChunker(ABC):
    levels: int  # 1, or 2 if it can group its chunks too

    @abstractmethod
    def _first(self, pairs: Pairs) -> list[Chunk]: ...

    @abstractmethod
    def _second(self, pairs: Pairs, chunks: list[Chunk]) -> list[Chunk]: ...

    def _up_to(self, pairs: Pairs, level: int) -> list[list[Chunk]]:
        if level not in (1, 2):
            raise EnrichError(f"the level is 1 or 2, not {level}.")
        if level > self.levels:
            raise EnrichError("this chunker has no second level.")
        first = self._first(pairs)
        return [first] if level == 1 else [first, self._second(pairs, first)]

    def chunk(self, tagged: Iterable[Sequence[str]], level: int = 1) -> list[Chunk]:
        """The chunks of a sentence, given as (word, tag) pairs."""
        return self._up_to(as_pairs(tagged), level)[-1]

    def tree(self, tagged: Iterable[Sequence[str]], level: int = 1) -> Tree:
        """The sentence as a shallow tree, with its chunks up to `level`."""
        pairs = as_pairs(tagged)
        return to_tree(pairs, *self._up_to(pairs, level))

    def evaluate(
        self, gold: TaggedSource, *, tagger: "Tagger | None" = None, encoding: str | None = None
    ) -> "Evaluation":
        """conlleval's scores. With a tagger, chunking starts from the raw text and not from gold tags."""
        from enrich.chunking.evaluating import summarize, trials
        from enrich.chunking.gold import read_chunked

        return summarize(list(trials(self, read_chunked(gold, encoding), tagger)))
