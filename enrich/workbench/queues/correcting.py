"""Saved corrections: make an item's repair, take a correction back, and find the rules behind it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from enrich.cleaning.learning.like import Like, like_phrases
from enrich.cleaning.learning.like_words import LikeWord, like_words
from enrich.workbench.workspace import Workspace
from treebank.editing.nodes import Node
from treebank.editing.repairs import fingerprint, make, read_repair
from treebank.editing.tree_file import TreeFile
from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError, log
from treebank.sentence import Sentence


class Before(NamedTuple):
    """A sentence before it was saved. `tree` has the layout that its file had, unless it is CoNLL-U."""

    sentence: Sentence
    tree: Node | None
    sentences: int  # in its file


class Corrections:
    """The last of each sentence, while the server runs. It is known by the tree that it left."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._before: dict[tuple[str, int, str], Before] = {}

    def before(self, sentence: Sentence) -> Before:
        path, encoding = self._workspace.source(sentence.file).path, self._workspace.corpus.encoding
        tree = None
        with suppress(EnrichError):  # the saving will say what is wrong
            tree = None if sentence.has_dependencies else TreeFile(path, encoding).tree(sentence)
        return Before(sentence, tree, len(self._workspace.files[sentence.file]))

    def note(self, before: Before) -> None:
        """Once it is saved. A split or a join is no change of one tree, and is passed over."""
        file, number = before.sentence.file, before.sentence.number
        if len(self._workspace.files[file]) == before.sentences:
            after = self._workspace.sentence(file, number)
            if after.text != before.sentence.text:
                self._before[_key(after)] = before

    def has(self, sentence: Sentence) -> bool:
        return _key(sentence) in self._before

    def repair(self, sentence: Sentence, edit: str) -> Path | None:
        """Returns the backup."""

        def change(written: TreeFile) -> None:
            if sentence.has_dependencies:
                edited = edit_words(sentence, [WordEdit.read(edit)])
                written.put_lines(sentence, edited.text)
                for word, reason in edited.stale.items():
                    log.warning("Check DEPS of word %s in sentence %s: %s.", word, sentence.number, reason)
                return
            rows = written.tree(sentence).rows()
            for step in read_repair(edit):
                make(step, rows, sentence.dialect)
            written.put(sentence, rows[:1])

        before = self.before(sentence)
        backup = self._workspace.save(sentence.file, change)
        self.note(before)
        return backup

    def take_back(self, sentence: Sentence) -> None:
        if not self.has(sentence):
            raise EnrichError("there is no mark to take back. An earlier correction is undone by editing the tree.")
        before = self._before[_key(sentence)]

        def change(written: TreeFile) -> None:
            if before.tree:
                written.put(sentence, [before.tree])
            else:
                written.put_lines(sentence, before.sentence.text)

        self._workspace.save(sentence.file, change)
        del self._before[_key(sentence)]

    def rules(self, sentence: Sentence) -> Iterator[Sequence[Like | LikeWord]]:
        """For each change of its last correction, from the closest to the widest."""
        if self.has(sentence):
            before = self._before[_key(sentence)].sentence
            with suppress(EnrichError):  # no change that a rule can describe
                yield from (like_words if sentence.has_dependencies else like_phrases)(before, sentence)


def _key(sentence: Sentence) -> tuple[str, int, str]:
    return sentence.file, sentence.number, fingerprint(sentence.text)
