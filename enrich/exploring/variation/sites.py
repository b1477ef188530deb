"""What can be asked of the nodes in one batch. `word_sites` asks the same of dependency trees.

A node is a row of the node table, and -1 is none. A word is a place in `table.words`.
"""

import re
import tomllib
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np
from scipy import sparse

from enrich.exploring.view import Piece
from treebank.arrays import Bools, Coded, Ints, offsets
from treebank.memo import lazy
from treebank.query.matches import UNBOUND
from treebank.table import Kind
from treebank.tagsets.labels import is_punctuation

LEAST_KNOWN = 0.25  # of the determiners must be definite ones of a language, for its words to be used
MOST_LABELS = 60  # the commonest, among children and sisters


@cache
def _knowledge() -> dict[str, dict[str, str]]:
    return tomllib.loads((files("treebank.tagsets") / "data" / "predictors.toml").read_text(encoding="utf-8"))


def fits(column: Coded, section: str, key: str) -> Bools:
    return column.test(re.compile(_knowledge()[section][key]).fullmatch)


def spelled(column: Coded, rows: Ints) -> list[str]:
    return column[rows].where(rows >= 0, "").tolist()


class Sites:
    """Of phrases. Each column has a value for every row."""

    label_wording, mother_wording, child_wording = "{}", "is under {}", "has a child {}"

    def __init__(self, piece: Piece) -> None:
        self.piece, self.table, self.conventions = piece, piece.table, piece.view.conventions
        self.every = np.arange(len(self.table))

    def rows(self, nodes: Ints) -> Ints:
        """From the nodes of a match."""
        return np.where(nodes == UNBOUND, -1, self.table.owner[self.piece.nodes.row[nodes]])

    @lazy
    def label(self) -> Coded:
        labels = self.table.tag.map(replace(self.conventions.granularity, level="function").category)
        return labels.where(self.table.kind != Kind.WRAPPER, "ROOT").map(str)

    @lazy
    def _own_tag(self) -> Coded:
        return self.table.tag.map(self.conventions.base.__getitem__).where(self.table.kind == Kind.WORD, "")

    @lazy
    def head(self) -> Ints:
        """The row of the head word."""
        return self.piece.headed.head_leaf

    @lazy
    def tag(self) -> Coded:
        return self._own_tag[self.head]

    @lazy
    def lemma(self) -> Coded:
        return self.piece.headed.lemma

    @lazy
    def word_class(self) -> Coded:
        return self.tag.map(self.conventions.granularity.scheme.word_class)

    @lazy
    def features(self) -> dict[str, Coded]:
        names = self.conventions.granularity.scheme.feature_names
        return {name: self.piece.headed.feature(name) for name in names if name != "definiteness"}

    @lazy
    def is_silent(self) -> Bools:
        """Punctuation, and what has no words."""
        return np.asarray(self.label.test(is_punctuation) | (self.table.length(self.every) == 0))

    @lazy
    def is_introducer(self) -> Bools:
        start = self.table.span(self.every)[0]
        return np.asarray(fits(self._own_tag, "introducers", "tags") & (start == start[self.table.parent]))

    @lazy
    def core(self) -> Ints:
        """The node itself; but of `to the dog` or `that it rains`, the rest."""
        parent, size = self.table.parent, len(self.table)
        is_content = ~self.is_silent & ~self.is_introducer & (parent >= 0)
        is_marker = (self.is_introducer | (self.table.kind == Kind.EMPTY)) & (parent >= 0)
        has_one = np.bincount(parent[is_content], minlength=size) == 1
        is_marked = np.bincount(parent[is_marker], minlength=size) > 0
        rest = np.flatnonzero(is_content & (has_one & is_marked)[parent])
        core = self.every.copy()
        core[parent[rest]] = rest
        return np.append(core, -1)

    @lazy
    def counted_before(self) -> Ints:
        """For each word, how many before it are no punctuation."""
        return offsets(~self.label[self.table.words].test(is_punctuation))

    @lazy
    def length(self) -> Ints:
        start, end = self.table.span(self.every)
        return np.asarray(self.counted_before[end] - self.counted_before[start])

    def contains(self, upper: Ints, lower: Ints) -> Bools:
        """Or is."""
        return np.asarray((upper >= 0) & (upper <= lower) & (lower <= self.table.last[upper]))

    def governor(self, rows: Ints) -> Ints:
        """The head word of the lowest node above that has another head."""
        above, parent = rows, self.table.parent
        while (climbs := (above >= 0) & (self.head[above] == self.head[rows])).any():
            above = np.where(climbs, parent[above], above)
        return np.where(above >= 0, self.head[above], -1)

    def _is_determiner(self) -> Bools:
        return fits(self._own_tag, "definiteness", "determiner_tags")

    @lazy
    def determiner(self) -> Ints:
        """The first among the daughters of any phrase with the same head; -1 if there is none."""
        found = np.flatnonzero(self._is_determiner() & (self.table.parent >= 0))[::-1]
        of_head = np.full(len(self.table), -1)
        of_head[self.head[self.table.parent[found]]] = found
        return of_head[self.head]

    def _marked_definiteness(self) -> Coded:
        return self.piece.headed.own_feature("definiteness")[self.head]

    def _is_definite_by_kind(self) -> Bools:
        """As a determiner: possessives and demonstratives."""
        return fits(self.tag, "definiteness", "definite_determiner_tags")

    def _is_definite_head(self) -> Bools:
        return fits(self.tag, "definiteness", "definite_tags")

    def _has_determiner_phrase(self) -> Bools:
        """Such as a possessor, among the daughters of any phrase with the same head."""
        parent = self.table.parent
        is_one = fits(self.label, "definiteness", "determiner_phrases")
        is_one = is_one | fits(self.tag, "definiteness", "possessive_endings")
        return np.isin(self.head, self.head[parent[is_one & (parent >= 0)]])

    def _is_listed(self) -> tuple[Bools, Bools]:
        """As a definite determiner, and as an indefinite one, in the language that the determiners fit best."""
        spellings = self.table.form.map(str.lower)[self.head], self.lemma.map(str.lower)

        def listed(language: str, kind: str) -> Bools:
            return fits(spellings[0], language, kind) | fits(spellings[1], language, kind)

        asked = self._is_determiner() & ~self._is_definite_by_kind()
        languages = [name for name, section in _knowledge().items() if "indefinite" in section]
        known = {name: int(listed(name, "definite")[asked].sum()) for name in languages}
        best = max(known, key=known.__getitem__)
        is_sure = known[best] >= LEAST_KNOWN * asked.sum()
        return listed(best, "definite") & is_sure, listed(best, "indefinite") & is_sure

    @lazy
    def definiteness(self) -> Coded:
        """Of nouns and pronouns. It is missing if the determiner is not known, and `bare` if there is none."""
        marked, determiner = self._marked_definiteness(), self.determiner
        is_def, is_indef = marked.search("(?i)^def"), marked.search("(?i)^ind")
        is_listed_def, is_listed_indef = self._is_listed()
        has_one = determiner >= 0
        signs = [
            (is_def, 1),
            (is_indef, 2),
            (has_one & is_def[determiner], 1),
            (has_one & (is_indef | is_listed_indef)[determiner], 2),
            (has_one & (is_listed_def | self._is_definite_by_kind())[determiner], 1),
            (has_one, 0),
            (self._is_definite_head(), 1),
            (self.word_class.test("pronoun".__eq__) | self._has_determiner_phrase(), 0),
        ]
        codes = np.select([sign for sign, _ in signs], [code for _, code in signs], 3)
        is_nominal = self.word_class.test({"noun", "pronoun"}.__contains__)
        return Coded.of(["", "definite", "indefinite", "bare"])[codes * is_nominal]

    def _is_company(self) -> Bools:
        return np.asarray((self.table.kind <= Kind.WORD) & ~self.label.test(is_punctuation))

    @lazy
    def _children(self) -> tuple[sparse.csr_array, sparse.csr_array, list[str]]:
        """Rows × labels: how each node counts as a child, and the sums over each node's children."""
        rows = np.flatnonzero(self._is_company() & (self.table.parent >= 0))
        pronouns = rows[self.word_class[rows].test("pronoun".__eq__) & (self.table.kind[rows] == Kind.PHRASE)]
        names = [*self.label.names, *(f"{name}=pronoun" for name in self.label.names)]
        codes = np.append(self.label.codes[rows], self.label.codes[pronouns] + len(self.label.names))
        rows = np.append(rows, pronouns)
        common = np.isin(codes, np.argsort(-np.bincount(codes), kind="stable")[:MOST_LABELS])
        rows, codes, shape = rows[common], codes[common], (len(self.table) + 1, len(names))
        own = sparse.csr_array((np.ones(len(rows)), (rows, codes)), shape)
        return own, sparse.csr_array((np.ones(len(rows)), (self.table.parent[rows], codes)), shape), names

    def company(self, mothers: Ints, apart: list[Ints]) -> list[str]:
        """The labels of the children that are not `apart`, each once, with spaces between."""
        own, summed, names = self._children
        counts = summed[mothers]
        for place, rows in enumerate(apart):
            is_new = np.logical_and.reduce([rows != earlier for earlier in apart[:place]], initial=True)
            counts = counts - own[np.where(is_new & (rows >= 0) & (self.table.parent[rows] == mothers), rows, -1)]
        present = sparse.csr_array(counts > 0)
        stretches = zip(present.indptr, present.indptr[1:], strict=False)
        return [" ".join(sorted(names[code] for code in present.indices[start:end])) for start, end in stretches]
