"""The second pass: a batch of sentences in, its part of every output out."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from enrich.job.batches import Batch
from enrich.job.enriched_conllu import enriched_conllu
from enrich.job.enriched_xml import EnrichedWriter
from enrich.job.judging import DROPPED, JudgedRules
from reports import tables
from reports.asides import Nodes
from reports.examples import CHARACTERS_PER_WORD, Examples
from reports.fields import FieldLayout
from reports.frames import Frames, count_frames
from reports.orders import Orders, count_hollow, count_orders, varying_fields
from reports.spreadsheet import Rows, SharedColumns, from_columns, rows_of
from reports.violations import isolated_violations, rare_violations
from solvers.scores import score_sentences
from treebank.arrays import Array, Ints, content, offsets, ranges, to_arrow, to_numpy
from treebank.conventions import Conventions
from treebank.dependency_table import DependencyTable
from treebank.headed import Headed
from treebank.serializing import bracket_text
from treebank.table import NodeTable


class Part(NamedTuple):
    xml: bytes | pa.Buffer
    tables: dict[str, Rows]
    examples: Examples | None = None
    sentences: int = 0
    orders: Orders | None = None
    frames: Frames | None = None
    conllu: bytes = b""


class Enricher:
    """Holds what all batches share. Nothing in it changes an answer, so threads may call it at once."""

    def __init__(
        self, rules: JudgedRules, conventions: Conventions, fields: FieldLayout, inline: bool, for_report: bool
    ) -> None:
        self.rules, self._conventions, self._fields, self._for_report = rules, conventions, fields, for_report
        self.layouts = {"phrases": tables.PHRASES, "violations": tables.VIOLATIONS, "sentences": tables.SENTENCES}
        self.layouts |= {"sources": tables.SOURCES} | ({"fields": fields.table([]).schema} if fields.types else {})
        self.of_dependencies = conventions.granularity.of_dependencies
        self.xml = EnrichedWriter(rules, inline)
        self._of_rule = SharedColumns(rules.table.select(tables.PHRASE_COLUMNS_OF_RULE))
        self._violations = tables.violations_by_rule(rules.found)
        self._first_violation = offsets(rules.terms["violated"].astype(np.int64))
        self._rare = rare_violations(rules.found, list(rules.frequencies.values())) if for_report else {}

    def __call__(self, batch: Batch) -> Part:
        table = batch.shapes.table
        every_rule = self.rules.indices(batch)
        phrases, rule = table.phrases[every_rule != DROPPED], every_rule[every_rule != DROPPED]
        scores = score_sentences(self.rules.terms, rule, table.sentence[phrases], len(table.sentences))
        sources = _sources(table)
        trees = _on_one_line(table, sources["tree"].chunk(0))
        headed = batch.headed(self._conventions)
        made = {
            "phrases": self._phrases(headed, phrases, rule),
            "violations": rows_of(self._violated(table, phrases, rule)),
            "sentences": rows_of(_sentences(table, scores, trees)),
            "sources": Rows(sources, None),
        }
        if self._fields.types:
            made["fields"] = rows_of(self._fields.table(table.sentences))
        examples = orders = frames = None
        if self._for_report:
            nodes = Nodes(headed)
            orders = count_orders(nodes, varying_fields(self._fields), by_document=self.of_dependencies)
            orders.hollow = count_hollow(nodes, every_rule)
            orders.violations = isolated_violations(nodes, every_rule, self._rare)
            frames = count_frames(nodes)
            examples = Examples.among(table, phrases, rule, _sizes(table, trees))
        xml = content(self.xml.sentences(table, every_rule, scores))
        conllu = enriched_conllu(table, every_rule, self.rules.found) if self.of_dependencies else b""
        return Part(xml, made, examples, len(table.sentences), orders, frames, conllu)

    def _phrases(self, headed: Headed, phrases: Ints, rule: Ints) -> Rows:
        table = headed.table
        start, end = table.span(phrases)
        before = table.span(table.tops)[0][table.sentence[phrases]]
        own = tables.place_columns(table, phrases)
        label = table.columns.cells["DEPREL"] if isinstance(table, DependencyTable) else table.label[phrases]
        own |= {"label": label, "start": start - before, "end": end - before}
        mothers = table.parent[phrases]
        own |= {
            "parent": np.where(mothers < 0, 0, table.phrase_number[mothers]),
            "head": headed.word[phrases].or_null(),
        }
        return self._of_rule.among(tables.PHRASES, own, rule)

    def _violated(self, table: NodeTable, phrases: Ints, rule: Ints) -> pa.Table:
        """A row for each phrase and each property that its rule violates."""
        count = np.diff(self._first_violation)[rule]
        of_rule = self._violations.take(to_arrow(ranges(self._first_violation[rule], count)))
        rows = np.repeat(phrases, count)
        columns = tables.place_columns(table, rows) | dict(zip(of_rule.column_names, of_rule.columns, strict=True))
        columns |= {
            "line": table.line[rows if self.of_dependencies else table.top_of(rows)],
            "text": table.text(rows, as_written=True),
        }
        return from_columns(tables.VIOLATIONS, columns)


def _sizes(table: NodeTable, trees: pa.Array) -> Ints:
    """The characters that each sentence takes as an example. Of CoNLL-U, only four columns are shown."""
    if isinstance(table, DependencyTable):
        return CHARACTERS_PER_WORD * table.length(table.tops).astype(np.int64)
    return to_numpy(pc.utf8_length(trees))


def _sources(table: NodeTable) -> pa.Table:
    file, number, line, _, text, _, id, lemmas, dialect, fields, lifted = zip(*table.sentences, strict=True)
    columns = {"file": file, "sentence": number, "line": line, "tree": text}
    columns |= {"id": id, "lemmas": lemmas, "dialect": dialect, "fields": fields, "lifted": lifted}
    return from_columns(tables.SOURCES, columns)


def _on_one_line(table: NodeTable, written: pa.Array) -> pa.Array:
    """Each tree as it was written, unless that took several lines of brackets."""
    if table.sentences[0].has_dependencies:
        return written
    is_long = np.array(["\n" in sentence.text for sentence in table.sentences])
    return pc.if_else(to_arrow(is_long), bracket_text(table), written) if is_long.any() else written


def _sentences(table: NodeTable, scores: dict[str, Array], trees: pa.Array) -> pa.Table:
    start, end = table.span(table.tops)
    columns = tables.place_columns(table, table.tops) | scores
    columns |= {
        "line": table.line[table.tops],
        "words": end - start,
        "text": table.text(table.tops, as_written=True),
        "tree": trees,
    }
    return from_columns(tables.SENTENCES, columns)
