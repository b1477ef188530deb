"""The second pass of a run: one shard of sentences in, its part of every output out."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pyarrow as pa

from enrich.enriched_xml import EnrichedWriter
from enrich.parallel import SHARD_SIZE
from induction.grammar import Rule, RuleMaker
from induction.grammar_xml import grammar_text
from reports import tables
from reports.examples import Examples
from reports.spreadsheet import SharedColumns, csv_bytes, from_rows
from solvers.judge import NO_TERMS, Characterization, Judge, score_sentence, score_terms
from solvers.registry import show
from treebank.errors import InputError
from treebank.memo import Memo
from treebank.nodes import read_nodes, write_nodes
from treebank.phrases import Phrases, Shape, find_phrases
from treebank.sentence import Sentence

TABLES = {
    "properties": tables.PROPERTIES,
    "rules": tables.RULES,
    "categories": tables.CATEGORIES,
    "phrases": tables.PHRASES,
    "violations": tables.VIOLATIONS,
    "sentences": tables.SENTENCES,
}
OWN_COLUMNS = tables.PHRASES.names.index("rule") + 1  # the rest of a phrase's columns are its rule's
Task = list[Sentence] | str
FRONT_MATTER = ("header", "grammar")  # the parts that need no sentences are tasks too, so that no core idles


class Part(NamedTuple):
    xml: bytes
    tables: dict[str, tuple[pa.Table, bytes]]  # each as a table and as CSV
    examples: Examples
    sentences: int = 0
    grammar: bytes = b""


class ShardEnricher:
    """Holds what all shards share: every distinct rule, judged and numbered."""

    def __init__(self, judge: Judge, rules: Mapping[Rule, int], inline: bool, examples: bool) -> None:
        self.judge, self.rules = judge, rules
        self.shard_size = 1_000 if inline else SHARD_SIZE  # inline verdicts multiply the size some 500 times
        self.found = [judge(rule) for rule in rules]
        self._terms = [NO_TERMS, *map(score_terms, self.found)]
        self.rules_table = tables.rules_table(judge, rules)
        self._of_rule = SharedColumns(self.rules_table.select(tables.PHRASES.names[OWN_COLUMNS:]))
        self.xml = EnrichedWriter(judge, list(rules), inline)
        self._numbers = {rule: number for number, rule in enumerate(rules, 1)}
        self._maker = RuleMaker(judge.grammar)
        self._number: Memo[Shape, int] = Memo(self._number_of)
        self._drop_empty, self._with_examples = judge.grammar.settings.drop_empty, examples
        self._examples = Examples()

    def _number_of(self, shape: Shape) -> int:
        return self._numbers[self._maker.from_shape(shape)] if shape else 0

    def __call__(self, task: Task) -> Part:
        if not isinstance(task, str):
            return self._enrich(task)
        if task == "header":
            return Part("".join(self.xml.header()).encode(), {}, Examples())
        made = {
            "properties": tables.properties_table(self.judge.tally(self.rules)),
            "rules": self.rules_table,
            "categories": tables.categories_table(self.judge, self.rules),
        }
        return Part(b"", _with_csv(made), Examples(), grammar=grammar_text(self.judge.grammar).encode())

    def _enrich(self, shard: list[Sentence]) -> Part:
        xml: list[str] = []
        columns: dict[str, list[Any]] = {name: [] for name in tables.PHRASES.names[:OWN_COLUMNS]}
        violations: list[tuple[Any, ...]] = []
        sentences: list[tuple[Any, ...]] = []
        for sentence in shard:
            nodes = read_nodes(sentence.text)
            phrases = find_phrases(nodes, self._drop_empty)
            try:
                numbers = list(map(self._number.__getitem__, phrases.shapes))
            except KeyError:
                raise InputError("this file changed while it was read.", sentence.shown, sentence.line) from None
            labels = [nodes[place].label for place in phrases.places]
            scores = score_sentence(map(self._terms.__getitem__, numbers))
            xml.append(self.xml.sentence(sentence, nodes, phrases.places, zip(labels, numbers, strict=True), scores))
            size = len(numbers)
            place: tuple[Any, ...] = [sentence.file] * size, [sentence.number] * size, range(1, size + 1)
            for column, values in zip(
                columns.values(), (*place, labels, phrases.starts, phrases.ends, numbers), strict=True
            ):
                column.extend(values)
            tree = write_nodes(nodes) if "\n" in sentence.text else sentence.text
            text = " ".join(phrases.words)
            sentences.append((sentence.file, sentence.number, sentence.line, len(phrases.words), *scores, text, tree))
            if scores.violated:
                for index, number in enumerate(numbers):
                    if number and self.found[number - 1].violated:
                        violations += _violations(sentence, phrases, index, number, self.found[number - 1])
            if self._with_examples:
                self._examples.offer(sentence._replace(text=tree), numbers)
        made = {
            "violations": from_rows(tables.VIOLATIONS, violations),
            "sentences": from_rows(tables.SENTENCES, sentences),
        }
        return Part(
            "".join(xml).encode(),
            _with_csv(made) | {"phrases": self._phrases(columns)},
            self._examples.news(),
            len(shard),
        )

    def _phrases(self, columns: dict[str, list[Any]]) -> tuple[pa.Table, bytes]:
        """A phrase's own columns, joined with those of its rule."""
        own = pa.table({name: pa.array(values, tables.PHRASES.field(name).type) for name, values in columns.items()})
        own = own.filter(own["rule"].to_numpy() > 0)
        return self._of_rule.after(own, own["rule"].to_numpy() - 1)


def _with_csv(made: dict[str, pa.Table]) -> dict[str, tuple[pa.Table, bytes]]:
    return {name: (table, csv_bytes(table)) for name, table in made.items()}


def _violations(
    sentence: Sentence, phrases: Phrases, index: int, rule: int, found: Characterization
) -> list[tuple[Any, ...]]:
    place = sentence.file, sentence.number, index + 1, sentence.line
    text = " ".join(phrases.words[phrases.starts[index] : phrases.ends[index]])
    children = " ".join(found.rule.rhs)
    return [(*place, *p.key, show(p), p.support, p.exceptions, p.weight, rule, children, text) for p in found.violated]
