"""The quick reader: from the bytes of balanced trees to the node table, with no step for each node.

A test holds it equal to the careful reader in `brackets`.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pyarrow.compute as pc

from treebank.arrays import Coded, Ints, cut, offsets, ranges, to_arrow, to_numpy
from treebank.dependency_table import DependencyTable
from treebank.formats.conllu_scanner import read_words
from treebank.sentence import Sentence
from treebank.table import NodeTable

BATCH_SIZE = 600_000  # characters; fixed, so that outputs do not depend on the number of jobs
_SPACE, _LETTER, _OPEN, _CLOSE = range(4)
_CLASSES = bytes({9: _SPACE, 10: _SPACE, 32: _SPACE, 40: _OPEN, 41: _CLOSE}.get(byte, _LETTER) for byte in range(256))


def batches(sentences: Iterable[Sentence], limit: int = BATCH_SIZE) -> Iterator[list[Sentence]]:
    """Runs of sentences of about equal size, whether they come from many files or from one."""
    batch: list[Sentence] = []
    size = 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence.text)
        if size >= limit:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class _Tokens:
    """The brackets of a text, and the tokens that follow each up to the next."""

    def __init__(self, text: bytes) -> None:
        classes = np.frombuffer(text.translate(_CLASSES), np.uint8)
        is_letter = classes == _LETTER
        edges = np.flatnonzero(is_letter[1:] != is_letter[:-1]) + 1
        self.starts, self.ends = edges[0::2], edges[1::2]
        is_event = classes >= _OPEN
        is_event[self.starts] = True
        events = np.flatnonzero(is_event)
        among_events = np.flatnonzero(classes[events] >= _OPEN)
        self.brackets = events[among_events]
        self.opens = classes[self.brackets] == _OPEN
        self.first = among_events - np.arange(len(among_events))
        self.count = np.diff(among_events, append=len(events)) - 1
        self._text = text

    def column(self, first: Ints, count: Ints) -> Coded:
        """For each row, the text of `count` tokens from the `first` on. The rows are in the order of the text."""
        filled = np.flatnonzero(count > 0)
        bounds = np.zeros(2 * len(filled) + 2, np.int32)  # a stretch that is empty, then tokens and gaps in turn
        bounds[2::2] = self.starts[first[filled]]
        bounds[3::2] = self.ends[(first + count)[filled] - 1]
        stretches = np.zeros(len(first), np.int32)
        stretches[filled] = np.arange(2, 2 * len(filled) + 2, 2)
        return Coded.of(cut(self._text, bounds).take(to_arrow(stretches)))


def read_table(sentences: Sequence[Sentence]) -> NodeTable:
    if sentences and sentences[0].has_dependencies:
        return DependencyTable(read_words(sentences))
    text = b"".join([sentence.text.encode() for sentence in sentences])
    tokens = _Tokens(text)
    level = np.cumsum(tokens.opens.view(np.int8) * 2 - 1, dtype=np.int32)  # after each bracket
    is_leaf = tokens.opens & ~np.roll(tokens.opens, -1)
    labelled = tokens.opens & (tokens.count > 0)
    beyond_label = tokens.count - labelled

    # A node is an opening bracket, or a word that has none of its own.
    nodes = np.flatnonzero(tokens.opens)
    at, depth, first = tokens.brackets[nodes], level[nodes] - 1, tokens.first[nodes]
    label_size, word_size = labelled[nodes].astype(np.int64), (beyond_label * is_leaf)[nodes]
    hosts = np.flatnonzero((beyond_label > 0) & ~is_leaf)
    if len(hosts):
        untagged = ranges(tokens.first[hosts] + labelled[hosts], beyond_label[hosts])
        before = np.searchsorted(at, tokens.starts[untagged])
        at = np.insert(at, before, tokens.starts[untagged])
        depth = np.insert(depth, before, np.repeat(level[hosts], beyond_label[hosts]))
        first = np.insert(first, before, untagged)
        label_size, word_size = np.insert(label_size, before, 0), np.insert(word_size, before, 1)

    label, word = tokens.column(first, label_size), tokens.column(first + label_size, word_size)
    if to_numpy(pc.match_substring_regex(word.values, r"[\t\n]|  ")).any():
        word = word.with_values(pc.replace_substring_regex(word.values, r"[ \t\n]+", " "))
    return NodeTable(sentences, label, word, depth, _lines(sentences, text, at, depth))


def _lines(sentences: Sequence[Sentence], text: bytes, at: Ints, depth: Ints) -> Ints:
    line_ends = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    ends_before = offsets(np.bincount(np.searchsorted(at, line_ends), minlength=len(at)))[1 : len(at) + 1]
    tops = np.flatnonzero(depth == 0)
    first_lines = np.array([sentence.line for sentence in sentences], np.int64)
    return np.asarray(ends_before + np.repeat(first_lines - ends_before[tops], np.diff(tops, append=len(at))))


def table_of_text(*texts: str) -> NodeTable:
    """Of trees that are known to be balanced, and come from no file."""
    return read_table([Sentence("", number, 1, 1, text, "") for number, text in enumerate(texts, 1)])
