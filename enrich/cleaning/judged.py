"""A whole corpus as one table, judged by the grammar that it gives itself."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol

from enrich.job.batches import Batch
from enrich.job.first_pass import count_corpus
from enrich.job.inducing import induce_from
from enrich.job.plan import Inducer
from induction.grammar import Rule
from solvers.judge import Judge
from treebank.arrays import Ints
from treebank.errors import EnrichError
from treebank.sentence import Sentence
from treebank.table import NodeTable


class Ids(Protocol):
    """What stored lists know each phrase by."""

    def __getitem__(self, phrase: int) -> str: ...

    def of(self, phrases: Ints) -> Iterator[str]: ...


@dataclass
class Placed:
    """A `phrase` is an index into `table.phrases`: in dependency trees, a word with its dependents."""

    table: NodeTable
    ids: Ids

    def phrases_at(self, places: Mapping[tuple[str, int, int], str]) -> dict[int, str]:
        """The same by the index of the phrase, instead of its file, sentence and number."""
        table, sentence = self.table, self.table.sentence[self.table.phrases]
        columns = (
            table.files[sentence].tolist(),
            table.numbers[sentence].tolist(),
            table.phrase_number[table.phrases].tolist(),
        )
        return {at: places[place] for at, place in enumerate(zip(*columns, strict=True)) if place in places}


class Judged(Placed):
    def __init__(self, sentences: list[Sentence], inducer: Inducer) -> None:
        self.batch = batch = Batch(sentences, inducer.settings.drop_empty)
        self.counts = count_corpus([batch] if sentences else [], map, "Reading")
        if not self.counts.shapes:
            raise EnrichError("the input holds no phrases to check.")
        self.shapes, self.table = batch.shapes, batch.shapes.table
        self.reader = induce_from([batch], self.counts, inducer, map, quiet=True)
        self.judge = Judge(self.reader.grammar)
        self.spelled = batch.rules(self.reader)
        self.usual: Mapping[str, str] = {}  # the common label that each rare one counts as

    def rule(self, phrase: int) -> Rule:
        """With what the lexical types see."""
        spelled = self.spelled.names[self.spelled.codes[phrase]]
        return self.reader.rule(spelled) if spelled else Rule("", ())
