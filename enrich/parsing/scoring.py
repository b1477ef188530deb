"""The scores of the actions open to an analysis.

A learned score is a sum of weights: those of the operation, of the evidence, and of the category. Sums are rounded,
so that order is part of the model format. The weights are far too many for the processor's caches. So all their places
are found first, and memory fetches them meanwhile.
"""

import math
from typing import NamedTuple

import numpy as np

from enrich.parsing import hashing
from enrich.parsing import items as it
from enrich.parsing.actions import list_actions
from enrich.parsing.evidence import closing_evidence, opening_evidence
from enrich.parsing.features import CATEGORY, NEIGHBOURS, OPERATION, hash_templates, read_atoms
from enrich.parsing.hashing import mix
from enrich.parsing.jit import Array, inlined, prefetch, subroutine
from enrich.parsing.knowledge import Knowledge
from enrich.parsing.table import Table, look_up
from enrich.parsing.workspace import EMPTY_STACK, Workspace, trial_row

MARGIN_OF_TABLE = 4096  # weights beyond the hashed range, since a category is added to a hash
_SEED_STEP = 1000  # between the seeds of the category templates of two operations
_FIRST_GUESS, _SMOOTHING = 0.01, 3  # an action's probability in no context; how many cases a wider context counts for


class Ranking(NamedTuple):
    """Learned weights; or, if there are none, a hash table of co-occurrence counts."""

    weights: Array
    sums: Array  # for averaging, in training
    counts: Table


@subroutine
def score_actions(knowledge: Knowledge, ranking: Ranking, work: Workspace, tokens: Array, item: int) -> int:
    """Fill `work.actions` and `work.scores`, and return their number, which is never 0."""
    weights = ranking.weights
    is_learned = len(weights) > 0
    if work.rows[item, it.FINISHED]:
        work.actions[0] = it.FINISH
        work.scores[0] = weights[finished_place(weights, work, item)] if is_learned else 0
        return 1
    count = list_actions(knowledge, work, tokens, item)
    if is_learned:
        locate_weights(knowledge, weights, work, tokens, item, count)
        _score_operations(weights, work)
        for index in range(count):
            work.scores[index] = _sum_weights(weights, work, index)
    else:
        _score_by_cooccurrence(ranking.counts, work, tokens, item, count)
    return count


@inlined
def mask_of(weights: Array) -> int:
    """The bits of a hash that give its place among the weights."""
    return len(weights) - MARGIN_OF_TABLE - 1


@inlined
def finished_place(weights: Array, work: Workspace, item: int) -> int:
    """The one weight of a finished analysis that waits for the others."""
    return int(work.seeds[hashing.FINISHED, work.rows[item, it.CATEGORY]] & mask_of(weights))


@inlined
def locate_weights(knowledge: Knowledge, weights: Array, work: Workspace, tokens: Array, item: int, count: int) -> None:
    """Fill the places and the evidence of the first `count` of `work.actions`, which have been tried out."""
    _locate_operations(weights, work, tokens, item)
    located = EMPTY_STACK  # the trial whose category places and children are at hand
    for index in range(count):
        operation, category = it.split_action(work.actions[index])
        out, found = work.evidence[index], 0
        if it.is_opening(operation):
            found = opening_evidence(knowledge, work, trial_row(it.closing_of(operation)), out)
        elif it.is_closing(operation):
            trial = trial_row(operation)
            if trial != located:
                _locate_categories(weights, work, tokens, operation, category)
                it.list_children(work.rows, trial, work.children)
                located = trial
            found = closing_evidence(knowledge, work, tokens, trial, category, out)
        work.evidence_counts[index] = found


@inlined
def _locate_operations(weights: Array, work: Workspace, tokens: Array, item: int) -> None:
    """Each template has a block of weights, one for each operation."""
    read_atoms(work.rows, tokens, item, work.atoms)
    hash_templates(OPERATION, work.atoms, 0, work.hashes)
    start_of_block = mask_of(weights) & -it.OPERATIONS
    for template in range(len(OPERATION)):
        place = work.hashes[template] & start_of_block
        work.operation_places[template] = place
        prefetch(weights, place)


@inlined
def _locate_categories(weights: Array, work: Workspace, tokens: Array, closing: int, first_category: int) -> None:
    """Each template has a run of weights, one for each category."""
    trial = trial_row(closing)
    read_atoms(work.rows, tokens, trial, work.atoms)
    hash_templates(CATEGORY, work.atoms, _SEED_STEP * closing, work.hashes)
    for template in range(len(CATEGORY)):
        place = work.hashes[template] & mask_of(weights)
        work.category_places[trial, template] = place
        prefetch(weights, place + first_category)


@inlined
def _score_operations(weights: Array, work: Workspace) -> None:
    """The eight sums are spelled out, since variables stay in registers and an array does not."""
    shift = open_left = open_right = finish = close_left = close_right = project = join = np.float32(0)
    for place in work.operation_places:
        shift += weights[place + it.SHIFT]
        open_left += weights[place + it.OPEN_LEFT]
        open_right += weights[place + it.OPEN_RIGHT]
        finish += weights[place + it.FINISH]
        close_left += weights[place + it.CLOSE_LEFT]
        close_right += weights[place + it.CLOSE_RIGHT]
        project += weights[place + it.PROJECT]
        join += weights[place + it.JOIN]
    for operation, score in enumerate((shift, open_left, open_right, finish, close_left, close_right, project, join)):
        work.operation_scores[operation] = score


@inlined
def _sum_weights(weights: Array, work: Workspace, index: int) -> float:
    operation, category = it.split_action(work.actions[index])
    score: float = work.operation_scores[operation]
    mask = np.uint32(mask_of(weights))
    for feature in range(work.evidence_counts[index]):
        score += weights[work.evidence[index, feature] & mask]
    if it.is_closing(operation):
        places = work.category_places[trial_row(operation)]
        for template in range(len(CATEGORY)):
            score += weights[places[template] + np.uint32(category)]
    return score


@inlined
def _score_by_cooccurrence(counts: Table, work: Workspace, tokens: Array, item: int, count: int) -> None:
    """The log of each action's relative frequency between these neighbours, smoothed with wider contexts."""
    read_atoms(work.rows, tokens, item, work.atoms)
    hash_templates(NEIGHBOURS, work.atoms, 0, work.hashes)
    for index in range(count):
        probability = _FIRST_GUESS
        for level in range(len(NEIGHBOURS)):
            context = work.hashes[level]
            together = look_up(counts, mix(context, work.actions[index]))
            probability = (together + _SMOOTHING * probability) / (look_up(counts, context) + _SMOOTHING)
        work.scores[index] = math.log(probability)
