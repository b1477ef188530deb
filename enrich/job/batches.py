"""A corpus as both passes see it: a batch of sentences at a time, each as a node table."""

from collections.abc import Iterable, Iterator

from treebank.formats.scanner import BATCH_SIZE, batches, read_table
from treebank.memo import lazy
from treebank.sentence import Sentence
from treebank.shapes import Shapes

KEPT = 20_000_000  # characters. A corpus up to this size stays in memory, at about 8 bytes each, and is read once.


class Batch:
    """The table is made by the thread or the worker that first asks for it."""

    def __init__(self, sentences: list[Sentence], drop_empty: bool) -> None:
        self.sentences, self._drop_empty = sentences, drop_empty

    @lazy
    def shapes(self) -> Shapes:
        return Shapes(read_table(self.sentences), self._drop_empty)


class Batches:
    """Can be gone through more than once."""

    def __init__(
        self, sentences: Iterable[Sentence], drop_empty: bool, size: int = BATCH_SIZE, keep: bool = False
    ) -> None:
        self._sentences, self._drop_empty, self._size = sentences, drop_empty, size
        self._most = KEPT // size if keep else 0
        self._kept: list[Batch] = []

    def __iter__(self) -> Iterator[Batch]:
        if self._kept:
            while self._kept:
                yield self._kept.pop(0)
            return
        kept: list[Batch] = []
        for count, sentences in enumerate(batches(self._sentences, self._size), 1):
            batch = Batch(sentences, self._drop_empty)
            kept = [*kept, batch] if count <= self._most else []
            yield batch
        self._kept = kept
