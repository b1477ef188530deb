"""A row says its repair of a word twice: in words, and as an edit. The user may have changed either."""

import re
from collections.abc import Sequence

from enrich.cleaning.marks import REPAIR, Marked
from treebank.editing.repairs import ACTIONS, OF_EMPTIES
from treebank.editing.word_edits import WordEdit
from treebank.errors import EnrichError


def is_for_phrases(row: Marked) -> bool:
    """Whether its repair is one of brackets."""
    if row.get("edit"):
        return row.get("edit").split()[0] in ACTIONS + OF_EMPTIES
    return bool(re.search(r"\b(child \d|the phrase|the trace)", row.get("repair")))


def intended_word_edit(row: Marked, forms: Sequence[str]) -> WordEdit:
    """Where `repair` and `edit` disagree, the one that the user changed. Raises if that is not known or not clear."""

    def was_proposed(edit: WordEdit | None) -> bool:
        """The seal tells, whatever a code page has made of the words since."""
        if (was_written := row.was_written("edit", str(edit) if edit else "")) is not None:
            return was_written
        cells = {"repair": edit.wording(forms), "edit": str(edit)} if edit else dict.fromkeys(REPAIR, "")
        return row._replace(cells=row.cells | cells).was_changed(REPAIR) is False

    edit = WordEdit.read(row.get("edit")) if row.get("edit") else None
    if edit and (not row.get("repair") or row.was_changed(REPAIR) is False):
        return edit
    if not row.get("repair"):
        raise EnrichError("it has no repair")
    try:
        said = WordEdit.read_wording(row.get("repair"), row.number("phrase") or (edit.word if edit else 0))
    except EnrichError:
        if edit and was_proposed(None):  # the user wrote both
            return edit
        raise
    if edit is None and was_proposed(said):
        raise EnrichError(f"`edit` is empty, so {row.get('repair')!r} is not made")
    if edit is None or said == edit or was_proposed(edit):
        if edit is None or said.head == edit.head:
            _check_named_head(row.get("repair"), said, forms)
        return said
    if was_proposed(said):
        return edit
    raise EnrichError(f"`repair` says {row.get('repair')!r}, but `edit` says `{edit}`. Empty the one that is wrong")


def _check_named_head(repair: str, said: WordEdit, forms: Sequence[str]) -> None:
    """The user may have typed another word after the head's number, and left the number."""
    named = re.search(r"\d \((.*)\)", repair)
    if named and said.head and named[1] in forms and named[1] not in forms[said.head - 1 : said.head]:
        raise EnrichError(f"word {said.head} is not {named[1]!r}. Give the head's ID")
