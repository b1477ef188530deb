"""Repairs in a CoNLL-U file."""

import re
from collections import defaultdict
from itertools import chain, combinations
from pathlib import Path
from typing import NamedTuple

from enrich.cleaning.marks import Marked
from enrich.cleaning.mending import Mending, Outcome
from enrich.cleaning.word_wording import intended_word_edit, is_for_phrases
from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError, did_you_mean
from treebank.formats.corpus import Corpus
from treebank.formats.dependencies import checked_words, universal
from treebank.sentence import Sentence

_CONVERTED = (
    "it repairs the phrases that these dependency trees were converted to, which the file does not hold. "
    "Run `enrich suspects` again for repairs of heads, relations and tags"
)


class _Taken(NamedTuple):
    edit: WordEdit
    outcome: Outcome


class WordMending(Mending):
    """The edits of a sentence are checked together: two may move its root, or make a cycle that neither makes alone."""

    def __init__(self, path: Path, name: str, corpus: Corpus) -> None:
        super().__init__(path, name, corpus.as_dependencies("apply"))
        self._waiting: dict[Sentence, list[_Taken]] = defaultdict(list)

    def take(self, outcome: Outcome) -> None:
        if is_for_phrases(outcome.row):
            raise EnrichError(_CONVERTED)
        if not (outcome.row.get("edit") or outcome.row.get("repair")):
            raise EnrichError("it has no repair")
        sentence = self.sentence_of(outcome.row)
        edit = intended_word_edit(outcome.row, self._words(sentence))
        words = {cells["ID"]: cells for _, cells in checked_words(sentence)}
        if edit.cells().items() <= words.get(str(edit.word), {}).items():
            raise EnrichError(f"`{edit}` changes nothing")
        self._refuse_slips(edit)
        for value in edit.cells().values():
            self.file.check_writable(value)
        self._claim(outcome.row, sentence, [edit.word])
        self._waiting[sentence].append(_Taken(edit, outcome))
        outcome.edit = str(edit)

    def settle(self) -> None:
        for sentence, waiting in self._waiting.items():
            kept = _fitting(sentence, waiting)
            for each in waiting:
                if each not in kept:
                    each.outcome.skip(_why_not(sentence, each, kept))
            edited = edit_words(sentence, [each.edit for each in kept])
            for edit, outcome in kept:
                outcome.note = f"check DEPS: {edited.stale[edit.word]}" if edit.word in edited.stale else ""
            self.file.put_lines(sentence, edited.text)

    def _refuse_slips(self, edit: WordEdit) -> None:
        for name, what in ((edit.upos, "tags"), (edit.relation.partition(":")[0], "relations")):
            known = set(universal(what).values())
            if name and name not in known and not re.search(rf"\s{re.escape(name)}[\s:]", self.file.text):
                raise EnrichError(f"{name} is not universal, and is nowhere in this file.{did_you_mean(name, known)}")

    def trial(self, rows: list[Marked], sentence: Sentence) -> str:
        return edit_words(sentence, [intended_word_edit(row, self._words(sentence)) for row in rows]).text

    def _words(self, sentence: Sentence) -> list[str]:
        return [cells["FORM"] for _, cells in checked_words(sentence)]


def _fault(sentence: Sentence, together: list[_Taken]) -> EnrichError | None:
    try:
        edit_words(sentence, [each.edit for each in together])
    except EnrichError as error:
        return error
    return None


def _fitting(sentence: Sentence, waiting: list[_Taken]) -> list[_Taken]:
    """All, if they leave a tree. Otherwise as many as can be added alone or in twos, the earlier rows first."""
    kept: list[_Taken] = []
    while rest := [each for each in waiting if each not in kept]:
        groups = chain([tuple(rest)], combinations(rest, 1), combinations(rest, 2))
        fitting = next((group for group in groups if not _fault(sentence, [*kept, *group])), None)
        if fitting is None:
            break
        kept += fitting
    return kept


def _why_not(sentence: Sentence, refused: _Taken, kept: list[_Taken]) -> EnrichError:
    others = ", ".join(each.outcome.row.place for each in kept)
    return _fault(sentence, [refused]) or EnrichError(f"with {others}, {_fault(sentence, [*kept, refused])}")
