"""Run a revision query. A tree is searched once; then each command in turn goes through all its matches."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from treebank.editing import operations
from treebank.editing.drafts import Drafts, Tally
from treebank.editing.nodes import Node, read_nodes
from treebank.editing.revisions import brackets, labels
from treebank.errors import EnrichError, log
from treebank.query.call_matching import CallPattern
from treebank.query.matches import HIT, UNBOUND

Match = dict[int, Node]  # for each flag, its node


@dataclass(frozen=True)
class Command:
    name: str
    flags: tuple[int, ...]
    text: str

    def __str__(self) -> str:
        return f"{self.name}{{{', '.join(map(str, self.flags))}}}"


@dataclass
class Revision:
    """`flags` give the variables that bear each. Of several, the first that a match binds counts."""

    name: str
    pattern: CallPattern
    flags: dict[int, list[str]]
    commands: list[Command]
    copies_corpus: bool
    _has_warned: bool = False

    def apply(self, drafts: Drafts) -> Tally:
        look, tally = drafts.look(), Tally()
        found = self.pattern.match(look.nodes, look.annotation, every_binding=True)
        numbers = {flag: np.full(len(found[HIT]), UNBOUND) for flag in self.flags}
        for flag, own in numbers.items():
            for variable in self.flags[flag]:
                np.copyto(own, found[variable], where=own == UNBOUND)
        indices = look.index_of(found[HIT]).tolist()
        for index, rows in groupby(range(len(indices)), indices.__getitem__):
            matches = [
                {flag: look.node(int(own[row])) for flag, own in numbers.items() if own[row] != UNBOUND} for row in rows
            ]
            tally.add(self._revise(drafts, index, matches))
        if not self.copies_corpus:
            drafts.leave_out(set(range(len(drafts.current))).difference(indices))
        return tally

    def _revise(self, drafts: Drafts, index: int, matches: list[Match]) -> Tally:
        tree = _Tree(drafts.top(index))
        order = labels.index_order(tree.top)
        tree.run(self.commands, matches)
        renumbers = self.copies_corpus or any(command.name == "co_index" for command in self.commands)
        if renumbers and labels.index_order(tree.top) != order:
            labels.renumber(tree.top)
        if tree.changes:
            drafts.changed(index)
        if tree.has_lone_index and not self._has_warned:
            self._has_warned = True
            log.warning(
                "%s: %s is the first tree in which a trace has several antecedents, or an antecedent several traces. "
                "As in CorpusSearch, only the first pair shares an index.",
                self.name,
                drafts.place(index),
            )
        refusals = [f"{drafts.place(index)}: {refusal}" for refusal in tree.refusals]
        return Tally(tree.changes, int(tree.changes > 0), refusals)


class _Tree:
    """One tree under revision."""

    def __init__(self, top: Node) -> None:
        self.top, self.changes, self.has_lone_index = top, 0, False
        self.refusals: list[str] = []
        self._order = {node: place for place, node in enumerate(top.walk())}
        self._heirs: dict[Node, Node] = {}  # as in CorpusSearch, a leaf that is put before a node takes over its flags
        self._emptied: dict[Node, Command] = {}  # labels that are cropped away, until a later command writes new ones

    def run(self, commands: list[Command], matches: list[Match]) -> None:
        for command in commands:
            whole = [match for match in matches if all(flag in match for flag in command.flags)]
            if len(whole) < len(matches):
                self.refusals.append(f"{command} is passed over for a match that has no node with its flag.")
            self._run(command, whole)
        for node, command in self._emptied.items():
            self.changes -= 1
            self.refusals.append(f"{command} is refused for {node.label}: nothing would be left of it.")

    def _run(self, command: Command, matches: list[Match]) -> None:
        """A command acts once on a node, with the partner of its first match."""
        done: set[Node] = set()
        for match in matches:
            first, second = match[command.flags[0]], match[command.flags[-1]]
            if command.name in ("add_internal_node", "move_up_nodes"):
                first, second = sorted((first, second), key=self._order.__getitem__)
            fresh = {first, second} - done if command.name.startswith("trace") else {first} - done
            if not fresh:
                continue
            done |= fresh
            try:
                self._change(command, first, second, fresh)
                self.changes += 1
            except EnrichError as error:
                named = " and ".join(node.label for node in dict.fromkeys((first, second)))
                self.refusals.append(f"{command} is refused for {named}: {error}.")

    def _now(self, flagged: Node) -> Node:
        node = self._heirs.get(flagged, flagged)
        if not self.top.dominates(node):
            raise EnrichError(f"{node.label} has been deleted")
        return node

    def _change(self, command: Command, first: Node, second: Node, fresh: set[Node]) -> None:
        one, other = self._now(first), self._now(second)
        match command.name:
            case name if name in labels.SPELLINGS:
                self._respell(one, command)
            case "concat":
                operations.relabel(other, f"{other.label}{command.text or ':'}{one.label}")
            case "co_index":
                index = operations.free_index(self.top)
                for node in dict.fromkeys((one, other)):
                    labels.add_index(node, index)
            case "add_leaf_before" | "add_leaf_after":
                self._add_leaf(command, first)
            case "trace_before" | "trace_after":
                index = operations.free_index(self.top)
                if second in fresh:
                    labels.add_index(operations.words(self._add_leaf(command, second))[-1], index)
                if first in fresh:
                    labels.add_index(one, index)
                self.has_lone_index |= fresh != {first, second}
            case "add_internal_node":
                brackets.add_internal_node(one, other, command.text)
            case "delete_leaf":
                brackets.delete_leaf(one)
            case "delete_node":
                brackets.delete_node(one)
            case "delete_subtree":
                brackets.delete_subtree(one)
            case "move_up_node" | "move_up_nodes":
                brackets.move_up_nodes(one, other)
            case "move_to":
                brackets.move_to(one, other)
            case "make_daughter":
                brackets.move_to(other, one)
            case "extend_span":
                brackets.extend_span(one, other)

    def _respell(self, node: Node, command: Command) -> None:
        label = labels.SPELLINGS[command.name]("" if node in self._emptied else node.label, command.text)
        if label:
            operations.relabel(node, label)
            self._emptied.pop(node, None)
        else:
            self._emptied[node] = command

    def _add_leaf(self, command: Command, flagged: Node) -> Node:
        leaf, node = read_nodes(command.text).top.copy(), self._now(flagged)
        after = command.name.endswith("after")
        brackets.add_beside(node, leaf, after)
        if not (after or node.is_bare):
            self._heirs[flagged] = leaf
        return leaf
