"""The structured perceptron that trains the ranking."""

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.actions import try_out
from enrich.parsing.beam import NO_ROW, advance, all_finished
from enrich.parsing.evidence import OF_PATTERNS_IF_CLOSED, OF_PATTERNS_IF_OPEN
from enrich.parsing.jit import Array, inlined, kernel, subroutine
from enrich.parsing.knowledge import Knowledge
from enrich.parsing.scoring import Ranking, finished_place, locate_weights, mask_of, score_actions
from enrich.parsing.workspace import EMPTY_STACK, FREE, Workspace, most_actions, trial_row


@kernel
def learn(
    knowledge: Knowledge,
    ranking: Ranking,
    work: Workspace,
    tokens: Array,
    actions: Array,
    step: float,
    age: float,
    margin: float,
    patience: int,
) -> int:
    """Train on one sentence, and return the number of updates.

    Once the right analysis has left the beam, the search goes on for `patience` steps. The weights are
    updated where it was furthest behind, and the search resumes from the right analysis at that point.
    """
    after_gold = FREE + most_actions(len(tokens))
    work.beam[0], size, free = EMPTY_STACK, 1, after_gold
    time = updates = 0
    steps_lost = 0
    rival, rival_lead, rival_time = NO_ROW, -np.inf, 0  # the analysis that was furthest ahead of the right one
    while True:
        action = actions[time] if time < len(actions) else it.FINISH
        before, gold = _gold_row(time), _gold_row(time + 1)
        it.apply(work.rows, work.seeds, tokens, before, action, gold)
        work.totals[gold] = work.totals[before]
        if steps_lost:  # or else the beam scores it
            work.totals[gold] += _score_of(knowledge, ranking, work, tokens, before, action)
        size = advance(knowledge, ranking, work, tokens, size, free, gold, margin)
        free += size
        time += 1

        if not _is_in_beam(work, size, gold):
            steps_lost += 1
        has_ended = time >= len(actions) and all_finished(work, size)
        best = work.beam[0]
        is_wrong = steps_lost > 0 or (has_ended and best != gold)
        lead = work.totals[best] - work.totals[gold]
        if is_wrong and lead > rival_lead:
            rival, rival_lead, rival_time = best, lead, time

        if rival != NO_ROW and (has_ended or steps_lost > patience):
            _update(knowledge, ranking, work, tokens, _gold_row(rival_time), rival, step, age)
            updates += 1
            if rival_time >= len(actions):
                return updates
            work.beam[0], size, free = _gold_row(rival_time), 1, after_gold
            time, steps_lost = rival_time, 0
            rival, rival_lead = NO_ROW, -np.inf
        elif has_ended:
            return updates


@inlined
def _gold_row(time: int) -> int:
    """The row of the right analysis after so many actions."""
    return FREE + time - 1 if time else EMPTY_STACK


@inlined
def _is_in_beam(work: Workspace, size: int, row: int) -> bool:
    for place in range(size):  # noqa: SIM110
        if work.beam[place] == row:
            return True
    return False


@inlined
def _score_of(knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array, item: int, action: int) -> float:
    """0 for an action that is not open to `item`."""
    for index in range(score_actions(knowledge, ranking, work, tokens, item)):
        if work.actions[index] == action:
            return float(work.scores[index])
    return 0.0


@inlined
def _update(
    knowledge: Knowledge,
    ranking: Ranking,
    work: Workspace,
    tokens: Array,
    gold: int,
    rival: int,
    step: float,
    age: float,
) -> None:
    """Reward the actions of `gold` and punish those of `rival`, back to where the two parted."""
    while gold != rival:
        _reward(knowledge, ranking, work, tokens, gold, step, age)
        _reward(knowledge, ranking, work, tokens, rival, -step, age)
        gold, rival = work.rows[gold, it.PREVIOUS], work.rows[rival, it.PREVIOUS]


@subroutine
def _reward(
    knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array, result: int, step: float, age: float
) -> None:
    """Add `step` to every weight that scored the action which led to row `result`."""
    item, action = work.rows[result, it.PREVIOUS], work.rows[result, it.ACTION]
    if work.rows[item, it.FINISHED]:
        _add(ranking, finished_place(ranking.weights, work, item), step, age)
        return
    operation, category = it.split_action(action)
    if it.is_opening(operation) or it.is_closing(operation):
        try_out(work, tokens, item, it.closing_of(operation))
    work.actions[0] = action
    locate_weights(knowledge, ranking.weights, work, tokens, item, 1)

    for place in work.operation_places:
        _add(ranking, place + operation, step, age)
    if it.is_closing(operation):
        for place in work.category_places[trial_row(operation)]:
            _add(ranking, place + category, step, age)
    of_patterns = OF_PATTERNS_IF_CLOSED if it.is_closing(operation) else OF_PATTERNS_IF_OPEN
    for feature in range(work.evidence_counts[0]):
        emphasis = 1.0 if feature < of_patterns else knowledge.emphasis
        _add(ranking, work.evidence[0, feature] & mask_of(ranking.weights), step * emphasis, age)


@inlined
def _add(ranking: Ranking, place: int, step: float, age: float) -> None:
    ranking.weights[place] += step
    if len(ranking.sums):
        ranking.sums[place] += step * age
