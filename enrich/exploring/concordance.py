"""The words of a run's phrases: look for some, or show them in their context."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from enrich.job.run_folder import RunFolder
from reports.pages.arcs import arcs_text, drawn_words
from treebank.arrays import Bools, Ints, offsets
from treebank.dependency_table import DependencyTable
from treebank.errors import EnrichError, did_you_mean, log
from treebank.formats.scanner import batches, read_table
from treebank.query.canonical import canonical
from treebank.scripts import VOWEL_MARKS, from_buckwalter
from treebank.serializing import bracket_text
from treebank.table import NodeTable

_CONTEXT = ["line", "left", "text", "right", "tree", "id"]
_COLUMNS = ["file", "sentence", "phrase", "line", "label", "category", "children", "status", "violations", "quality"]


class _Folding:
    """Case tells Buckwalter letters apart, so in the ATB it counts; there, either script finds the other."""

    def __init__(self, tagset: str) -> None:
        self._is_atb = tagset == "atb"

    def __call__(self, text: str) -> str:
        text = canonical(text)
        if self._is_atb:
            text = from_buckwalter(text.replace("+", "") or text)
        return VOWEL_MARKS.sub("", text if self._is_atb else canonical(text.casefold()))

    def where(self, table: NodeTable, wanted: str) -> Bools:
        """Among the words: those with this form or lemma, or with it before or after a hyphen."""
        folded = self(wanted)

        def fits(word: str) -> bool:
            return folded in (self(word), *self(word).split("-"))

        return table.word[table.words].test(fits) | table.lemma[table.words].test(fits)


def with_words(run: RunFolder, phrases: pd.DataFrame, text: str) -> pd.DataFrame:
    """The phrases that hold these words, one after the other. In dependency trees, the words at which they start."""
    wanted, fold = text.split(), _Folding(run.summary["tagset"])
    if not wanted:
        raise EnrichError("--word needs a word.")
    holding: list[int] = []
    vocabulary: set[str] = set()
    unseen = set(wanted)
    for table, rows, places in _locate(run, phrases, everywhere=True):
        start, end = table.span(_shown(table, rows))
        last_start = end if isinstance(table, DependencyTable) else np.maximum(start, end - len(wanted) + 1)
        starts_here = np.ones(len(table.words), np.bool_)
        sentence = table.sentence[table.words]
        for ahead, word in enumerate(wanted):
            fits = fold.where(table, word)
            starts_here &= np.roll(fits, -ahead) & (np.roll(sentence, -ahead) == sentence)
            unseen -= {word} if fits.any() else set()
        before, as_one = offsets(starts_here), offsets(fold.where(table, " ".join(wanted)))
        unseen -= set(wanted) if as_one[-1] else set()
        held = (before[last_start] > before[start]) | (as_one[end] > as_one[start])
        holding += places[held].tolist()
        vocabulary.update(table.form[table.words].counts() if unseen else ())
    for word in sorted(unseen):
        log.warning("no sentence of this run has the word %r.%s", word, did_you_mean(word, vocabulary))
    return phrases.iloc[holding]


def _shown(table: NodeTable, rows: Ints) -> Ints:
    """In a dependency tree the hit is the word itself, as its subtree may have gaps."""
    return table.words[table.word_index[rows]] if isinstance(table, DependencyTable) else rows


def _trees_and_lines(table: NodeTable, rows: Ints) -> tuple[list[str], Ints]:
    if isinstance(table, DependencyTable):
        return [table.sentences[index].text for index in table.sentence[rows].tolist()], table.line[rows]
    return bracket_text(table, rows).to_pylist(), table.line[table.top_of(rows)]


def subtree_text(run: RunFolder, file: str, sentence: int, word: int) -> str:
    """A word of a dependency run over its dependents, for a terminal."""
    table = read_table([run.sentences[file, sentence]])
    assert isinstance(table, DependencyTable)
    return arcs_text(drawn_words(table.columns, 0), word)


def _locate(run: RunFolder, phrases: pd.DataFrame, everywhere: bool = False) -> Iterator[tuple[NodeTable, Ints, Ints]]:
    """A batch at a time: its table, the rows of the phrases there, and their places in `phrases`."""
    keys = list(zip(phrases["file"].tolist(), phrases["sentence"].tolist(), strict=True))
    needed = {key: index for index, key in enumerate(run.sentences if everywhere else dict.fromkeys(keys))}
    indices = np.array([needed[key] for key in keys], np.int64)
    numbers = phrases["phrase"].to_numpy()
    for table in map(read_table, batches(run.sentences[key] for key in needed)):
        places = np.flatnonzero((indices >= 0) & (indices < len(table.sentences)))
        yield table, table.phrase_rows(indices[places], numbers[places]), places
        indices -= len(table.sentences)


def in_context(run: RunFolder, phrases: pd.DataFrame) -> pd.DataFrame:
    """Phrases with their words, the words around them, and their brackets, or their sentence in CoNLL-U."""
    context: list[tuple[Any, ...]] = [()] * len(phrases)
    for table, rows, places in _locate(run, phrases):
        texts = [column.to_pylist() for column in table.in_context(_shown(table, rows))]
        trees, lines = _trees_and_lines(table, rows)
        ids = table.ids[table.sentence[rows]].tolist()
        for place, *values in zip(places, lines.tolist(), *texts, trees, ids, strict=True):
            context[place] = tuple(values)
    violations = run.tables["rules"]["violations"].to_numpy()[phrases["rule"].to_numpy() - 1]
    found = phrases.assign(violations=violations).drop(columns="id", errors="ignore").reset_index(drop=True)
    found = pd.concat([found, pd.DataFrame(context, columns=_CONTEXT)], axis=1)[[*_COLUMNS, *_CONTEXT[1:]]]
    keys = ["file", "sentence"]
    return found.merge(run.fields.drop_duplicates(keys), "left", keys, suffixes=("", "_field"))
