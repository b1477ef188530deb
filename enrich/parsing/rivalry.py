"""What the search shows of each bracket: how strong the rivals were that did without it.

The last analyses in the beam differ mostly near the end of a sentence. So all are heard that were ever in it.
"""

from collections.abc import Sequence

import numpy as np

from enrich.parsing import items as it
from enrich.parsing.jit import Array
from enrich.parsing.workspace import FREE, Workspace

Bracket = tuple[int, int, int]  # category, start and end


def rivalry(work: Workspace, last_row: int, brackets: Sequence[Bracket], temperature: float) -> Array:
    """For each bracket, the share of the beam's weight that was against it, on average over the steps.

    An analysis is against a bracket once it has read on beyond it without building it.
    """
    rows, totals = work.rows[: last_row + 1], work.totals
    ends = np.array([end for _, _, end in brackets])
    built = _built(rows, brackets)
    reach = rows[:, it.END] + rows[:, it.FINISHED]
    sums, steps = np.zeros(len(brackets)), np.zeros(len(brackets))
    has = np.zeros((1, len(brackets) + 1), bool)  # for each row of the beam, the brackets that it has built
    before = 0  # the first row of the beam before
    for first, limit in _steps(rows):
        has = has[rows[first:limit, it.PREVIOUS] - before]
        has[np.arange(limit - first), built[first:limit]] = True
        weights = np.exp((totals[first:limit] - totals[first:limit].max()) / temperature)
        has_decided = reach[first:limit, None] > ends
        against = weights @ (has_decided & ~has[:, :-1])
        heard = against + weights @ has[:, :-1]
        share = against / np.maximum(heard, 1e-300)
        is_heard = heard > weights.sum() / 2
        sums += share * is_heard
        steps += is_heard
        before = first
    return np.asarray(sums / np.maximum(steps, 1))


def _built(rows: Array, brackets: Sequence[Bracket]) -> Array:
    """For each row, which bracket its action has closed; their number for none."""
    numbers = {bracket: number for number, bracket in enumerate(brackets)}
    built = np.full(len(rows), len(brackets))
    closing = np.flatnonzero(rows[:, it.ACTION] % it.OPERATIONS >= it.CLOSE_LEFT)
    made = rows[closing][:, [it.CATEGORY, it.START, it.END]].tolist()
    built[closing] = [numbers.get(tuple(each), len(brackets)) for each in made]
    return built


def _steps(rows: Array) -> list[tuple[int, int]]:
    """The rows of each beam in turn. They follow one another, and each comes from a row of the beam before."""
    firsts = [FREE]
    for row, previous in enumerate(rows[FREE:, it.PREVIOUS].tolist(), FREE):
        if previous >= firsts[-1]:
            firsts.append(row)
    return list(zip(firsts, [*firsts[1:], len(rows)], strict=True))
