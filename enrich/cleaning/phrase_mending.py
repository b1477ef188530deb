"""Repairs in a file of round brackets."""

import re

from enrich.cleaning.edits import Written, locate, splices, touched
from enrich.cleaning.mending import Mending, Outcome
from enrich.cleaning.wording import intended_edit
from treebank.errors import EnrichError
from treebank.sentence import Sentence

_OTHER_FORMAT = "only files of round brackets or CoNLL-U can be edited; `enrich convert` writes one"


class PhraseMending(Mending):
    def take(self, outcome: Outcome) -> None:
        sentence = self._sentence(outcome.row)
        edit, nodes = intended_edit(outcome.row, sentence), self._nodes(sentence)
        parts = touched(edit, nodes)
        changes = splices(edit, nodes, self._text)
        self._check_writable(edit.value)
        self._claim(outcome.row, sentence, parts)
        self._splices += changes
        outcome.edit = str(edit)

    def settle(self) -> None:
        """Edits of brackets that do not clash can all be made."""

    def _words(self, sentence: Sentence) -> list[str]:
        return re.findall(r"([^()\s]+)\s*\)", sentence.text)

    def _nodes(self, sentence: Sentence) -> list[Written]:
        expected = locate(sentence.text)
        labels = [sentence.text[node.label_start : node.label_end] for node in expected]
        start = self._start_of(sentence.line) + max(0, sentence.column - 1)
        for escapes in (False, True):
            nodes = locate(self._text, start, escapes)
            found = [self._text[node.label_start : node.label_end] for node in nodes]
            if len(found) == len(labels) and all(a == b or "\\" in a for a, b in zip(found, labels, strict=True)):
                return nodes
        raise EnrichError(_OTHER_FORMAT)
