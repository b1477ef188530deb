"""A corpus as both passes see it: a batch of sentences at a time, each as a node table."""

from collections.abc import Iterable, Iterator

from enrich.job.phrase_rules import PhraseRules
from induction.dependents import Dependents
from treebank.arrays import Coded
from treebank.conventions import Conventions
from treebank.formats.scanner import BATCH_SIZE, batches, read_table
from treebank.headed import Headed
from treebank.memo import lazy
from treebank.sentence import Sentence
from treebank.shapes import Shapes

KEPT = 20_000_000  # characters. A corpus up to this size stays in memory, at about 8 bytes each, and is read once.


class Batch:
    """The table is made by the thread or the worker that first asks for it."""

    def __init__(self, sentences: list[Sentence], drop_empty: bool) -> None:
        self.sentences, self._drop_empty = sentences, drop_empty
        self._dependents: Dependents | None = None
        self._spelled: Coded | None = None

    @lazy
    def shapes(self) -> Shapes:
        return Shapes(read_table(self.sentences), self._drop_empty)

    def dependents(self, conventions: Conventions) -> Dependents:
        if self._dependents is None or self._dependents.headed.conventions is not conventions:
            self._dependents = Dependents(Headed(self.shapes, conventions))
        return self._dependents

    def rules(self, reader: PhraseRules) -> Coded:
        """The rule of each phrase, as text. One batch meets one grammar only."""
        if self._spelled is None:
            self._spelled = (
                reader.spelled(self.dependents(reader.conventions)) if reader.is_lexical else self.shapes.spelled
            )
        return self._spelled

    def headed(self, conventions: Conventions) -> Headed:
        if self._dependents and self._dependents.headed.conventions is conventions:
            return self._dependents.headed
        return Headed(self.shapes, conventions)


class Batches:
    """Can be gone through more than once."""

    def __init__(
        self, sentences: Iterable[Sentence], drop_empty: bool, size: int = BATCH_SIZE, keep: bool = False
    ) -> None:
        self._sentences, self._drop_empty, self._size = sentences, drop_empty, size
        self._most = KEPT // size if keep else 0
        self._kept: list[Batch] = []

    def for_the_last_time(self) -> Iterator[Batch]:
        """Each batch is let go once it has been given."""
        kept, self._kept, self._most = self._kept, [], 0
        if not kept:
            yield from self
        while kept:
            yield kept.pop(0)

    def __iter__(self) -> Iterator[Batch]:
        if self._kept:
            yield from self._kept
            return
        kept: list[Batch] = []
        for count, sentences in enumerate(batches(self._sentences, self._size), 1):
            batch = Batch(sentences, self._drop_empty)
            kept = [*kept, batch] if count <= self._most else []
            yield batch
        self._kept = kept
