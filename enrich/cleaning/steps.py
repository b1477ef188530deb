"""The changes between two trees, as edits of the old one. Those that no edit of ours makes are passed over."""

from collections.abc import Iterator
from typing import NamedTuple

from enrich.cleaning.changes import Change, Node, has_index, spelled
from treebank.editing.repairs import ADD, ATTACH, DELETE, INSERT, PREPEND, RELABEL, REMOVE, REPLACE, Edit
from treebank.table import NodeTable


class Step(NamedTuple):
    """As an `Edit`, with rows of the old table. `other` is `row` if the edit names one node."""

    action: str
    row: int
    other: int
    value: str = ""


def as_edit(table: NodeTable, step: Step) -> Edit:
    top = int(table.tops[table.sentence[step.row]])
    other = step.other - top + 1 if step.action in (ADD, ATTACH) else 0
    return Edit(step.action, step.row - top + 1, other, step.value)


def steps_of(change: Change) -> Iterator[Step]:
    old, new = change.old_node, change.new_node
    if change.kind in ("label", "tag") and old and new:
        yield _on(old, RELABEL, new.label)
    elif change.kind == "bracket" and old:
        yield _on(old, REMOVE)
    elif change.kind == "bracket" and new:
        first, last = new.children[0].twin, new.children[-1].twin
        if first and last and first.parent and first.parent is last.parent:
            yield Step(ADD, first.row, last.row, new.label)
    elif change.kind == "attachment" and old and new:
        yield from _attached(old, new)
    elif change.kind == "empty element":
        yield from _of_empties(old, new)


def _on(node: Node, action: str, value: str = "") -> Step:
    return Step(action, node.row, node.row, value)


def _attached(old: Node, new: Node) -> Iterator[Step]:
    parent, target = old.parent, new.parent and new.parent.twin
    if parent is None or target is None:
        return
    if target.parent is parent:
        yield Step(ATTACH, old.row, target.row)
    elif target is parent.parent and parent.twin:
        yield Step(ATTACH, old.row, parent.row)


def _of_empties(old: Node | None, new: Node | None) -> Iterator[Step]:
    """One with an index can only be relabelled, since another tree would need another index."""
    if old and new and _stand_alike(old, new):
        if spelled(old).removeprefix(f"({old.label}") == spelled(new).removeprefix(f"({new.label}"):
            yield from [_on(old, RELABEL, new.label)] * (old.label != new.label)
        elif not has_index(old) and not has_index(new):
            yield _on(old, REPLACE, spelled(new))
        return
    if old and not has_index(old):
        yield _on(old, DELETE)
    if new and new.parent and new.parent.twin and not has_index(new):
        place = new.parent.children.index(new)
        if place == 0:
            yield _on(new.parent.twin, PREPEND, spelled(new))
        elif (before := new.parent.children[place - 1].twin) and before.parent is new.parent.twin:
            yield _on(before, INSERT, spelled(new))


def _stand_alike(old: Node, new: Node) -> bool:
    return old.parent is not None and old.parent.twin is new.parent and old.before == new.before
