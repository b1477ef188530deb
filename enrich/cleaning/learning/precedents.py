"""Propose the correction that the team made in like cases."""

from collections import defaultdict
from collections.abc import Sequence

from enrich.cleaning.learning.contexts import Contexts
from enrich.cleaning.learning.corrections import homes
from enrich.cleaning.learning.rules import Learned
from enrich.cleaning.proposals import Proposal
from enrich.cleaning.saying import in_words
from enrich.cleaning.steps import as_edit
from enrich.cleaning.survey import Survey
from treebank.editing.nodes import read_nodes
from treebank.editing.repairs import THEN, Repair, make
from treebank.errors import EnrichError, plural
from treebank.tagsets.labels import is_note, without_indices

LEAST_WORTH = 0.03  # of a rule that is proposed; weaker ones were hardly ever right
FULLER = 1.5  # what each further step adds to a rule's worth, so that the whole correction beats a part of it


class Precedents:
    def __init__(self, rules: Sequence[Learned], survey: Survey) -> None:
        self._survey, self._contexts = survey, Contexts(survey.table)
        self._rules_at: dict[int, list[Learned]] = defaultdict(list)  # by anchor
        for rule in (rule for rule in rules if rule.worth >= LEAST_WORTH):
            for anchor in rule.anchors(self._contexts).tolist():
                self._rules_at[anchor].append(rule)

    def __call__(self, phrase: int) -> Proposal | None:
        """The best that changes the phrase or its children. Its `merit` is the worth of its rule."""
        survey = self._survey
        row = int(survey.table.phrases[phrase])
        children = survey.children_of(row)
        grandchildren = [each for child in children for each in survey.children_of(child)]
        near = (row, *children, *grandchildren)
        found = [(rule, anchor) for anchor in near for rule in self._rules_at.get(anchor, ())]
        found.sort(key=lambda each: -each[0].worth * FULLER ** len(each[0].correction.moves))
        return next(filter(None, (self._proposal(rule, anchor, row) for rule, anchor in found)), None)

    def _proposal(self, rule: Learned, anchor: int, row: int) -> Proposal | None:
        survey, steps = self._survey, rule.correction.steps(self._contexts, anchor)
        if not steps:
            return None
        possible = [set(homes(self._contexts, step)) for step in steps]
        common = set.intersection(*possible)
        if not common or row not in set.union(*possible):
            return None
        row = row if row in common else min(common)
        marked = tuple(dict.fromkeys(node for step in steps for node in (step.row, step.other)))
        if not all(node == row or survey.is_child[node] for node in marked):
            return None  # a note, or an empty element that the options leave out
        repair = tuple(as_edit(survey.table, step) for step in steps)
        try:
            gained = self._rule_after(repair, row)
        except EnrichError:
            return None
        words = THEN.join(in_words(survey, step, row) for step in steps)
        cases = plural(rule.seen, "case")
        aside = ", apart from those that a closer rule covers" * rule.is_rest
        evidence = f"This change was made in {rule.made:,} of {cases} of {rule.places}{aside}."
        return Proposal(rule.worth, row, repair, words, evidence, (gained,), marked, str(rule.correction))

    def _rule_after(self, repair: Repair, row: int) -> tuple[str, ...]:
        """That of the phrase; or of its parent, if it has lost its bracket. Raises if the repair does not fit."""
        table = self._survey.table
        sentence, top = table.sentences[table.sentence[row]], table.tops[table.sentence[row]]
        nodes = read_nodes(sentence.text).top.rows()
        phrase = nodes[row - top]
        parent = phrase.parent
        for edit in repair:
            make(edit, nodes, sentence.dialect)
        shown = parent if parent and phrase.parent is None else phrase
        return tuple(without_indices(node.label) for node in (shown, *shown.children) if not is_note(node.label))
