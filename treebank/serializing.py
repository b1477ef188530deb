"""From the node table back to text. A format says what opens and closes each node, and one `take` does the rest."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from treebank.arrays import Coded, Ints, join_columns, offsets, ranges, regroup, strings, to_arrow
from treebank.dependency_table import DependencyTable
from treebank.table import NodeTable
from treebank.tree import Tree


def serialize(table: NodeTable, openings: Sequence[Coded], closing: Coded, rows: Ints | None = None) -> pa.Array:
    """The subtree at each of `rows`, or else each sentence: a node's `openings`, its descendants, its `closing`."""
    columns = [*openings, closing]
    width = len(columns)
    # Before a node stand all pieces of the earlier nodes, but for the closings of its ancestors.
    opens_at = width * np.arange(len(table)) - table.depth
    closes_at = width * (table.last.astype(np.int64) + 1) - table.depth - 1
    pieces = np.empty(width * len(table), np.int32)
    known = 0
    for place, column in enumerate(columns):
        pieces[closes_at if column is closing else opens_at + place] = column.codes + known
        known += len(column.values)
    tops = table.tops if rows is None else rows
    sizes = closes_at[tops] + 1 - opens_at[tops]
    if rows is not None:
        pieces = pieces[ranges(opens_at[rows], sizes)]
    values = pa.concat_arrays([column.values for column in columns])
    return regroup(values.take(to_arrow(pieces)), offsets(sizes))


def bracket_text(table: NodeTable, rows: Ints | None = None) -> pa.Array:
    """Each sentence or subtree on one line, as `str(tree)` has it. Dependency trees are nested."""
    if isinstance(table, DependencyTable):
        return strings(map(str, table.trees(table.tops if rows is None else rows, Tree)))
    has_word = table.word.is_filled()
    bracketed = table.label.is_filled() | ~has_word
    label = Coded(table.label.codes, join_columns(" (", table.label.values)).where(bracketed, "")
    word = Coded(table.word.codes, join_columns(" ", table.word.values)).where(has_word, "")
    closing = Coded(bracketed.astype(np.int32), strings(["", ")"]))
    return pc.ascii_ltrim(serialize(table, [label, word], closing, rows), " ")
