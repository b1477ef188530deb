"""Cut trees apart at once where the layout is plain: each starts a line, and nothing else does."""

from typing import NamedTuple

import numpy as np


class PlainTrees(NamedTuple):
    """Offsets into the text, and how many line ends precede each tree."""

    starts: list[int]
    ends: list[int]
    lines: list[int]


def plain_trees(text: str, max_depth: int) -> PlainTrees:
    """The leading trees that are balanced and have only white space between them and the next.

    `text` starts with a bracket at the start of a line. The last tree is left out, as it may go on.

    >>> plain_trees("(A a)\\n\\n(B\\n (C c))\\n(D d) ;; odd\\n(E e)", 9)
    PlainTrees(starts=[0, 7], ends=[5, 17], lines=[0, 2])
    """
    letters = np.frombuffer(text.encode("ascii", "replace"), np.uint8)  # one byte for each character
    brackets = np.flatnonzero(letters | 1 == ord(")"))
    level = np.cumsum((letters.take(brackets) == ord("(")).view(np.int8) * 2 - 1, dtype=np.int32)
    line_ends = np.flatnonzero(letters[:-1] == ord("\n"))
    starts = np.append(0, line_ends[letters[line_ends + 1] == ord("(")] + 1)
    ends = brackets[level == 0] + 1
    too_deep = brackets[level > max_depth]
    limit = too_deep[0] if len(too_deep) else len(text)
    count = 0
    for end, following in zip(ends.tolist(), starts[1:].tolist(), strict=False):
        if end > following or end > limit or text[end:following].strip(" \t\n"):
            break
        count += 1
    lines = np.searchsorted(line_ends, starts[:count])
    return PlainTrees(starts[:count].tolist(), ends[:count].tolist(), lines.tolist())
