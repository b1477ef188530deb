"""From the correction of a word in a dependency tree to the other words that it would apply to."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from enrich.cleaning.learning.like import Place
from treebank.arrays import Ints
from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError
from treebank.formats.conllu_scanner import read_words
from treebank.sentence import Sentence
from treebank.words import Words

_HEADS = {
    "higher": "its head's head ({})",
    "sister": "its sister with the relation {}",
    "before": "the nearest {} before it",
    "after": "the nearest {} after it",
}


class LikeWord(NamedTuple):
    """The first five are what a word must have, and the rest what it gets. What is empty does not matter, or stays.

    Its new head is the one word that the `way` and the name `head` lead to.
    """

    tag: str
    relation: str
    head_tag: str
    side: str
    form: str
    new_tag: str
    new_relation: str
    way: str
    head: str

    @classmethod
    def read(cls, stored: Any) -> "LikeWord":
        return cls(*map(str, stored))

    @property
    def change(self) -> str:
        parts = [
            self.way and f"attach to {_HEADS[self.way].format(self.head)}",
            self.new_relation and f"relabel as {self.new_relation}",
            self.new_tag and f"retag as {self.new_tag}",
        ]
        return "; ".join(filter(None, parts))

    @property
    def where(self) -> str:
        word = f"{self.tag} “\u2068{self.form}\u2069”" if self.form else self.tag
        return f"{word} as {self.relation}" + f", {self.side} its head {self.head_tag}" * bool(self.head_tag)

    def _anchors(self, words: Words) -> Ints:
        fits = words.tag.test(self.tag.__eq__) & words.cells["DEPREL"].test(self.relation.__eq__)
        if self.form:
            fits &= words.cells["FORM"].test(lambda form: form.lower() == self.form)
        if self.head_tag:
            fits &= (words.head >= 0) & words.tag.test(self.head_tag.__eq__)[words.head]
            fits &= (words.id < words.head_id) == (self.side == "before")
        return np.flatnonzero(fits)

    def count(self, words: Words) -> int:
        """At most."""
        return len(self._anchors(words))

    def places(self, words: Words) -> Iterator[Place]:
        for word in self._anchors(words).tolist():
            head = _head_by(words, word, self.way, self.head) if self.way else None
            if self.way and head in (None, int(words.head[word])):
                continue
            number = None if head is None else int(words.id[head])
            edit = WordEdit(int(words.id[word]), number, self.new_relation, self.new_tag)
            sentence = words.sentences[words.sentence[word]]
            with suppress(EnrichError):
                edit_words(sentence, [edit])
                yield Place(sentence.number, edit.word, str(edit))


def _head_by(words: Words, word: int, way: str, name: str) -> int | None:
    start, end = words.first[words.sentence[word] : words.sentence[word] + 2].tolist()
    head = int(words.head[word])
    if way == "sister":
        sisters = [each for each in range(start, end) if words.head[each] == head and each != word]
        found = [each for each in sisters if words.cells["DEPREL"].at(each) == name]
        return found[0] if len(found) == 1 else None
    above = [int(words.head[head])] if head >= 0 and words.head[head] >= 0 else []
    tried = {"higher": above, "before": range(word - 1, start - 1, -1), "after": range(word + 1, end)}[way]
    return next((each for each in tried if words.tag.at(each) == name), None)


def like_words(before: Sentence, after: Sentence) -> Iterator[list[LikeWord]]:
    """The rules for each word that was corrected, from the closest to the widest."""
    old, new = read_words([before]), read_words([after])
    for word in range(len(old)):
        tag, relation, head = old.tag.at(word), old.cells["DEPREL"].at(word), int(old.head[word])
        new_tag, new_relation = new.tag.at(word), new.cells["DEPREL"].at(word)
        way = ("", "") if new.head[word] == head else _way_to(old, word, int(new.head[word]))
        if way is None or (tag, relation, head) == (new_tag, new_relation, new.head[word]):
            continue
        changes = (new_tag * (new_tag != tag), new_relation * (new_relation != relation), *way)
        place = old.tag.at(head) if head >= 0 else "", "before" if word < head else "after"
        close = LikeWord(tag, relation, *place, old.cells["FORM"].at(word).lower(), *changes)
        anywhere = [] if close.way else [close._replace(head_tag="")]  # a head is wrong only in its place
        yield [close, *anywhere, close._replace(form="")]


def _way_to(words: Words, word: int, head: int) -> tuple[str, str] | None:
    if head < 0:
        return None
    for way in _HEADS:
        name = words.cells["DEPREL"].at(head) if way == "sister" else words.tag.at(head)
        if _head_by(words, word, way, name) == head:
            return way, name
    return None
