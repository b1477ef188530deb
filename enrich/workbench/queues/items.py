"""An item of a queue: its row, where that is now, and its repair for the tree as it is."""

from collections import Counter
from collections.abc import Container, Iterable
from typing import NamedTuple

from enrich.cleaning.locating import FilePhrases, Spot
from enrich.cleaning.marks import Marked
from enrich.cleaning.word_wording import intended_word_edit
from enrich.cleaning.wording import intended_repair, repair_moved
from enrich.workbench.workspace import Workspace
from treebank.editing.repairs import REINDEX, edited, fingerprint, read_repair, spelled
from treebank.editing.word_edits import edit_words
from treebank.errors import EnrichError
from treebank.formats.conllu_scanner import read_words

OPEN, ACCEPTED, CORRECTED, TO_APPLY = "open", "accepted", "corrected", "to apply"


class Phrases:
    """Those of each file, until it is saved or read again."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._known: dict[str, FilePhrases] = {}

    def __getitem__(self, file: str) -> FilePhrases:
        sentences = self._workspace.files[file]
        if file not in self._known or self._known[file].sentences is not sentences:
            self._known[file] = FilePhrases(sentences)
        return self._known[file]


class Item(NamedTuple):
    """`key` is its name in addresses."""

    key: str
    row: Marked
    spot: Spot
    state: str

    def edit(self) -> str:
        """Its repair, with the numbers of the tree as it is; empty if it has none. Raises if it cannot be made."""
        row, sentence = self.row, self.spot.sentence
        if not self.spot.phrase or not (row.get("repair") or row.get("edit")):
            return ""
        if sentence.has_dependencies:
            word_edit = intended_word_edit(row, read_words([sentence]).cells["FORM"].tolist())
            mended, edit = edit_words(sentence, [word_edit]).text, str(word_edit)
        else:
            is_same = self.spot.is_as_listed
            repair = intended_repair(row, sentence) if is_same else repair_moved(row, sentence, self.spot.phrase)
            if not repair:
                raise EnrichError("the tree has changed since, and it is no longer sure which nodes are meant")
            mended, edit = edited(sentence.text, *repair, dialect=sentence.dialect), spelled(repair)
        if fingerprint(mended) == fingerprint(sentence.text):
            raise EnrichError("it changes nothing")
        return edit


def _is_reindexed(row: Marked, spot: Spot) -> bool:
    """Another index is the one repair that leaves a phrase its id."""
    if spot.is_as_listed or not row.get("edit").startswith(REINDEX):
        return False
    text = spot.sentence.text
    try:
        return fingerprint(edited(text, *read_repair(row.get("edit")))) == fingerprint(text)
    except EnrichError:
        return False


def items_of(located: Iterable[tuple[Marked, Spot]], accepted: Container[tuple[str | None, str]]) -> list[Item]:
    items = []
    seen: Counter[str] = Counter()
    for row, spot in located:
        seen[row.id] += 1
        key = row.id if seen[row.id] == 1 else f"{row.id}-{seen[row.id]}"
        if _is_reindexed(row, spot):
            spot = spot._replace(phrase=0)
        if not spot.phrase:
            state = CORRECTED
        elif (spot.sentence.file, spot.id) in accepted or (None, spot.id) in accepted:
            state = ACCEPTED
        else:
            state = TO_APPLY if row.apply else OPEN
        items.append(Item(key, row, spot, state))
    return items
