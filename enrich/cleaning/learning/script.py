"""The rules that many corrections follow, as a script for `enrich rewrite`.

Each is tried on the old version, after those before it, and is kept only if it does just what its comment says.
"""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from enrich.cleaning.diff import Diff
from enrich.cleaning.learning.rules import Learned, Lesson
from enrich.cleaning.learning.tsurgeon import in_tsurgeon, that_ends
from enrich.cleaning.steps import Step, as_edit
from treebank.arrays import Bools, Ints
from treebank.editing.drafts import Drafts
from treebank.editing.nodes import read_nodes
from treebank.editing.repairs import edited
from treebank.editing.tsurgeon import tsurgeon_rule
from treebank.errors import EnrichError, plural
from treebank.files import atomic_text
from treebank.formats.scanner import read_table
from treebank.query.descriptions import Annotation, Attribute, Text
from treebank.query.nodes import Nodes
from treebank.sentence import Sentence

LEAST_EXPLAINED, PLACES_NAMED = 5, 3
HEADER = "% Rules that `enrich diff` found in the corrections. The counts are those of a run on the old version.\n"


class Scripted(NamedTuple):
    """`others` are the places that it changes although the correction was not made there."""

    change: str
    places: str
    explained: int
    others: list[str]
    pattern: str
    operations: list[str]

    def __str__(self) -> str:
        explained, others = plural(self.explained, "correction"), plural(len(self.others), "other place")
        counts = f"Explains {explained}, and would touch {others}"
        named = ", ".join(self.others[:PLACES_NAMED]) + ", …" * (len(self.others) > PLACES_NAMED)
        comments = f"Change: {self.change}", f"Where: {self.places}", f"{counts}{': ' if named else '.'}{named}"
        return "\n".join([*(f"% {each}" for each in comments), self.pattern, "", *self.operations, ""])


def scripted_rules(diff: Diff) -> list[Scripted]:
    """Those that explain at least as many places as they touch besides; the most useful first."""
    lesson = Lesson(diff, LEAST_EXPLAINED)
    script = _Script(lesson)
    for rule in sorted(lesson.rules, key=lambda rule: (rule.seen - 2 * rule.made) * len(rule.correction.moves)):
        if 2 * rule.made >= rule.seen and (ending := that_ends(rule)):
            script.offer(ending)
    return script.rules


def write_script(rules: list[Scripted], path: Path) -> None:
    """Without rules there is no script, nor one of an earlier run."""
    if rules:
        with atomic_text(path) as file:
            file.write("\n".join([HEADER, *map(str, rules)]))
    elif path.is_file() and path.read_bytes().startswith(HEADER.strip().encode()):
        path.unlink()


class _Script:
    def __init__(self, lesson: Lesson) -> None:
        self._lesson, self._table = lesson, lesson.contexts.table
        self._steps: dict[int, list[Step]] = {}  # that the rules so far take, by sentence
        self.rules: list[Scripted] = []

    def offer(self, rule: Learned) -> None:
        table, contexts = self._table, self._lesson.contexts
        added: dict[int, list[Step]] = defaultdict(list)
        anchors = []
        for anchor in rule.anchors(contexts).tolist():
            sentence, steps = int(table.sentence[anchor]), rule.correction.steps(contexts, anchor)
            if steps is None:
                return
            if set(steps).isdisjoint(self._steps.get(sentence, ())):
                added[sentence] += steps
                anchors.append(anchor)
        others = [anchor for anchor in anchors if anchor not in self._lesson.made[rule.correction]]
        explained = len(anchors) - len(others)
        pattern, operations = in_tsurgeon(rule)
        if explained < max(LEAST_EXPLAINED, len(others)):
            return
        after = self._steps | {sentence: self._steps.get(sentence, []) + steps for sentence, steps in added.items()}
        if self._does(pattern, operations, after, len(anchors)):
            self._steps = after
            places = [f"{table.files.at(table.sentence[row])}:{table.line[row]}" for row in others]
            self.rules.append(Scripted(str(rule.correction), rule.places, explained, places, pattern, operations))

    def _does(self, pattern: str, operations: list[str], after: dict[int, list[Step]], changes: int) -> bool:
        """Whether Tsurgeon makes so many changes, and leaves the trees as our own edits do."""
        try:
            before = [self._with(sentence, self._steps.get(sentence, [])) for sentence in after]
            drafts = Drafts(before, lambda index: read_nodes(before[index].text).top, _prepare, False)
            tally = tsurgeon_rule(pattern, operations).apply(drafts)
            expected = [self._with(sentence, steps).text for sentence, steps in after.items()]
        except EnrichError:
            return False
        return tally.changes == changes and [each and each.text for each in drafts.current] == expected

    def _with(self, index: int, steps: list[Step]) -> Sentence:
        sentence = self._table.sentences[index]
        edits = (as_edit(self._table, step) for step in steps)
        return sentence._replace(text=edited(sentence.text, *edits, dialect=sentence.dialect))


class _NoAnnotation:
    """Our patterns ask only for labels and words."""

    def test(self, nodes: Nodes, attribute: Attribute) -> Bools:
        raise NotImplementedError

    def heads(self, nodes: Nodes) -> Ints:
        raise NotImplementedError

    def seen(self, text: Text, found: bool, nodes: Nodes) -> None:
        """A label that is not found is no slip of the user's."""


def _prepare(sentences: list[Sentence]) -> tuple[Nodes, Annotation]:
    return Nodes(read_table(sentences)), _NoAnnotation()
