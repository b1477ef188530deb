"""Repairs in a file of round brackets."""

import re
from pathlib import Path

from enrich.cleaning.mending import Mending, Outcome
from enrich.cleaning.wording import intended_edit
from treebank.editing.nodes import Node
from treebank.editing.repairs import edited, make, touched
from treebank.formats.corpus import Corpus
from treebank.sentence import Sentence


class PhraseMending(Mending):
    def __init__(self, path: Path, name: str, corpus: Corpus) -> None:
        super().__init__(path, name, corpus)
        self._rows: dict[Sentence, list[Node]] = {}  # as they were numbered before any edit

    def take(self, outcome: Outcome) -> None:
        sentence = self._sentence(outcome.row)
        edit = intended_edit(outcome.row, sentence)
        if sentence not in self._rows:
            self._rows[sentence] = self.file.tree(sentence).rows()
        edited(sentence.text, edit)  # a trial, so that an edit which does not fit claims no node
        self.file.check_writable(edit.value)
        self._claim(outcome.row, sentence, touched(edit, self._rows[sentence]))
        make(edit, self._rows[sentence])
        outcome.edit = str(edit)

    def settle(self) -> None:
        """Edits of brackets that do not clash can all be made."""
        for sentence, rows in self._rows.items():
            self.file.put(sentence, rows[:1])

    def _words(self, sentence: Sentence) -> list[str]:
        return re.findall(r"([^()\s]+)\s*\)", sentence.text)
