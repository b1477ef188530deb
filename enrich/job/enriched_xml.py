"""The parts of enriched.xml. `enrich/data/treebank.xsd` is its schema."""

from collections.abc import Callable, Iterator

import numpy as np
import pyarrow as pa

from enrich.job.judging import DROPPED, JudgedRules
from induction.grammar import Property, RuleMaker
from induction.grammar_xml import grammar_element
from reports.tables import spell_features, spell_seen
from solvers.base import Verdict
from solvers.judge import Characterization
from solvers.registry import show
from treebank.arrays import Array, Coded, Ints, distinct, strings, to_arrow
from treebank.formats import xmlio
from treebank.formats.xml_trees import header
from treebank.formats.xml_writer import TreeWriter
from treebank.formats.xmlio import quoted
from treebank.memo import Memo
from treebank.table import NodeTable

INLINE_BYTES_PER_VERDICT = 60
_SCORES = ("satisfaction", "completeness", "quality")


def part_reference(name: str) -> str:
    return xmlio.element("part", {"href": f"enriched/{name}.xml"})


def _scores(found: Characterization) -> str:
    """As attributes."""
    spelled = ""
    for name in _SCORES:
        score = getattr(found, name)
        if score is not None:
            spelled += f' {name}="{score:.6g}"'
    return spelled


def _rounded_column(values: Array) -> pa.Array:
    """Null where the value is NaN."""
    coded = to_arrow(values).dictionary_encode()
    return strings([f"{value:.6g}" for value in coded.dictionary.to_pylist()]).take(coded.indices)


class EnrichedWriter:
    def __init__(self, rules: JudgedRules, inline: bool) -> None:
        self._judge, self._found, self._inline = rules.judge, rules.found, inline
        properties = self._judge.properties()
        self._id_at = [f"p{number}" for number in range(1, len(properties) + 1)]
        self._ids = dict(zip(properties, self._id_at, strict=True))
        self._trees = TreeWriter(RuleMaker(self._judge.grammar).category.__getitem__)
        self._of_rule: Memo[int, str] = Memo(self._phrase_attributes, 500 if inline else 100_000)

    def header(self, spell: Callable[[Property], str]) -> Iterator[str]:
        yield header(verdicts="inline" if self._inline else "by-rule")
        yield grammar_element(self._judge.grammar, self._ids, spell)
        for number, found in enumerate(self._found, 1):
            yield self._rule(number, found)

    def _rule(self, number: int, found: Characterization) -> str:
        rule = found.rule
        spelled = f'<rule id="r{number}" category="{quoted(rule.lhs)}" children="{quoted(" ".join(rule.rhs))}"'
        if rule.features:
            spelled += f' features="{quoted(spell_features(rule))}"'
        if rule.lemma:
            spelled += f' lemma="{quoted(rule.lemma)}"'
        if rule.seen:
            spelled += f' seen="{quoted(spell_seen(rule))}"'
        spelled += f' status="{found.status}"'
        if found.satisfied:
            spelled += f' satisfied="{" ".join(map(self._id_at.__getitem__, found.satisfied_places))}"'
        if found.violated:
            spelled += f' violated="{" ".join(map(self._ids.__getitem__, found.violated))}"'
        if found.implied:
            spelled += f' implied="{found.implied}"'
        return f"{spelled}{_scores(found)}/>\n"

    def _phrase_attributes(self, index: int) -> str:
        """A phrase's start tag after its label, and with `inline` its verdicts."""
        if index == DROPPED:
            return ' status="dropped">'
        found = self._found[index]
        spelled = f' category="{quoted(found.rule.lhs)}" rule="r{index + 1}"'
        if not found.known:
            spelled += ' status="unknown"'
        if found.violated:
            spelled += f' violates="{quoted("; ".join(map(show, found.violated)))}"'
        return f"{spelled}>{self._verdicts(found) if self._inline else ''}"

    def _verdicts(self, found: Characterization) -> str:
        listed = []
        for prop, verdict in self._judge.verdicts(found):
            sign = "+" if verdict is Verdict.SATISFIED else "-"
            attributes = {"type": prop.type, "a": prop.a or None, "b": prop.b or None, "value": sign}
            listed.append(f"<verdict{xmlio.attributes(attributes)}/>")
        return f"<verdicts{_scores(found)}>{''.join(listed)}</verdicts>"

    def sentences(self, table: NodeTable, rule: Ints, scores: dict[str, Array]) -> pa.Array:
        """`rule` has an entry for each of `table.phrases`."""
        present, among_present = distinct(rule)
        codes = np.zeros(len(table), np.int64)
        codes[table.phrases] = among_present
        of_phrase = Coded(codes, strings(map(self._of_rule.__getitem__, present.tolist())))
        of_sentence = {name: to_arrow(scores[name]) for name in ("satisfied", "violated")}
        of_sentence |= {name: _rounded_column(scores[name]) for name in _SCORES}
        return self._trees.write(table, of_phrase, of_sentence)
