"""What can be said of the place where a node stands. Each condition can be tested, said in words, and put in Tregex."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from enrich.cleaning.alignment import composed
from treebank.arrays import Bools, Coded, Ints, offsets, ranges
from treebank.memo import Memo
from treebank.table import Kind, NodeTable
from treebank.tagsets.dialects import Dialect

SELF, PARENT, GRANDPARENT, BEFORE, AFTER = "==", ">", ">>", "$-", "$+"
SISTER, EARLIER, LATER, CHILD, FIRST = "$", "$--", "$++", "<", "<,"
LABEL, WORD, LEMMA = "label", "word", "lemma"
_SAID = {
    PARENT: "parent",
    GRANDPARENT: "grandparent",
    BEFORE: "left neighbour",
    AFTER: "right neighbour",
    SISTER: "sister",
    EARLIER: "earlier sister",
    LATER: "later sister",
    CHILD: "child",
    FIRST: "first child",
}
_TRIED = {
    LABEL: (PARENT, CHILD, SISTER, BEFORE, AFTER, FIRST, GRANDPARENT),
    LEMMA: (SELF, CHILD, BEFORE, AFTER, SISTER),
    WORD: (SELF, CHILD, BEFORE, AFTER, SISTER),
}
_TRACE_INDEX = re.compile(r"(?<=[*0])-\d+$")
_INDICES = "([-=][0-9]+)*"


class Condition(NamedTuple):
    """Some node in this `relation` has this `value` in its `column`; or with `is_denied`, none has. No value is any.

    >>> print(Condition(SISTER, "vera", LEMMA), "/", Condition(SISTER, "vera", LEMMA).tregex())
    a sister with the lemma “vera” / $ (__ < /-vera$/)
    """

    relation: str
    value: str = ""
    column: str = LABEL
    is_denied: bool = False

    def __str__(self) -> str:
        what = self.value if self.column == LABEL else f"the {self.column} “{self.value}”"
        if self.relation == SELF:
            return what
        relative = _SAID[self.relation]
        if self.column == LABEL and self.value and self.relation in (PARENT, GRANDPARENT, BEFORE, AFTER, FIRST):
            article = "no" if self.is_denied else "the"
        else:
            article = "no" if self.is_denied else "an" if self.relation == EARLIER else "a"
        return f"{article} {relative} {what if self.column == LABEL else f'with {what}'}".strip()

    def tregex(self) -> str:
        if self.column == LABEL:
            node = label_pattern(self.value) if self.value else "__"
        else:
            word = f"/-{escaped(self.value)}$/" if self.column == LEMMA else word_pattern(self.value)
            if self.relation == SELF:
                return f"< {word}"
            node = f"(__ < {word})"
        related = f"> (__ > {node})" if self.relation == GRANDPARENT else f"{self.relation} {node}"
        return "!" * self.is_denied + related


def label_pattern(label: str) -> str:
    """With any indices."""
    return f"/^{escaped(label)}{_INDICES}$/"


def word_pattern(word: str) -> str:
    """A trace with any index."""
    return f"/^{escaped(word)}{'(-[0-9]+)?' * word.endswith(('*', '0'))}$/"


def escaped(text: str) -> str:
    """A percent sign would start a comment in a script."""
    return re.sub(r"[\\/^$.|?*+()\[\]{}%]", r"\\\g<0>", text)


class Contexts:
    """Of all nodes of a table. As in Tregex, notes and the wrapper are nodes too."""

    def __init__(self, table: NodeTable) -> None:
        self.table = table
        word = table.word.map(lambda word: _TRACE_INDEX.sub("", word))
        ending = table.word.map(lambda word: word.rpartition("-")[2])
        is_dashed = np.array([Dialect.named(each.dialect).dashed for each in table.sentences], np.bool_)
        columns = {
            LABEL: table.tag.where(table.label.is_filled(), ""),
            WORD: word.where(table.kind <= Kind.EMPTY, ""),
            LEMMA: ending.where(is_dashed[table.sentence] & table.lemma.is_filled(), ""),  # only there Tregex sees it
        }
        self.columns: dict[str, Coded] = {name: column.map(composed) for name, column in columns.items()}
        self._codes = {name: {text: at for at, text in enumerate(each.names)} for name, each in self.columns.items()}
        self._by_parent = np.argsort(table.parent, kind="stable")
        self._starts = offsets(np.bincount(table.parent + 1, minlength=len(table) + 1))[1:]
        self.nodes_with = Memo(self._nodes_with)

    def _nodes_with(self, label: str) -> "Population":
        return Population(self, np.flatnonzero(self.has(LABEL, label, slice(None)) & (self.table.kind <= Kind.EMPTY)))

    def has(self, column: str, value: str, rows: Ints | slice) -> Bools:
        return np.asarray(self.columns[column].codes[rows] == self._codes[column].get(value, -1))

    def label(self, row: int) -> str:
        return self.columns[LABEL].names[int(self.columns[LABEL].codes[row])]

    def related(self, relation: str, rows: Ints) -> tuple[Ints, Ints]:
        """All pairs of a place in `rows`, and a row that is so related to the one there."""
        table, places = self.table, np.arange(len(rows))
        if relation == SELF:
            return places, rows
        if relation in (CHILD, FIRST):
            sizes = self._starts[rows + 1] - self._starts[rows]
            sizes = np.minimum(sizes, 1) if relation == FIRST else sizes
            return np.repeat(places, sizes), self._by_parent[ranges(self._starts[rows], sizes)]
        places = places[table.parent[rows] >= 0]
        parents = table.parent[rows[places]]
        if relation == PARENT:
            return places, parents
        inner, others = self.related(PARENT if relation == GRANDPARENT else CHILD, parents)
        places = places[inner]
        own = rows[places]
        kept = {
            GRANDPARENT: others < own,
            SISTER: others != own,
            EARLIER: others < own,
            LATER: others > own,
            BEFORE: table.last[others] + 1 == own,
            AFTER: table.last[own] + 1 == others,
        }[relation]
        return places[kept], others[kept]

    def only(self, condition: Condition, row: int) -> int | None:
        """The node that makes a condition true of a row, if just one does."""
        _, others = self.related(condition.relation, np.array([row]))
        found = others[self.has(condition.column, condition.value, others)] if condition.value else others
        return int(found[0]) if len(found) == 1 else None

    def shared_by(self, rows: Ints, least: int) -> list[Condition]:
        """The conditions that may be true of so many of the rows; the more general kinds first."""
        found = [Condition(BEFORE, is_denied=True), Condition(AFTER, is_denied=True)]
        for name, relations in _TRIED.items():
            column = self.columns[name]
            for relation in relations:
                codes, counts = np.unique(column.codes[self.related(relation, rows)[1]], return_counts=True)
                values = sorted(column.names[code] for code in codes[counts >= least].tolist())
                found += [Condition(relation, value, name) for value in values if value and " " not in value]
        return found


class Population:
    """The nodes with one label. A set of them is an integer with a bit for each, which is quick to cut and count."""

    def __init__(self, contexts: Contexts, rows: Ints) -> None:
        self._contexts, self.rows = contexts, rows
        self._related: Memo[str, tuple[Ints, Ints]] = Memo(lambda relation: contexts.related(relation, rows))
        self.meeting = Memo(self._meeting)

    def _meeting(self, condition: Condition) -> int:
        places, others = self._related[condition.relation]
        if condition.value:
            places = places[self._contexts.has(condition.column, condition.value, others)]
        holds = np.zeros(len(self.rows), np.bool_)
        holds[places] = True
        return self.set_of(holds != condition.is_denied)

    def meeting_all(self, conditions: Iterable[Condition]) -> int:
        found = (1 << len(self.rows)) - 1
        for condition in conditions:
            found &= self.meeting[condition]
        return found

    def set_of(self, is_member: Bools) -> int:
        return int.from_bytes(np.packbits(is_member, bitorder="little").tobytes(), "little")

    def rows_in(self, members: int) -> Ints:
        packed = np.frombuffer(members.to_bytes(len(self.rows) // 8 + 1, "little"), np.uint8)
        return self.rows[np.flatnonzero(np.unpackbits(packed, bitorder="little"))]
