"""The first pass: count the shapes of a corpus's phrases."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from enrich.job import progress
from enrich.job.batches import Batch
from enrich.job.phrase_rules import PhraseRules
from enrich.job.threads import Mapper
from induction.counts import ShapeCounts
from induction.lexical_counts import LexicalCounts
from reports.fields import FieldLayout
from treebank.conventions import Conventions
from treebank.formats.oddities import OddityLog, warnings_about
from treebank.sentence import CONVERTED
from treebank.shapes import read_shape


class _Counted(NamedTuple):
    """What a batch adds to the counts. Shapes are still text, which is quicker to add up."""

    shapes: dict[str, int]
    roots: dict[str, int]
    sentences: int
    words: int
    converted: int
    has_dependencies: bool
    fields: list[str]
    warnings: list[str]


def _count(batch: Batch) -> _Counted:
    shapes, table = batch.shapes, batch.shapes.table
    roots = table.tag[shapes.roots].counts()
    converted = sum(sentence.dialect == CONVERTED for sentence in table.sentences)
    fields = list(dict.fromkeys(sentence.fields for sentence in table.sentences))
    return _Counted(
        shapes.spelled.counts(),
        roots,
        int(table.is_sentence.sum()),
        len(table.words),
        converted,
        table.sentences[0].has_dependencies,
        fields,
        warnings_about(table),
    )


def count_corpus(
    batches: Iterable[Batch], mapper: Mapper, stage: str, quiet: bool = False, fields: FieldLayout | None = None
) -> ShapeCounts:
    """Trees with nothing but notes are no sentences.

    With `quiet`, odd nodes get no warning. `fields` is told of those that the sentences have.
    """
    total = ShapeCounts()
    spelled: Counter[str] = Counter()
    oddities = OddityLog()
    progress.report(stage)
    for counted in mapper(_count, batches):
        spelled.update(counted.shapes)
        total.roots.update(counted.roots)
        total.sentences += counted.sentences
        total.words += counted.words
        if fields:
            fields.note(counted.fields)
        total.converted += counted.converted
        total.has_dependencies |= counted.has_dependencies
        oddities.add([] if quiet else counted.warnings)
        progress.report(stage, total.sentences)
    oddities.close()
    progress.report(stage, total.sentences, total.sentences)
    total.shapes.update({read_shape(text): count for text, count in spelled.items() if text})
    return total


def _evidence(conventions: Conventions, batch: Batch) -> LexicalCounts:
    return batch.dependents(conventions).evidence()


def count_dependents(batches: Iterable[Batch], mapper: Mapper, conventions: Conventions) -> LexicalCounts:
    """What the lexical types are induced from. It needs the scheme and the heads, and so a pass of its own."""
    progress.report("Counting lemmas and features")
    total = LexicalCounts.none()
    for counts in mapper(partial(_evidence, conventions), batches):
        total.update(counts)
    return total


def _rules(reader: PhraseRules, batch: Batch) -> dict[str, int]:
    return batch.rules(reader).counts()


def count_rules(batches: Iterable[Batch], mapper: Mapper, reader: PhraseRules, shapes: ShapeCounts) -> dict[str, int]:
    """By their text. Without lexical properties, they are the shapes that are counted already."""
    if not reader.is_lexical:
        return {" ".join(shape): count for shape, count in shapes.shapes.items()}
    total: Counter[str] = Counter()
    for counts in mapper(partial(_rules, reader), batches):
        total.update(counts)
    del total[""]
    return total
