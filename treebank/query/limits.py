"""What a query may cost, and the error for one that is faulty."""

from treebank.errors import EnrichError

MAX_PARTS = 200  # nodes of a Tregex pattern, calls of a CorpusSearch query, or clauses of a Grew request
MAX_NESTING = 40
MAX_HELD = 4_000_000  # partial matches in memory at once
STEPS_PER_NODE, LEAST_STEPS = 300, 20_000_000
REGEX_SECONDS = 2


class PatternError(EnrichError):
    """A fault in a pattern. `at` counts the characters before it."""

    cause, at = "", 0


class TooWideError(Exception):
    """More partial matches than may be held. The matcher tries again with fewer sentences."""


class Budget:
    def __init__(self, nodes: int) -> None:
        self._left = max(LEAST_STEPS, STEPS_PER_NODE * nodes)
        self._room = max(MAX_HELD, STEPS_PER_NODE * nodes)

    def keep(self, matches: int) -> None:
        """For whole matches, which halving does not make fewer."""
        self._room -= matches
        if self._room < 0:
            raise too_costly()

    def hold(self, matches: int) -> None:
        if matches > MAX_HELD:
            raise TooWideError

    def spend(self, matches: int) -> None:
        """Call it before the memory is taken."""
        self._left -= min(matches, MAX_HELD)
        if self._left < 0:
            raise too_costly()
        self.hold(matches)


def too_costly() -> EnrichError:
    return EnrichError(
        f"this pattern is too costly: the limit is {STEPS_PER_NODE} partial matches for each node of the corpus, and "
        f"{MAX_HELD:,} in one sentence. Give its nodes narrower labels, or relate fewer of them by name."
    )


def fault(cause: str, text: str, at: int, file: str = "") -> PatternError:
    """With the line of the pattern, and a caret under the place.

    >>> print(fault("expected a node.", "NP < )", 5))
    pattern:1:6: expected a node.
      NP < )
           ^
    """
    start = text.rfind("\n", 0, at) + 1
    line = text[start:].partition("\n")[0].replace("\t", " ")
    column = at - start
    shown_from = max(0, column - 70)
    place = f"{file or 'pattern'}:{text.count(chr(10), 0, at) + 1}:{column + 1}"
    error = PatternError(f"{place}: {cause}\n  {line[shown_from : column + 40]}\n  {' ' * (column - shown_from)}^")
    error.cause, error.at = cause, at
    return error
