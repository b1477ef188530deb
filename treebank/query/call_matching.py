"""Match calls that are joined by AND, OR and NOT, as CorpusSearch writes them.

Each call gives its matches with their boundary: the nearest node of the `node:` list that holds both arguments.
A hit is a boundary.
"""

import operator
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import product

import numpy as np

from treebank.arrays import Bools, Coded, Ints, offsets, ranges
from treebank.memo import lazy
from treebank.query import relations as r
from treebank.query.calls import Argument, Call, Logic, arguments
from treebank.query.canonical import canonical_column
from treebank.query.descriptions import Annotation
from treebank.query.limits import MAX_PARTS, Budget, too_costly
from treebank.query.matches import HIT, UNBOUND, Matches, concatenate, distinct, in_halves, size, take
from treebank.query.nodes import Geometry, Nodes
from treebank.table import Kind

_COMPARISONS = {"": operator.eq, "<": operator.lt, ">": operator.gt}
_INDEX = re.compile(r"[-=](\d+)$")


@dataclass
class CallPattern:
    query: Call | Logic
    boundary: Argument
    ignored_nodes: Argument
    ignored_words: Argument
    shown: dict[str, str] = field(default_factory=dict)  # variables as the query spells them

    @property
    def names(self) -> list[str]:
        variables = (each.variable for each in arguments(self.query, under_not=False) if each.variable)
        return list(dict.fromkeys(self.shown[variable] for variable in variables))

    def match(self, nodes: Nodes, annotation: Annotation, every_binding: bool = False) -> Matches:
        evaluate = partial(_Evaluation(self, nodes, annotation).within, list(self.shown) if every_binding else [])
        found = in_halves(evaluate, np.append(nodes.tops, len(nodes)))
        return concatenate([{self.shown.get(name, name): column for name, column in found.items()}], self.names)


def hits_of_each(patterns: Iterable[CallPattern], nodes: Nodes, annotation: Annotation) -> Iterator[Ints]:
    """The patterns have the same boundary and ignore lists, so what follows from those is worked out once."""
    evaluation = None
    for pattern in patterns:
        evaluation = evaluation or _Evaluation(pattern, nodes, annotation)
        evaluation.turn_to(pattern)
        yield in_halves(partial(evaluation.within, []), np.append(nodes.tops, len(nodes)))[HIT]


class _Evaluation:
    def __init__(self, pattern: CallPattern, nodes: Nodes, annotation: Annotation) -> None:
        self.nodes, self.annotation = nodes, annotation
        self.turn_to(pattern)
        self._masks: dict[Argument, Bools] = {}
        self.legitimate = ~self._listed(pattern.ignored_nodes)
        self.window = np.ones(len(nodes), np.bool_)

    def turn_to(self, pattern: CallPattern) -> None:
        self.pattern, self.budget = pattern, Budget(len(self.nodes))
        self.pairs = r.Pairing(self.nodes, self.budget)
        self.prefixes = {each.variable: each.labels.value for each in arguments(pattern.query) if each.prefix}

    def labelled(self, argument: Argument) -> Bools:
        """Not a `Memo`, whose reference to this object would keep the batch alive."""
        if argument not in self._masks:
            self._masks[argument] = self._labelled(argument)
        return self._masks[argument]

    def _labelled(self, argument: Argument) -> Bools:
        fits = argument.labels.among(self.nodes.canonical_label.values)[self.nodes.label.codes]
        if argument.root:
            fits |= self.roots
        return fits | (self.nodes.depth == 0) if argument.metaroot else fits

    def _listed(self, ignored: Argument) -> Bools:
        """A node is on an ignore list by its label, and a tag by its word too."""
        fits = self.labelled(ignored)
        return fits | (self.nodes.is_tag & np.roll(fits, -1))

    @lazy
    def roots(self) -> Bools:
        table, row = self.nodes.table, self.nodes.row
        is_wrapper = table.kind == Kind.WRAPPER
        is_outermost = np.where(table.parent < 0, ~is_wrapper, is_wrapper[table.parent])
        is_root = is_outermost & ~table.label.search("^(ID|METADATA)$")
        return np.asarray(is_root[row] & ~self.nodes.is_word)

    @lazy
    def boundaries(self) -> Ints:
        """For each node, itself or its nearest ancestor on the `node:` list, or -1. One more -1 is added."""
        is_boundary = self.labelled(self.pattern.boundary)
        self.annotation.seen(self.pattern.boundary.labels, bool(is_boundary.any()), self.nodes)
        found = np.append(np.where(is_boundary, np.arange(len(self.nodes)), self.nodes.parent), -1)
        while (found != (further := found[found])).any():
            found = further
        return found

    def boundary_of(self, x: Ints, y: Ints) -> Ints:
        found = self.boundaries[x]
        while (low := (found >= 0) & ((y < found) | (y > self.nodes.last[found]))).any():
            found[low] = self.boundaries[self.nodes.parent[found[low]]]
        return found

    @lazy
    def pruned(self) -> tuple[Geometry, Ints]:
        """The tree in which positions are counted, without what is ignored; and which nodes it has."""
        kept = np.ones(len(self.nodes), np.bool_)
        kept[self.nodes.subtree_rows(np.flatnonzero(~self.legitimate))] = False
        return Geometry(self.nodes.depth[kept]), np.flatnonzero(kept)

    def mask(self, argument: Argument) -> Bools:
        fits = self.labelled(argument)
        self.annotation.seen(argument.labels, bool(fits.any()), self.nodes)
        return fits & self.legitimate & self.window

    def within(self, listed: list[str], start: int, end: int) -> Matches:
        self.window[:] = False
        self.window[start:end] = True
        return distinct(concatenate(self.evaluate(self.pattern.query)), listed)

    def evaluate(self, query: Call | Logic) -> list[Matches]:
        """The matches, in one group for each choice among the branches of OR."""
        if isinstance(query, Call):
            return [self.call(query)]
        parts = [self.evaluate(part) for part in query.parts]
        if query.operator == "OR":
            return [matches for part in parts for matches in part]
        if query.operator == "NOT":
            free = self.labelled(self.pattern.boundary) & self.window
            free[concatenate(parts[0])[HIT]] = False
            return [{HIT: np.flatnonzero(free)}]
        found = parts[0]
        for part in parts[1:]:
            if len(found) * len(part) > 20 * MAX_PARTS:
                raise too_costly()
            joined = [self.join(one, other) for one, other in product(found, part)]
            found = [matches for matches in joined if size(matches)] or joined[:1]
        return found

    def join(self, one: Matches, other: Matches) -> Matches:
        """Two calls that share a node may have different boundaries, and then the first counts."""
        same = [name for name in one if name in other and name != HIT]
        indexed = [(a, b) for a in one for b in other if a != b and a in self.prefixes and b in self.prefixes]
        different = [(a, b) for a, b in indexed if self.prefixes[a] == self.prefixes[b]]
        key, *others = [*same, HIT] if different or not same else same
        order = np.argsort(other[key], kind="stable")
        first = np.searchsorted(other[key], one[key], "left", order)
        count = np.searchsorted(other[key], one[key], "right", order) - first
        self.budget.spend(int(count.sum()))
        self.budget.hold(int(count.sum()) * len(one) // 8)
        one, other = take(one, np.repeat(np.arange(size(one)), count)), take(other, order[ranges(first, count)])
        fits = np.ones(size(one), np.bool_)
        for name in others:
            fits &= one[name] == other[name]
        for a, b in different:
            fits &= one[a] != other[b]
        return take(other | one, fits)

    def call(self, call: Call) -> Matches:
        x, y = self.related(call, call.y) if call.y and call.function != "column" else (self.tested(call),) * 2
        found = {HIT: self.boundary_of(x, y)}
        if call.y and call.y.negated and call.y.variable and call.function != "column":
            y = self.witnesses(call, x, are_first=False)
        elif call.y and call.x.negated and call.x.variable and call.function not in ("column", "idoms"):
            x = self.witnesses(call, y, are_first=True)
        for argument, nodes in ((call.y if call.function != "column" else None, y), (call.x, x)):
            if argument and argument.variable:
                found[argument.variable] = nodes
        return take(found, found[HIT] >= 0)

    def witnesses(self, call: Call, known: Ints, are_first: bool) -> Ints:
        """What a flag on a negated argument stands for: the last node that has this relation to the known one."""
        is_known, anything = np.zeros(len(self.nodes), np.bool_), self.legitimate & self.window
        is_known[known] = True
        if are_first:
            others, own = self.partners(call, anything, is_known)
        else:
            own, others = self.partners(call, is_known, anything)
        last = np.full(len(self.nodes), UNBOUND)
        np.maximum.at(last, own, others)
        return last[known]

    def tested(self, call: Call) -> Ints:
        """The nodes that a function of one node holds of."""
        x, nodes = self.mask(call.x), self.nodes
        if call.function == "inid":
            ids = canonical_column(nodes.table.ids)
            fits = call.x.labels.among(ids.values)[ids.codes][nodes.sentence] != call.x.negated
            self.annotation.seen(call.x.labels, bool(fits.any()), nodes)
            return np.flatnonzero(fits & self.labelled(self.pattern.boundary) & self.window)
        if call.function == "exists" and call.x.negated:
            free = self.labelled(self.pattern.boundary) & self.window
            before = offsets(x)
            return np.flatnonzero(free & (before[nodes.last + 1] == before[:-1]))
        if call.x.negated:
            x = ~x & self.legitimate & self.window
        name, sign = call.function.rstrip("<>"), call.function[len(call.function.rstrip("<>")) :]
        if name == "isroot":
            x &= self.roots
        elif name == "idomstotal":
            x &= _COMPARISONS[sign](
                np.bincount(nodes.parent[self.legitimate] + 1, minlength=len(x) + 1)[1:], call.number
            )
        elif name == "domswords":
            ignored = self.labelled(self.pattern.ignored_words)
            before = offsets(nodes.is_word & ~ignored & ~ignored[nodes.parent])
            words = before[nodes.last + 1] - before[1:]
            x &= _COMPARISONS[sign](words, call.number) & ((words > 0) | (sign != "<"))
        elif name == "column" and call.y:
            if not call.x.negated:
                x = self.labelled(call.x) & self.window  # a CODING node is read even if it is ignored
            cells = nodes.canonical_label.map(lambda text: ([*text.split(":")[call.number - 1 : call.number], ""])[0])
            x &= nodes.is_tag & np.roll(call.y.labels.among(cells.values)[cells.codes] != call.y.negated, -1)
        return np.flatnonzero(x)

    def related(self, call: Call, second: Argument) -> tuple[Ints, Ints]:
        """The pairs that a function of two nodes holds between. For a negated argument, the other node stands in."""
        x, y, anything = self.mask(call.x), self.mask(second), self.legitimate & self.window
        if call.x.negated and call.function.startswith("idoms"):
            x = ~x & self.window
        elif call.x.negated:
            lacking = y & anything
            lacking[self.partners(call, x, y)[1]] = False
            if call.function == "iprecedes":
                lacking &= np.isin(np.arange(len(y)), self.partners(call, anything, y)[1])
            return (np.flatnonzero(lacking),) * 2
        if not second.negated:
            return self.partners(call, x, y)
        x[self.partners(call, x, y, one_each=True)[0]] = False
        if call.function in ("dominates", "precedes", "hassister", "ccommands", "idomsmod", "sameindex"):
            return (np.flatnonzero(x),) * 2
        return self.partners(call, x, anything, one_each=True)  # something else must be there

    def partners(self, call: Call, x: Bools, y: Bools, one_each: bool = False) -> tuple[Ints, Ints]:
        if call.function in ("sameindex", "idomsviatrace"):
            return self.by_index(call, x, y)
        positional = _POSITIONAL.get(call.function)
        if positional is None:
            through = self.mask(call.through) != call.through.negated if call.through else None
            relation = r.repeated(r.children, through) if call.through else _PLAIN[call.function]
            places, partners = self.pairs(relation, np.flatnonzero(x), y, one_each)
            return np.flatnonzero(x)[places], partners
        tree, kept = self.pruned
        firsts = np.flatnonzero(x[kept])
        places, partners = r.Pairing(tree, self.budget)(positional(call.number), firsts, y[kept], one_each)
        return kept[firsts[places]], kept[partners]

    @lazy
    def indices(self) -> Coded:
        return self.nodes.label.map(lambda label: found[1] if (found := _INDEX.search(label)) else "")

    def by_index(self, call: Call, x: Bools, y: Bools) -> tuple[Ints, Ints]:
        """With `through`, the index is that of a trace just below x, and y is a child of the trace's antecedent."""
        has_index, mothers = self.indices.search("."), self.nodes.parent
        starts = np.flatnonzero(has_index & (self.mask(call.through) & x[mothers] if call.through else x))
        places, twins = self.pairs(r.same_sentence, starts, has_index if call.through else has_index & y)
        starts = starts[places]
        fits = (self.indices.codes[starts] == self.indices.codes[twins]) & (starts != twins)
        if not call.through:
            return starts[fits], twins[fits]
        places, below = self.pairs(r.children, twins[fits], y)
        return mothers[starts[fits][places]], below


_PLAIN: dict[str, r.Relation] = {
    "idoms": r.children,
    "haslabel": r.itself,
    "dominates": r.descendants,
    "precedes": r.later,
    "hassister": r.sisters,
    "ccommands": r.c_commanded,
}
_POSITIONAL: dict[str, Callable[[int], r.Relation]] = {
    "iprecedes": lambda _: r.right_after,
    "idomsfirst": lambda _: r.child_number(1),
    "idomslast": lambda _: r.child_number(-1),
    "idomsonly": lambda _: r.only_child,
    "idomsnumber": r.child_number,
}
