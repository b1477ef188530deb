"""One row of the list: where a phrase is, why it is suspect, and what would mend it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from enrich.cleaning.marks import GROUP, Marked
from enrich.cleaning.proposals import Proposal, rule_text, times
from enrich.cleaning.ranking import Ranking
from enrich.cleaning.wording import repaired_rule
from induction.grammar import Property
from reports.pages.drawing import tree_html
from solvers.base import spoken
from solvers.registry import explain
from treebank.editing.nodes import read_nodes
from treebank.editing.repairs import fingerprint, make, spelled
from treebank.formats.scanner import read_table
from treebank.table import NodeTable
from treebank.tree import Tree

MOST_REASONS = 2


def violation_text(prop: Property, of_words: bool = False) -> str:
    return f"{explain(prop, of_words)[:-1]} (true of {prop.support - prop.exceptions:,} of {prop.support:,})."


@dataclass
class Suspect:
    """`found_at` is the phrase that drew suspicion, which may be the parent or a child of the one to mend."""

    ranking: Ranking
    phrase: int
    found_at: int
    score: float
    proposal: Proposal | None = None
    check: str = ""  # the names of the team's own checks that it fails

    def __post_init__(self) -> None:
        self._survey, self._table = self.ranking.survey, self.ranking.survey.table
        self._row = int(self._table.phrases[self.phrase])
        self.sentence = self._table.sentences[self._table.sentence[self._row]]

    @cached_property
    def id(self) -> str:
        return self._survey.ids[self.phrase]

    @cached_property
    def context(self) -> list[str]:
        """The words before the phrase, in it, and after it."""
        return [part[0].as_py() for part in self._table.in_context(np.array([self._row]))]

    @cached_property
    def reasons(self) -> list[str]:
        if self.check:
            return [f"It fails the check {self.check}."]
        said = [self.proposal.evidence] if self.proposal else []
        if not (self.proposal and self.proposal.group):  # the team's reasons need not be the grammar's
            said += list(self._violations())[:MOST_REASONS]
        return said or list(self._rarity())

    def _violations(self) -> Iterator[str]:
        """With a repair, only those that it mends."""
        for phrase in dict.fromkeys((self.phrase, self.found_at)):
            for prop in self.ranking.violations.of_rule(self._survey.rule(phrase)):
                if self.proposal is None or self.proposal.mends(prop):
                    yield violation_text(prop)

    def _rarity(self) -> Iterator[str]:
        survey, labels = self._survey, self.ranking.labels
        rule = self.ranking.rules.plain(self._row)
        others = self.ranking.rules.count[rule] - 1
        yield f"Elsewhere, this rule occurs {times(others)}." if others > 0 else "This rule occurs nowhere else."
        for oddest in sorted(survey.children_of(self._row), key=labels.outside.__getitem__)[:1]:
            same, everywhere = int(labels.between.same[oddest]), int(labels.between.others[oddest])
            if everywhere > 20 * (same + 1):
                name = spoken(survey.name(oddest))
                yield f"Of {everywhere:,} other children between such sisters, {same:,} are {name}."

    def row(self) -> dict[str, object]:
        table, proposal = self._table, self.proposal
        return {
            "file": self.sentence.file,
            "sentence": self.sentence.number,
            "phrase": int(table.phrase_number[self._row]),
            "line": int(table.line[self._row]),
            "score": round(self.score, 2),
            "text": self.context[1],
            "violations": " ".join(self.reasons),
            "repair": proposal.words if proposal else "",
            "rule": rule_text(self.ranking.rules.plain(self._row)),
            "repaired_rule": rule_text(proposal.gained[0]) if proposal else "",
            "accept": "",
            "id": self.id,
            "apply": "",
            "sentence_id": table.ids.at(table.sentence[self._row]),
            "check": self.check,
            "edit": spelled(proposal.repair) if proposal else "",
            GROUP: proposal.group if proposal else "",
            "tree": fingerprint(self.sentence.text),
        }

    def rule_after(self, typed: Marked) -> str:
        if typed.get("tree").lower() != fingerprint(self.sentence.text):
            return ""
        return repaired_rule(typed, self.sentence)

    def drawings(self) -> list[str]:
        """The phrase in its parent as it is, and as it would be."""
        top = int(self._table.top_of(np.array([self._row]))[0])
        marked = [row - top for row in self.proposal.marked] if self.proposal else self._offenders(top)
        before = _drawing(self._table, top, self._row - top, marked, "offender")
        if self.proposal is None:
            return [before]
        tree = read_nodes(self.sentence.text).top
        rows = tree.rows()
        changed = [make(edit, rows, self.sentence.dialect) for edit in self.proposal.repair]
        results = [at for at, node in enumerate(tree.rows()) if node in changed]
        after = read_table([self.sentence._replace(text=str(tree))])
        return [before, _drawing(after, 0, self._row - top, results, "named")]

    def _offenders(self, top: int) -> list[int]:
        rule, children = self._survey.rule(self.phrase), self._survey.children_of(self._row)
        strongest = tuple(self.ranking.violations.of_rule(rule)[:1])
        return [children[at] - top for at in self._survey.judge(rule)._replace(violated=strongest).offenders()]


def _drawing(table: NodeTable, top: int, focus: int, marked: list[int], mark: str) -> str:
    """`focus` and `marked` count from the sentence's top."""
    (tree,) = table.trees(np.array([top]), Tree, plain=True)
    nodes = list(tree.subtrees())
    root = focus
    while any(not root <= at <= table.last[top + root] - top for at in marked) or (root == focus in marked and root):
        root = table.parent[top + root] - top
    marks = [(nodes[focus], "focus"), *((nodes[at], mark) for at in marked)]
    return tree_html(tree, marks, nodes[root], depth=1)
