"""What can be asked of the words in one batch of dependency trees."""

import numpy as np

from enrich.exploring.variation.sites import Sites, fits
from enrich.exploring.view import Piece
from treebank.arrays import Bools, Coded, Ints, offsets
from treebank.memo import lazy
from treebank.query.graphs import EDGE, NODE, Feature
from treebank.query.matches import UNBOUND
from treebank.table import Kind


class WordSites(Sites):
    """Of dependency trees as they are. A node is a word with its subtree, and its label is its relation."""

    label_wording, child_wording = "“{}”", "has a dependent “{}”"
    mother_wording = "depends on a word with the relation “{}”"

    def rows(self, nodes: Ints) -> Ints:
        word = np.where(nodes == UNBOUND, -1, self.piece.graph.word[nodes])
        return np.append(self.table.phrases, -1)[word]

    @lazy
    def _word(self) -> Ints:
        word = np.full(len(self.table), -1)
        word[self.table.phrases] = word[self.table.words] = np.arange(len(self.table.words))
        return word

    def _column(self, owner: str, name: str) -> Coded:
        graph = self.piece.graph
        return graph.column(Feature(owner, name))[np.append(graph.of_word, 0)[self._word]]

    @lazy
    def label(self) -> Coded:
        return self._column(EDGE, "label")

    @lazy
    def head(self) -> Ints:
        return np.asarray(self.every + (self.table.kind == Kind.PHRASE))

    @lazy
    def tag(self) -> Coded:
        return self._column(NODE, "upos")

    @lazy
    def lemma(self) -> Coded:
        lemma = self._column(NODE, "lemma")
        return lemma.where(lemma.is_filled(), self._column(NODE, "form").map(str.lower))

    @lazy
    def features(self) -> dict[str, Coded]:
        return {name: self._column(NODE, name) for name in self.piece.view.feature_names}

    @lazy
    def is_introducer(self) -> Bools:
        return np.asarray(fits(self.label, "introducers", "relations") & (self.table.kind == Kind.PHRASE))

    @lazy
    def core(self) -> Ints:
        return np.append(self.every, -1)

    @lazy
    def counted_before(self) -> Ints:
        return offsets((self.tag.test("PUNCT".__ne__) & ~self.is_introducer)[self.table.phrases])

    @lazy
    def length(self) -> Ints:
        words = self.piece.graph.words
        counted = offsets(self.tag[self.table.phrases].test("PUNCT".__ne__)[np.argsort(words.rank)])
        length = np.append(counted[words.rank + words.size] - counted[words.rank], 0)[self._word]
        introducers = np.bincount(self.table.parent[self.is_introducer], length[self.is_introducer], len(length))
        return np.asarray(length - introducers.astype(np.int32))

    def contains(self, upper: Ints, lower: Ints) -> Bools:
        return (upper >= 0) & (lower >= 0) & self.piece.graph.words.dominates(self._word[upper], self._word[lower])

    def governor(self, rows: Ints) -> Ints:
        above = self.table.parent[rows]
        return np.where((rows >= 0) & (self.table.kind[above] == Kind.PHRASE), above, -1)

    def _is_determiner(self) -> Bools:
        return np.asarray(fits(self.label, "definiteness", "determiner_relations") & (self.table.kind == Kind.PHRASE))

    def _marked_definiteness(self) -> Coded:
        return self._column(NODE, "Definite")

    def _is_definite_by_kind(self) -> Bools:
        is_possessor = fits(self.label, "definiteness", "possessor_relations") & self._is_definite_head()
        return is_possessor | self._column(NODE, "Poss").search("Yes") | self._column(NODE, "PronType").search("^Dem$")

    def _is_definite_head(self) -> Bools:
        is_doubtful = fits(self._column(NODE, "PronType"), "definiteness", "doubtful_pronoun_types")
        return super()._is_definite_head() & ~is_doubtful

    def _is_company(self) -> Bools:
        return np.asarray((self.table.kind == Kind.PHRASE) & self.tag.test("PUNCT".__ne__))


def sites_of(piece: Piece) -> Sites:
    return WordSites(piece) if piece.view.sentences.keeps_dependencies else Sites(piece)
