"""The repair that is proposed for a word, with the evidence for it."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from enrich.cleaning.proposals import times
from enrich.cleaning.words.labels import Labelling
from enrich.cleaning.words.ranking import WordRanking
from treebank.editing.word_edits import WordEdit
from treebank.memo import Memo

HEAD, RELATION, TAG, NOTHING = range(4)
# Added to the log odds for each kind of repair. The last is the least that is credible.
HANDICAPS = (-1.0, 0.0, 2.5, -1.0)
MOST_REASONS = 2
HARDLY = 0.02  # a relation that has a smaller share under the new head's tag does not move along with the word


class WordProposal(NamedTuple):
    edit: WordEdit
    evidence: list[str]


class WordProposer:
    """No proposal makes a cycle, alone or with any of the others."""

    def __init__(self, ranking: WordRanking) -> None:
        self._ranking, self._words = ranking, ranking.survey.words
        choices = (ranking.heads, ranking.relations, ranking.tags)
        odds = [np.where(choice.rival < 0, -np.inf, choice.odds) for choice in choices]
        self.kind = (np.column_stack([*odds, np.zeros(len(self._words))]) + HANDICAPS).argmax(axis=1)
        self.kind[self._closing_cycles()] = NOTHING
        self._relations: Memo[tuple[int, int, int], dict[str, int]] = Memo(self._count_relations)

    def _closing_cycles(self) -> list[int]:
        """The words whose new arc would lead back to them, over present arcs and those of likelier proposals."""
        moved = np.flatnonzero(self.kind == HEAD)
        proposed: dict[int, list[int]] = defaultdict(list)
        closing = []
        for word in moved[np.argsort(-self._ranking.scores[moved], kind="stable")].tolist():
            rival = int(self._ranking.heads.rival[word])
            above, pending = {-1}, [rival]
            while pending:
                if (reached := pending.pop()) not in above:
                    above.add(reached)
                    pending += [int(self._words.head[reached]), *proposed.get(reached, ())]
            if word in above:
                closing.append(word)
            else:
                proposed[word].append(rival)
        return closing

    def __call__(self, word: int) -> WordProposal | None:
        ranking, number = self._ranking, int(self._words.id[word])
        if self.kind[word] == HEAD:
            head = int(ranking.heads.rival[word])
            edit = WordEdit(number, int(self._words.id[head]), self._relation_under(word, head))
            return WordProposal(edit, self._for_head(word, head))
        if self.kind[word] == RELATION:
            edit = WordEdit(number, relation=ranking.relations.rival_name(word))
            return WordProposal(edit, self._for_label(word, ranking.relations))
        if self.kind[word] == TAG:
            return WordProposal(
                WordEdit(number, upos=ranking.tags.rival_name(word)), self._for_label(word, ranking.tags)
            )
        return None

    def _count_relations(self, key: tuple[int, int, int]) -> dict[str, int]:
        keys, (tag, markers, head_tag) = self._ranking.keys, map(np.uint64, key)
        alike = np.flatnonzero((keys.tag == tag) & (keys.markers == markers) & (self._words.head >= 0))
        return self._words.cells["DEPREL"][alike[keys.tag[self._words.head[alike]] == head_tag]].counts()

    def _relation_under(self, word: int, head: int) -> str:
        """Empty if the word can keep its own."""
        keys = self._ranking.keys
        counts = self._relations[int(keys.tag[word]), int(keys.markers[word]), int(keys.tag[head])]
        own = counts.get(self._words.cells["DEPREL"].at(word), 0)
        commonest = max(counts, key=counts.__getitem__, default="_")
        return commonest if own + 0.1 < HARDLY * sum(counts.values()) and commonest != "_" else ""

    def _worded(self, wording: str, word: int, head: int) -> str:
        forms, tags, relations = self._words.cells["FORM"], self._words.tag, self._words.cells["DEPREL"]
        dependents = (each for each in self._ranking.survey.children(word) if each != word)
        markers = " and ".join(f"“{forms.at(each)}”" for each in dependents if self._ranking.keys.is_marker[each])
        return wording.format(
            markers=f"with {markers}" if markers else "with no function word of its own",
            side="after it" if word < head else "before it",
            head_id=self._words.id[head],
            word=f"“{forms.at(word)}”",
            lemma=self._lemma(word),
            tag=tags.at(word),
            relation=relations.at(word),
            head=self._lemma(head) if head >= 0 else "no head",
            head_tag=tags.at(head) if head >= 0 else "no head",
            head_relation=relations.at(head),
        )

    def _lemma(self, word: int) -> str:
        form, lemma = self._words.cells["FORM"].at(word), self._words.cells["LEMMA"].at(word)
        return f"“{form}”" if lemma == "_" else f"the lemma “{lemma}”"

    def _for_label(self, word: int, labelling: Labelling) -> list[str]:
        """The contexts that speak most for the rival."""
        found = []
        for wording, (own, rival) in labelling.counts.items():
            if rival[word] > own[word]:
                context = self._worded(wording, word, int(self._words.head[word]))
                counted = f"{labelling.rival_name(word)} {times(int(rival[word]))}"
                said = f"Elsewhere, {context} is {counted} and {labelling.labels.at(word)} {times(int(own[word]))}."
                found.append(((rival[word] + 1) / (own[word] + 1), wording.startswith(("{word}", "{lemma}")), said))
        of_the_word = [each for each in sorted(found, reverse=True) if each[1]][:1]
        best = dict.fromkeys([*of_the_word, *sorted(found, reverse=True)])
        return [said for *_, said in best][:MOST_REASONS]

    def _for_head(self, word: int, head: int) -> list[str]:
        """The context that parts the two heads most."""
        heads, found = self._ranking.heads, []
        for wording, (present, rival) in heads.counts.items():
            (kept, could_keep), (taken, could_take) = present[word].tolist(), rival[word].tolist()
            gain = taken / (could_take + 5) / ((kept + 1) / (could_keep + 2))  # a few cases say little
            if gain > 1 and taken * could_keep >= kept * could_take and kept < max(could_keep, 1):
                for_it = f"{self._worded(wording, word, head)} in {taken:,} of {could_take:,} possible cases"
                present_head = self._worded(wording.partition(" hangs ")[2], word, int(self._words.head[word]))
                found.append((gain, f"Elsewhere, {for_it}, but {present_head} in {kept:,} of {could_keep:,}."))
        said = [max(found)[1]] if found else []
        if heads.crosses[word] and not heads.rival_crosses[word]:
            said.append("Its arc crosses another, and the proposed one does not.")
        if self._ranking.clues["punctuation too high"][word]:
            said.append("In Universal Dependencies, a mark hangs from the dependent that it sets off.")
        return said
