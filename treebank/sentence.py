"""The unit that every reader yields."""

from typing import NamedTuple

CONVERTED = "converted"  # the dialect of phrases that were made from dependencies
DEPENDENCIES = "dependencies"  # the dialect of CoNLL-U as it is; other columns than the usual are named after it


class Sentence(NamedTuple):
    """One tree as bracket text or as CoNLL-U, with where it came from. `shown` is the file as messages name it.

    `id` and `lemmas` hold what the brackets do not: an ID from outside them, and a lemma for each word, split by tabs.
    """

    file: str
    number: int
    line: int
    column: int
    text: str
    shown: str
    id: str = ""
    lemmas: str = ""
    dialect: str = ""
    fields: str = ""  # as JSON
    lifted: int = 0  # the arcs that its conversion to phrases had to move

    @property
    def has_dependencies(self) -> bool:
        return self.dialect.startswith(DEPENDENCIES)

    def place(self, offset: int) -> str:
        """The file, line and column of a character of the text."""
        line = self.line + self.text.count("\n", 0, offset)
        line_start = self.text.rfind("\n", 0, offset)
        column = offset - line_start if line_start >= 0 else self.column + offset
        return f"{self.shown}:{line}:{column}"
