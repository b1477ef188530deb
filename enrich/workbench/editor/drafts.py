"""Unsaved edits. A draft is the steps taken on a sentence, so it can be undone, kept on disk, and made again."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from enrich.workbench.editor.journal import Journal
from enrich.workbench.editor.steps import Step, Trees
from enrich.workbench.workspace import ConflictError, Workspace
from treebank.editing.nodes import Node, read_nodes
from treebank.editing.repairs import fingerprint
from treebank.editing.tree_file import TreeFile
from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError
from treebank.sentence import Sentence


@dataclass
class Draft:
    """The first `done` of the `steps` are made, and the rest can be redone.

    `bases` are the texts of the sentence and of those that were joined to it, by which it is found again when the file
    changes. If it is not, the draft `is_stranded`, and `result` is all that can be shown of it.
    """

    file: str
    number: int
    bases: list[str]
    steps: list[dict[str, Any]] = field(default_factory=list)
    done: int = 0
    result: str = ""
    revision: str = ""
    is_stranded: bool = False

    @property
    def span(self) -> int:
        """How many of the file's sentences it takes the place of."""
        return 1 + sum(step.get("do") == "join" for step in self.steps[: self.done])


class Outcome(NamedTuple):
    """The sentences as the steps leave them, what each step did, and what the user should check."""

    sentences: list[Sentence]
    said: list[str]
    notes: list[str]
    tops: list[Node]


class Drafts:
    """A page names the `revision` that it last saw, so that it cannot overwrite what another tab did since."""

    def __init__(self, workspace: Workspace, journal: Journal) -> None:
        self._workspace, self._journal = workspace, journal
        self.all: list[Draft] = []
        for file in () if workspace.read_only else workspace.files:
            self.all += [Draft(**(stored | {"file": file})) for stored in journal.read(self._path(file))]
            self._attach(file)

    def _path(self, file: str) -> Path | None:
        try:
            return self._workspace.source(file).path
        except EnrichError:
            return None

    def of(self, file: str, number: int) -> Draft:
        """The draft that covers a sentence; or an empty one, which is not kept until it has a step."""
        place = self._workspace.place(file, number)
        for draft in self.all:
            if draft.file == file and not draft.is_stranded and 0 <= place - self._place(draft) < draft.span:
                return draft
        text = self._workspace.files[file][place].text
        return Draft(file, number, [text], revision=fingerprint(text))

    def _place(self, draft: Draft) -> int:
        return self._workspace.place(draft.file, draft.number)

    def _as_seen(self, file: str, number: int, revision: str) -> Draft:
        self._workspace.source(file)
        draft = self.of(file, number)
        if draft.revision != revision:
            raise ConflictError("this sentence was changed in another tab or on disk, so this was not done.", "tab")
        return draft

    def take(self, file: str, number: int, revision: str, steps: list[Step]) -> Draft:
        """All of the steps, or none."""
        with self._workspace.lock:
            draft = self._as_seen(file, number, revision)
            return self._keep(draft, [*draft.steps[: draft.done], *map(dict, steps)], draft.done + len(steps))

    def go_back(self, file: str, number: int, revision: str, count: int) -> Draft:
        """Undo this many steps; or redo them, if it is below 0."""
        with self._workspace.lock:
            draft = self._as_seen(file, number, revision)
            if not 0 <= draft.done - count <= len(draft.steps):
                raise EnrichError(f"there is nothing to {'undo' if count > 0 else 'redo'}.")
            return self._keep(draft, draft.steps, draft.done - count)

    def _keep(self, old: Draft, steps: list[dict[str, Any]], done: int) -> Draft:
        new = Draft(old.file, old.number, [], steps, done, revision=secrets.token_hex(8))
        covered = self._covered(new)
        for sentence in covered[old.span :]:
            if self.of(old.file, sentence.number).done:
                raise EnrichError("the next sentence has unsaved edits. Save or undo them first.")
        new.bases = [sentence.text for sentence in covered]
        new.result = "\n".join(sentence.text for sentence in self.outcome(new).sentences)
        numbers = {sentence.number for sentence in covered}
        others = [each for each in self.all if each.is_stranded or each.file != new.file or each.number not in numbers]
        self._store(new.file, [*others, new])
        return new

    def _store(self, file: str, drafts: list[Draft]) -> None:
        """On disk first: an edit that could not be kept is not made."""
        self._journal.write(self._path(file), [vars(each) for each in drafts if each.file == file and each.steps])
        self.all = drafts

    def _covered(self, draft: Draft) -> list[Sentence]:
        place = self._place(draft)
        covered = self._workspace.files[draft.file][place : place + draft.span]
        if [each.number for each in covered] != list(range(draft.number, draft.number + draft.span)):
            raise EnrichError("no sentence follows in this file.")
        return covered

    def outcome(self, draft: Draft, build: Callable[[Sentence], Node] | None = None) -> Outcome:
        first, *joined = self._covered(draft)
        if first.has_dependencies:
            return _edit_words(first, draft.steps[: draft.done])
        make = build or (lambda sentence: read_nodes(sentence.text).top)
        trees = Trees(make(first), first.dialect, lambda: make(joined.pop(0)))
        said = [trees.take(step) for step in draft.steps[: draft.done]]
        return Outcome([first._replace(text=str(top)) for top in trees.tops], said, [], trees.tops)

    def save(self, file: str, number: int, revision: str) -> Path | None:
        """Write one draft into its file. Returns the backup."""
        with self._workspace.lock:
            return self.save_all([self._as_seen(file, number, revision)])

    def save_all(self, drafts: list[Draft]) -> Path | None:
        """Those of one file, at once."""

        def put(written: TreeFile) -> None:
            for draft in drafts:
                first, *joined = self._covered(draft)
                if first.has_dependencies:
                    written.put_lines(first, self.outcome(draft).sentences[0].text)
                    continue
                written.put(first, self.outcome(draft, written.tree).tops)
                for sentence in joined:
                    written.put(sentence, [])

        with self._workspace.lock:
            file = drafts[0].file
            backup = self._workspace.save(file, put)
            self.all = [each for each in self.all if not any(each is saved for saved in drafts)]
            self._attach(file)
            self._store(file, self.all)
            return backup

    def discard(self, draft: Draft) -> None:
        with self._workspace.lock:
            self._workspace.source(draft.file)
            self._store(draft.file, [each for each in self.all if each is not draft])

    def read_again(self, file: str) -> None:
        """The way out when a file has changed on disk. Drafts stay with their sentences, wherever these now are."""
        with self._workspace.lock:
            self._workspace.read_again(file)
            self._attach(file)

    def _attach(self, file: str) -> None:
        sentences = self._workspace.files[file]
        own = [draft for draft in self.all if draft.file == file]
        prints = [fingerprint(sentence.text) for sentence in sentences] if own else []
        taken: set[int] = set()
        for draft in own:
            bases = list(map(fingerprint, draft.bases))
            places = [
                at for at, first in enumerate(prints) if first == bases[0] and prints[at : at + len(bases)] == bases
            ]
            places = [place for place in places if place not in taken]
            draft.is_stranded = not places
            if places:
                place = min(places, key=lambda place: abs(sentences[place].number - draft.number))
                draft.number = sentences[place].number
                taken.update(range(place, place + len(bases)))


def _edit_words(sentence: Sentence, steps: list[dict[str, Any]]) -> Outcome:
    """A step is `{"do": "words", "edits": ["word 3 head 2 relation obj"]}`. Its edits are made together."""
    said, notes = [], []
    for step in steps:
        if step.get("do") != "words" or not isinstance(step.get("edits"), list):
            raise EnrichError("in a dependency tree, a step changes heads, relations and tags.")
        edits = [WordEdit.read(str(text)) for text in step["edits"]]
        edited = edit_words(sentence, edits)
        sentence = sentence._replace(text=edited.text)
        said.append("; ".join(map(str, edits)))
        notes += [f"Check DEPS of word {word}: {reason}." for word, reason in edited.stale.items()]
    return Outcome([sentence], said, notes, [])
