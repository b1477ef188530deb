"""The treebank that is open: in memory for questions, and on disk for saving."""

import hashlib
import shlex
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from enrich.exploring.patterns import AnyPattern, needs_dependencies
from enrich.exploring.view import LOADED_BATCH_SIZE, Piece, View
from enrich.job.plan import Inducer
from induction.counts import ShapeCounts
from induction.grammar import Grammar
from solvers.judge import Judge
from treebank.editing.replacing import new_backup_folder, replace_files
from treebank.editing.tree_file import TreeFile
from treebank.errors import EnrichError
from treebank.files import remove
from treebank.formats.conversion import Converter
from treebank.formats.corpus import Corpus, Listed
from treebank.formats.scanner import batches
from treebank.formats.sources import Source
from treebank.sentence import Sentence
from treebank.shapes import read_shape


class ConflictError(EnrichError):
    """Something has changed since the page last saw it. `kind` tells the page which way out to offer."""

    def __init__(self, message: str, kind: str) -> None:
        super().__init__(message)
        self.kind = kind


class ReadOnlyError(EnrichError):
    """A write that is not allowed."""


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return ""


class Workspace:
    """Hold `lock` to change anything. A question needs no lock: it keeps the pieces that it began with.

    `arguments` are the paths and options with which a command would read the same trees.
    """

    def __init__(self, corpus: Corpus, grammar: Grammar | None, read_only: bool, arguments: Sequence[str]) -> None:
        self.has_dependencies = corpus.has_dependencies
        if grammar and grammar.settings.granularity.of_dependencies != self.has_dependencies:
            raise EnrichError("this grammar is about another kind of tree. For CoNLL-U, induce it with --dependencies.")
        self.corpus = corpus.as_dependencies("the workbench") if self.has_dependencies else corpus
        self.read_only, self.arguments = read_only, list(arguments)
        self.lock = threading.RLock()
        self.version = 0  # grows with each file that is read again, so that answers can be remembered until then
        self._sources = {source.name: source for source in corpus.sources if not source.is_run}
        self._digests = {name: _digest(source.path) for name, source in self._sources.items()}
        self._backups: dict[tuple[str, str], Path] = {}  # by a file and the digest that a save left it with
        self.view = View(self.corpus, keep=True)
        self._converted: tuple[int, View | None] = 0, None  # with the version that it was made from
        self.has_own_grammar = grammar is None
        self.files: dict[str, list[Sentence]] = {}
        for name, own in groupby((each for piece in self.view for each in piece.sentences), attrgetter("file")):
            self.files.setdefault(name, []).extend(own)
        if grammar or not self.view.run:
            self.view.judge = Judge(grammar or self._induce())

    def _induce(self) -> Grammar:
        """As `enrich run` would. It stays as it is while the treebank is open, so that edits do not move the bar."""
        shapes: Counter[str] = Counter()
        for piece in self.view:
            shapes.update(piece.headed.shapes.spelled.counts())
        counts = ShapeCounts(Counter({read_shape(text): count for text, count in shapes.items() if text}))
        return Inducer({}, self.has_dependencies)(counts)

    @property
    def judge(self) -> Judge:
        return self.view.judge

    def view_for(self, pattern: AnyPattern) -> View:
        """Tregex and CorpusSearch see dependency trees converted to phrases, with the same files and numbers."""
        if needs_dependencies(pattern) and not self.has_dependencies:
            raise EnrichError("a Grew request needs dependency trees, and this treebank has phrases. Write Tregex.")
        if needs_dependencies(pattern) or not self.has_dependencies:
            return self.view
        version, view = self._converted
        if view is None or version != self.version:
            version = self.version
            sentences = [each for piece in self.view for each in piece.sentences]
            view = View(Listed(self.as_phrases(sentences)), keep=True)
            self._converted = version, view
        return view

    def as_phrases(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        return Converter(self.corpus.sources[0], None).sentences(sentences)

    def command(self, name: str, *before: str, after: Sequence[str] = ()) -> str:
        """For the user to copy: `enrich NAME BEFORE… PATHS AFTER…`."""
        return shlex.join(["enrich", name, *before, *self.arguments, *after])

    def sentence(self, file: str, number: int) -> Sentence:
        place = self.place(file, number)
        return self.files[file][place]

    def place(self, file: str, number: int) -> int:
        """Of a sentence in `files[file]`. It is its number less 1, unless broken trees were skipped."""
        own = self.files.get(file, [])
        for place in range(min(number, len(own)) - 1, -1, -1):
            if own[place].number == number:
                return place
        raise EnrichError(f"{file} has no sentence {number}.")

    def source(self, file: str) -> Source:
        """The user's own file, if it may be changed."""
        if self.read_only:
            raise ReadOnlyError("this treebank was opened with --read-only.")
        source = self._sources.get(file)
        if source is None or not source.is_lasting:
            raise ReadOnlyError(f"{file} comes from a run, XML or a stream. To correct it, open the file itself.")
        if self.files[file] and self.files[file][0].dialect == "converted":
            raise ReadOnlyError(f"{file} was converted to phrases. To correct it, open it without the other files.")
        return source

    def save(self, file: str, change: Callable[[TreeFile], None]) -> Path | None:
        """Let `change` put trees into the file, and write it. Returns the backup, if anything changed.

        Of saves in a row, only the first keeps its backup.
        """
        with self.lock:
            source = self.source(file)
            if _digest(source.path) != self._digests[file]:
                raise ConflictError(f"{file} has changed on disk since it was read, so nothing was saved.", "disk")
            written = TreeFile(source.path, self.corpus.encoding)
            change(written)
            if not written.has_changes:
                return None
            backup = new_backup_folder(source.path.absolute().parent, "workbench")
            replace_files([written.replacement(source.path.name)], backup)
            earlier = self._backups.get((file, self._digests[file]))
            if earlier and (earlier / source.path.name).is_file():
                remove(backup)
                backup = earlier
            self.read_again(file)
            self._backups[file, self._digests[file]] = backup
            return backup

    def read_again(self, file: str) -> None:
        """Only the pieces that hold the file are made anew."""
        with self.lock:
            if file not in self._sources:
                raise EnrichError(f"{file} is not a file of its own.")
            source = self._sources[file]
            digest = _digest(source.path)
            sentences = list(self.corpus.fields(self.corpus.read(source)))
            self.view.set_pieces(list(self._pieces_with(file, sentences)))
            self.files[file], self._digests[file] = sentences, digest
            self.version += 1

    def _pieces_with(self, file: str, sentences: list[Sentence]) -> Iterator[Piece]:
        is_placed = False
        for holds_it, pieces in groupby(self.view, lambda piece: any(each.file == file for each in piece.sentences)):
            if not holds_it:
                yield from pieces
                continue
            kept: list[Sentence] = []
            for sentence in (each for piece in pieces for each in piece.sentences):
                if sentence.file != file:
                    kept.append(sentence)
                elif not is_placed:
                    kept, is_placed = kept + sentences, True
            yield from (Piece(self.view, batch) for batch in batches(kept, LOADED_BATCH_SIZE))
        if not is_placed and sentences:
            yield Piece(self.view, sentences)
