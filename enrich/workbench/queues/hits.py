"""The rows of a query's or a check's hits, and of the places that are like a correction."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from enrich.cleaning.learning.contexts import Contexts
from enrich.cleaning.learning.like import Like, Place
from enrich.cleaning.learning.like_words import LikeWord
from enrich.cleaning.locating import FilePhrases, Spot
from enrich.cleaning.marks import Marked, seal
from enrich.cleaning.proposals import rule_text
from enrich.exploring.found import Found
from enrich.workbench.queues.items import Phrases
from enrich.workbench.workspace import Workspace
from treebank.dependency_table import DependencyTable
from treebank.editing.word_edits import WordEdit
from treebank.errors import EnrichError, log
from treebank.formats.conllu_scanner import read_words
from treebank.sentence import Sentence

MOST_HITS = 5_000
NODE = " node"  # a cell of a hit's row. No heading of a list starts with a space
_contexts: WeakKeyDictionary[FilePhrases, Contexts] = WeakKeyDictionary()


class Hit(NamedTuple):
    """`node` is the row of its tree that was found, which may be a word of the phrase; 0 in dependency trees."""

    file: str
    sentence: int
    phrase: int
    why: str
    node: int
    repair: str = ""
    edit: str = ""


def found_hits(parts: Iterable[Found], phrases: Phrases, what: str) -> Iterator[Hit]:
    """As in a list, a word stands for its phrase, and a phrase of converted dependency trees for its head word."""
    for found in filter(len, parts):
        table = found.piece.table
        start, end = table.span(found.rows)
        tops = table.top_of(found.rows)
        before, _ = table.span(tops)
        named = zip(found.labels().to_pylist(), found.phrase.tolist(), strict=True)
        for at, (label, phrase) in enumerate(named):
            sentence = table.sentences[table.sentence[found.rows[at]]]
            own, node = phrases[sentence.file], 0
            if not isinstance(own.table, DependencyTable):
                node = int(found.rows[at] - tops[at])
            elif not isinstance(table, DependencyTable):
                first = (own.index(sentence.number, 1) or 0) + int(start[at] - before[at])
                depths = own.table.columns.depth[first : first + end[at] - start[at]]
                phrase = own.number(first + int(np.argmin(depths)))
            yield Hit(sentence.file, sentence.number, max(phrase, 1), f"{label or 'The sentence'} {what}.", node)


def read_like(text: str, of_words: bool) -> Like | LikeWord:
    try:
        rule = (LikeWord if of_words else Like).read(json.loads(text))
        if rule.change and rule.where:  # only a sound rule can be put into words
            return rule
    except (ValueError, TypeError, KeyError, RecursionError):
        pass
    raise damaged()


def damaged() -> EnrichError:
    return EnrichError("the rule in this address is damaged, or is for another kind of tree.")


def _places(rule: Like | LikeWord, own: FilePhrases) -> tuple[int, Iterator[Place]]:
    """With how many there are at most."""
    if isinstance(rule, LikeWord):
        assert isinstance(own.table, DependencyTable)
        return rule.count(own.table.columns), rule.places(own.table.columns)
    if own not in _contexts:
        _contexts[own] = Contexts(own.table)
    return rule.count(_contexts[own]), rule.places(_contexts[own])


def most_like(rule: Like | LikeWord, workspace: Workspace, phrases: Phrases) -> int:
    return sum(_places(rule, phrases[file])[0] for file in workspace.files)


def like_hits(rule: Like | LikeWord, workspace: Workspace, phrases: Phrases) -> Iterator[Hit]:
    try:
        why = f"It is like the place that you corrected: {rule.where}."
        for file in workspace.files:
            for place in _places(rule, phrases[file])[1]:
                repair = _wording(rule, place, workspace.sentence(file, place.sentence))
                yield Hit(file, place.sentence, place.phrase, why, place.node, repair, place.edit)
    except KeyError:  # a column that there is not
        raise damaged() from None


def _wording(rule: Like | LikeWord, place: Place, sentence: Sentence) -> str:
    if isinstance(rule, Like):
        return rule.change
    edit = WordEdit.read(place.edit)
    return edit.wording([] if edit.head is None else read_words([sentence]).cells["FORM"].tolist())


def rows_of(hits: Iterable[Hit], phrases: Phrases) -> list[Marked]:
    """One for each phrase, with all its reasons and its first repair."""
    by_file: dict[str, dict[int, list[Hit]]] = defaultdict(lambda: defaultdict(list))
    for hit in hits:
        index = phrases[hit.file].index(hit.sentence, hit.phrase)
        if index is None:
            log.warning("Hits in sentences without any phrase cannot be marked, and are left out.")
        else:
            by_file[hit.file][index].append(hit)
    rows = []
    for file, by_index in by_file.items():
        own, indices = phrases[file], sorted(by_index)
        for index, name in zip(indices, own.ids.of(np.array(indices)), strict=True):
            first = by_index[index][0]
            why = " ".join(dict.fromkeys(hit.why for hit in by_index[index]))
            cells = _cells(own, index) | {"id": name, "violations": why, "repair": first.repair, "edit": first.edit}
            cells |= {"seal": seal(cells), NODE: str(first.node)}
            rows.append(Marked(f"{file}, sentence {first.sentence}", cells, False, False))
    return rows


def _cells(own: FilePhrases, index: int) -> dict[str, str]:
    place = int(own.places[index])
    sentence = own.sentences[place]
    return {
        "file": sentence.file,
        "sentence": str(sentence.number),
        "sentence_id": own.table.ids.at(place),
        "phrase": str(own.number(index)),
        "text": own.texts.at(index),
        "rule": rule_text(tuple(own.rule(index))),
        "tree": own.fingerprints[place],
    }


class Followed:
    """The hits of one question while the treebank changes. One that is a hit no longer stays, as corrected."""

    def __init__(self) -> None:
        self.version, self.is_cut = -1, False
        self.located: list[tuple[Marked, Spot]] = []

    def update(self, hits: Iterable[Hit], workspace: Workspace, phrases: Phrases) -> None:
        taken = list(islice(hits, MOST_HITS + 1))
        rows, self.is_cut = rows_of(taken[:MOST_HITS], phrases), len(taken) > MOST_HITS
        now = {(row.get("file"), row.number("sentence"), row.number("phrase")): row for row in rows}
        located = []
        for old, _ in self.located:
            spot = phrases[old.get("file")].locate(old)
            row = now.pop((old.get("file"), spot.sentence.number, spot.phrase), None)
            if row is None:
                located.append((old, spot._replace(phrase=0)))
            else:
                located.append((row, phrases[row.get("file")].locate(row)))
        located += [(row, phrases[row.get("file")].locate(row)) for row in now.values()]
        order = {file: place for place, file in enumerate(workspace.files)}
        located.sort(key=lambda each: (order[each[1].sentence.file], each[1].sentence.number))
        self.located, self.version = located, workspace.version
