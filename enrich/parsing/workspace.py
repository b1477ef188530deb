"""The arrays in which the kernels work, since they allocate nothing themselves."""

from typing import NamedTuple

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.features import ATOMS, CATEGORY, OPERATION
from enrich.parsing.jit import Array, inlined
from enrich.parsing.knowledge import MAX_UNARY, Knowledge

# The reserved rows: the empty stack, and one for each way to close a pattern, in which it is tried out.
EMPTY_STACK, TRIAL_LEFT, TRIAL_RIGHT, TRIAL_UNARY, FREE = range(5)
MOST_EVIDENCE = 20  # features of one action that come from the patterns and the grammar


class Workspace(NamedTuple):
    """A place is an index into the weights. Being unsigned, it spares Numba the test for a negative index."""

    rows: Array
    totals: Array  # each row's score
    beam: Array  # rows, the best first
    # The best successors so far, from which the next beam is made.
    best_rows: Array
    best_actions: Array
    best_scores: Array
    # The actions open to one analysis.
    actions: Array
    scores: Array
    operation_scores: Array  # the part of a score that does not depend on the category
    operation_places: Array  # [template]
    category_places: Array  # [trial row, template]
    evidence: Array  # [action, feature]: the low halves of hashes
    evidence_counts: Array
    # Scratch.
    atoms: Array
    hashes: Array
    children: Array
    child_categories: Array
    seeds: Array  # the model's, as `items.apply` needs them


@inlined
def most_actions(words: int) -> int:
    """No analysis is longer. There are fewer than two items a word, and each may be projected; then it finishes."""
    return 2 * words * (MAX_UNARY + 1) + 2


def make_workspace(knowledge: Knowledge, words: int, beam: int) -> Workspace:
    """Room for any sentence of up to `words` words, and in training for its right analysis too."""
    rows = FREE + most_actions(words) * (beam + 1)
    actions = len(it.CLOSINGS) * knowledge.filters.shape[2] + it.OPERATIONS
    work = Workspace(
        rows=np.zeros((rows, it.FIELDS), np.int64),
        totals=np.zeros(rows),
        beam=np.zeros(beam, np.int64),
        best_rows=np.zeros(beam, np.int64),
        best_actions=np.zeros(beam, np.int64),
        best_scores=np.zeros(beam),
        actions=np.zeros(actions, np.int64),
        scores=np.zeros(actions, np.float32),
        operation_scores=np.zeros(it.OPERATIONS, np.float32),
        operation_places=np.zeros(len(OPERATION), np.uint32),
        category_places=np.zeros((FREE, len(CATEGORY)), np.uint32),
        evidence=np.zeros((actions, MOST_EVIDENCE), np.uint32),
        evidence_counts=np.zeros(actions, np.int64),
        atoms=np.zeros(ATOMS, np.int64),
        hashes=np.zeros(len(OPERATION), np.int64),
        children=np.zeros(words + 1, np.int64),
        child_categories=np.zeros(words + 1, np.int64),
        seeds=knowledge.seeds,
    )
    work.rows[EMPTY_STACK, it.CATEGORY] = it.NOTHING
    return work


@inlined
def trial_row(closing: int) -> int:
    """The row in which one of `items.CLOSINGS` is tried out."""
    return TRIAL_LEFT + closing - it.CLOSE_LEFT
