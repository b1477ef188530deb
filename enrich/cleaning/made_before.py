"""Which repairs an earlier `apply` has made. They are made again on its backup, and the trees compared."""

from collections import defaultdict
from itertools import combinations

from enrich.cleaning.mending import Mending, Outcome
from treebank.errors import EnrichError
from treebank.sentence import Sentence

MOST_ROWS = 8  # of one sentence, beyond which only all together are tried


def made_before(stale: list[Outcome], backup: Mending, now: Mending) -> list[Outcome]:
    """Those of the `stale` rows that turn a tree of the `backup` into the one that the file has `now`."""
    by_sentence: dict[Sentence, list[Outcome]] = defaultdict(list)
    for outcome in stale:
        try:
            sentence = backup.sentence_of(outcome.row)
        except EnrichError:
            continue
        by_sentence[sentence].append(outcome)
    return [each for sentence, rows in by_sentence.items() for each in _made(rows, sentence, backup, now)]


def _made(outcomes: list[Outcome], sentence: Sentence, backup: Mending, now: Mending) -> list[Outcome]:
    """The fewest that suffice: others may have been skipped then, or marked since."""

    def suffice(group: tuple[Outcome, ...]) -> bool:
        try:
            return now.has(sentence._replace(text=backup.trial([each.row for each in group], sentence)))
        except EnrichError:
            return False

    for size in range(1 if len(outcomes) <= MOST_ROWS else len(outcomes), len(outcomes) + 1):
        if made := [each for group in filter(suffice, combinations(outcomes, size)) for each in group]:
            return made
    return []
