"""A place in a query or a script that is being read. Tokens are regular expressions."""

import re
from typing import NoReturn

from treebank.errors import EnrichError
from treebank.query.limits import fault


class Cursor:
    BLANK = re.compile(r"\s*")  # what may stand between tokens

    def __init__(self, text: str, file: str, at: int = 0) -> None:
        self.text, self.file, self.at = text, file, at

    def skip(self) -> int:
        """Pass over what is blank, and say where that ends."""
        blank = self.BLANK.match(self.text, self.at)
        self.at = blank.end() if blank else self.at
        return self.at

    def peek(self, token: str) -> re.Match[str] | None:
        return re.compile(token).match(self.text, self.skip())

    def take(self, token: str) -> re.Match[str] | None:
        found = self.peek(token)
        self.at = found.end() if found else self.at
        return found

    def expect(self, token: str, what: str) -> re.Match[str]:
        return self.take(token) or self.fail(f"expected {what}.")

    def fault(self, cause: str, at: int | None = None) -> EnrichError:
        return fault(cause, self.text, self.at if at is None else at, self.file)

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise self.fault(cause, at)
