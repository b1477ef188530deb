"""The unit that every reader yields."""

from typing import NamedTuple

from treebank.nodes import Oddity


class Sentence(NamedTuple):
    """One tree as bracket text, with where it came from. `shown` is the file as messages name it."""

    file: str
    number: int
    line: int
    column: int
    text: str
    shown: str

    def line_at(self, offset: int) -> int:
        return self.line + self.text.count("\n", 0, offset)

    def warning(self, oddity: Oddity) -> str:
        line_start = self.text.rfind("\n", 0, oddity.offset)
        column = oddity.offset - line_start if line_start >= 0 else self.column + oddity.offset
        return f"{self.shown}:{self.line_at(oddity.offset)}:{column}: {oddity.cause}; kept."
