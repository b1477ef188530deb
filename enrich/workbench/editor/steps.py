"""The editor's steps on trees with phrases, each a few `operations`. None changes or reorders a word.

A step is JSON, such as `{"do": "relabel", "node": 3, "label": "NP"}`. Nodes are numbered from 0 through all trees of
the draft, as the rows of the node table are.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from enrich.workbench.editor.boundaries import joined, split_off
from enrich.workbench.editor.indices import INDEX, bearer, indices_in
from treebank.editing import operations, repairs
from treebank.editing.nodes import Node, read_nodes
from treebank.errors import EnrichError, choose
from treebank.formats.brackets import read_brackets
from treebank.tagsets.dialects import WORD_TEXT, Dialect
from treebank.tagsets.labels import is_wrapper
from treebank.tree import Tree

Step = Mapping[str, Any]
_LABEL = re.compile(r"[^\s()\x00-\x1f]{1,200}")


class Trees:
    """The trees of a draft: one, until it is split. `following` gives the next sentence of the file, to join.

    `touched` is the node that shows what the last step did.
    """

    def __init__(self, top: Node, dialect: str, following: Callable[[], Node]) -> None:
        self.tops, self._dialect, self._following = [top], dialect, following
        self.touched: Node | None = None

    def take(self, step: Step) -> str:
        """Make a step, and say what it did. After a refusal the trees are not to be used."""
        name = str(step.get("do"))
        choose("step", name, tuple(_STEPS))
        written = " ".join(str(step.get(part, "")) for part in ("text", "label", "edit"))
        if "-NONE-" in written and Dialect.named(self._dialect).bare_empties:  # the reader tells the dialect by it
            raise EnrichError("this file writes empty elements without -NONE-, as in (NP *T*).")
        if name == "join":
            self.tops.append(self._following())
        before = self.words(*self.tops)
        self.touched = self._node(step) if "node" in step else None
        said = _STEPS[name](self, step)
        after = self.words(*self.tops)
        if after != before:
            what = "reorder" if sorted(after) == sorted(before) else "add or remove"
            raise EnrichError(f"this would {what} words, so it was not done.")
        return said

    def words(self, *nodes: Node) -> list[str]:
        """Without notes and empty elements."""
        return [word for node in nodes for word in read_brackets(f"( {node})", Tree, self._dialect)[0].leaves()]

    def rows(self) -> list[Node]:
        return [node for top in self.tops for node in top.rows()]

    def row_of(self, node: Node | None) -> int | None:
        return next((row for row, each in enumerate(self.rows()) if each is node), None)

    def _node(self, step: Step, name: str = "node") -> Node:
        rows, number = self.rows(), step.get(name)
        if not isinstance(number, int) or not 0 <= number < len(rows):
            raise EnrichError("choose a node first.")
        node, dialect = rows[number], Dialect.named(self._dialect)
        is_note = any(dialect.is_note(each.label) for each in (node, *node.ancestors()) if not each.is_bare)
        if is_note or not all(map(self._is_phrase, node.ancestors())):
            raise EnrichError("notes, and what stands inside a word, are left as they are.")
        return node

    def _is_phrase(self, node: Node) -> bool:
        """In some files a word has brackets inside, as in `(no cats (lemma cat))`."""
        has_text = any(child.is_bare or (child.is_tag and child.label in WORD_TEXT) for child in node.children)
        return bool(node.children) and not node.is_tag and not (has_text and Dialect.named(self._dialect).glossed)

    def _labelled(self, step: Step, name: str = "node") -> Node:
        node = self._node(step, name)
        if node.parent is None and is_wrapper(node.label):
            raise EnrichError("the outermost bracket stays as it is. Add a bracket inside it instead.")
        return node

    def _sisters(self, step: Step) -> list[Node]:
        """From `node` to `last`, in either order."""
        one, other = self._node(step), self._node(step, "last" if "last" in step else "node")
        if one.parent is None or other.parent is not one.parent:
            raise EnrichError("choose one node inside the tree, or a run of sisters.")
        start, end = sorted((one.place, other.place))
        return one.parent.children[start : end + 1]

    def _top_of(self, node: Node) -> Node:
        return next(top for top in self.tops if top.dominates(node))

    def relabel(self, step: Step) -> str:
        node, label = self._labelled(step), _label(step)
        if node.is_bare:
            operations.wrap(node, node, label)
            return f"tag {node.label} as {label}"
        old = node.label
        operations.relabel(node, label)
        return f"relabel {old} as {label}"

    def wrap(self, step: Step) -> str:
        sisters = self._sisters(step)
        self.touched = operations.wrap(sisters[0], sisters[-1], _label(step))
        return f"put {step['label']} around {_named(sisters)}"

    def unwrap(self, step: Step) -> str:
        node = self._node(step)
        if not self._is_phrase(node):
            raise EnrichError("a word keeps its tag. Relabel it instead.")
        self.touched = node.children[0]
        operations.unwrap(node)
        return f"remove the bracket {node.label}"

    def move(self, step: Step) -> str:
        """Words go to the one place that keeps their order. Empty elements go to `place`, if that is given."""
        sisters, target = self._sisters(step), self._node(step, "parent")
        mother = sisters[0].parent
        if not self._is_phrase(target) or self._top_of(target) is not self._top_of(sisters[0]):
            raise EnrichError("a node can only move into a phrase of its own sentence.")
        if mother is target and self.words(*sisters):
            raise EnrichError(f"{_named(sisters)} is in {target.label} already, and words keep their order.")
        if mother and mother is not target and len(sisters) == len(mother.children):
            raise EnrichError(f"{mother.label} would be left empty. Remove its bracket instead.")
        order = {id(node): place for place, node in enumerate(self._top_of(target).walk())}
        staying = [child for child in target.children if child not in sisters]
        place = step.get("place")
        if not isinstance(place, int) or self.words(*sisters):
            place = self._place_for(sisters, staying, order)
        for node in sisters:
            if node.dominates(target):
                raise EnrichError(f"{node.label} cannot go below itself.")
            operations.detach(node)
        for offset, node in enumerate(sisters):
            operations.insert(node, target, place + offset)
        return f"move {_named(sisters)} into {target.label or 'the wrapper'}"

    def _place_for(self, moving: list[Node], staying: list[Node], order: dict[int, int]) -> int:
        """After each child that starts earlier; but before the one that the nodes leave by its start."""
        start = order[id(moving[0])]
        place = sum(order[id(child)] < start for child in staying)
        if place and staying[place - 1].dominates(moving[0]):
            earlier = [node for node in staying[place - 1].walk() if node.is_tag and order[id(node)] < start]
            return place if self.words(*earlier) else place - 1
        return place

    def insert_empty(self, step: Step) -> str:
        """`text` is brackets, such as `(NP-SBJ *pro*)`; it becomes the child of `parent` at `place`."""
        parent, text = self._node(step, "parent"), str(step.get("text", "")).strip()
        try:
            node, end = read_nodes(text)
        except EnrichError:
            node, end = Node(""), -1
        if end != len(text) or not all(each.children or each.is_word for each in node.walk()):
            raise EnrichError("write the empty element in brackets, as in (NP-SBJ *pro*) or (NP (-NONE- *T*)).")
        if self.words(node):
            raise EnrichError(f"{self.words(node)[0]} would be a word here, and not an empty element.")
        if not self._is_phrase(parent) or not isinstance(step.get("place"), int):
            raise EnrichError("an empty element needs a place in a phrase.")
        self.touched = node.copy()
        operations.insert(self.touched, parent, step["place"])
        return f"insert {node}"

    def delete_empty(self, step: Step) -> str:
        """With the phrases that hold nothing else."""
        node = self._node(step)
        if self.words(node):
            raise EnrichError("only what has no words can be deleted.")
        while node.parent and node.parent.parent and len(node.parent.children) == 1:
            node = node.parent
        if node.parent and len(node.parent.children) == 1:
            raise EnrichError("nothing would be left of the tree.")
        self.touched = node.parent
        operations.detach(node)
        return f"delete {node}"

    def coindex(self, step: Step) -> str:
        """Both get the index that one of them has, or else a new one. With `gap`, the second gets `=N`."""
        on_labels = str(step.get("on_labels", "")).split()
        one, other = (bearer(self._labelled(step, name), on_labels) for name in ("node", "other"))
        if one is other or self._top_of(one) is not self._top_of(other):
            raise EnrichError("choose two nodes of one sentence.")
        known = INDEX.search(one.label) or INDEX.search(other.label)
        index = int(known[1]) if known else operations.free_index(self._top_of(one))
        for node, sign in ((one, "-"), (other, "=" if step.get("gap") else "-")):
            operations.relabel(node, f"{INDEX.sub('', node.label, count=1)}{sign}{index}")
        return f"co-index {one.label} and {other.label}"

    def unindex(self, step: Step) -> str:
        node = bearer(self._node(step))
        if not INDEX.search(node.label):
            raise EnrichError(f"{node.label} has no index.")
        operations.relabel(node, INDEX.sub("", node.label))
        return f"take the index off {node.label}"

    def split(self, step: Step) -> str:
        """A new sentence starts at the node, or at the empty elements that open its phrase."""
        first = self._node(step)
        top = self._top_of(first)
        while first.parent and not self.words(*first.parent.children[: first.place]):
            first = first.parent
        second = split_off(first, self.tops) if first.parent else None
        if not second or not self.words(second):
            raise EnrichError("both sentences need words. Choose the node with which the second starts.")
        self.tops.insert(self.tops.index(top) + 1, second)
        parted = "".join(f", which parts index {index}" for index in sorted(indices_in(top) & indices_in(second)))
        return f"start a new sentence at {self.words(second)[0]}{parted}"

    def join(self, _: Step) -> str:
        self.tops[-2:] = [joined(*self.tops[-2:])]
        return "join with the next sentence"

    def repair(self, step: Step) -> str:
        """One of a list of suspects, as its `edit` column spells it."""
        edit = repairs.Edit.read(str(step.get("edit", "")))
        repairs.make(edit, self.tops[0].rows())
        return f"make the repair `{edit}`"


_STEPS: dict[str, Callable[[Trees, Step], str]] = {
    step.__name__: step
    for step in (
        *(Trees.relabel, Trees.wrap, Trees.unwrap, Trees.move, Trees.insert_empty, Trees.delete_empty),
        *(Trees.coindex, Trees.unindex, Trees.split, Trees.join, Trees.repair),
    )
}


def _label(step: Step) -> str:
    label = step.get("label")
    if not isinstance(label, str) or not _LABEL.fullmatch(label):
        raise EnrichError("a label is one word, without brackets.")
    return label


def _named(sisters: list[Node]) -> str:
    return " ".join(node.label for node in sisters)
