"""One suspect phrase: where it is, why it is suspect, and what would mend it."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from enrich.cleaning.ranking import PhraseSurroundings, Ranking, surprise
from induction.grammar import Property, Rule
from reports.drawing import tree_html
from solvers.base import spoken
from solvers.registry import explain
from solvers.repair import Repair, Repairer
from treebank.tree import Tree

MAX_EDITS = 3
STEPS = 1_500


@dataclass
class Suspect:
    ranking: Ranking
    index: int

    def __post_init__(self) -> None:
        table = self.ranking.corpus.table
        self._row = table.phrases[self.index]
        self.sentence = table.sentences[table.sentence[self._row]]
        self.sentence_id = table.ids.at(table.sentence[self._row])
        self.line = int(table.line[self._row])
        self.rule = self.ranking.rule(self.index)
        self.left, self.text, self.right = (part[0].as_py() for part in table.in_context(np.array([self._row])))

    @property
    def id(self) -> str:
        """Survives edits elsewhere in the file, and lapses when this phrase or the sentence's words change."""
        shapes = self.ranking.corpus.shapes
        written = (part[0].as_py() for part in shapes.table.in_context(np.array([self._row]), as_written=True))
        content = "\n".join((*written, *shapes.distinct[shapes.codes[self.index]]))
        return "s" + hashlib.sha256(content.encode()).hexdigest()[:14]

    @cached_property
    def violated(self) -> list[Property]:
        return sorted(self.ranking.judge(self.rule).violated, key=surprise, reverse=True)

    @cached_property
    def _doubt(self) -> tuple[int | None, str] | None:
        """The child (None for the phrase itself) whose label is in doubt, and the likelier label."""
        node = int(self.ranking.doubted[self.index])
        if node < 0:
            return None
        labels, is_child = self.ranking.labels, self.ranking.corpus.children.parent[node] == self.index
        return node - int(labels.first_child[self.index]) if is_child else None, labels.names[self.ranking.rival[node]]

    def reasons(self) -> list[str]:
        said = [
            f"{explain(p)[:-1]} (true of {p.support - p.exceptions:,} of {p.support:,})." for p in self.violated[:5]
        ]
        if len(self.violated) > 5:
            said.append(f"It violates {len(self.violated) - 5} weaker ones too.")
        if self._doubt and self.ranking.odds[self.index] >= 1:
            child, rival = self._doubt
            node = int(self.ranking.doubted[self.index])
            old, rival = spoken(self.rule.lhs if child is None else self.rule.rhs[child]), spoken(rival)
            inside, outside = self.ranking.labels.witnesses(node, int(self.ranking.rival[node]))
            content = "on this word" if self.ranking.corpus.children.phrase[node] < 0 else "over these children"
            which = "The phrase" if child is None else f"Child {child + 1}"
            said.append(
                f"{which} looks more like {rival} than {old} (elsewhere {inside[0]:,} to {inside[1]:,} {content}, "
                f"{outside[0]:,} to {outside[1]:,} in this position)."
            )
        return said

    def _relabelling(self) -> Repair | None:
        if not self._doubt:
            return None
        child, rival = self._doubt
        rhs = tuple(rival if index == child else old for index, old in enumerate(self.rule.rhs))
        return Repair(self.rule, Rule(rival if child is None else self.rule.lhs, rhs), tuple(range(len(rhs))), 1)

    def repair(self, repairer: Repairer) -> tuple[str, str]:
        """The first proposal in words, and the rule that it leads to."""
        best = self._relabelling()
        if self.violated:
            found, complete = repairer.repairs(self.rule, MAX_EDITS, STEPS)
            if found and not found[0].edits:
                return "make the children agree", ""
            if not found:
                return (f"none within {MAX_EDITS} edits" if complete else "none found within the search limit"), ""
            best = repairer.rank(found, PhraseSurroundings(self.ranking, self.index))[0]
        return (str(best), str(best.rule)) if best else ("", "")

    def row(self, repairer: Repairer) -> dict[str, object]:
        repair, repaired = self.repair(repairer)
        return {
            "file": self.sentence.file,
            "sentence": self.sentence.number,
            "phrase": int(self.ranking.corpus.table.phrase_number[self._row]),
            "line": self.line,
            "score": round(float(self.ranking.scores[self.index]), 2),
            "text": self.text,
            "violations": " ".join(self.reasons()),
            "repair": repair,
            "rule": str(self.rule),
            "repaired_rule": repaired,
            "accept": "",
            "id": self.id,
            "sentence_id": self.sentence_id,
        }

    def drawing(self) -> str:
        table = self.ranking.corpus.table
        top = table.top_of(np.array([self._row]))
        (tree,) = table.trees(top, Tree, plain=True)
        node_at = dict(enumerate(tree.subtrees(), top[0]))
        children = self.ranking.corpus.shapes.children_of(self.index)
        offenders = self.ranking.judge(self.rule)._replace(violated=tuple(self.violated[:1])).offenders()
        if self._doubt and self._doubt[0] is not None and self.ranking.odds[self.index] >= 1:
            offenders.append(self._doubt[0])
        marks = [(node_at[self._row], "focus"), *((node_at[children[child]], "offender") for child in offenders)]
        return tree_html(tree, marks, node_at[self._row], depth=2)
