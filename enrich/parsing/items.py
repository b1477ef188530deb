"""Analyses, and the operations that extend them.

An analysis is a stack of items over the words read so far. Each is one row of an integer matrix: its top
item, with a pointer to the row below. An item is a word, a closed pattern, or an open pattern, which is a
signature with some of its components and no category yet. Left components are attached before right ones.
"""

from enrich.parsing.hashing import SEEN, mix
from enrich.parsing.jit import Array, inlined, kernel, subroutine

# An action is `operation + OPERATIONS * category`; only the last four operations name a category.
SHIFT, OPEN_LEFT, OPEN_RIGHT, FINISH, CLOSE_LEFT, CLOSE_RIGHT, PROJECT, JOIN = range(8)
OPERATIONS = 8
CLOSINGS = CLOSE_LEFT, CLOSE_RIGHT, PROJECT  # the operations that make a pattern of some category
OPEN, NOTHING = -1, -2  # the category of an open pattern, and of the empty stack in row 0

(
    BELOW,  # the row of the item under this one
    PREVIOUS,  # the row before the last action
    ACTION,
    START,
    END,
    CATEGORY,
    HEAD_WORD,
    SIGNATURE,  # the head child's category
    LEFT,  # the rows that the last action combined
    RIGHT,
    FIRST,  # the rows of the outermost children
    LAST,
    WIDTH,  # the number of children
    HEAD_AT,  # the signature's index among them
    SEQUENCE,  # a hash of the children's categories, from the head outwards
    UNARY,  # the length of the chain of projections that ends here
    FINISHED,
    FIELDS,
) = range(18)
WORD, TAG, MORPHOLOGY, ENDING, SYMBOL, FEATURES, TOKEN_FIELDS = range(7)  # the columns of a sentence


@inlined
def make_action(operation: int, category: int) -> int:
    return operation + OPERATIONS * category


@inlined
def split_action(action: int) -> tuple[int, int]:
    """Its operation and its category."""
    return action % OPERATIONS, action // OPERATIONS


@inlined
def is_opening(operation: int) -> bool:
    return OPEN_LEFT <= operation <= OPEN_RIGHT


@inlined
def is_closing(operation: int) -> bool:
    return CLOSE_LEFT <= operation <= PROJECT


@inlined
def closing_of(operation: int) -> int:
    """The operation that gathers the same children as this one, and closes the pattern."""
    return operation - OPEN_LEFT + CLOSE_LEFT if is_opening(operation) else operation


@kernel
def extend_sequence(sequence: int, category: int, on_left: bool) -> int:
    return mix(sequence, 2 * category + on_left)


@subroutine
def apply(rows: Array, seeds: Array, tokens: Array, source: int, action: int, target: int) -> None:
    """Write into row `target` what `action` makes of row `source`."""
    operation, category = split_action(action)
    if operation == JOIN:
        operation = CLOSE_LEFT if rows[source, CATEGORY] == OPEN else CLOSE_RIGHT
    head = rows[source, BELOW] if closing_of(operation) == CLOSE_RIGHT else source
    new = rows[target]
    for field in range(FIELDS):
        new[field] = rows[head, field]
    new[PREVIOUS], new[ACTION] = source, action
    if operation == FINISH:
        new[FINISHED] = 1
        return
    if operation == SHIFT:
        _shift(new, tokens, source)
        return
    if new[CATEGORY] != OPEN:
        _start_pattern(new, seeds, head)
    new[CATEGORY] = OPEN if is_opening(operation) else category
    if operation == PROJECT:
        new[LEFT], new[RIGHT] = source, 0
        new[UNARY] += 1
    else:
        _attach(new, rows, source, closing_of(operation) == CLOSE_LEFT)


@inlined
def _shift(new: Array, tokens: Array, source: int) -> None:
    at = new[END]
    new[BELOW] = source
    new[START], new[END], new[HEAD_WORD] = at, at + 1, at
    new[CATEGORY] = new[SIGNATURE] = tokens[at, SYMBOL]
    new[LEFT] = new[RIGHT] = new[FIRST] = new[LAST] = 0
    new[WIDTH] = new[HEAD_AT] = new[SEQUENCE] = new[UNARY] = 0


@inlined
def _start_pattern(new: Array, seeds: Array, head: int) -> None:
    """Turn a copy of row `head` into a pattern with that as its signature."""
    new[SIGNATURE] = new[CATEGORY]
    new[SEQUENCE] = seeds[SEEN, new[CATEGORY]]
    new[FIRST] = new[LAST] = head
    new[WIDTH], new[HEAD_AT] = 1, 0


@inlined
def _attach(new: Array, rows: Array, top: int, on_left: bool) -> None:
    """Let the pattern take the place of the two top items. One was its head, and the other becomes a component."""
    second = rows[top, BELOW]
    new[BELOW] = rows[second, BELOW]
    new[START], new[END] = rows[second, START], rows[top, END]
    new[LEFT], new[RIGHT] = second, top
    new[UNARY] = 0
    new[WIDTH] += 1
    component = second if on_left else top
    new[SEQUENCE] = extend_sequence(new[SEQUENCE], rows[component, CATEGORY], on_left)
    if on_left:
        new[FIRST] = component
        new[HEAD_AT] += 1
    else:
        new[LAST] = component


@subroutine
def list_children(rows: Array, item: int, children: Array) -> int:
    """Put the rows of an item's children into `children`, and return their number."""
    width, head_at = rows[item, WIDTH], rows[item, HEAD_AT]
    for place in range(width - 1, head_at, -1):  # undo the attachments, the latest first
        children[place] = rows[item, RIGHT]
        item = rows[item, LEFT]
    for place in range(head_at):
        children[place] = rows[item, LEFT]
        item = rows[item, RIGHT]
    children[head_at] = rows[item, LEFT] if width == 1 else item
    return int(width)
