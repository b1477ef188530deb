"""One pass over a corpus that notes every phrase and child as numbers, for the statistics of `ranking`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from enrich import progress
from enrich.parallel import map_in_order, shards
from induction.labelling import Children, Ints
from treebank.errors import log
from treebank.nodes import EMPTY, Oddity, read_nodes
from treebank.phrases import Shape, find_children, find_phrases
from treebank.sentence import Sentence


@dataclass
class Survey:
    """Phrases are indexed in corpus order: `shape_of` into `shapes`, and `sentence_of` into `sentences`."""

    sentences: list[Sentence]
    shapes: list[Shape]
    vocabulary: list[str]
    shape_of: Ints
    sentence_of: Ints
    children: Children
    warnings: list[str]


def _survey_shard(drop_empty: bool, shard: list[Sentence]) -> Survey:
    shapes: dict[Shape, int] = {}
    vocabulary = {"": 0}
    shape_of: list[int] = []
    sentence_of: list[int] = []
    rows: list[int] = []
    warnings: list[str] = []
    for index, sentence in enumerate(shard):
        oddities: list[Oddity] = []
        nodes = read_nodes(sentence.text, oddities)
        warnings += map(sentence.warning, oddities)
        phrases = find_phrases(nodes, drop_empty)
        numbers = {place: number for number, place in enumerate(phrases.places, len(shape_of))}
        for parent, places in enumerate(find_children(nodes, phrases, drop_empty), len(shape_of)):
            for place in places:
                node = nodes[place]
                word = (node.word or "").partition("-")[0] if node.kind == EMPTY else (node.word or "").lower()
                rows += parent, numbers.get(place, -1), vocabulary.setdefault(word, len(vocabulary))
        shape_of += [shapes.setdefault(shape, len(shapes)) for shape in phrases.shapes]
        sentence_of += [index] * len(numbers)
    children = Children(*np.array(rows, np.int64).reshape(-1, 3).T)
    indices = np.array(shape_of, np.int64), np.array(sentence_of, np.int64)
    return Survey(shard, list(shapes), list(vocabulary), *indices, children, warnings)


def survey(sentences: Iterable[Sentence], drop_empty: bool, jobs: int) -> Survey:
    shapes: dict[Shape, int] = {}
    vocabulary = {"": 0}
    kept: list[Sentence] = []
    columns: list[list[Ints]] = [[np.zeros(0, np.int64)] for _ in range(5)]
    phrases = 0
    for part in map_in_order(partial(_survey_shard, drop_empty), shards(sentences), jobs):
        for warning in part.warnings:
            log.warning("%s", warning)
        shape = np.array([shapes.setdefault(each, len(shapes)) for each in part.shapes], np.int64)
        word = np.array([vocabulary.setdefault(each, len(vocabulary)) for each in part.vocabulary], np.int64)
        parent, own, words = part.children
        shifted = parent + phrases, np.where(own < 0, -1, own + phrases), word[words]
        for column, values in zip(columns, (shape[part.shape_of], part.sentence_of + len(kept), *shifted), strict=True):
            column.append(values)
        kept += part.sentences
        phrases += len(part.shape_of)
        progress.report("Reading", len(kept))
    shape_of, sentence_of, *children = map(np.concatenate, columns)
    return Survey(kept, list(shapes), list(vocabulary), shape_of, sentence_of, Children(*children), [])
