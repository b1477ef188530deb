"""The table of a draft's brackets with their confidences.

It lies beside the draft under a hidden name, so that a folder of drafts is a treebank and nothing else. A row knows
its bracket as a list of suspects does: by an id that lapses when the phrase or the words of its sentence change.
"""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from enrich.cleaning.locating import FilePhrases
from enrich.cleaning.proposals import rule_text
from treebank.editing.repairs import fingerprint
from treebank.errors import EnrichError, FormatError, check_version, log, plural
from treebank.formats.corpus import Corpus, Listed, Sentences
from treebank.formats.sheets import read_sheet
from treebank.sentence import Sentence

VERSION = 1
SURE = 0.9  # brackets below this are queued
COLUMNS = ["sentence_id", "sentence", "phrase", "confidence", "rule", "text", "id", "tree", "version"]


def table_path(draft: Path) -> Path:
    return draft.with_name(f".{draft.name}.confidences.csv")


def tables_of(corpus: Corpus) -> dict[str, Path]:
    """Of the files that have one, by their names. `Path.is_file` would fail where a name is too long to have one."""
    paths = {source.name: table_path(source.path) for source in corpus.sources}
    return {name: path for name, path in paths.items() if os.path.isfile(path)}


def brackets_table(sentences: Sequence[Sentence], confidences: Sequence[Sequence[float]]) -> pd.DataFrame:
    """`sentences` are those of a draft, as they read back."""
    own = FilePhrases(sentences)
    indices, places = np.arange(len(own.places)), own.places.tolist()
    counts = np.bincount(own.places, minlength=len(sentences)).tolist()
    for sentence, count, expected in zip(sentences, counts, confidences, strict=True):
        if count != len(expected):
            raise EnrichError(f"the draft of sentence {sentence.number} would not read back: {sentence.text}")
    columns = {
        "sentence_id": [own.table.ids.at(place) for place in places],
        "sentence": [sentences[place].number for place in places],
        "phrase": list(map(own.number, indices.tolist())),
        "confidence": [round(each, 4) for sentence in confidences for each in sentence],
        "rule": [rule_text(tuple(own.rule(index))) for index in indices.tolist()],
        "text": own.texts.tolist(),
        "id": list(own.ids.of(indices)),
        "tree": [own.fingerprints[place] for place in places],
        "version": VERSION,
    }
    return pd.DataFrame(columns)


def read_table(path: Path) -> list[dict[str, str]]:
    (_, heading), *rows = read_sheet(path)
    if missing := [name for name in COLUMNS if name not in heading]:
        raise FormatError(f"this table of confidences has no column `{missing[0]}`.", str(path), 1)
    found = []
    for line, cells in rows:
        row = dict.fromkeys(heading, "") | dict(zip(heading, cells, strict=False))
        try:
            version, is_chance = int(row["version"]), 0 <= float(row["confidence"]) <= 1
        except ValueError:
            version, is_chance = VERSION, False
        check_version(version, VERSION, str(path))
        if not is_chance:
            raise FormatError("this row is cut short, or its confidence is no number from 0 to 1.", str(path), line)
        if not all(row[name].isdecimal() for name in ("sentence", "phrase")) or not row["id"]:
            raise FormatError("this row lacks its id, or the number of its sentence or phrase.", str(path), line)
        found.append(row)
    return found


def without_raw_drafts(sentences: Sentences) -> Sentences:
    """Without the trees that are as drafted and have an unsure bracket. They would teach a parser its own mistakes."""
    tables = tables_of(sentences) if isinstance(sentences, Corpus) else {}
    rows = ((name, row) for name, path in tables.items() for row in read_table(path))
    unsure = {(name, row["tree"]) for name, row in rows if float(row["confidence"]) < SURE}
    if not unsure:
        return sentences
    every = list(sentences)
    kept = [each for each in every if (each.file, fingerprint(each.text)) not in unsure]
    remedy = f"If they are right, delete {tables[min(unsure)[0]]} to have them learned."
    if not kept:
        raise EnrichError(f"none of these drafts has been corrected, and the parser was unsure of each. {remedy}")
    if left_out := len(every) - len(kept):
        log.warning(
            "left out %s, unchanged since drafting and with unsure brackets. %s", plural(left_out, "tree"), remedy
        )
    return Listed(kept)


def is_untouched(draft: Path) -> bool:
    """Whether a file is a draft whose trees are all as they were written."""
    try:
        listed = {(int(row["sentence"]), row["tree"]) for row in read_table(table_path(draft))}
        with_phrases = (each for each in Corpus([draft]) if each.text.count("(") > 2 + ("(ID " in each.text))
        trees = {(each.number, fingerprint(each.text)) for each in with_phrases}
    except (EnrichError, OSError, ValueError):
        return False
    return trees == listed
