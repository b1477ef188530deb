"""From scores to the list: one row for one error, without what the user has accepted."""

from collections.abc import Container, Iterator, Mapping

from enrich.cleaning.finder import Entry, Finder
from treebank.arrays import Floats

CHECK_SCORE = 1000.0


def list_suspects(
    finder: Finder,
    learned: Floats | None,
    accepted: Container[tuple[str | None, str]],
    checks: Mapping[int, str],
    with_twins: bool,
) -> Iterator[Entry]:
    """The phrases that fail `checks`, and then the best first, by `learned` scores if there are any.

    An error shows in the phrase's parent and children too. These twins are left out, or else come last.
    """
    survey, family = finder.survey, finder.family
    scores = finder.final_scores() if learned is None else learned
    done: set[int] = set()
    twins: set[int] = set()

    def is_accepted(phrase: int) -> bool:
        if not accepted:
            return False
        name, table = survey.ids[phrase], survey.table
        file = table.files.at(table.sentence[table.phrases[phrase]])
        return (file, name) in accepted or (None, name) in accepted

    for phrase, names in sorted(checks.items()):
        done.add(phrase)
        if not is_accepted(phrase):
            yield finder.without_repair(phrase, CHECK_SCORE, names)
    order = finder.in_order(scores)
    for found_at in (phrase for phrase in order if phrase not in done and phrase not in twins):
        entry = finder.with_repair(found_at, float(scores[found_at]))
        if entry.phrase in done or entry.phrase in twins:
            entry = finder.without_repair(found_at, float(scores[found_at]))
        phrase = entry.phrase
        twins |= family(phrase) | family(found_at)
        if not any(map(is_accepted, (phrase, *family(phrase)))):
            done.add(phrase)
            yield entry
        twins.add(phrase)
    for phrase in order if with_twins else ():
        if phrase not in done and not is_accepted(phrase):
            yield finder.without_repair(phrase, 0.0)
