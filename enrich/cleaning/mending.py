"""A user's file with repairs under way: what is common to brackets and CoNLL-U."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path

from enrich.cleaning.marks import Marked
from treebank.editing.repairs import fingerprint
from treebank.editing.tree_file import TreeFile
from treebank.errors import EnrichError
from treebank.formats.corpus import Corpus
from treebank.sentence import Sentence

CHANGED, ALREADY_MADE = "its tree has changed since the list was made", "it was already made"


@dataclass
class Outcome:
    """What becomes of a marked row. With a `reason` it is skipped; a `note` is what the user should look at."""

    row: Marked
    edit: str = ""
    reason: str = ""
    note: str = ""

    def skip(self, error: EnrichError) -> None:
        self.edit, self.reason, self.note = "", str(error).removesuffix("."), ""


class Mending(ABC):
    """Rows are taken one by one, and then the file is settled."""

    def __init__(self, path: Path, name: str, corpus: Corpus) -> None:
        self.name, self.file = name, TreeFile(path, corpus.encoding)
        self._taken: dict[tuple[int, Hashable], Marked] = {}  # by sentence, and node or word
        self._sentences = {each.number: each for each in corpus}
        self._by_tree: dict[str, list[Sentence]] = defaultdict(list)
        for sentence in self._sentences.values():
            self._by_tree[fingerprint(sentence.text)].append(sentence)

    @abstractmethod
    def take(self, outcome: Outcome) -> None:
        """Notes the edit in the outcome. Raises with the reason if its row cannot be applied."""

    @abstractmethod
    def settle(self) -> None:
        """Skips the rows that fail only when all are known."""

    @abstractmethod
    def trial(self, rows: list[Marked], sentence: Sentence) -> str:
        """The sentence's text with the repairs of these rows. Nothing is changed."""

    @abstractmethod
    def _words(self, sentence: Sentence) -> list[str]: ...

    def has(self, sentence: Sentence) -> bool:
        """Whether the file has this tree: at its number, or anywhere if other words stand there."""
        there, same = self._sentences.get(sentence.number), self._by_tree[fingerprint(sentence.text)]
        return there in same or (bool(same) and (there is None or self._words(there) != self._words(sentence)))

    def _claim(self, row: Marked, sentence: Sentence, parts: Iterable[Hashable]) -> None:
        claimed = [(sentence.number, part) for part in parts]
        if clashing := next(filter(None, map(self._taken.get, claimed)), None):
            raise EnrichError(f"it clashes with {clashing.place}")
        self._taken |= dict.fromkeys(claimed, row)

    def sentence_of(self, row: Marked) -> Sentence:
        """The one with its number. If sentences have shifted, the only one with its tree."""
        there = self._sentences.get(row.number("sentence"))
        same = self._by_tree[row.get("tree").lower()]
        if there in same:
            return there
        has_shifted = there is None or not same or self._words(there) != self._words(same[0])
        if len(same) != 1 or not has_shifted:
            raise EnrichError(CHANGED)
        return same[0]
