"""Where the phrase of a row is now, in a file whose sentences may have been changed, split or joined since."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from enrich.cleaning.ids import PhraseIds, id_of
from enrich.cleaning.judged import Ids
from enrich.cleaning.marks import Marked
from enrich.cleaning.wording import could_have_rule
from enrich.cleaning.words.survey import WordIds
from treebank.arrays import Coded, Ints
from treebank.dependency_table import DependencyTable
from treebank.editing.repairs import fingerprint
from treebank.formats.scanner import read_table
from treebank.memo import Memo, lazy
from treebank.sentence import Sentence
from treebank.shapes import Shapes
from treebank.table import NodeTable

NEAR = 2  # sentences on either side, which a split or a join may have drawn words from
MOST_TRIED = 4  # phrases with a row's words and rule, for a sentence that was split or joined


class Spot(NamedTuple):
    """`phrase` is its number in the sentence, and 0 if it has changed or gone. `id` is the one that it has now."""

    sentence: Sentence
    phrase: int
    id: str
    is_as_listed: bool = False  # whether the whole tree is


class FilePhrases:
    """Of one version of a file. An `index` counts through `table.phrases`. No table is made until one is needed."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.sentences = sentences
        self._place = {sentence.number: place for place, sentence in enumerate(sentences)}
        self.fingerprints: Memo[int, str] = Memo(lambda place: fingerprint(sentences[place].text))
        self._spots: dict[tuple[object, ...], Spot] = {}

    @lazy
    def table(self) -> NodeTable:
        return read_table(list(self.sentences))

    @lazy
    def ids(self) -> Ids:
        return WordIds(self.table.columns) if isinstance(self.table, DependencyTable) else PhraseIds(self.table, False)

    @lazy
    def _ids_without_empties(self) -> Ids:
        return PhraseIds(self.table, True)

    @lazy
    def shapes(self) -> Shapes:
        return Shapes(self.table, False)

    @lazy
    def places(self) -> Ints:
        """That of each phrase's sentence."""
        return self.table.sentence[self.table.phrases]

    @lazy
    def texts(self) -> Coded:
        if isinstance(self.table, DependencyTable):
            return self.table.columns.cells["FORM"]
        return Coded.of(self.table.text(self.table.phrases))

    @lazy
    def _sentence_texts(self) -> list[str]:
        return list(self.table.text(self.table.tops).to_pylist())

    def index(self, sentence: int, phrase: int) -> int | None:
        place = self._place[sentence]
        index = int(np.searchsorted(self.places, place)) + phrase - 1
        return index if index < len(self.places) and self.places[index] == place else None

    def number(self, index: int) -> int:
        return int(self.table.phrase_number[self.table.phrases[index]])

    def rule(self, index: int) -> list[str]:
        own = self.table.tag.at(int(self.table.phrases[index]))
        children = self.table.as_child if isinstance(self.table, DependencyTable) else self.table.tag
        return [own, *map(children.at, self.shapes.children_of(index))]

    def _as_listed(self, row: Marked, place: int | None) -> Spot | None:
        if place is None or self.fingerprints[place] != row.get("tree").lower() or not row.number("phrase"):
            return None
        return Spot(self.sentences[place], row.number("phrase"), row.id, True)

    def drops_empty(self, row: Marked) -> bool | None:
        """Whether the row's list was made with --drop-empty, which gives other ids. None if this row cannot tell."""
        spot = self._as_listed(row, self._place.get(row.number("sentence")))
        if spot is None or spot.sentence.has_dependencies or not re.search(r"\*|\s0\)", spot.sentence.text):
            return None
        table = read_table([spot.sentence])
        if spot.phrase > len(table.phrases):
            return None
        kept, dropped = (PhraseIds(table, each)[spot.phrase - 1] for each in (False, True))
        return None if kept == dropped else row.id == dropped

    def locate(self, row: Marked, drop_empty: bool = False) -> Spot:
        key = (*map(row.get, ("id", "tree", "sentence", "phrase")), drop_empty)
        if key not in self._spots:
            as_listed = self._as_listed(row, self._place.get(row.number("sentence")))
            self._spots[key] = as_listed or self._search(row, self._ids_without_empties if drop_empty else self.ids)
        return self._spots[key]

    def _search(self, row: Marked, ids: Ids) -> Spot:
        distance = abs(self.table.numbers[self.places] - row.number("sentence"))
        has_text = self.texts.test(row.get("text").__eq__)
        near = np.flatnonzero(has_text | (distance <= NEAR))
        near = near[np.argsort(distance[near], kind="stable")]
        found = [(index, name) for index, name in zip(near.tolist(), ids.of(near), strict=True) if name == row.id]
        if not found and isinstance(ids, PhraseIds):
            found = self._across_sentences(row, near[has_text[near]], ids)
        if not found:
            return Spot(self.sentences[self._likeliest(row)], 0, row.id)
        place = self._among_equals(row, int(self.places[found[0][0]]))
        own = [(index, name) for index, name in found if self.places[index] == place]
        if as_listed := self._as_listed(row, place):
            return as_listed
        if len(own) != 1:
            return Spot(self.sentences[place], 0, row.id)
        return Spot(self.sentences[place], self.number(own[0][0]), own[0][1])

    def _across_sentences(self, row: Marked, alike: Ints, ids: PhraseIds) -> list[tuple[int, str]]:
        """An id holds its sentence's words. So it is sure which phrase it was, if some stretch around it gives that."""
        tried = alike.tolist()
        if ids is self.ids:
            tried = [index for index in tried[:50] if could_have_rule(row, self.rule(index))]
        for index in tried[:MOST_TRIED]:
            (described,) = ids.described(np.array([index]))
            if row.id in map(id_of, self._in_other_bounds(index, described)):
                return [(index, id_of(described))]
        return []

    def _in_other_bounds(self, index: int, described: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
        place = int(self.places[index])
        before, own, after, *shape = described
        tops = self.table.tops
        earlier = self.table.text(tops[max(0, place - NEAR) : place], as_written=True).to_pylist()
        later = self.table.text(tops[place + 1 : place + 1 + NEAR], as_written=True).to_pylist()
        lefts = _stretches(before.split(" ")[::-1], earlier[::-1], -1)
        for left, right in product(lefts, _stretches(after.split(" "), later, 1)):
            yield (left, own, right, *shape)

    def _among_equals(self, row: Marked, place: int) -> int:
        """Of the sentences with the same words, the row's own: a twin that still has the fault is another place."""
        texts = self._sentence_texts
        return self._nearest(row, [at for at, text in enumerate(texts) if text == texts[place]])

    def _likeliest(self, row: Marked) -> int:
        having = [at for at, text in enumerate(self._sentence_texts) if row.get("text") in text]
        return self._nearest(row, having or range(len(self.sentences)))

    def _nearest(self, row: Marked, places: Sequence[int]) -> int:
        name, number = row.get("sentence_id"), row.number("sentence")
        return min(places, key=lambda at: (self.table.ids.at(at) != name, abs(self.sentences[at].number - number)))


def _stretches(words: list[str], sentences: list[str], step: int) -> Iterator[str]:
    """What may have stood on one side of a phrase: some of its sentence's words, or all and some of the next ones'.

    All are given outwards from the phrase, so `step` is -1 for the left side.
    """
    outwards = [word for word in words if word]
    for sentence in sentences:
        outwards += sentence.split()[::step]
    for size in range(len(outwards) + 1):
        yield " ".join(outwards[:size][::step])
