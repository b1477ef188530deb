"""The rule of each phrase, as a grammar sees it.

For the lexical types a rule also has its head lemma and some children's features. It gets only what a property looks
at, so that there are few distinct rules to judge.
"""

from collections import defaultdict

import numpy as np

from induction.dependents import Dependents
from induction.grammar import Child, Grammar, Rule, RuleMaker
from induction.lexical_counts import ADPOSITION, CHILD, FIELD, PART, read_children
from solvers.lexical import ANY_ROLE, LexicalSolver
from solvers.registry import SOLVERS
from treebank.arrays import Coded, Ints, combined, join_columns, join_groups, strings
from treebank.conventions import Conventions
from treebank.headed import Headed
from treebank.memo import Memo
from treebank.shapes import Shapes, read_shape
from treebank.table import NodeTable


class PhraseRules:
    """Rules travel as text, which is quick to count and to look up."""

    def __init__(self, grammar: Grammar, conventions: Conventions | None = None) -> None:
        self.grammar, self.conventions = (
            grammar,
            conventions or Conventions(grammar.settings.granularity, grammar.heads),
        )
        self._maker = RuleMaker(grammar)
        self._plain: Memo[str, Rule] = Memo(self._of_shape)
        self._kept: Memo[str, str] = Memo(self._keep)
        self._sight: dict[str, dict[str, set[str]]] = {}  # by category and lemma: the features of each role
        for prop in grammar.properties():
            if isinstance(solver := SOLVERS[prop.type], LexicalSolver):
                lemma = solver.head_lemma(prop)
                roles = self._sight.setdefault(f"{prop.category}{PART}{lemma}", defaultdict(set))
                for role, features in solver.looks_at(prop).items():
                    roles[role].update(features)
        self.is_lexical = bool(self._sight)

    def _of_shape(self, spelled: str) -> Rule:
        return self._maker.from_shape(read_shape(spelled))

    def _keep(self, text: str) -> str:
        """Of a child under a category and a lemma: the part of its description that is looked at, if any is."""
        category, lemma, described = text.split(PART, 2)
        role, *features = described.split(FIELD)
        general, own = self._sight.get(f"{category}{PART}", {}), self._sight.get(f"{category}{PART}{lemma}", {})
        wanted = {*general.get(role, ()), *general.get(ANY_ROLE, ()), *own.get(role, ())}
        wanted.update(general.get(role.partition(":")[0], ()) if role.startswith(f"{ADPOSITION}:") else ())
        kept = [feature for feature in features if feature.partition("=")[0] in wanted]
        return FIELD.join([role, *kept]) if kept or (lemma and role in own) else ""

    def spelled(self, dependents: Dependents) -> Coded:
        """For each phrase: its shape, and then its lemma, head and the children that are looked at, if any are."""
        shapes = dependents.headed.shapes
        heading = combined(dependents.category, dependents.lemma, separator=PART)
        heading = heading.map(lambda text: text if text in self._sight else text.partition(PART)[0] + PART)
        kept = combined(heading[dependents.phrase], dependents.described[dependents.rows], separator=PART).map(
            self._kept.__getitem__
        )
        seen = np.flatnonzero(kept.search("."))
        places = strings(f"{place}{FIELD}" for place in range(shapes.widths.max(initial=0)))
        listed = join_columns(Coded(dependents.place[seen], places).to_arrow(), kept[seen].to_arrow())
        children = Coded.of(
            join_groups(listed, np.bincount(dependents.phrase[seen], minlength=len(shapes.widths)), CHILD)
        )
        lemma = heading.map(lambda text: text.partition(PART)[2])
        more = combined(shapes.spelled, lemma, children, separator=PART)
        return more.map(lambda text: text.removesuffix(PART + PART))

    def rule(self, spelled: str) -> Rule:
        shape, _, more = spelled.partition(PART)
        if not more:
            return self._plain[shape]
        lemma, _, children = more.partition(PART)
        return self._plain[shape]._replace(
            lemma=lemma, seen=_with_head(read_children(children), self.conventions.head[shape])
        )

    def of_table(self, table: NodeTable) -> tuple[list[Rule | None], Ints]:
        """The distinct rules, with None for one that is dropped as empty; and each phrase's index into them."""
        shapes = Shapes(table, self.grammar.settings.drop_empty)
        spelled = self.spelled(Dependents(Headed(shapes, self.conventions))) if self.is_lexical else shapes.spelled
        return [self.rule(text) if text else None for text in spelled.names], spelled.codes


def _with_head(children: tuple[Child, ...], head: int) -> tuple[Child, ...]:
    return tuple(child._replace(is_head=True) if child.place == head else child for child in children)
