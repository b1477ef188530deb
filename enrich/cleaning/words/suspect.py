"""One row of the list for a word: where it is, why it is suspect, and what would mend it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from enrich.cleaning.marks import Marked
from enrich.cleaning.proposals import rule_text, times
from enrich.cleaning.suspect import MOST_REASONS, violation_text
from enrich.cleaning.word_wording import intended_word_edit
from enrich.cleaning.words.proposals import WordProposal
from enrich.cleaning.words.ranking import WordRanking
from enrich.cleaning.words.survey import forms_of
from induction.grammar import Property, Rule
from reports.pages.arcs import draw_arcs, drawn_words
from solvers.registry import SOLVERS
from treebank.editing.repairs import fingerprint
from treebank.editing.word_edits import WordEdit
from treebank.errors import EnrichError


@dataclass
class WordSuspect:
    """`phrase` is the word's index."""

    ranking: WordRanking
    phrase: int
    score: float
    proposal: WordProposal | None = None
    check: str = ""  # the names of the team's own checks that it fails

    def __post_init__(self) -> None:
        self._survey, self._words = self.ranking.survey, self.ranking.survey.words
        self._at, self._number = int(self._words.sentence[self.phrase]), int(self._words.id[self.phrase])
        self._head = int(self._words.head[self.phrase])
        self._tag, self._relation = self._words.tag.at(self.phrase), self._words.cells["DEPREL"].at(self.phrase)

    @cached_property
    def _forms(self) -> list[str]:
        return forms_of(self._words, self._at)

    @property
    def context(self) -> list[str]:
        """The words before it, itself, and those after it."""
        forms, number = self._forms, self._number
        return [" ".join(forms[: number - 1]), forms[number - 1], " ".join(forms[number:])]

    @cached_property
    def reasons(self) -> list[str]:
        if self.check:
            return [self._as_it_is(), f"It fails the check {self.check}."]
        said = list(self.proposal.evidence) if self.proposal else []
        said += [violation_text(prop, of_words=True) for prop in dict.fromkeys(self._violations())][:MOST_REASONS]
        return [self._as_it_is(), *(said or [self._rarity()])]

    def _as_it_is(self) -> str:
        head = int(self._words.head_id[self.phrase])
        place = f"{self._relation} of word {head} ({self._forms[head - 1]})" if head else "the root"
        return f"It is {self._tag}, and {place}."

    def _rarity(self) -> str:
        same, others = int(self.ranking.usage.same[self.phrase]), int(self.ranking.usage.others[self.phrase])
        if not others:
            return "Its lemma occurs nowhere else."
        return f"Elsewhere, its lemma occurs {times(others)}, and {times(same)} as {self._tag} and {self._relation}."

    def _violations(self) -> Iterator[Property]:
        """With a repair, only those that it mends."""
        edit = self.proposal.edit if self.proposal else None
        for prop in self.ranking.offences.get(self.phrase, ()):
            if edit is None or self._mends_in_head(prop, edit):
                yield prop
        for prop in self._survey.violations.of_rule(self._survey.rule(self.phrase)):
            if edit is None or (edit.upos and not self._still_violates(prop, self._own_rule(edit))):
                yield prop

    def _mends_in_head(self, prop: Property, edit: WordEdit) -> bool:
        if SOLVERS[prop.type].lexical:
            return bool(edit.relation) or (edit.head is not None and prop.type != "government")
        rule, at = self._survey.rule(self._head), self._survey.children(self._head).index(self.phrase)
        child = self._survey.reader.conventions.category[f"{edit.relation or self._relation}/{edit.upos or self._tag}"]
        children = (*rule.rhs[:at], *[child] * (edit.head is None), *rule.rhs[at + 1 :])
        return not self._still_violates(prop, Rule(rule.lhs, children))

    def _still_violates(self, prop: Property, rule: Rule) -> bool:
        """Under another tag, the same property is another one, so any of its type about the same children counts."""
        violated = self._survey.judge(rule).violated
        return any((each.type, each.a, each.b) == (prop.type, prop.a, prop.b) for each in violated)

    def _own_rule(self, edit: WordEdit | None) -> Rule:
        rule = self._survey.rule(self.phrase)
        return Rule(self._survey.reader.conventions.category[edit.upos] if edit and edit.upos else rule.lhs, rule.rhs)

    def row(self) -> dict[str, object]:
        sentence, edit = self._words.sentences[self._at], self.proposal.edit if self.proposal else None
        rule, repaired = self._own_rule(None), self._own_rule(edit)
        return {
            "file": sentence.file,
            "sentence": sentence.number,
            "phrase": self._number,
            "line": int(self._words.line[self.phrase]),
            "score": round(self.score, 2),
            "text": self._forms[self._number - 1],
            "violations": " ".join(self.reasons),
            "repair": edit.wording(self._forms) if edit else "",
            "rule": rule_text((rule.lhs, *rule.rhs)),
            "repaired_rule": rule_text((repaired.lhs, *repaired.rhs)) if edit else "",
            "accept": "",
            "id": self._survey.ids[self.phrase],
            "apply": "",
            "sentence_id": sentence.id,
            "check": self.check,
            "edit": str(edit) if edit else "",
            "tree": fingerprint(sentence.text),
        }

    def rule_after(self, typed: Marked) -> str:
        try:
            rule = self._own_rule(intended_word_edit(typed, self._forms))
        except EnrichError:
            return ""
        return rule_text((rule.lhs, *rule.rhs))

    def drawings(self) -> list[str]:
        """The sentence as it is, and as it would be."""
        words, number = drawn_words(self._words, self._at), self._number
        before = draw_arcs(words, {number: "offender"})
        if self.proposal is None:
            return [before]
        edit, was = self.proposal.edit, words[number - 1]
        head = was.head if edit.head is None else edit.head
        words[number - 1] = was._replace(head=head, relation=edit.relation or was.relation, tag=edit.upos or was.tag)
        return [before, draw_arcs(words, {number: "named"})]
