"""From scores to the list: one row for one error, without what the user has accepted."""

from collections.abc import Container, Iterator, Mapping

import numpy as np

from enrich.cleaning.proposals import Proposal, Proposer
from enrich.cleaning.ranking import Ranking
from enrich.cleaning.suspect import Suspect
from treebank.arrays import Floats
from treebank.memo import Memo

CHECK_SCORE = 1000.0
RESCORED, REPAIR = 3_000, 0.3  # how many of the best are scored again, and the weight of their repairs' merit


def _with_repairs(ranking: Ranking, propose: Memo[int, Proposal | None]) -> Floats:
    """A phrase is the more suspect, the more speaks for some repair of it."""
    scores = ranking.scores.copy()
    for phrase in np.argsort(-scores, kind="stable")[:RESCORED].tolist():
        if proposal := propose[phrase]:
            scores[phrase] += REPAIR * proposal.merit
    return scores


def list_suspects(
    ranking: Ranking,
    learned: Floats | None,
    accepted: Container[tuple[str | None, str]],
    checks: Mapping[int, str],
    with_twins: bool,
) -> Iterator[Suspect]:
    """The phrases that fail `checks`, and then the best first, by `learned` scores if there are any.

    An error shows in the phrase's parent and children too. These twins are left out, or else come last.
    """
    survey, propose = ranking.survey, Memo(Proposer(ranking))
    scores = _with_repairs(ranking, propose) if learned is None else learned
    done: set[int] = set()
    twins: set[int] = set()

    def is_accepted(phrase: int) -> bool:
        if not accepted:
            return False
        name, table = survey.ids[phrase], survey.table
        file = table.files.at(table.sentence[table.phrases[phrase]])
        return (file, name) in accepted or (None, name) in accepted

    def family(phrase: int) -> set[int]:
        row = survey.table.phrases[phrase]
        relatives = [*survey.children_of(row), *survey.table.parent[row : row + survey.is_child[row]]]
        return set(survey.phrase_at[relatives].tolist()) - {-1}

    for phrase, names in sorted(checks.items()):
        done.add(phrase)
        if not is_accepted(phrase):
            yield Suspect(ranking, phrase, phrase, CHECK_SCORE, check=names)
    order = np.lexsort((ranking.clues["content | label: count"], -scores.round(6)))
    order = order[survey.spelled.search(".")[order]].tolist()
    for found_at in (phrase for phrase in order if phrase not in done and phrase not in twins):
        proposal = propose[found_at]
        phrase = int(survey.phrase_at[proposal.row]) if proposal else found_at
        if phrase in done or phrase in twins:
            phrase, proposal = found_at, None
        relatives = family(phrase) | family(found_at)
        twins |= relatives
        if not any(map(is_accepted, (phrase, *family(phrase)))):
            done.add(phrase)
            yield Suspect(ranking, phrase, found_at, float(scores[found_at]), proposal)
        twins.add(phrase)
    for phrase in order if with_twins else ():
        if phrase not in done and not is_accepted(phrase):
            yield Suspect(ranking, phrase, phrase, 0.0)
