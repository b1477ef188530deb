"""The actions open to an analysis, after filtering by patterns and restricting by properties."""

from enrich.parsing import items as it
from enrich.parsing.facts import facts_of
from enrich.parsing.jit import Array, inlined
from enrich.parsing.knowledge import HOW_MANY, LISTED, MAX_UNARY, Knowledge
from enrich.parsing.verdicts import RESTRICTED
from enrich.parsing.workspace import EMPTY_STACK, Workspace, trial_row


@inlined
def list_actions(knowledge: Knowledge, work: Workspace, tokens: Array, item: int) -> int:
    """Fill `work.actions` and their trial rows for an unfinished analysis. Returns their number, which is never 0."""
    rows, actions = work.rows, work.actions
    words_remain = rows[item, it.END] < len(tokens)
    count = 0
    if words_remain:
        actions[0], count = it.SHIFT, 1
    elif rows[item, it.BELOW] == EMPTY_STACK and _is_closed(rows, item):
        actions[0], count = it.FINISH, 1
    for closing in it.CLOSINGS:
        if not _can_apply(rows, item, closing):
            continue
        is_wide = closing != it.PROJECT
        licensed = knowledge.filters[int(is_wide), _signature(rows, item, closing)]
        categories = licensed[LISTED : LISTED + licensed[HOW_MANY]]
        if not len(categories):
            continue
        trial = try_out(work, tokens, item, closing)
        if _can_stay_open(rows, item, closing, words_remain):
            actions[count] = it.OPEN_LEFT if closing == it.CLOSE_LEFT else it.OPEN_RIGHT
            count += 1
        for category in categories:
            if not facts_of(knowledge, work, trial, category)["violated"] & RESTRICTED:
                actions[count] = it.make_action(closing, category)
                count += 1
    if not count:  # a deadlock
        actions[0], count = it.make_action(it.JOIN, knowledge.fragment), 1
    return count


@inlined
def try_out(work: Workspace, tokens: Array, item: int, closing: int) -> int:
    """Write the pattern that `closing` would make, as yet without its category, and return its row."""
    trial = trial_row(closing)
    it.apply(work.rows, work.seeds, tokens, item, closing, trial)
    return trial


@inlined
def _is_closed(rows: Array, item: int) -> bool:
    """Whether there is an item in this row, and it can become a component."""
    return bool(item != EMPTY_STACK and rows[item, it.CATEGORY] != it.OPEN)


@inlined
def _can_apply(rows: Array, item: int, closing: int) -> bool:
    below = rows[item, it.BELOW]
    if closing == it.PROJECT:
        return _is_closed(rows, item) and bool(rows[item, it.UNARY] < MAX_UNARY)
    if closing == it.CLOSE_RIGHT:
        return _is_closed(rows, item) and bool(below != EMPTY_STACK)
    has_begun_right = rows[item, it.CATEGORY] == it.OPEN and rows[item, it.HEAD_AT] < rows[item, it.WIDTH] - 1
    return _is_closed(rows, below) and not has_begun_right


@inlined
def _can_stay_open(rows: Array, item: int, closing: int, words_remain: bool) -> bool:
    """Whether a further component could come: from the words to the right, or from the stack to the left."""
    if closing == it.PROJECT:
        return False
    under_both = rows[rows[item, it.BELOW], it.BELOW]
    return words_remain or (closing == it.CLOSE_LEFT and _is_closed(rows, under_both))


@inlined
def _signature(rows: Array, item: int, closing: int) -> int:
    """That of the pattern which `closing` would make."""
    head = rows[item, it.BELOW] if closing == it.CLOSE_RIGHT else item
    return int(rows[head, it.SIGNATURE if rows[head, it.CATEGORY] == it.OPEN else it.CATEGORY])
