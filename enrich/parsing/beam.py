"""One step of the beam search, in parsing and in training."""

from enrich.parsing import items as it
from enrich.parsing.jit import Array, inlined, subroutine
from enrich.parsing.knowledge import Knowledge
from enrich.parsing.scoring import Ranking, score_actions
from enrich.parsing.workspace import Workspace

NO_ROW = -1


@subroutine
def advance(
    knowledge: Knowledge,
    ranking: Ranking,
    work: Workspace,
    tokens: Array,
    size: int,
    free: int,
    gold: int,
    margin: float,
) -> int:
    """Replace the `size` analyses of the beam by their best successors, in rows from `free` on. Returns the new size.

    In training, `gold` is the row of the right successor, and leaving the right path earns `margin`.
    """
    rows = work.rows
    right_item, right_action = NO_ROW, it.FINISH
    if gold != NO_ROW:
        right_item, right_action = rows[gold, it.PREVIOUS], rows[gold, it.ACTION]
    kept = 0
    for place in range(size):
        item = work.beam[place]
        for index in range(score_actions(knowledge, ranking, work, tokens, item)):
            action = work.actions[index]
            score = work.totals[item] + work.scores[index]
            if item == right_item and action == right_action:
                work.totals[gold] = score
            elif item == right_item:
                score += margin
            kept = _keep_if_good(work, kept, item, action, score)
    for place in range(kept):
        item, action = work.best_rows[place], work.best_actions[place]
        if item == right_item and action == right_action:
            work.beam[place] = gold
        else:
            row = free + place
            it.apply(rows, work.seeds, tokens, item, action, row)
            work.beam[place], work.totals[row] = row, work.best_scores[place]
    return kept


@inlined
def _keep_if_good(work: Workspace, kept: int, item: int, action: int, score: float) -> int:
    """Sort a successor in among the `kept` best, after those that score the same. Returns how many are kept now."""
    rows, actions, scores = work.best_rows, work.best_actions, work.best_scores
    if kept < len(work.beam):
        kept += 1
    elif score <= scores[kept - 1]:
        return kept
    at = kept - 1
    while at and scores[at - 1] < score:
        rows[at], actions[at], scores[at] = rows[at - 1], actions[at - 1], scores[at - 1]
        at -= 1
    rows[at], actions[at], scores[at] = item, action, score
    return kept


@inlined
def all_finished(work: Workspace, size: int) -> bool:
    for place in range(size):  # noqa: SIM110
        if not work.rows[work.beam[place], it.FINISHED]:
            return False
    return True
