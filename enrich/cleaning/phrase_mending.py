"""Repairs in a file of round brackets."""

import re
from pathlib import Path

from enrich.cleaning.marks import Marked
from enrich.cleaning.mending import Mending, Outcome
from enrich.cleaning.wording import intended_repair
from treebank.editing.nodes import Node
from treebank.editing.repairs import edited, make, spelled, touched
from treebank.formats.corpus import Corpus
from treebank.sentence import Sentence


class PhraseMending(Mending):
    def __init__(self, path: Path, name: str, corpus: Corpus) -> None:
        super().__init__(path, name, corpus)
        self._rows: dict[Sentence, list[Node]] = {}  # as they were numbered before any edit

    def take(self, outcome: Outcome) -> None:
        sentence = self.sentence_of(outcome.row)
        repair = intended_repair(outcome.row, sentence)
        if sentence not in self._rows:
            self._rows[sentence] = self.file.tree(sentence).rows()
        rows = self._rows[sentence]
        edited(sentence.text, *repair, dialect=sentence.dialect)  # a trial, so that a repair that fails claims no node
        self.file.check_writable(spelled(repair))
        self._claim(outcome.row, sentence, [node for edit in repair for node in touched(edit, rows)])
        for edit in repair:
            make(edit, rows, sentence.dialect)
        outcome.edit = spelled(repair)

    def settle(self) -> None:
        """Edits of brackets that do not clash can all be made."""
        for sentence, rows in self._rows.items():
            self.file.put(sentence, rows[:1])

    def trial(self, rows: list[Marked], sentence: Sentence) -> str:
        edits = [edit for row in rows for edit in intended_repair(row, sentence)]
        return edited(sentence.text, *edits, dialect=sentence.dialect)

    def _words(self, sentence: Sentence) -> list[str]:
        return re.findall(r"([^()\s]+)\s*\)", sentence.text)
