"""Analyses, and the operations that extend them.

An analysis is a stack of items over the words read so far. Each is one row of an integer matrix: its top
item, with a pointer to the row below. An item is a word, a closed pattern, or an open pattern, which is a
signature with some of its components and no category yet. Left components are attached before right ones.
"""

from enrich.parsing.hashing import SEEN, mix
from enrich.parsing.jit import Array, kernel

# An action is `operation + OPERATIONS * category`; only the last four operations name a category.
SHIFT, OPEN_LEFT, OPEN_RIGHT, FINISH, CLOSE_LEFT, CLOSE_RIGHT, PROJECT, JOIN = range(8)
OPERATIONS = 8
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


@kernel
def extend_sequence(sequence: int, category: int, on_left: bool) -> int:
    return mix(sequence, 2 * category + on_left)


@kernel
def apply(rows: Array, seeds: Array, tokens: Array, source: int, action: int, target: int) -> None:
    """Write into row `target` what `action` makes of row `source`."""
    operation, category = action % OPERATIONS, action // OPERATIONS
    other = rows[source, BELOW]
    if operation == JOIN:
        operation = CLOSE_LEFT if rows[source, CATEGORY] == OPEN else CLOSE_RIGHT
    on_left = operation in (OPEN_LEFT, CLOSE_LEFT)
    head = other if operation in (OPEN_RIGHT, CLOSE_RIGHT) else source
    new = rows[target]
    for field in range(FIELDS):
        new[field] = rows[head, field]
    new[PREVIOUS], new[ACTION] = source, action
    if operation == FINISH:
        new[FINISHED] = 1
        return
    if operation == SHIFT:
        at = rows[source, END]
        new[BELOW], new[START], new[END], new[HEAD_WORD] = source, at, at + 1, at
        new[CATEGORY] = new[SIGNATURE] = tokens[at, SYMBOL]
        new[LEFT] = new[RIGHT] = new[FIRST] = new[LAST] = new[WIDTH] = new[HEAD_AT] = new[SEQUENCE] = new[UNARY] = 0
        return
    if rows[head, CATEGORY] != OPEN:  # the head becomes the signature of a new pattern
        new[SIGNATURE], new[SEQUENCE] = rows[head, CATEGORY], seeds[SEEN, rows[head, CATEGORY]]
        new[FIRST], new[LAST], new[WIDTH], new[HEAD_AT] = head, head, 1, 0
    new[CATEGORY] = category if operation >= CLOSE_LEFT else OPEN
    if operation == PROJECT:
        new[LEFT], new[RIGHT], new[UNARY] = source, 0, rows[source, UNARY] + 1
        return
    new[BELOW], new[START], new[END] = rows[other, BELOW], rows[other, START], rows[source, END]
    new[LEFT], new[RIGHT], new[UNARY] = other, source, 0
    new[WIDTH] += 1
    new[SEQUENCE] = extend_sequence(new[SEQUENCE], rows[other if on_left else source, CATEGORY], on_left)
    if on_left:
        new[FIRST] = other
        new[HEAD_AT] += 1
    else:
        new[LAST] = source


@kernel
def list_children(rows: Array, item: int, children: Array) -> int:
    """Put the rows of an item's children into `children`, and return their number."""
    width = rows[item, WIDTH]
    low, high = 0, width - 1
    while low < high:
        if high > rows[item, HEAD_AT] + low:
            children[high], item, high = rows[item, RIGHT], rows[item, LEFT], high - 1
        else:
            children[low], item, low = rows[item, LEFT], rows[item, RIGHT], low + 1
    children[low] = rows[item, LEFT] if width == 1 else item
    return int(width)
