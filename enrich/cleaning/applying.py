"""Make marked repairs in the user's own files, and change no other byte."""

from collections import defaultdict
from contextlib import suppress
from itertools import permutations
from pathlib import Path

from enrich.cleaning.code_pages import PAGES
from enrich.cleaning.made_before import made_before
from enrich.cleaning.marks import Marked, read_list
from enrich.cleaning.mending import ALREADY_MADE, CHANGED, Mending, Outcome
from enrich.cleaning.phrase_mending import PhraseMending
from enrich.cleaning.word_mending import WordMending
from treebank.editing.replacing import identity
from treebank.errors import EnrichError, log
from treebank.formats.corpus import Corpus

_NEEDED = ("apply", "edit", "tree", "file", "sentence")


def take_marked(listed_in: Path, folder: Path | None, encoding: str | None) -> tuple[list[Outcome], list[Mending]]:
    """What becomes of each marked row, and the files that change. Nothing is written yet."""
    outcomes = [Outcome(row) for row in read_list(listed_in, _NEEDED, literal=("apply",)).rows if row.apply]
    files: dict[tuple[int, int], Mending] = {}
    outcomes_in: dict[tuple[int, int], list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        try:
            path = _find_file(outcome.row, listed_in, folder)
            if identity(path) not in files:
                files[identity(path)] = _mending(path, outcome.row.get("file"), encoding)
            outcomes_in[identity(path)].append(outcome)
            files[identity(path)].take(outcome)
        except EnrichError as error:
            outcome.skip(error)
    for key, file in files.items():
        file.settle()
        _note_made_before(outcomes_in[key], file, listed_in, encoding)
    for outcome in outcomes:
        _report(outcome)
    return outcomes, [each for each in files.values() if each.file.has_changes]


def _mending(path: Path, name: str, encoding: str | None) -> Mending:
    corpus = Corpus([path], encoding, skip_bad=True)
    return (WordMending if corpus.has_dependencies else PhraseMending)(path, name, corpus)


def _note_made_before(outcomes: list[Outcome], file: Mending, listed_in: Path, encoding: str | None) -> None:
    """By the backups of any list in the folder, since the page saves its list under another name.

    The workbench has its backups beside the file.
    """
    name, path = Path(file.name), file.file.path
    inside = [part for part in name.parts if part not in ("..", name.anchor)]
    copies = [folder.joinpath(*inside) for folder in sorted(listed_in.parent.glob("*.backup-*~"), reverse=True)]
    copies += [folder / path.name for folder in path.parent.glob("workbench.backup-*~")]
    for copy in dict.fromkeys(copies):
        stale = [each for each in outcomes if each.reason == CHANGED]
        with suppress(EnrichError, OSError):  # another user's backup cannot be read
            if not stale or not copy.is_file():
                continue
            for outcome in made_before(stale, _mending(copy, file.name, encoding), file):
                outcome.reason = ALREADY_MADE


def _report(outcome: Outcome) -> None:
    row = outcome.row
    where = f"{row.get('file')}, sentence {row.get('sentence')}"
    if outcome.reason == ALREADY_MADE:
        log.info("%s: already made (%s).", row.place, where)
    elif outcome.reason:
        log.warning("%s: skipped (%s): %s.", row.place, where, outcome.reason)
    elif outcome.note:
        log.warning("%s: `%s` (%s): %s.", row.place, outcome.edit, where, outcome.note)


def _find_file(row: Marked, listed_in: Path, folder: Path | None) -> Path:
    """In `folder` by its name, if that is given; else by its path from the list, or from here."""
    name = row.get("file") if folder else row.get("path") or row.get("file")
    for base in [folder] if folder else [listed_in.parent, Path()]:
        for spelling in _readings(name):
            if (base / spelling).is_file():
                return (base / spelling).resolve()
    raise EnrichError(f"{row.get('path') or row.get('file')} is not found. Name the treebank's folder with --in")


def _readings(cell: str) -> list[str]:
    """The list's code page may have been guessed wrong."""
    return [cell, *(cell.encode(read, "replace").decode(saved, "replace") for read, saved in permutations(PAGES, 2))]
