"""What the two chunkers have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from enrich.api.trees import Tree
from enrich.chunking.chunks import Chunk, to_tree
from enrich.chunking.gold import Chunked, read_chunked
from enrich.learning.inputs import TaggedSource, as_pairs
from enrich.tagging.written import raw_text
from treebank.errors import EnrichError

if TYPE_CHECKING:
    from enrich.chunking.trials import Trial
    from enrich.learning.evaluation import Evaluation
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
        from enrich.chunking.trials import summarize

        return summarize(list(self._trials(read_chunked(gold, encoding), tagger)))

    def _trials(self, sentences: Iterable[Chunked], tagger: "Tagger | None" = None) -> Iterator["Trial"]:
        from enrich.chunking.trials import Trial, compared, placed

        for gold in sentences:
            depth = min(self.levels, len(gold.levels))
            if tagger is None:
                yield from compared(gold, self._up_to(gold.sentence.pairs, depth))
                continue
            text, places = raw_text(gold.sentence, tagger._reader)
            tokens = tagger.tokenize(text)
            found_places = [(token.start, token.end) for token in tokens]
            for level, found in enumerate(self._up_to(tagger.tag(token.text for token in tokens), depth), 1):
                yield Trial(level, len(places), placed(gold.levels[level - 1], places), placed(found, found_places))
