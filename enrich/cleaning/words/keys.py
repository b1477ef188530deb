"""What each word of a dependency corpus is, has and stands between, as columns of keys."""

import numpy as np

from induction.leave_one_out import Keys, joined, keys_of
from treebank.arrays import Bools, Ints
from treebank.words import Words

CLOSED = 0.06  # a tag is that of function words if it has fewer lemmas than this share of the most open tag's


class WordKeys:
    """A neighbour or a head that a word lacks has the key 0.

    `kind` is the tag, and for a function word the lemma too. `markers` are a word's function words, `dependents` the
    relations of all that hang from it, and `frame` the same with their sides.
    """

    def __init__(self, words: Words) -> None:
        self.words, self.rows = words, np.arange(len(words))
        cells = words.cells
        forms = cells["FORM"].map(str.lower)
        self.form, self.tag, self.relation = keys_of(forms), keys_of(words.tag), keys_of(cells["DEPREL"])
        self.lemma = np.where(cells["LEMMA"].test(lambda lemma: lemma != "_"), keys_of(cells["LEMMA"]), self.form)
        self.xpos, self.features = keys_of(cells["XPOS"]), keys_of(cells["FEATS"])
        self.fine = joined(self.tag, self.xpos, self.features)
        self.ending = keys_of(forms.map(lambda form: form[-3:]))
        self.shape = keys_of(cells["FORM"].map(_shape))
        self.is_function_word = self._of_closed_class()
        self.kind = np.where(self.is_function_word, joined(self.tag, self.lemma), self.tag)

        is_before = self.rows < words.head
        self.dependents = self.of_dependents(self.relation)
        self.is_marker = self.is_function_word & ~self._are_signs()
        self.markers = self.of_dependents(joined(self.relation, self.lemma), self.is_marker)
        self.placed = joined(self.relation, is_before)
        self.frame = self.of_dependents(self.placed)
        self.start, self.end = words.span

    def _of_closed_class(self) -> Bools:
        tags = self.words.tag.codes
        _, distinct = np.unique(joined(self.tag, self.lemma), return_index=True)
        lemmas = np.bincount(tags[distinct])
        return np.asarray(lemmas[tags] <= CLOSED * lemmas.max())

    def _are_signs(self) -> Bools:
        return self.words.cells["FORM"].test(lambda form: not any(map(str.isalnum, form)))

    def of_dependents(self, column: Keys, among: Bools | bool = True) -> Keys:
        """One key for the values of each word's dependents, in any order. It is their sum, so one can be taken out."""
        total = np.zeros(len(column), np.uint64)
        counted = (self.words.head >= 0) & among
        np.add.at(total, self.words.head[counted], column[counted])
        return total

    def of_head(self, column: Keys) -> Keys:
        return np.where(self.words.head >= 0, column[self.words.head], np.uint64(0))

    def at(self, column: Keys, rows: Ints) -> Keys:
        """For each word, the value at another row of its sentence."""
        first, sentence = self.words.first, self.words.sentence
        is_inside = (first[sentence] <= rows) & (rows < first[sentence + 1])
        return np.where(is_inside, column[rows.clip(0, len(column) - 1)], np.uint64(0))


def _shape(form: str) -> str:
    """
    >>> _shape("Cairo"), _shape("1990s"), _shape("...")
    ('Aa', '0a', '..')
    """
    return _class_of(form[:1]) + _class_of(form[-1:])


def _class_of(sign: str) -> str:
    if sign.isalpha():
        return "A" if sign.isupper() else "a"
    return "0" if sign.isdigit() else "."


def distance(rows: Ints, heads: Ints) -> Ints:
    """With its side, and the coarser the longer it is."""
    return np.asarray(np.sign(heads - rows) * np.searchsorted([1, 2, 3, 5, 8, 14], abs(heads - rows), "right") + 8)
