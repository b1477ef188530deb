"""The brackets of drafts that the parser was not sure of, from the table beside each draft."""

import math
from collections import Counter, defaultdict
from collections.abc import Container
from pathlib import Path
from typing import Any

import numpy as np

from enrich.cleaning.confidences import SURE, read_table, tables_of
from enrich.cleaning.locating import FilePhrases, Spot
from enrich.cleaning.marks import Marked
from enrich.workbench.queues.correcting import Corrections
from enrich.workbench.queues.items import Item, Phrases
from enrich.workbench.workspace import Workspace
from treebank.errors import EnrichError, log
from treebank.memo import Memo

MOST_TRIED = 100  # rows, to tell whether a table is about its file at all
_KEPT = ("sentence_id", "sentence", "phrase", "rule", "text", "id", "tree")
Located = list[tuple[Marked, Spot]]


def confidence_of(row: Marked) -> float:
    return float(row.get("score"))


def percent(confidence: float) -> str:
    """Rounded down, so that no bracket in the queue seems to be as sure as those outside.

    >>> percent(0.8999), percent(0.29), percent(0.004)
    ('89%', '29%', 'under 1%')
    """
    whole = math.floor(round(confidence * 100, 6))
    return f"{whole}%" if whole else "under 1%"


def _wording(confidence: float) -> str:
    if confidence < 0.4:
        verdict = "probably wrong"
    elif confidence <= 0.6:
        verdict = "about as likely wrong as right"
    else:
        verdict = "probably right"
    return f"The parser is {percent(confidence)} sure of this bracket: it is {verdict}."


def _row(cells: dict[str, str], file: str) -> Marked:
    own = {"file": file, "score": cells["confidence"], "violations": _wording(float(cells["confidence"]))}
    kept = {name: cells[name] for name in _KEPT}
    return Marked(f"{file}, sentence {cells['sentence']}", kept | own, False, False)


class _Sentences:
    """Finds a row by its sentence's ID. `FilePhrases.locate` searches, which is too slow for thousands of rows."""

    def __init__(self, own: FilePhrases, drafted: Container[tuple[str, str]]) -> None:
        """`drafted` has the sentence ID and the id of each bracket of the table."""
        self._own, self._drafted = own, drafted
        names = own.table.ids.tolist()
        copies = Counter(names)
        self._places = {name: place for place, name in enumerate(names) if name and copies[name] == 1}
        self._numbers: Memo[str, dict[str, list[int]]] = Memo(self._numbers_by_id)

    def _numbers_by_id(self, name: str) -> dict[str, list[int]]:
        """Of a sentence's phrases. Empty unless one is as drafted, which shows that the words are the same."""
        indices = np.flatnonzero(self._own.places == self._places[name])
        numbers = defaultdict(list)
        for index, phrase_id in zip(indices.tolist(), self._own.ids.of(indices), strict=True):
            numbers[phrase_id].append(self._own.number(index))
        return dict(numbers) if any((name, phrase_id) in self._drafted for phrase_id in numbers) else {}

    def locate(self, row: Marked, earlier: Spot | None) -> Spot:
        """`earlier` is where it was before the last save."""
        name = row.get("sentence_id")
        if name not in self._places:
            return self._own.locate(row)
        place = self._places[name]
        sentence = self._own.sentences[place]
        if self._own.fingerprints[place] == row.get("tree"):
            return Spot(sentence, row.number("phrase"), row.id, True)
        if earlier and earlier.sentence.text == sentence.text:
            return earlier._replace(sentence=sentence)
        if not self._numbers[name]:
            return self._own.locate(row)
        numbers = self._numbers[name].get(row.id, [])
        return Spot(sentence, numbers[0] if len(numbers) == 1 else 0, row.id)


class _Draft:
    """One file's table. It is read with the file, so that drafting again does not pair old trees with new rows."""

    def __init__(self, file: str, path: Path) -> None:
        self.file, self.path = file, path
        self.is_stale = False
        self._version: FilePhrases | None = None
        self._content = b""
        self._rows: list[Marked] = []
        self._sample: list[Marked] = []  # of all rows, the sure ones too
        self._drafted: set[tuple[str, str]] = set()
        self._located: Located = []

    def located(self, own: FilePhrases) -> Located:
        if own is not self._version:
            self._read()
            self.is_stale = bool(self._sample) and not any(own.locate(row).phrase for row in self._sample)
            sentences = _Sentences(own, self._drafted)
            earlier = {at: spot for at, (_, spot) in enumerate(self._located)}
            self._located = [(row, sentences.locate(row, earlier.get(at))) for at, row in enumerate(self._rows)]
            self._version = own
        return self._located

    def _read(self) -> None:
        content = self.path.read_bytes()
        if content == self._content and content:
            return
        table = read_table(self.path)
        self._rows = [_row(cells, self.file) for cells in table if float(cells["confidence"]) < SURE]
        self._sample = [_row(cells, self.file) for cells in table[:: len(table) // MOST_TRIED + 1]]
        self._drafted = {(cells["sentence_id"], cells["id"]) for cells in table}
        self._content, self._located = content, []


class Unsure:
    """Of all open files that had a table when they were opened."""

    def __init__(self, workspace: Workspace, phrases: Phrases, corrections: Corrections) -> None:
        self._workspace, self._phrases, self._corrections = workspace, phrases, corrections
        tables = tables_of(workspace.corpus)
        self.drafts = [_Draft(file, tables[file]) for file in workspace.files if file in tables]

    def located(self) -> Located:
        """The lowest confidence first, and equals in the order of the text."""
        located = [each for draft in self.drafts if draft.path.is_file() for each in self._usable(draft)]
        return sorted(located, key=lambda each: confidence_of(each[0]))

    def _usable(self, draft: _Draft) -> Located:
        sentences = self._workspace.files[draft.file]
        left_out = f"The brackets of {draft.file} are not queued"
        try:
            located = draft.located(self._phrases[draft.file]) if sentences else []
        except (EnrichError, OSError) as error:
            cause = f"{draft.path}: {error.strerror}." if isinstance(error, OSError) else error
            log.warning("%s %s. Mend or delete the table, or draft the text again to a new file.", cause, left_out)
            return []
        if draft.is_stale and not any(map(self._corrections.has, sentences)):
            cause = "this table is about other trees, or all of them have been changed."
            log.warning("%s: %s %s. You can delete the table.", draft.path, cause, left_out)
            return []
        return located

    def bracket(self, item: Item) -> dict[str, Any]:
        """With what the editor needs to find it while unsaved edits renumber the phrases."""
        own = self._phrases[item.spot.sentence.file]
        index = own.index(item.spot.sentence.number, item.spot.phrase) or 0
        row = own.table.phrases[index]
        (start, before), (end, _) = own.table.span(np.array([row, own.table.tops[own.places[index]]]))
        return {
            "key": item.key,
            "label": own.table.label.at(int(row)),
            "start": int(start - before),
            "end": int(end - before),
            "children": len(own.rule(index)) - 1,
            "text": item.row.get("text"),
            "confidence": percent(confidence_of(item.row)),
        }
