"""Beam search over analyses, and the structured perceptron that trains its ranking."""

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.features import ATOMS, NEIGHBOURS, OPERATION, hash_templates, read_atoms
from enrich.parsing.hashing import mix
from enrich.parsing.jit import Array, kernel
from enrich.parsing.knowledge import MAX_UNARY, Knowledge
from enrich.parsing.scoring import EVIDENCE, TRIAL, Ranking, Workspace, list_actions, reward

FREE = TRIAL + 1  # the first row that is not reserved


def make_workspace(knowledge: Knowledge, words: int, beam: int) -> Workspace:
    """Room for any sentence of up to `words` words."""
    rows = FREE + (2 * words * (MAX_UNARY + 1) + 2) * (beam + 1)
    actions = 3 * knowledge.filters.shape[2] + 2 * it.OPERATIONS

    def integers(*shape: int) -> Array:
        return np.zeros(shape, np.int64)

    work = Workspace(
        *(integers(rows, it.FIELDS), np.zeros(rows), integers(ATOMS), integers(len(OPERATION)), integers(EVIDENCE)),
        *(integers(words + 1), integers(actions), np.zeros(actions, np.float32)),
        *(integers(beam), integers(beam, 2), np.zeros(beam), knowledge.seeds),
    )
    work.rows[0, it.CATEGORY] = it.NOTHING
    return work


@kernel
def _advance(
    knowledge: Knowledge,
    ranking: Ranking,
    work: Workspace,
    tokens: Array,
    size: int,
    free: int,
    gold: int,
    margin: float,
) -> int:
    """Replace the `size` analyses of the beam by their best successors, in rows from `free` on.

    In training, `gold` is the row of the right successor, and leaving the right path earns `margin`.
    """
    kept, room, rows = 0, len(work.beam), work.rows
    right = rows[gold, it.PREVIOUS] if gold else -1
    for place in range(size):
        item = work.beam[place]
        for index in range(list_actions(knowledge, ranking, work, tokens, item)):
            score, action = work.totals[item] + work.scores[index], work.actions[index]
            if item == right:
                if action == rows[gold, it.ACTION]:
                    work.totals[gold] = score
                else:
                    score += margin
            if kept == room and score <= work.best_scores[kept - 1]:
                continue
            kept = min(kept + 1, room)
            at = kept - 1
            while at and work.best_scores[at - 1] < score:
                work.best_scores[at] = work.best_scores[at - 1]
                work.best[at, 0], work.best[at, 1] = work.best[at - 1, 0], work.best[at - 1, 1]
                at -= 1
            work.best_scores[at], work.best[at, 0], work.best[at, 1] = score, item, action
    for place in range(kept):
        item, action = work.best[place, 0], work.best[place, 1]
        if item == right and action == rows[gold, it.ACTION]:
            work.beam[place] = gold
        else:
            it.apply(rows, work.seeds, tokens, item, action, free + place)
            work.beam[place], work.totals[free + place] = free + place, work.best_scores[place]
    return kept


@kernel
def _all_finished(work: Workspace, size: int) -> bool:
    for place in range(size):  # noqa: SIM110
        if not work.rows[work.beam[place], it.FINISHED]:
            return False
    return True


@kernel
def search(knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array) -> int:
    """Leave the finished analyses in the beam, the best first, and return their number."""
    work.beam[0], size, free = 0, 1, FREE
    while not _all_finished(work, size):
        size = _advance(knowledge, ranking, work, tokens, size, free, np.int64(0), 0.0)  # type: ignore[arg-type]
        free += size
    return size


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
    rows = work.rows
    reserved = FREE + 2 * len(tokens) * (MAX_UNARY + 1) + 2  # row FREE + t is the right analysis after action t
    work.beam[0], size, free, time, updates = 0, 1, reserved, 0, 0
    lost, worst, worst_time, rival = 0, -np.inf, 0, 0
    while True:
        gold, before = FREE + time, FREE + time - 1 if time else 0
        it.apply(rows, work.seeds, tokens, before, actions[time] if time < len(actions) else it.FINISH, gold)
        work.totals[gold] = work.totals[before]
        if lost:
            for index in range(list_actions(knowledge, ranking, work, tokens, before)):
                if work.actions[index] == rows[gold, it.ACTION]:
                    work.totals[gold] += work.scores[index]
        size = _advance(knowledge, ranking, work, tokens, size, free, gold, margin)
        free, time = free + size, time + 1
        in_beam = False
        for place in range(size):
            in_beam |= work.beam[place] == gold
        lost += not in_beam
        ended = time >= len(actions) and _all_finished(work, size)
        if (lost or (ended and work.beam[0] != gold)) and work.totals[work.beam[0]] - work.totals[gold] > worst:
            worst, worst_time, rival = work.totals[work.beam[0]] - work.totals[gold], time, work.beam[0]
        if rival and (ended or lost > patience):
            gold = resume = FREE + worst_time - 1
            while gold != rival:
                reward(knowledge, ranking, work, tokens, gold, step, age)
                reward(knowledge, ranking, work, tokens, rival, -step, age)
                gold, rival = rows[gold, it.PREVIOUS], rows[rival, it.PREVIOUS]
            updates += 1
            if worst_time >= len(actions):
                return updates
            work.beam[0], size, free, time = resume, 1, reserved, worst_time
            lost, worst, rival = 0, -np.inf, 0
        elif ended:
            return updates


@kernel
def list_cooccurrences(work: Workspace, tokens: Array, actions: Array, keys: Array) -> None:
    """The keys that the co-occurrence score counts for one right analysis: [action, context, alone or with it]."""
    item = 0
    for time in range(len(actions)):
        read_atoms(work.rows, tokens, item, work.atoms)
        hash_templates(NEIGHBOURS, work.atoms, 0, work.hashes)
        for level in range(len(NEIGHBOURS)):
            keys[time, level, 0], keys[time, level, 1] = work.hashes[level], mix(work.hashes[level], actions[time])
        it.apply(work.rows, work.seeds, tokens, item, actions[time], FREE + time)
        item = FREE + time
