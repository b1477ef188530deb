"""Tell a rule that will never end from one that has much to do."""

from treebank.errors import EnrichError

SPARE_CHANGES, CHANGES_PER_NODE = 100, 2  # that may lengthen a tree while the places that match get no fewer
SPARE_LETTERS, MOST_GROWTH = 20_000, 50


class EndlessError(EnrichError):
    """The rule would go on for ever."""


class Watch:
    """The course of one rule on one tree."""

    def __init__(self, text: str) -> None:
        self.changes = 0
        self._nodes = text.count("(") + text.count(")") - text.count("))")  # brackets, and about one word for each tag
        self._seen = {hash(text): 0}
        self._first_length = self._longest = len(text)
        self._fewest_hits: int | None = None
        self._fruitless = 0

    @property
    def growth(self) -> float:
        return self._longest / self._first_length

    def note(self, text: str, hits: int) -> None:
        """The tree after a change, and at how many nodes the pattern matched before that change."""
        self.changes += 1
        earlier = self._seen.setdefault(hash(text), self.changes)
        if earlier == self.changes - 1:
            raise EndlessError("its operations leave the tree as it is, so the pattern matches again")
        if earlier < self.changes:
            raise EndlessError(f"every {self.changes - earlier} changes bring the same tree back")
        if self._fewest_hits is None or hits < self._fewest_hits:
            self._fewest_hits, self._fruitless = hits, 0
        self._fruitless += len(text) > self._longest
        self._longest = max(self._longest, len(text))
        is_huge = len(text) > SPARE_LETTERS + MOST_GROWTH * self._first_length
        if is_huge or self._fruitless > SPARE_CHANGES + CHANGES_PER_NODE * self._nodes:
            raise EndlessError(f"after {self.changes:,} changes the tree still grows, and the pattern still matches")
        if self.changes > SPARE_CHANGES + self._nodes**2:
            raise EndlessError(f"after {self.changes:,} changes the pattern still matches")
