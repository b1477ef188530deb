"""The grammar's verdicts on the treebank as it now is: counts for each property, and the phrases that violate it."""

from collections import Counter
from typing import Any

import numpy as np

from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from enrich.exploring.view import View
from enrich.workbench.asking.results import Result
from induction.grammar import Property, Rule
from solvers.base import is_trivial
from solvers.registry import SOLVERS, explain, show
from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError, did_you_mean
from treebank.query.matches import HIT
from treebank.shapes import Shapes
from treebank.table import NodeTable


class Verdicts:
    def __init__(self, view: View) -> None:
        self._view, self._judge = view, view.judge
        self._of_words = view.sentences.keeps_dependencies
        self._rules = {piece: view.rules.of_table(piece.table) for piece in view}
        self._counts: dict[str, Counter[Rule]] = {name: Counter() for name in self._judge.grammar.categories}
        for rules, codes in self._rules.values():
            for rule, count in zip(rules, np.bincount(codes, minlength=len(rules)).tolist(), strict=True):
                if rule is not None and count:
                    self._counts.setdefault(rule.lhs, Counter())[rule] += count
        self._tally = self._judge.tally({rule: count for own in self._counts.values() for rule, count in own.items()})

    def categories(self) -> list[dict[str, Any]]:
        """The commonest first."""
        properties = Counter(prop.category for prop in self._properties())
        rows: list[dict[str, Any]] = []
        for name, rules in self._counts.items():
            violating = sum(count for rule, count in rules.items() if self._judge(rule).violated)
            rows.append(
                {"category": name, "phrases": rules.total(), "properties": properties[name], "violating": violating}
            )
        return sorted(rows, key=lambda row: -row["phrases"])

    def _properties(self, category: str = "") -> list[Property]:
        if category and category not in self._counts:
            raise EnrichError(f"the grammar has no category {category!r}.{did_you_mean(category, self._counts)}")
        own = (prop for prop in self._tally if category in ("", prop.category))
        return [prop for prop in own if not is_trivial(prop.type, prop.a, prop.b)]

    def described(self, prop: Property) -> dict[str, Any]:
        satisfied, violated = self._tally[prop]
        named = {"category": prop.category, "type": prop.type, "property": show(prop)}
        return named | {"description": explain(prop, self._of_words), "satisfied": satisfied, "violated": violated}

    def properties(self, category: str = "") -> list[dict[str, Any]]:
        """Those with violations first, and among them those that most phrases keep to.

        Exclusions come after the other types: nearly every phrase keeps to one by having neither child.
        """

        def rank(prop: Property) -> tuple[bool, bool, int]:
            satisfied, violated = self._tally[prop]
            return not violated, prop.type == "exclusion", -satisfied

        return [self.described(prop) for prop in sorted(self._properties(category), key=rank)]

    def named(self, category: str, text: str) -> Property:
        known = {show(prop): prop for prop in self._properties(category)}
        if not category or text not in known:
            raise EnrichError(f"the grammar has no {text} for {category}.{did_you_mean(text, known)}")
        return known[text]

    def _violates(self, rule: Rule | None, category: str, prop: Property | None) -> bool:
        if rule is None or rule.lhs != category:
            return False
        violated = self._judge(rule).violated
        return prop in violated if prop else bool(violated)

    def violating(self, category: str, prop: Property | None) -> Result:
        """The phrases of a category that violate this property, or any."""
        self._properties(category)
        parts: list[Found] = []
        for piece, (rules, codes) in self._rules.items():
            is_violating = np.array([self._violates(rule, category, prop) for rule in rules], np.bool_)
            phrases = np.flatnonzero(is_violating[codes])
            if self._of_words:
                parts.append(FoundWords(piece, {HIT: piece.graph.of_word[phrases]}, []))
            else:
                parts.append(Found(piece, {HIT: piece.nodes.of_row[piece.table.phrases[phrases]]}, []))
        return Result(parts)

    def forms(self, prop: Property, most: int = 4) -> dict[str, list[tuple[str, int]]]:
        """The commonest rules that violate a property, and the commonest that have its children and keep to it."""
        forms: dict[str, Counter[str]] = {"usual": Counter(), "violating": Counter()}
        for rule, count in self._counts[prop.category].items():
            found = self._judge(rule)
            if prop in found.violated:
                forms["violating"][str(rule)] += count
            elif prop in found.satisfied or (prop.type == "exclusion" and {prop.a, prop.b} & set(rule.rhs)):
                forms["usual"][str(rule)] += count
        return {name: counts.most_common(most) for name, counts in forms.items()}


def violations_at(view: View, table: NodeTable, node: int, only: str) -> tuple[list[str], list[int]]:
    """What one node of a sentence violates, in plain words, and the children that take part in `only`, or in any."""
    of_words = isinstance(table, DependencyTable)
    numbers = list(range(1, len(table.phrases) + 1)) if of_words else table.phrases.tolist()
    if node not in numbers:
        return [], []
    phrase = numbers.index(node)
    rules, codes = view.rules.of_table(table)
    rule = rules[codes[phrase]]
    if rule is None:
        return [], []
    violated = [prop for prop in view.judge(rule).violated if only in ("", show(prop))]
    children = Shapes(table, view.judge.grammar.settings.drop_empty).children_of(phrase)
    rows = [children[child] for prop in violated for child in SOLVERS[prop.type].offenders(prop, rule)]
    offenders = [int(table.word_index[row]) + 1 for row in rows] if isinstance(table, DependencyTable) else rows
    return [explain(prop, of_words) for prop in violated], offenders
