"""Unsaved edits. A draft is the steps taken on a sentence, so it can be undone, kept on disk, and made again."""

import os
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from enrich.workbench.editor.journal import Draft, Journal
from enrich.workbench.editor.outcomes import Outcome, outcome_of
from enrich.workbench.editor.steps import Step
from enrich.workbench.workspace import ConflictError, ReadOnlyError, Workspace
from treebank.editing.repairs import fingerprint
from treebank.editing.tree_file import TreeFile
from treebank.errors import EnrichError
from treebank.sentence import Sentence

_NUMBER = attrgetter("number")


class _Read(NamedTuple):
    """A journal's drafts, and the sentences among which they were found."""

    content: bytes
    sentences: list[Sentence]
    drafts: list[Draft]


class Drafts:
    """A page names the `revision` that it last saw, so that it cannot overwrite what another tab did since.

    The journals hold the truth, so to a second server on the same file this one is only another tab. Servers
    take turns to change a journal.
    """

    def __init__(self, workspace: Workspace, folder: Path) -> None:
        self._workspace = workspace
        self._journals: dict[str, Journal] = {}
        self._read: dict[str, _Read] = {}
        self._writable: set[str] = set()
        for file in workspace.files:
            with suppress(ReadOnlyError):
                self._journals[file] = Journal(folder, workspace.source(file).path, file)
            self._of_file(file)  # a damaged journal shows at once

    @property
    def all(self) -> list[Draft]:
        return [draft for file in self._journals for draft in sorted(self._of_file(file), key=_NUMBER)]

    def _of_file(self, file: str) -> list[Draft]:
        if file not in self._journals:
            return []
        with self._workspace.lock:
            content, sentences = self._journals[file].content(), self._workspace.files[file]
            known = self._read.get(file)
            if not known or known.content != content or known.sentences is not sentences:
                drafts = self._journals[file].drafts_in(content)
                _attach(drafts, sentences)
                known = self._read[file] = _Read(content, sentences, drafts)
            return known.drafts

    @contextmanager
    def _turn(self, file: str) -> Iterator[None]:
        """While it lasts, no other thread or server changes the file's drafts, or saves them."""
        self._workspace.source(file)  # which says why, if it may not be changed
        with self._workspace.lock, self._journals[file].locked():
            yield

    def _store(self, file: str, drafts: list[Draft]) -> None:
        self._journals[file].write([each for each in drafts if each.done or (each.steps and not each.is_stranded)])

    def of(self, file: str, number: int) -> Draft:
        """The draft that covers a sentence; or an empty one, which is not kept until it has a step."""
        text = self._workspace.sentence(file, number).text
        for draft in self._of_file(file):
            if not draft.is_stranded and 0 <= number - draft.number < draft.span:
                return draft
        return Draft(file, number, [text], revision=fingerprint(text))

    def check_editable(self, file: str) -> None:
        """So that the user is told before the first edit what would stop the saving."""
        path = self._workspace.source(file).path
        if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise ReadOnlyError(f"{file} is a read-only file.")

        def try_reading(written: TreeFile) -> None:
            for sentence in self._workspace.files[file][:1]:
                if not sentence.has_dependencies:
                    written.tree(sentence)

        if file not in self._writable:
            with suppress(ConflictError):
                self._workspace.save(file, try_reading)  # which changes nothing, so nothing is written
                self._writable.add(file)

    def as_seen(self, file: str, number: int, revision: str) -> Draft:
        """A draft is known by its revision, even if a split further up has given it another number."""
        self.check_editable(file)
        for draft in self._of_file(file):
            if draft.revision == revision and not draft.is_stranded:
                return draft
        draft = self.of(file, number)
        if draft.revision != revision:
            raise ConflictError("this sentence was changed in another tab or on disk, so this was not done.", "tab")
        return draft

    def take(self, file: str, number: int, revision: str, steps: Sequence[Step]) -> Draft:
        """All of the steps, or none."""
        with self._turn(file):
            draft = self.as_seen(file, number, revision)
            return self._keep(draft, [*draft.made, *map(dict, steps)], draft.done + len(steps))

    def go_back(self, file: str, number: int, revision: str, count: int) -> Draft:
        """Undo this many steps; or redo them, if it is below 0."""
        with self._turn(file):
            draft = self.as_seen(file, number, revision)
            if not 0 <= draft.done - count <= len(draft.steps):
                raise EnrichError(f"there is nothing to {'undo' if count > 0 else 'redo'}.")
            return self._keep(draft, draft.steps, draft.done - count)

    def _keep(self, old: Draft, steps: list[dict[str, Any]], done: int) -> Draft:
        """An edit that cannot be kept on disk is not made."""
        new = Draft(old.file, old.number, [], steps, done, revision=secrets.token_hex(8))
        covered = self.covered(new)
        for sentence in covered[old.span :]:
            if self.of(old.file, sentence.number).done:
                raise EnrichError("the next sentence has unsaved edits. Save or undo them first.")
        outcome = self.outcome(new)
        new.bases, new.said = [sentence.text for sentence in covered], outcome.said
        new.result = "\n".join(sentence.text for sentence in outcome.sentences)
        numbers = {sentence.number for sentence in covered}
        others = [each for each in self._of_file(new.file) if each.is_stranded or each.number not in numbers]
        self._store(new.file, [*others, new])
        return new

    def covered(self, draft: Draft) -> list[Sentence]:
        place = self._workspace.place(draft.file, draft.number)
        covered = self._workspace.files[draft.file][place : place + draft.span]
        if [each.number for each in covered] != list(range(draft.number, draft.number + draft.span)):
            raise EnrichError("no sentence follows in this file.")
        return covered

    def outcome(self, draft: Draft) -> Outcome:
        return outcome_of(self.covered(draft), draft.made)

    def save(self, drafts: Sequence[Draft]) -> Path | None:
        """Write drafts of one file into it, at once. Returns the backup. What was undone can still be redone."""
        file = drafts[0].file
        with self._turn(file):
            revisions = {draft.revision for draft in drafts if draft.steps}
            self._check_kept(file, revisions, "saved")
            others = [each for each in self._of_file(file) if each.revision not in revisions]
            undone = [self._undone(draft) for draft in drafts if draft.steps[draft.done :]]
            backup = self._workspace.save(file, lambda written: self._put(drafts, written))
            self._store(file, [*others, *filter(None, undone)])
            return backup

    def _put(self, drafts: Sequence[Draft], written: TreeFile) -> None:
        for draft in drafts:
            first, *joined = covered = self.covered(draft)
            outcome = outcome_of(covered, draft.made, written.tree)
            if outcome.trees:
                written.put(first, outcome.trees.tops)
            else:
                written.put_lines(first, outcome.sentences[0].text)
            for sentence in joined:
                written.put(sentence, [])

    def _undone(self, draft: Draft) -> Draft | None:
        """The steps beyond `done`, as a draft of the saved sentence. After a split, that is no one sentence."""
        saved, *more = self.outcome(draft).sentences
        steps = draft.steps[draft.done :]
        return None if more else Draft(draft.file, draft.number, [saved.text], steps, revision=secrets.token_hex(8))

    def discard(self, revision: str) -> None:
        with self._workspace.lock:
            files = {draft.file for draft in self.all if draft.revision == revision}
            if not files:
                raise _overtaken("discarded")
            for file in files:
                with self._turn(file):
                    self._check_kept(file, {revision}, "discarded")
                    self._store(file, [each for each in self._of_file(file) if each.revision != revision])

    def _check_kept(self, file: str, revisions: set[str], purpose: str) -> None:
        """Another server may have had its turn since these were looked up."""
        if not revisions <= {draft.revision for draft in self._of_file(file)}:
            raise _overtaken(purpose)


def _overtaken(purpose: str) -> ConflictError:
    return ConflictError(
        f"these edits were changed or saved in another tab or workbench, so none was {purpose}.", "tab"
    )


def _attach(drafts: list[Draft], sentences: list[Sentence]) -> None:
    """Drafts stay with their sentences, wherever these now are. Of equal sentences, each takes the nearest."""
    taken: set[int] = set()
    moved = []
    for draft in drafts:
        numbers = range(draft.number, draft.number + draft.span)
        there = [(each.number, each.text) for each in sentences[numbers.start - 1 : numbers.stop - 1]]
        if there == list(zip(numbers, draft.bases, strict=True)) and taken.isdisjoint(numbers):
            taken.update(numbers)
        else:
            moved.append(draft)
    prints = {each.number: fingerprint(each.text) for each in sentences} if moved else {}
    for draft in moved:
        starts = set(prints)
        for offset, base in enumerate(map(fingerprint, draft.bases)):
            starts = {start for start in starts if prints.get(start + offset) == base and start + offset not in taken}
        draft.is_stranded = not starts
        if starts:
            draft.number = min(sorted(starts), key=lambda start: abs(start - draft.number))
            taken.update(range(draft.number, draft.number + draft.span))
