"""What changed between two trees of one sentence."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple

from enrich.cleaning.alignment import composed
from treebank.table import Kind, NodeTable
from treebank.tagsets.labels import bare
from treebank.traces import label_index

KINDS = ("label", "tag", "attachment", "bracket", "empty element", "word", "sentence")
_INDEX_OF_TRACE = re.compile(r"(?<=[*0])-(\d+)$")


@dataclass(eq=False)
class Node:
    row: int
    label: str  # without indices
    word: str
    index: str
    phrase: int  # its number, or 0
    parent: "Node | None"
    children: list["Node"] = field(default_factory=list)
    words: list["Node"] = field(default_factory=list)  # the overt ones under it
    before: int = 0  # the number of overt words before it
    twin: "Node | None" = None
    shared: frozenset[int] = frozenset()  # the numbers of its words that both trees have

    def ancestors(self) -> Iterator["Node"]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def subtree(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.children)

    @property
    def holder(self) -> "Node | None":
        """The nearest phrase above it that both trees have."""
        return next((node for node in self.ancestors() if node.twin), None)

    @property
    def text(self) -> str:
        return " ".join(node.word for node in self.words)


class Change(NamedTuple):
    """`phrase` is the old tree's phrase in which it shows. The nodes are the ones to mark in each tree."""

    phrase: int
    kind: str
    old: str
    new: str
    text: str
    old_node: Node | None = None
    new_node: Node | None = None


def percent(part: int, whole: int) -> float | None:
    """Only the whole is 100."""
    return min(round(100 * part / whole, 2), 100 if part >= whole else 99.99) if whole else None


class Version:
    """A treebank's columns as lists, from which a sentence's nodes are quick to make."""

    def __init__(self, table: NodeTable) -> None:
        self.table = table
        columns = table.tag.map(composed), table.form, table.label.map(label_index)
        self._columns = [(column.codes, column.names) for column in columns]

    def nodes(self, sentence: int) -> list[Node]:
        """Without the wrapper and the notes."""
        table, made, words = self.table, dict[int, Node](), 0
        rows = slice(table.tops[sentence], table.last[table.tops[sentence]] + 1)
        texts = ([names[code] for code in codes[rows].tolist()] for codes, names in self._columns)
        numbers = (column[rows].tolist() for column in (table.kind, table.parent, table.phrase_number))
        for row, (label, word, index, kind, parent, phrase) in enumerate(
            zip(*texts, *numbers, strict=True), rows.start
        ):
            if kind > Kind.EMPTY:
                continue
            node = made[row] = Node(row, label, word, index, phrase, made.get(parent), before=words)
            if node.parent:
                node.parent.children.append(node)
            if kind == Kind.WORD:
                words += 1
                for each in (node, *node.ancestors()):
                    each.words.append(node)
        return list(made.values())


def compare_trees(old: list[Node], new: list[Node]) -> list[Change]:
    """The nodes of both trees get their twins."""
    changes = list(_pair_words(old, new))
    _pair_phrases(*([node for node in nodes if node.children and node.shared] for nodes in (old, new)))
    for node in (node for node in old if node.words):
        changes += _changes_of(node)
    for node in (node for node in new if node.children and node.shared and not node.twin):
        holder = node.holder and node.holder.twin
        changes.append(Change(_number(holder), "bracket", "", node.label, node.text, None, node))
    changes += _changes_of_empties(old, new)
    return sorted(changes, key=lambda change: change.phrase)


def _number(node: Node | None) -> int:
    """Of a phrase, or of the one that a word is in."""
    return 0 if node is None else node.phrase or _number(node.parent)


def _pair_words(old: list[Node], new: list[Node]) -> Iterator[Change]:
    ones, others = ([node for node in nodes if node.words and not node.children] for nodes in (old, new))
    old_words, new_words = ([composed(node.word) for node in nodes] for nodes in (ones, others))
    matcher = SequenceMatcher(None, old_words, new_words, autojunk=False)
    for operation, start, end, new_start, new_end in matcher.get_opcodes():
        was, now = ones[start:end], others[new_start:new_end]
        for number, pair in enumerate(zip(was, now, strict=False), start):
            if len(was) == len(now):
                _pair(*pair)
            for node in (each for word in pair for each in (word, *word.ancestors())):
                node.shared |= {number}
        if operation != "equal":
            near = next(iter(was or ones[max(0, start - 1) :]), None)
            before, after = (" ".join(node.word for node in nodes) for nodes in (was, now))
            yield Change(_number(near), "word", before, after, before, near, next(iter(now), None))


def _pair(one: Node, other: Node) -> None:
    one.twin, other.twin = other, one


def _pair_phrases(ones: list[Node], others: list[Node]) -> None:
    """First those with the same words and label, then by less and less."""

    def overlap(one: Node, other: Node) -> float:
        return len(one.shared & other.shared) / len(one.shared | other.shared)

    def own_words(node: Node) -> frozenset[int]:
        return frozenset(number for child in node.children if not child.children for number in child.shared)

    def children_in_common(one: Node, other: Node) -> int:
        return sum(child.twin is not None and child.twin.parent is other for child in one.children)

    keys: tuple[Callable[[Node], Hashable], ...] = (
        lambda node: (node.shared, node.label, own_words(node)),
        lambda node: (node.shared, node.label),
        lambda node: (node.shared, bare(node.label)),
    )
    for key in keys:
        waiting: dict[Hashable, list[Node]] = defaultdict(list)
        for other in (other for other in reversed(others) if not other.twin):
            waiting[key(other)].append(other)
        for one in (one for one in ones if not one.twin):
            if fitting := waiting[key(one)]:
                _pair(one, fitting.pop())
    for one in (one for one in reversed(ones) if not one.twin):
        free = [other for other in others if not other.twin]
        alike = [other for other in free if bare(other.label) == bare(one.label) and children_in_common(one, other)]
        alike = alike or [other for other in reversed(free) if other.shared == one.shared]
        if alike:
            _pair(one, max(alike, key=lambda other: (other.label == one.label, overlap(one, other))))


def _changes_of(node: Node) -> Iterator[Change]:
    twin = node.twin
    if twin is None:
        if node.children and node.shared:
            yield Change(node.phrase, "bracket", node.label, "", node.text, node)
        return
    if twin.label != node.label:
        yield Change(_number(node), "label" if node.children else "tag", node.label, twin.label, node.text, node, twin)
    holder, new_holder = node.holder, twin.holder
    if (holder and holder.twin) is not new_holder:
        was, now = (f"{node.label} in {each.label if each else 'nothing'}" for each in (holder, new_holder))
        yield Change(_number(node.parent), "attachment", was, now, node.text, node, twin)


def _changes_of_empties(old: list[Node], new: list[Node]) -> Iterator[Change]:
    ones, others = _empties(old, is_old=True), _empties(new, is_old=False)
    lost, gained = Counter(key for key, _ in ones), Counter(key for key, _ in others)
    lost, gained = lost - gained, gained - lost
    added: dict[int, list[Node]] = defaultdict(list)  # by the old phrase that they are added to
    for key, node in others:
        if gained[key]:
            gained[key] -= 1
            added[_number(node.holder and node.holder.twin)].append(node)
    for key, node in ones:
        if lost[key]:
            lost[key] -= 1
            instead = added[_number(node.holder)].pop(0) if added[_number(node.holder)] else None
            was, now = spelled(node), spelled(instead) if instead else ""
            now += " with another place or antecedent" if was == now else ""
            yield Change(_number(node.parent), "empty element", was, now, (node.parent or node).text, node, instead)
    for phrase, nodes in added.items():
        for node in nodes:
            yield Change(phrase, "empty element", "", spelled(node), (node.parent or node).text, None, node)


def spelled(node: Node) -> str:
    """In brackets, without indices."""
    texts: dict[Node, str] = {}
    for each in reversed(list(node.subtree())):
        inside = " ".join(map(texts.pop, each.children)) or _INDEX_OF_TRACE.sub("", each.word)
        texts[each] = f"({each.label} {inside})"
    return texts[node]


def has_index(node: Node) -> bool:
    return any(each.index or _INDEX_OF_TRACE.search(each.word) for each in node.subtree())


def _empties(nodes: list[Node], is_old: bool) -> list[tuple[Hashable, Node]]:
    """Each highest node without words, known by its spelling, its place and what it is co-indexed with."""

    def name(node: Node | None) -> Hashable:
        if node is None or not node.words:
            return node and spelled(node)
        return (node if is_old else node.twin or node).row if node.twin else "changed"

    def indices(node: Node) -> set[str]:
        found: set[str] = set()
        for each in node.subtree():
            found.update([each.index], _INDEX_OF_TRACE.findall(each.word))
        return found - {""}

    words = [node for node in nodes if node.words and not node.children]
    found: list[tuple[Hashable, Node]] = []
    for node in nodes:
        if not node.words and (node.parent is None or node.parent.words):
            own = indices(node)
            bound = frozenset(name(other) for other in nodes if other.index in own and other is not node)
            place = sum(bool(word.shared) for word in words[: node.before])
            found.append(((composed(spelled(node)), name(node.holder), place, bound), node))
    return found
