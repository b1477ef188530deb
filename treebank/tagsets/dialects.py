"""A file's dialect: how it writes lemmas, notes and empty elements. `formats/usage.py` finds it out.

Each sentence carries its dialect as text, and runs store it, so a stored run keeps the reading that it was made with.
"""

import re
from dataclasses import dataclass
from functools import cache

from treebank.tagsets import labels

WORD_TEXT = ("", "ORTHO", "ALT-ORTHO")  # the labels of the text itself, in a word that has brackets inside
_DASHED, _BARE_EMPTIES, _GLOSSED, _NOTE = "word-lemma", "bare-empties", "glossed", "note:"
_SILENT = re.compile(r"(\*[^*]+\*|\*|0)([-=][0-9]+)*")
_LITERAL_TAGS = ("NUM", "CD", "LS", "SYM", "FW")  # a zero or a star is a real word here


@dataclass(frozen=True)
class Dialect:
    """
    >>> dialect = Dialect.named("bare-empties note:META")
    >>> dialect.is_empty("P", "0"), dialect.is_empty("NUM", "0"), dialect.is_note("META"), Dialect().is_note("META")
    (True, False, True, False)
    """

    dashed: bool = False  # (NS-D löndum-land)
    bare_empties: bool = False  # (P 0) and (BEP *), with no -NONE-
    glossed: bool = False  # (no_ft löndum (lemma land))
    notes: tuple[str, ...] = ()  # besides those of every treebank

    @staticmethod
    @cache
    def named(name: str) -> "Dialect":
        parts = name.split()
        notes = tuple(part.removeprefix(_NOTE) for part in parts if part.startswith(_NOTE))
        return Dialect(_DASHED in parts, _BARE_EMPTIES in parts, _GLOSSED in parts, notes)

    @property
    def name(self) -> str:
        habits = {_DASHED: self.dashed, _BARE_EMPTIES: self.bare_empties, _GLOSSED: self.glossed}
        parts = [habit for habit, holds in habits.items() if holds]
        return " ".join(parts + [_NOTE + label for label in self.notes])

    def is_note(self, label: str) -> bool:
        return labels.is_note(label) or label in self.notes

    def is_empty(self, label: str, word: str) -> bool:
        if labels.is_empty(label, word):
            return True
        if not self.bare_empties or not _SILENT.fullmatch(word):
            return False
        category = labels.bare(label)
        return category not in _LITERAL_TAGS and not labels.is_punctuation(category)
