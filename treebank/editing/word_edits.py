"""Give words of a CoNLL-U sentence another head, relation or UPOS. All else in its text stays as it is."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from treebank.editing.enhanced import Cells, follow_arcs
from treebank.errors import EnrichError
from treebank.formats.dependencies import checked_words, columns_of, in_cycle
from treebank.sentence import Sentence

_NAME = r"[^\s|;,()“”\"]+"
_SPELLING = re.compile(rf"word ([1-9]\d*)(?: head (\d+))?(?: relation ({_NAME}))?(?: upos ({_NAME}))?", re.I)
_QUOTED, _END = rf"[“\"]?({_NAME}?)[”\"]?", r"(?: ?[;,] ?(?:and )?| and |\.?$)"
_ATTACH = re.compile(rf"attach to (?:word )?(\d+)(?: \((.*)\))?(?: as {_QUOTED})?{_END}", re.I)
_MAKE_ROOT = re.compile(rf"make (?:it )?the root{_END}", re.I)
_RELABEL = re.compile(rf"relabel as {_QUOTED}{_END}", re.I)
_RETAG = re.compile(rf"retag as {_QUOTED}{_END}", re.I)


class WordEdit(NamedTuple):
    """`word` and `head` are IDs, and the head 0 makes a root. What is None or empty stays as it is.

    >>> edit = WordEdit(3, head=2, relation="obj", upos="NOUN")
    >>> str(edit), edit.wording(["Dogs", "chase", "cats"])
    ('word 3 head 2 relation obj upos NOUN', 'attach to word 2 (chase); relabel as obj; retag as NOUN')
    """

    word: int
    head: int | None = None
    relation: str = ""
    upos: str = ""

    def __str__(self) -> str:
        return " ".join(f"{name} {value}" for name, value in self._asdict().items() if value not in (None, ""))

    def wording(self, forms: Sequence[str]) -> str:
        """In plain words, which do not name the word itself. `forms` are the words of its sentence."""
        parts = []
        if self.head == 0:
            parts.append("make it the root")
        elif self.head is not None:
            form = f" ({forms[self.head - 1]})" if self.head <= len(forms) else ""
            parts.append(f"attach to word {self.head}{form}")
        if self.relation:
            parts.append(f"relabel as {self.relation}")
        if self.upos:
            parts.append(f"retag as {self.upos}")
        return "; ".join(parts)

    @classmethod
    def read(cls, text: str) -> "WordEdit":
        """The reverse of `str`."""
        found = _SPELLING.fullmatch(" ".join(text.split()))
        if found is None or not any(found.groups()[1:]):
            raise EnrichError(f"{text!r} is no edit of a word, such as `word 3 head 2 relation obj upos NOUN`")
        return cls(int(found[1]), int(found[2]) if found[2] else None, found[3] or "", found[4] or "")

    @classmethod
    def read_wording(cls, text: str, word: int) -> "WordEdit":
        """The reverse of `wording`. The parts may come in any order, and the head's form may be left out.

        >>> WordEdit.read_wording("Retag as ADJ and attach to 4 as amod", 3)
        WordEdit(word=3, head=4, relation='amod', upos='ADJ')
        """
        edit, rest = cls(word), " ".join(text.split())
        while rest or edit == cls(word):
            if edit.head is None and (found := _ATTACH.match(rest)):
                edit = edit._replace(head=int(found[1]), relation=found[3] or edit.relation)
            elif edit.head is None and (found := _MAKE_ROOT.match(rest)):
                edit = edit._replace(head=0)
            elif not edit.relation and (found := _RELABEL.match(rest)):
                edit = edit._replace(relation=found[1])
            elif not edit.upos and (found := _RETAG.match(rest)):
                edit = edit._replace(upos=found[1])
            else:
                raise EnrichError(f"{text!r} is no repair, such as `attach to word 2; relabel as obj; retag as NOUN`")
            rest = rest[found.end() :]
        return edit

    def cells(self) -> Cells:
        """The new values, by column."""
        values = {"HEAD": "" if self.head is None else str(self.head), "DEPREL": self.relation, "UPOS": self.upos}
        return {column: value for column, value in values.items() if value}


class Edited(NamedTuple):
    """`stale` has the edited words after which DEPS may be out of step, each with the reason."""

    text: str
    stale: dict[int, str]


def edit_words(sentence: Sentence, edits: Iterable[WordEdit]) -> Edited:
    """Make the edits together. Raises with the reason if they do not fit, or would leave no tree."""
    words = checked_words(sentence)
    old = [cells for _, cells in words]
    new = _with_edits(old, edits, columns_of(sentence))
    _check_tree(old, new)
    stale = follow_arcs(old, new)
    lines = sentence.text.split("\n")
    for (line, before), after in zip(words, new, strict=True):
        changed = {columns_of(sentence).index(name): cell for name, cell in after.items() if cell != before[name]}
        lines[line - sentence.line] = _with_cells(lines[line - sentence.line], changed)
    return Edited("\n".join(lines), stale)


def _with_edits(old: list[Cells], edits: Iterable[WordEdit], columns: Sequence[str]) -> list[Cells]:
    given: list[Cells] = [{} for _ in old]
    for edit in edits:
        for number in (edit.word, edit.head or 1):
            if not 0 < number <= len(old):
                raise EnrichError(f"the sentence has no word {number}")
        for column, value in edit.cells().items():
            if column not in columns:
                raise EnrichError(f"the file has no column {column}")
            if not re.fullmatch(r"[^\s|]+", value):
                raise EnrichError(f"{value!r} cannot stand in {column}")
            if given[edit.word - 1].setdefault(column, value) != value:
                raise EnrichError(f"word {edit.word} is given two values in {column}")
    return [before | changes for before, changes in zip(old, given, strict=True)]


def _check_tree(old: list[Cells], new: list[Cells]) -> None:
    """A sentence that had several roots may keep as many. The relation `root` is asked for where it was in use."""
    old_roots, new_roots = ([cells for cells in words if cells["HEAD"] == "0"] for words in (old, new))
    if not new_roots:
        raise EnrichError("the sentence would lose its root")
    if len(new_roots) > len(old_roots):
        raise EnrichError(f"the sentence would have a second root (words {', '.join(r['ID'] for r in new_roots)})")
    if looping := in_cycle([0, *(int(cells["HEAD"]) for cells in new)]):
        raise EnrichError(f"it would make a cycle through word {looping}")
    if not all(map(_is_called_root, old_roots)):
        return
    for before, after in zip(old, new, strict=True):
        is_moved = (before["HEAD"], before["DEPREL"]) != (after["HEAD"], after["DEPREL"])
        if is_moved and _is_called_root(after) != (after["HEAD"] == "0"):
            arc = f"the head {after['HEAD']} and the relation {after['DEPREL']}"
            raise EnrichError(f"word {after['ID']} would have {arc}, but the relation root goes with the head 0")


def _is_called_root(cells: Cells) -> bool:
    return cells["DEPREL"].lower() == "root"


def _with_cells(line: str, cells: Mapping[int, str]) -> str:
    """Cells are parted as the reader parts them, and the spaces around them stay."""
    content = line.strip(" \t\ufeff\x1a")
    start = line.index(content)
    parts = re.split(r"( *\t *)" if "\t" in content else r"(\s+)", content)
    for place, cell in cells.items():
        parts[2 * place] = cell
    return line[:start] + "".join(parts) + line[start + len(content) :]
