"""The brackets of drafts that the parser was not sure of, from the table beside each draft."""

import math
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np

from enrich.cleaning.confidences import SURE, read_table, table_path
from enrich.cleaning.locating import FilePhrases, Spot
from enrich.cleaning.marks import Marked
from enrich.workbench.queues.correcting import Corrections
from enrich.workbench.queues.items import Item, Phrases
from enrich.workbench.workspace import Workspace
from treebank.errors import EnrichError, log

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


def _without_search(row: Marked, earlier: Spot | None, own: FilePhrases, place: int) -> Spot | None:
    """`place` is that of the sentence with the row's ID."""
    sentence = own.sentences[place]
    if own.fingerprints[place] == row.get("tree"):
        return Spot(sentence, row.number("phrase"), row.id, True)
    if earlier and earlier.sentence.text == sentence.text:
        return earlier._replace(sentence=sentence)
    return None


class _Draft:
    """One file's table. It is read with the file, so that drafting again does not pair old trees with new rows."""

    def __init__(self, file: str, path: Path) -> None:
        self.file, self.path = file, path
        self.is_stale = False
        self._version: FilePhrases | None = None
        self._content = b""
        self._rows: list[Marked] = []
        self._sample: list[Marked] = []  # of all rows, the sure ones too
        self._located: Located = []

    def located(self, own: FilePhrases) -> Located:
        if own is not self._version:
            self._read()
            self.is_stale = bool(self._sample) and not any(own.locate(row).phrase for row in self._sample)
            self._follow(own)
            self._version = own
        return self._located

    def _read(self) -> None:
        content = self.path.read_bytes()
        if content == self._content and content:
            return
        table = read_table(self.path)
        self._rows = [_row(cells, self.file) for cells in table if float(cells["confidence"]) < SURE]
        self._sample = [_row(cells, self.file) for cells in table[:: len(table) // MOST_TRIED + 1]]
        self._content, self._located = content, []

    def _follow(self, own: FilePhrases) -> None:
        """A search takes long, and there are many rows. Most are in a tree that is as drafted, or as last seen."""
        names = own.table.ids.tolist()
        copies = Counter(names)
        by_name = {name: place for place, name in enumerate(names) if name and copies[name] == 1}
        earlier = dict(enumerate(spot for _, spot in self._located))
        self._located = []
        for at, row in enumerate(self._rows):
            place = by_name.get(row.get("sentence_id"))
            spot = None if place is None else _without_search(row, earlier.get(at), own, place)
            self._located.append((row, spot or own.locate(row)))


class Unsure:
    """Of all open files that had a table when they were opened."""

    def __init__(self, workspace: Workspace, phrases: Phrases, corrections: Corrections) -> None:
        self._workspace, self._phrases, self._corrections = workspace, phrases, corrections
        tables = {source.name: table_path(source.path) for source in workspace.corpus.sources}
        self.drafts = [_Draft(file, tables[file]) for file in workspace.files if _is_table(tables.get(file))]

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


def _is_table(path: Path | None) -> bool:
    """A file's name may be too long to have one."""
    try:
        return path is not None and path.is_file()
    except OSError:
        return False
