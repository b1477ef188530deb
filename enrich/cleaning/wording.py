"""A row says its repair twice: in words, and as an edit. The user may have changed either."""

import re

from enrich.cleaning.ids import FixedReading
from enrich.cleaning.marks import REPAIR, Marked
from treebank.editing.repairs import (
    ADD,
    ATTACH,
    DELETE,
    INSERT,
    PREPEND,
    REINDEX,
    RELABEL,
    REMOVE,
    REPLACE,
    Edit,
    Repair,
    edited,
    read_repair,
    spelled,
)
from treebank.errors import EnrichError
from treebank.formats.scanner import read_table
from treebank.sentence import Sentence
from treebank.shapes import Shapes
from treebank.table import NodeTable

_CHILD = r"child ([1-9]\d*)(?: \(\S+\))?"
_LABEL = r"[“\"]?([^()\s]+?)[”\"]?"
_EMPTY = r"(\(.+\))"


class _Phrase:
    """A row's phrase. Nodes are numbered as in edits."""

    def __init__(self, table: NodeTable, number: int, drop_empty: bool) -> None:
        self._shapes = Shapes(table, drop_empty)
        self._nodes: list[int] = (self._shapes.table.phrases + 1).tolist()
        self.node = self._nodes[number - 1] if 0 < number <= len(self._nodes) else 0

    def children(self, node: int) -> list[int]:
        return [row + 1 for row in self._shapes.children_of(self._nodes.index(node))] if node in self._nodes else []

    def label(self, node: int) -> str:
        return self._shapes.table.tag.at(node - 1)

    def rule(self) -> list[str]:
        return [self.label(node) for node in (self.node, *self.children(self.node))]

    def read(self, words: str, repair: Repair) -> Repair:
        """The repair that words in the manner of `saying` describe. They do not say which trace gets an index."""
        steps = [self._step(part, next(iter(repair), None)) for part in re.split(r";\s+", words)]
        return tuple(filter(None, steps)) if all(steps) and self.node else ()

    def _step(self, words: str, edit: Edit | None) -> Edit | None:
        def says(pattern: str) -> tuple[str, ...]:
            found = re.fullmatch(pattern, " ".join(words.split()), re.IGNORECASE)
            return found.groups() if found else ()

        def child(number: str) -> int:
            return self.children(self.node)[int(number) - 1]

        try:
            if found := says(f"relabel the phrase as {_LABEL}"):
                return Edit(RELABEL, self.node, value=found[0])
            if found := says(f"relabel {_CHILD} as {_LABEL}"):
                return Edit(RELABEL, child(found[0]), value=found[1])
            if found := says(f"remove the bracket of {_CHILD}"):
                return Edit(REMOVE, child(found[0]))
            if says("remove the bracket of the (phrase)"):
                return Edit(REMOVE, self.node)
            if found := says(f"insert {_EMPTY} at the start"):
                return Edit(PREPEND, self.node, value=found[0])
            if found := says(f"insert {_EMPTY} after {_CHILD}"):
                return Edit(INSERT, child(found[1]), value=found[0])
            if found := says(f"replace the empty {_CHILD} with {_EMPTY}"):
                return Edit(REPLACE, child(found[0]), value=found[1])
            if found := says(f"delete the empty {_CHILD}"):
                return Edit(DELETE, child(found[0]))
            if found := says(f"put a bracket {_LABEL} around {_CHILD}(?: to {_CHILD})?"):
                return Edit(ADD, child(found[1]), child(found[2] or found[1]), found[0])
            if found := says(f"attach {_CHILD} lower, in {_CHILD}"):
                return Edit(ATTACH, child(found[0]), child(found[1]))
            if found := says(rf"attach the (first|last) child(?: \(\S+\))? of {_CHILD} higher"):
                inner = self.children(child(found[1]))
                return Edit(ATTACH, inner[0 if found[0].lower() == "first" else -1], child(found[1]))
        except IndexError:
            return None
        found = says(r"give the trace \S+ the index (\d+)")
        return edit._replace(value=found[0]) if found and edit and edit.action == REINDEX else None


def intended_repair(row: Marked, sentence: Sentence) -> Repair:
    """Where `repair` and `edit` disagree, the one that the user changed. Raises if that is not known or not clear."""
    words, edit = row.get("repair"), read_repair(row.get("edit")) if row.get("edit") else ()
    if not words:
        if not edit:
            raise EnrichError("it has no repair")
        return edit
    if edit and row.was_changed(REPAIR) is False:
        return edit
    said = _said(row, sentence, edit)
    if said and said == edit:
        return said
    words_are_ours, edit_is_ours, was_proposed = _what_is_ours(row, sentence, said, edit)
    if edit and (words_are_ours or not (said or was_proposed)):
        return edit
    if words_are_ours:
        raise EnrichError(f"`edit` is empty, so {words!r} is not made")
    if said and (edit_is_ours or not edit):
        return said
    if not said:
        raise EnrichError(f"the wording {words!r} in `repair` was not understood. {_advice(row, words)}")
    raise EnrichError(f"`repair` says {words!r}, but `edit` says `{spelled(edit)}`. Empty the one that is wrong")


def _what_is_ours(row: Marked, sentence: Sentence, said: Repair, edit: Repair) -> tuple[bool, bool, bool]:
    """Whether `repair` is as proposed, whether `edit` is, and whether anything was proposed.

    Where the seal does not tell, ours is the one that gives `repaired_rule`.
    """
    if row.was_written("edit", "") is not None:
        words, edits = (bool(row.was_written(column, row.get(column))) for column in REPAIR)
        return words, edits, not row.was_written("edit", "")
    edit_fit, said_fit = _fit(row, sentence, edit), _fit(row, sentence, said)
    return said_fit > edit_fit, edit_fit > said_fit, bool(row.get("repaired_rule")) or "repaired_rule" not in row.cells


def repair_moved(row: Marked, sentence: Sentence, phrase: int) -> Repair:
    """A row's repair for its phrase in a tree that has changed elsewhere. Empty if its nodes are not sure.

    The words count from the phrase, and so they hold where the numbers of `edit` do not.
    """
    words = row.get("repair")
    if row.was_changed(REPAIR) is not False and row.was_written("edit", row.get("edit")) is not True:
        return ()  # the user may have meant the numbers
    if row.was_changed(REPAIR) and row.was_written("repair", words):
        return ()
    moved = row._replace(cells=row.cells | {"phrase": str(phrase)})
    fitting = (each for each in _readings(moved, sentence) if _has_rule(each.rule(), _labels(row.get("rule"))))
    reading = next(fitting, None)
    repair = reading.read(words, ()) if reading else ()
    for part, edit in zip(re.split(r";\s+", words), repair, strict=False):
        grandchild = re.match(r"attach the \w+ child \((\S+)\)", part)
        if reading and grandchild and not _is_part(grandchild[1], reading.label(edit.node)):
            return ()
    return repair


def could_have_rule(row: Marked, labels: list[str]) -> bool:
    return _has_rule(labels, _labels(row.get("rule")))


def _advice(row: Marked, words: str) -> str:
    """With the user's own label, if the words hold one."""
    label = next(iter(re.findall(r"\b[A-Z]{2}[^\s()“”\"]*", words)[::-1]), "NP")
    children = max(1, len(_labels(row.get("rule"))) - 1)
    forms = f"“relabel the phrase as {label}”, “relabel child {children} as {label}” or “remove the bracket of child 1”"
    return f"Write it like {forms}, with a child that the phrase has"


def repaired_rule(row: Marked, sentence: Sentence) -> str:
    """What the user's own repair makes of the phrase. Empty if it cannot be made."""
    try:
        repair = intended_repair(row, sentence)
        mended = sentence._replace(text=edited(sentence.text, *repair, dialect=sentence.dialect))
    except EnrichError:
        return ""
    rule = _labels(row.get("rule"))
    for before, after in zip(_readings(row, sentence), _readings(row, mended), strict=True):
        if _has_rule(before.rule(), rule) and after.node and Edit(REMOVE, before.node) not in repair:
            return f"{after.rule()[0]} → {' '.join(after.rule()[1:])}"
    return ""


def is_typed(row: Marked, sentence: Sentence | None) -> bool:
    """Whether the user changed the repair. For a row without a seal, that shows in cells that do not agree."""
    changed = row.was_changed(REPAIR)
    if changed is not None:
        return changed
    if not (row.get("edit") and row.get("repair") and row.get("repaired_rule")):
        return bool(row.get("edit") or row.get("repair") or row.get("repaired_rule"))
    try:
        edit = read_repair(row.get("edit"))
    except EnrichError:
        return True
    if sentence is None:
        return any(step.value not in row.get("repair") for step in edit)
    return _said(row, sentence, edit) != edit or not _fit(row, sentence, edit)


def _readings(row: Marked, sentence: Sentence) -> list[_Phrase]:
    """Phrases and children are counted with empty elements or without, and in the first lists with more words."""
    table, number = read_table([sentence]), row.number("phrase")
    return [_Phrase(each, number, drop_empty) for each in (table, FixedReading(table)) for drop_empty in (False, True)]


def _said(row: Marked, sentence: Sentence, edit: Repair) -> Repair:
    readings = _readings(row, sentence)
    if edit and any(phrase.read(row.get("repair"), edit) == edit for phrase in readings):
        return edit
    rule = _labels(row.get("rule"))
    fitting = (phrase for phrase in readings if _has_rule(phrase.rule(), rule))
    return next(fitting, readings[0]).read(row.get("repair"), edit)


def _has_rule(labels: list[str], categories: list[str]) -> bool:
    return len(labels) == len(categories) and all(map(_is_part, categories, labels))


def _labels(rule: str) -> list[str]:
    """Without the arrow, whatever a code page made of it."""
    parts = rule.split()
    return parts[:1] + parts[2:]


def _fit(row: Marked, sentence: Sentence, edit: Repair) -> int:
    """0 unless the edit gives the row's `repaired_rule`; and the more, the more categories are whole labels."""
    categories = _labels(row.get("repaired_rule"))
    if not edit or not categories:
        return 0
    try:
        mended = sentence._replace(text=edited(sentence.text, *edit, dialect=sentence.dialect))
    except (EnrichError, IndexError):
        return 0
    for before, after in zip(_readings(row, sentence), _readings(row, mended), strict=True):
        labels = after.rule()
        if not _has_rule(labels, categories):
            continue
        was_whole = _labels(row.get("rule")) == before.rule()
        if was_whole and edit[0].action == RELABEL and labels != categories:
            return 0
        return 1 + sum(category == label for category, label in zip(categories, labels, strict=True))
    return 0


def _is_part(category: str, label: str) -> bool:
    """
    >>> _is_part("NOUN[case=gen]", "DET+NOUN+CASE_DEF_GEN"), _is_part("DT", "PDT")
    (True, False)
    """
    return bool(re.search(rf"(?<![^\W_]){re.escape(category.partition('[')[0])}(?![^\W_])", label))
