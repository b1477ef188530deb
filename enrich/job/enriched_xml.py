"""The parts of enriched.xml. `enrich/data/treebank.xsd` is its schema."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa

from enrich.job.judging import DROPPED, JudgedRules
from induction.grammar import Property, RuleMaker
from induction.grammar_xml import grammar_element
from reports.tables import spell_features, spell_seen
from solvers.base import Verdict
from solvers.judge import Characterization
from solvers.registry import show
from treebank.arrays import Array, Coded, Ints, strings, to_arrow
from treebank.formats import xmlio
from treebank.formats.xml_trees import header
from treebank.formats.xml_writer import TreeWriter
from treebank.memo import Memo
from treebank.table import NodeTable

INLINE_BYTES_PER_VERDICT = 60
_SCORES = ("satisfaction", "completeness", "quality")


def part_reference(name: str) -> str:
    return xmlio.element("part", {"href": f"enriched/{name}.xml"})


def _rounded(found: Characterization) -> dict[str, object]:
    values = {name: getattr(found, name) for name in _SCORES}
    return {name: f"{value:.6g}" for name, value in values.items() if value is not None}


def _rounded_column(values: Array) -> pa.Array:
    """Null where the value is NaN."""
    texts = strings([f"{value:.6g}" for value in values.tolist()])
    return texts.take(to_arrow(np.where(np.isnan(values), np.nan, np.arange(len(values)))).cast(pa.int64()))


class EnrichedWriter:
    def __init__(self, rules: JudgedRules, inline: bool) -> None:
        self._judge, self._found, self._inline = rules.judge, rules.found, inline
        self._ids = {prop: f"p{number}" for number, prop in enumerate(self._judge.properties(), 1)}
        self._trees = TreeWriter(RuleMaker(self._judge.grammar).category.__getitem__)
        self._of_rule: Memo[int, str] = Memo(self._phrase_attributes, 500 if inline else 100_000)

    def header(self) -> Iterator[str]:
        yield header(verdicts="inline" if self._inline else "by-rule")
        yield grammar_element(self._judge.grammar, self._ids)
        for number, found in enumerate(self._found, 1):
            yield self._rule(number, found)

    def _rule(self, number: int, found: Characterization) -> str:
        attributes = {
            "id": f"r{number}",
            "category": found.rule.lhs,
            "children": " ".join(found.rule.rhs),
            "features": spell_features(found.rule) if found.rule.features else None,
            "lemma": found.rule.lemma or None,
            "seen": spell_seen(found.rule) if found.rule.seen else None,
            "status": found.status,
            "satisfied": self._references(found.satisfied),
            "violated": self._references(found.violated),
            "implied": found.implied or None,
        }
        return xmlio.element("rule", attributes | _rounded(found))

    def _references(self, properties: Sequence[Property]) -> str | None:
        return " ".join(map(self._ids.__getitem__, properties)) or None

    def _phrase_attributes(self, index: int) -> str:
        """A phrase's start tag after its label, and with `inline` its verdicts."""
        if index == DROPPED:
            return ' status="dropped">'
        found = self._found[index]
        attributes = {
            "category": found.rule.lhs,
            "rule": f"r{index + 1}",
            "status": None if found.known else "unknown",
            "violates": "; ".join(map(show, found.violated)) or None,
        }
        return f"{xmlio.attributes(attributes)}>{self._verdicts(found) if self._inline else ''}"

    def _verdicts(self, found: Characterization) -> str:
        listed = []
        for prop, verdict in self._judge.verdicts(found):
            sign = "+" if verdict is Verdict.SATISFIED else "-"
            attributes = {"type": prop.type, "a": prop.a or None, "b": prop.b or None, "value": sign}
            listed.append(f"<verdict{xmlio.attributes(attributes)}/>")
        return f"<verdicts{xmlio.attributes(_rounded(found))}>{''.join(listed)}</verdicts>"

    def sentences(self, table: NodeTable, rule: Ints, scores: dict[str, Array]) -> pa.Array:
        """`rule` has an entry for each of `table.phrases`."""
        present, among_present = np.unique(rule, return_inverse=True)
        codes = np.zeros(len(table), np.int64)
        codes[table.phrases] = among_present
        of_phrase = Coded(codes, strings(map(self._of_rule.__getitem__, present.tolist())))
        of_sentence = {name: to_arrow(scores[name]) for name in ("satisfied", "violated")}
        of_sentence |= {name: _rounded_column(scores[name]) for name in _SCORES}
        return self._trees.write(table, of_phrase, of_sentence)
