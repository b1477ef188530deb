"""What changed between two dependency trees of one sentence, and how far two versions agree."""

from collections.abc import Iterator, Mapping
from typing import Any

from enrich.cleaning.alignment import composed
from enrich.cleaning.attachment_scores import agreement, universal_relation
from enrich.cleaning.changes import Change, Node, percent
from enrich.cleaning.word_alignment import Text, align_words
from reports.pages.arcs import arcs_html
from treebank.dependency_table import DependencyTable
from treebank.tagsets.ud import read_pairs

_COMPARED = ("FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "DEPREL")


class _Version:
    """A treebank's columns as lists. Words are known by their rows in `table.columns`."""

    def __init__(self, table: DependencyTable) -> None:
        self.table, self.text = table, Text(table.columns)
        self.cells = {name: table.columns.cells[name].map(composed).tolist() for name in _COMPARED}
        self.head: list[int] = table.columns.head.tolist()
        self.id: list[int] = table.columns.id.tolist()

    def contents(self) -> list[str]:
        heads = map(str, self.table.columns.head_id.tolist())
        lines = list(map("\t".join, zip(heads, *self.cells.values(), strict=True)))
        sentences = map(self.text.rows, range(len(self.table.sentences)))
        return ["\n".join(lines[rows.start : rows.stop]) for rows in sentences]

    def node(self, word: int) -> Node:
        return Node(int(self.table.phrases[word]), "", self.text.forms[word], "", self.id[word], None)

    def named_head(self, word: int) -> str:
        head = self.head[word]
        return "root (0)" if head < 0 else f"{self.text.forms[head]} ({self.id[head]})"

    def drawing(self, sentence: int, marked: list[Node | None]) -> str:
        return arcs_html(self.table.columns, sentence, {node.phrase: "named" for node in marked if node})


class WordComparison:
    """`touched` are the phrase rows of the corrected words: the old ones with another head, universal relation or UPOS.

    `table.word_index[touched]` gives their rows in `table.columns`.
    """

    kinds = ("head", "relation", "tag", "feature", "lemma", "word", "sentence")

    def __init__(self, old: DependencyTable, new: DependencyTable) -> None:
        self._old, self._new = _Version(old), _Version(new)
        self.contents = self._old.contents(), self._new.contents()
        self.spellings = self._old.text.spellings, self._new.text.spellings
        self.touched: list[int] = []

    def compare(self, one: int, other: int) -> list[Change]:
        stretches = list(self._stretches(one, other))
        # A head is known by its stretch, so that it stays the same head if it was only split or joined.
        old_place = {word: place for place, (was, _) in enumerate(stretches) for word in was}
        new_place = {word: place for place, (_, now) in enumerate(stretches) for word in now}
        changes = []
        for was, now in stretches:
            if len(was) == len(now) == 1:
                has_moved = old_place.get(self._old.head[was[0]]) != new_place.get(self._new.head[now[0]])
                changes += self._changes_of(was[0], now[0], has_moved)
            else:
                changes.append(self._other_words(was, now, self._old.text.rows(one)))
        return changes

    def _stretches(self, one: int, other: int) -> Iterator[tuple[range, range]]:
        """Each word with its twin. Between twins, as many old words as new ones are taken to be respelled."""
        ones, others = self._old.text.rows(one), self._new.text.rows(other)
        start, new_start = ones.start, others.start
        for end, new_end in [*align_words(self._old.text, [one], self._new.text, [other]), (ones.stop, others.stop)]:
            was, now = range(start, end), range(new_start, new_end)
            if len(was) == len(now):
                yield from ((was[at : at + 1], now[at : at + 1]) for at in range(len(was)))
            else:
                yield was, now
            start, new_start = end + 1, new_end + 1
            if end in ones:
                yield range(end, start), range(new_end, new_start)

    def _other_words(self, was: range, now: range, sentence: range) -> Change:
        """Added words are listed at the word before them."""
        before = " ".join(self._old.text.forms[was.start : was.stop])
        after = " ".join(self._new.text.forms[now.start : now.stop])
        near = self._old.node(was.start if was else max(sentence.start, was.start - 1))
        return Change(near.phrase, "word", before, after, before, near, self._new.node(now.start) if now else None)

    def _changes_of(self, word: int, twin: int, has_moved: bool) -> list[Change]:
        was = {name: column[word] for name, column in self._old.cells.items()}
        now = {name: column[twin] for name, column in self._new.cells.items()}
        if was == now and not has_moved:
            return []
        node, new_node = self._old.node(word), self._new.node(twin)
        is_relabelled = universal_relation(was["DEPREL"]) != universal_relation(now["DEPREL"])
        if has_moved or is_relabelled or was["UPOS"] != now["UPOS"]:
            self.touched.append(node.row)
        found = [("head", self._old.named_head(word), self._new.named_head(twin))] if has_moved else []
        found += [(kind, old, new) for kind, old, new in _side_by_side(was, now) if old != new]
        return [Change(node.phrase, *each, node.word, node, new_node) for each in found]

    def scores(self, twins: Mapping[int, int]) -> dict[str, Any]:
        """Each is an F1: twice the words that agree, over the words of both versions."""
        found = agreement(self._old.table.columns, self._new.table.columns, (self._old.text, self._new.text), twins)
        both = found.old_words + found.new_words
        return {
            "bracket_f1": None,
            "tag_agreement": percent(2 * found.tags, both),
            "uas": percent(2 * found.heads, both),
            "las": percent(2 * found.arcs, both),
            "scored_words": found.old_words,
            "unscored_words": len(self._old.id) - found.old_words,
            "unscored_new_words": len(self._new.id) - found.new_words,
            "corrected_words": len(self.touched),
        }

    def drawings(self, one: int, other: int, changes: list[Change]) -> tuple[str, str]:
        old = self._old.drawing(one, [change.old_node for change in changes])
        return old, self._new.drawing(other, [change.new_node for change in changes])


def _side_by_side(was: dict[str, str], now: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """The kind of each value of a word, with the old one and the new."""
    yield "relation", was["DEPREL"], now["DEPREL"]
    yield "tag", was["UPOS"], now["UPOS"]
    yield "tag", f"XPOS={was['XPOS']}", f"XPOS={now['XPOS']}"
    old, new = _features(was["FEATS"]), _features(now["FEATS"])
    for name in sorted(old | new):
        yield "feature", old.get(name, ""), new.get(name, "")
    yield "lemma", was["LEMMA"], now["LEMMA"]
    yield "word", was["FORM"], now["FORM"]


def _features(cell: str) -> dict[str, str]:
    return {name: f"{name}={value}" if value else name for name, value in read_pairs(cell).items()}
