"""Match a pattern of nested nodes, as Tregex writes them, against all nodes at once."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from treebank.arrays import Bools, Ints
from treebank.memo import Memo
from treebank.query.descriptions import Annotation, Description, tregex_labels
from treebank.query.limits import Budget
from treebank.query.matches import HIT, UNBOUND, Matches, concatenate, distinct, first_of_each, in_halves, size, take
from treebank.query.nodes import Nodes
from treebank.query.relations import Pairing, Pairs, Relation


@dataclass(eq=False)
class Node:
    """`same_as` and `label_of` refer to named nodes. `groups` binds groups of the regular expression to variables."""

    description: Description = field(default_factory=Description)
    name: str = ""
    same_as: str = ""
    label_of: str = ""
    groups: tuple[tuple[int, str], ...] = ()
    conditions: list["Condition"] = field(default_factory=list)


@dataclass(eq=False)
class Related:
    """`relation` is made when the corpus is at hand, as it may need heads or a test of its own."""

    relation: Callable[["Matcher"], Relation]
    partner: Node
    sign: str = ""


@dataclass(eq=False)
class Combined:
    how: str  # "all", "any", "not" or "maybe"
    parts: list["Condition"]


Condition = Related | Combined


def nodes_in(part: Node | Condition) -> Iterator[Node]:
    if isinstance(part, Node):
        yield part
    below = part.conditions if isinstance(part, Node) else [part.partner] if isinstance(part, Related) else part.parts
    for each in below:
        yield from nodes_in(each)


def _mentions(part: Node | Condition) -> Counter[str]:
    """How often each variable is named."""
    found: Counter[str] = Counter()
    for node in nodes_in(part):
        found.update(filter(None, (node.name, node.same_as, node.label_of, *(name for _, name in node.groups))))
    return found


@dataclass
class NestedPattern:
    """A hit is a node that fits any of the `alternatives`."""

    alternatives: list[Node]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(node.name for each in self.alternatives for node in nodes_in(each) if node.name))

    @property
    def variables(self) -> list[str]:
        """Those that groups of regular expressions bind, each with its %."""
        every_node = (node for each in self.alternatives for node in nodes_in(each))
        return list(dict.fromkeys(variable for node in every_node for _, variable in node.groups))

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        bounds = np.append(nodes.tops, len(nodes))
        listed = self.names if every_binding else []
        found = []
        for top in self.alternatives:
            matcher = Matcher(nodes, annotation, top, listed)
            found.append(in_halves(partial(matcher.everywhere, top), bounds))
        return distinct(concatenate(found, self.names), listed)


class Matcher:
    """A part of the pattern that shares no variable with the rest is matched once, from the bottom up, and only one
    partner is kept for each node. Other parts keep every way to match, until the variables have been compared.
    Those that are `listed` are kept to the end."""

    def __init__(self, nodes: Nodes, annotation: Annotation, top: Node, listed: Sequence[str]) -> None:
        self.nodes, self.annotation = nodes, annotation
        self._listed = listed
        self._mentions = _mentions(top) + Counter(listed)
        self._budget = Budget(len(nodes))
        self._pairs = Pairing(nodes, self._budget)
        self._labels = labels = Memo(partial(tregex_labels, nodes))
        self.mask: Memo[Description, Bools] = Memo(lambda each: each.mask(nodes, annotation, labels.__getitem__))
        self.strings: dict[str, int] = {}  # what groups have matched, numbered

    def everywhere(self, node: Node, start: int, end: int) -> Matches:
        """One match for each node from `start` up to `end` that fits, and for each way to bind what is listed."""
        self._window = start, end
        candidates = np.flatnonzero(self.mask[node.description][start:end]) + start
        found = self._complete(node, {HIT: candidates}, candidates)
        return distinct(found, self._listed) if len(found) > 1 or node.conditions else found

    def partners(self, related: Related, a: Ints, allowed: Bools, one_each: bool) -> Pairs:
        return self._pairs(related.relation(self), a, allowed, one_each)

    def _stands_alone(self, part: Node | Condition) -> bool:
        return all(self._mentions[name] == count for name, count in _mentions(part).items())

    def _complete(self, node: Node, matches: Matches, partners: Ints) -> Matches:
        """Go on with matches in each of which `node` is the one in `partners`, and fits its description."""
        here = f"@{id(node)}"
        matches = self._compare(node, matches | {here: partners}, here)
        if node.name:
            matches[node.name] = matches[here]
        matches = self._satisfy(Combined("all", node.conditions), matches, here)
        del matches[here]
        return matches

    def _compare(self, node: Node, matches: Matches, here: str) -> Matches:
        def bound(name: str) -> Ints:
            return matches.get(name, np.full(size(matches), UNBOUND))

        if node.same_as:
            matches = take(matches, (matches[here] == bound(node.same_as)) != node.description.negated)
        if node.label_of:
            labels = self._labels[node.description.basic]
            codes = labels.with_values(labels.values).codes
            same = (codes[matches[here]] == codes[bound(node.label_of)]) & (bound(node.label_of) != UNBOUND)
            matches = take(matches, same != node.description.negated)
        for group, variable in node.groups:
            captured = self._captured(node.description, group, matches[here])
            agrees = (bound(variable) == UNBOUND) | (bound(variable) == captured)
            matches = take(matches | {variable: captured}, agrees)
        return matches

    def _captured(self, description: Description, group: int, partners: Ints) -> Ints:
        labels = self._labels[description.basic]
        codes, inverse = np.unique(labels.codes[partners], return_inverse=True)
        numbers = []
        for code in codes.tolist():
            found = description.labels[0].search(labels.names[code])
            numbers.append(self.strings.setdefault(found[group] or "" if found else "", len(self.strings)))
        return np.array(numbers, np.int64)[inverse]

    def _satisfy(self, condition: Condition, matches: Matches, here: str) -> Matches:
        if isinstance(condition, Related):
            return self._relate(condition, matches, here)
        if condition.how == "all":
            for part in condition.parts:
                matches = self._satisfy(part, matches, here)
            return matches
        origin = f"#{id(condition)}"
        numbered = matches | {origin: np.arange(size(matches))}
        found = concatenate([self._satisfy(part, numbered, here) for part in condition.parts])
        unmatched = np.ones(size(matches), np.bool_)
        unmatched[found[origin]] = False
        if condition.how == "not":
            return take(matches, unmatched)
        if condition.how == "maybe":
            found = concatenate([found, take(numbered, unmatched)])
        self._budget.spend(size(found))
        if self._stands_alone(condition):
            found = first_of_each(found, origin)
        else:  # in the order of a search that backtracks
            found = take(found, np.argsort(found[origin], kind="stable"))
        del found[origin]
        return found

    def _relate(self, related: Related, matches: Matches, here: str) -> Matches:
        partner = related.partner
        if not self._stands_alone(partner):
            is_reference = partner.same_as or partner.label_of
            allowed = self.mask[Description() if is_reference else partner.description]
            places, partners = self.partners(related, matches[here], allowed, one_each=False)
            self._budget.hold(len(places) * len(matches) // 8)
            return self._complete(partner, take(matches, places), partners)
        below = self.everywhere(partner, *self._window)
        allowed = np.zeros(len(self.nodes), np.bool_)
        allowed[fitting := below.pop(HIT)] = True
        places, partners = self.partners(related, matches[here], allowed, one_each=True)
        return take(matches, places) | (take(below, np.searchsorted(fitting, partners)) if below else {})
