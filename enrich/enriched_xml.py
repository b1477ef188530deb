"""The parts of enriched.xml. `data/treebank.xsd` is its schema."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from induction.grammar import Property, Rule, RuleMaker
from induction.grammar_xml import grammar_element
from reports.tables import spell_features
from solvers.base import Verdict
from solvers.judge import Characterization, Judge, SentenceScores
from solvers.registry import show
from treebank import xmlio
from treebank.memo import Memo
from treebank.nodes import Node
from treebank.sentence import Sentence
from treebank.xml_trees import TreeWriter, header, sentence_tag

INLINE_BYTES_PER_VERDICT = 60


def part_reference(name: str) -> str:
    return xmlio.to_text(xmlio.element("part", {"href": f"enriched/{name}.xml"})) + "\n"


def _rounded(scores: Characterization | SentenceScores) -> dict[str, object]:
    values = {
        "satisfaction": scores.satisfaction,
        "completeness": scores.completeness,
        "quality": scores.quality,
    }
    return {name: None if value is None else f"{value:.6g}" for name, value in values.items()}


class EnrichedWriter:
    """`rules` are the distinct rules of the trees to come, numbered from 1 in that order."""

    def __init__(self, judge: Judge, rules: Sequence[Rule], inline: bool) -> None:
        self._judge, self._rules, self._inline = judge, rules, inline
        self._ids = {prop: number for number, prop in enumerate(judge.properties(), 1)}
        self._trees = TreeWriter(RuleMaker(judge.grammar).category.__getitem__)
        self._numbered: Memo[int, str] = Memo('<phrase n="{}"'.format)
        self._attributes: Memo[tuple[str, int], str] = Memo(self._phrase_attributes, 500 if inline else 100_000)

    def header(self) -> Iterator[str]:
        yield header(verdicts="inline" if self._inline else "by-rule")
        yield xmlio.to_text(grammar_element(self._judge.grammar, self._ids), indent=True)
        for number, rule in enumerate(self._rules, 1):
            yield xmlio.to_text(self._rule(number, self._judge(rule))) + "\n"

    def _rule(self, number: int, found: Characterization) -> xmlio.Element:
        attributes = {
            "id": f"r{number}",
            "category": found.rule.lhs,
            "children": " ".join(found.rule.rhs),
            "features": spell_features(found.rule) or None,
            "status": found.status,
            "satisfied": self._references(found.satisfied),
            "violated": self._references(found.violated),
            "implied": found.implied or None,
        }
        return xmlio.element("rule", attributes | _rounded(found))

    def _references(self, properties: Sequence[Property]) -> str | None:
        return " ".join(f"p{self._ids[prop]}" for prop in properties) or None

    def _phrase_attributes(self, key: tuple[str, int]) -> str:
        """A phrase's start tag from its label on, and with `inline` its verdicts."""
        label, number = key
        if not number:
            return xmlio.start_tag("phrase", {"label": label, "status": "dropped"}).removeprefix("<phrase")
        found = self._judge(self._rules[number - 1])
        attributes: Mapping[str, object] = {
            "label": label,
            "category": found.rule.lhs,
            "rule": f"r{number}",
            "status": None if found.known else "unknown",
            "violates": "; ".join(map(show, found.violated)) or None,
        }
        tag = xmlio.start_tag("phrase", attributes).removeprefix("<phrase")
        if not self._inline:
            return tag
        listed = xmlio.element("verdicts", _rounded(found))
        for prop, verdict in self._judge.verdicts(found):
            sign = "+" if verdict is Verdict.SATISFIED else "-"
            xmlio.element(
                "verdict",
                {"type": prop.type, "a": prop.a or None, "b": prop.b or None, "value": sign},
                parent=listed,
            )
        return tag + xmlio.to_text(listed)

    def sentence(
        self,
        sentence: Sentence,
        nodes: Sequence[Node],
        places: Sequence[int],
        phrases: Iterable[tuple[str, int]],
        scores: SentenceScores,
    ) -> str:
        """`phrases` gives each phrase's label and rule number; rule 0 marks one dropped as empty."""
        numbered = map(self._numbered.__getitem__, count(1))
        tags = map(operator.add, numbered, map(self._attributes.__getitem__, phrases))
        start = sentence_tag(sentence, satisfied=scores.satisfied, violated=scores.violated, **_rounded(scores))
        return f"{start}{self._trees.write(nodes, places, tags)}</sentence>\n"
