"""What the list, the review and the learner ask of a ranking, whether it is of phrases or of words."""

from collections.abc import Iterator
from typing import Any, Protocol

from enrich.cleaning.judged import Judged
from enrich.cleaning.marks import Marked
from induction.leave_one_out import Keys
from treebank.arrays import Array, Floats


class Entry(Protocol):
    """A row of the list, and its card on the page."""

    phrase: int
    proposal: Any  # None if there is none

    def row(self) -> dict[str, object]: ...

    def rule_after(self, typed: Marked) -> str:
        """The `repaired_rule` for a repair that the user wrote. Empty if it is not known."""

    def drawings(self) -> list[str]: ...


class Finder(Protocol):
    """`scores` and each of the `clues` have an entry for each phrase. `unit` is what messages call one."""

    unit: str
    scores: Floats
    clues: dict[str, Array]

    @property
    def survey(self) -> Judged: ...

    def final_scores(self) -> Floats:
        """With whatever takes too long to be a clue."""

    def in_order(self, scores: Floats) -> list[int]:
        """The phrases that can be listed, the best first."""

    def family(self, phrase: int) -> set[int]:
        """Its parent and children, in which its error shows too."""

    def with_repair(self, found_at: int, score: float) -> Entry:
        """The entry is that of a relative, if the repair is to be made there."""

    def without_repair(self, phrase: int, score: float, check: str = "") -> Entry: ...

    def likenesses(self) -> Iterator[Keys]:
        """What each phrase may have in common with one that was corrected."""

    def scores_of_relatives(self) -> tuple[Floats, Floats]:
        """That of each phrase's parent, and of its most suspect child."""
