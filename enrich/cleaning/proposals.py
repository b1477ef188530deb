"""The repair that is proposed for a suspect phrase, with the evidence for it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from enrich.cleaning.ranking import Ranking
from enrich.cleaning.rebracketing import Plain, Rebracketing
from enrich.cleaning.saying import in_words
from enrich.cleaning.steps import Step, as_edit
from induction.grammar import Property, Rule
from solvers.base import Verdict, spoken
from solvers.registry import SOLVERS
from treebank.editing.repairs import ADD, ATTACH, REINDEX, RELABEL, REMOVE, Repair
from treebank.errors import plural
from treebank.memo import lazy
from treebank.tagsets.labels import is_empty
from treebank.traces import Trace, find_traces, label_index

# In log odds: what a slip of each kind costs, the worth of mending a violation, and the least that is credible.
SLIPS = {ADD: 5.0, REMOVE: 7.0, ATTACH: 5.0}
MENDING, CREDIBLE, INDEX, CLEARLY = 1.0, 3.0, 8.0, 6.0


class Proposal(NamedTuple):
    """`row` is the phrase in which it is made, and `marked` are the nodes concerned."""

    merit: float
    row: int
    repair: Repair
    words: str
    evidence: str
    gained: tuple[Plain, ...]  # the rules that it leads to, that of `row` first
    marked: tuple[int, ...]
    group: str = ""  # the name of a learned correction, which all its rows share

    def mends(self, prop: Property) -> bool:
        solver = SOLVERS[prop.type]
        if solver.lexical:
            return self.repair[0].action == {"coindex": REINDEX, "agreement": RELABEL}.get(prop.type)
        rules = (Rule(rule[0], rule[1:]) for rule in self.gained if rule[0] == prop.category)
        return all(solver.solve(prop, rule) is not Verdict.VIOLATED for rule in rules)


def rule_text(rule: Plain) -> str:
    return f"{rule[0]} → {' '.join(rule[1:])}"


class Proposer:
    def __init__(self, ranking: Ranking) -> None:
        self._ranking, self._survey, self._table = ranking, ranking.survey, ranking.survey.table
        self._plain = ranking.rules.plain

    def __call__(self, phrase: int) -> Proposal | None:
        """The likeliest edit in a phrase, in a child of it, or between it and its sisters; if one is credible."""
        survey, row = self._survey, int(self._table.phrases[phrase])
        found = [self._relabelling(node, row) for node in (row, *survey.children_of(row))]
        if phrase in self._ranking.pool:
            for anchor in [row, int(self._table.parent[row])][: 1 + survey.is_child[row]]:
                edits = self._ranking.rules.best[anchor]
                found += [self._rebracketing(anchor, *each) for each in edits if anchor == row or row in each[1][1:3]]
        if self._ranking.clues["coindex"][phrase]:
            found += self._reindexings(row)
        return max((each for each in found if each and each.merit >= CREDIBLE), default=None)

    def _mended(self, lost: tuple[Plain, ...], gained: tuple[Plain, ...]) -> float:
        weight = self._ranking.violations.weight
        return MENDING * (sum(map(weight, lost)) - sum(map(weight, gained)))

    def _relabelling(self, node: int, suspect: int) -> Proposal | None:
        """A child phrase becomes the suspect itself only if its label is clearly wrong."""
        survey, labels = self._survey, self._ranking.labels
        if labels.odds[node] < -4:
            return None
        old, new = survey.name(node), survey.category.at(labels.rival[node])
        is_word, mother = bool(survey.is_terminal[node]), int(self._table.parent[node])
        lost, gained = [], []
        if not is_word:
            lost.append(self._plain(node))
            gained.append((new, *lost[0][1:]))
        if survey.is_child[node]:
            lost.append(self._plain(mother))
            place = 1 + survey.children_of(mother).index(node)
            gained.append((*lost[-1][:place], new, *lost[-1][place + 1 :]))
        places = "this word" if is_word else "a phrase with these children", "what stands between these sisters"
        evidence = [
            f"{place} is {spoken(new)} {times(rival)} and {spoken(old)} {times(own)}"
            for place, (rival, own) in zip(places, labels.witnesses(node), strict=True)
            if rival > own
        ]
        word = self._table.word.at(node)
        if not evidence or (is_word and is_empty(old, word) != is_empty(new, word)):  # no word may come or go
            return None
        merit = labels.odds[node] + self._mended(tuple(lost), tuple(gained))
        step = Step(RELABEL, node, node, self._spelling(node, int(labels.rival[node])))
        is_own = not is_word and (node == suspect or labels.odds[node] >= CLEARLY)
        home, rules = (node, gained) if is_own else (mother, gained[::-1])
        said = f"Elsewhere, {'; '.join(evidence)}."
        words = in_words(survey, step, home)
        return Proposal(merit, home, (as_edit(self._table, step),), words, said, tuple(rules), (node,))

    def _spelling(self, node: int, model: int) -> str:
        """A label with the category of `model`, which keeps what the node's own says beyond its category."""
        label, old, new = self._table.tag.at(node), self._survey.name(node), self._survey.category.at(model)
        kept = new + label.removeprefix(old)
        if label != old and self._survey.conventions.granularity.scheme.structure(label):
            return self._table.tag.at(model)  # a tag with features has to be a whole one
        return kept if label.startswith(old) and self._survey.conventions.category[kept] == new else new

    def _rebracketing(self, row: int, gain: float, change: Rebracketing) -> Proposal | None:
        count = self._ranking.rules.count
        rarest = min(change.lost, key=count.__getitem__)
        changed = [rule for rule in change.gained if count[rule] >= count[rarest]]
        if gain < 0 or not changed or not self._keeps_words(change):
            return None
        merit = gain - SLIPS[change.action] + self._mended(change.lost, change.gained)
        uses = " and ".join(f"{rule_text(rule)} {times(count[rule])}" for rule in changed)
        evidence = f"Elsewhere, the corpus has {uses}, but {rule_text(rarest)} {times(count[rarest] - 1)}."
        step = Step(change.action, change.node, change.other, change.label)
        repair, words = (as_edit(self._table, step),), in_words(self._survey, step, row)
        marked = tuple(node for node in (change.node, change.other) if node >= 0)
        return Proposal(merit, row, repair, words, evidence, change.gained, marked)

    def _keeps_words(self, change: Rebracketing) -> bool:
        """A phrase that has words must keep one."""
        start, end = self._survey.start, self._survey.end
        is_raised = change.action == ATTACH and self._table.parent[change.node] == change.other
        return not (is_raised and end[change.node] - start[change.node] == end[change.other] - start[change.other] > 0)

    @lazy
    def _traces(self) -> dict[int, list[Trace]]:
        by_sentence: dict[int, list[Trace]] = {}
        for trace in find_traces(self._table):
            by_sentence.setdefault(int(self._table.sentence[trace.row]), []).append(trace)
        return by_sentence

    def _reindexings(self, row: int) -> Iterator[Proposal]:
        """For a trace whose index nothing has, if just one fitting phrase has an index without a trace."""
        survey, table = self._survey, self._table
        traces = self._traces.get(int(table.sentence[row]), [])
        bound = {node for trace in traces for node in (trace.host, *(trace.antecedents or ()))}
        violated = self._ranking.violations.of_rule(survey.rule(survey.phrase_at[row]))
        nodes = table.subtree_rows(table.top_of(np.array([row]))).tolist()
        for trace in (trace for trace in traces if table.parent[trace.row] == row and not trace.antecedents):
            for prop in (prop for prop in violated if (prop.type, prop.a) == ("coindex", trace.kind)):
                free = [node for node in nodes if survey.has_index[node] and node not in bound]
                fitting = [node for node in free if survey.conventions.base[table.tag.at(node)] in prop.values]
                if len(fitting) == 1 and trace.antecedents is not None:
                    index = label_index(table.label.at(fitting[0]))
                    bearer = trace.row if table.word.at(trace.row) != trace.kind else trace.host
                    evidence = f"{table.label.at(fitting[0])} is the only such phrase with an index and no trace."
                    words = f"give the trace {trace.kind} the index {index}"
                    edit = (as_edit(self._table, Step(REINDEX, bearer, bearer, index)),)
                    yield Proposal(INDEX, row, edit, words, evidence, (self._plain(row),), (trace.row, fitting[0]))


def times(count: int) -> str:
    return "never" if count <= 0 else "once" if count == 1 else plural(count, "time")
