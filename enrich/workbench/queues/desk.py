"""All queues of an open treebank, with the one list that keeps their marks."""

import json
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from enrich.cleaning.marks import Marked
from enrich.cleaning.open_list import OpenList
from enrich.exploring.checks import read_checks
from enrich.exploring.query import find
from enrich.workbench.queues.correcting import Corrections
from enrich.workbench.queues.hits import MOST_HITS, Followed, Hit, found_hits, like_hits, most_like, rows_of
from enrich.workbench.queues.items import ACCEPTED, OPEN, TO_APPLY, Item, Phrases, items_of
from enrich.workbench.queues.making import Making
from enrich.workbench.queues.unsure import Unsure
from enrich.workbench.workspace import ReadOnlyError, Workspace
from treebank.errors import EnrichError, InputError, log, plural
from treebank.sentence import Sentence
from treebank.tagsets.labels import HEAD

MOST_FOLLOWED = 12  # questions
MOST_ASKED = 200  # rows, to tell how their list was made
MOST_OFFERS, MOST_LIKE = 3, 500  # a rule with more places than that is about the usual form, and no error


def usual_list(opened: Iterable[Path]) -> Path:
    """In the current folder; but beside the treebank's, if that is where we are."""
    around = [folder for folder in map(Path.resolve, opened) if Path.cwd().is_relative_to(folder)]
    if not around:
        return Path("suspects.csv")
    return min(around).parent / f"{min(around).name}.suspects.csv"


class Desk:
    """Hold the workspace's lock to use it."""

    def __init__(self, workspace: Workspace, listed_in: Path, checks: Path | None) -> None:
        if listed_in.suffix.lower() != ".csv" or listed_in.is_dir():
            raise InputError("--suspects takes a file whose name ends in .csv.", str(listed_in))
        self._workspace = workspace
        self.checks = read_checks(checks, workspace.corpus.encoding) if checks else []
        self.list = OpenList(listed_in, workspace.corpus.sources, list(workspace.files))
        self.phrases, self.corrections = Phrases(workspace), Corrections(workspace)
        self.making = Making(workspace, listed_in)
        self.unsure = Unsure(workspace, self.phrases, self.corrections)
        self._followed: dict[Hashable, Followed] = {}

    def serve_in(self, app: Any) -> None:
        app.extensions["queues"] = self

    @property
    def has_list(self) -> bool:
        return self.making.rows is not None or self.list.exists

    def make_list(self) -> None:
        if self.has_list:
            return
        if not self._workspace.read_only:
            self._check_place()
        self.making.start()

    def _check_place(self) -> None:
        """What is written among a treebank's files would be read as one of them the next time."""
        folder = self.list.path.absolute().parent.resolve()
        advice = "Start `enrich open` with --suspects and a file elsewhere."
        if not folder.is_dir():
            raise InputError(f"its folder does not exist. {advice}", str(self.list.path))
        opened = (Path(argument).resolve() for argument in self._workspace.arguments)
        if any(map(folder.is_relative_to, opened)):
            cause = "this is inside the treebank's folder, where it would be read as trees."
            raise InputError(f"{cause} {advice}", str(self.list.path))

    def suspects(self) -> list[Item]:
        rows = self.list.rows() or self.making.rows or []
        files = [self.list.file_of(row) for row in rows]
        own = [(row, file) for row, file in zip(rows, files, strict=True) if file and self._workspace.files.get(file)]
        if len(own) < len(rows):
            log.info("Left out: %s about files that are not open.", plural(len(rows) - len(own), "row"))
        if any((HEAD in row.get("rule").split()) != self._workspace.has_dependencies for row, _ in own[:1]):
            cause = "this list is about another kind of tree. Run `enrich suspects` onto it again; marks are kept."
            raise InputError(cause, str(self.list.path))
        told = (self.phrases[file].drops_empty(row) for row, file in own[:MOST_ASKED])
        drop_empty = next((each for each in told if each is not None), False)
        located = [(row, self.phrases[file].locate(row, drop_empty)) for row, file in own]
        if located and not any(spot.phrase for _, spot in located):
            log.info(
                "No phrase of %s is still as it was listed: all were corrected, or these are other trees.",
                self.list.path,
            )
        return items_of(located, self.list.accepted())

    def least_sure(self) -> list[Item]:
        return items_of(self.unsure.located(), self._accepted()) if self.unsure.drafts else []

    def check_hits(self) -> Iterator[Hit]:
        for name, pattern in self.checks:
            found = find(self._workspace.view_for(pattern), pattern)
            yield from found_hits(found, self.phrases, f"fails the check “{name}”")

    def hits(self, question: Hashable, hits: Callable[[], Iterable[Hit]]) -> list[Item]:
        followed = self._followed.get(question) or Followed()
        if followed.version != self._workspace.version:
            followed.update(hits(), self._workspace, self.phrases)
        if followed.is_cut:
            log.warning("Only the first %s are in this queue. Narrow it to reach the others.", plural(MOST_HITS, "hit"))
        self._followed.pop(question, None)
        self._followed[question] = followed
        for old in list(self._followed)[:-MOST_FOLLOWED]:
            del self._followed[old]
        return items_of(followed.located, self._accepted())

    def _accepted(self) -> set[tuple[str | None, str]]:
        """Hits can be looked through and corrected, even if the list cannot be used."""
        try:
            return self.list.accepted()
        except InputError as error:
            log.warning("Nothing can be marked as right: %s", error)
            return set()

    def offers(self, sentence: Sentence) -> list[dict[str, Any]]:
        """Rules behind the sentence's last correction that have open places, each with how many."""
        offers = []
        for rules in islice(self.corrections.rules(sentence), MOST_OFFERS):
            counts = {0}
            for rule in (rule for rule in rules if most_like(rule, self._workspace, self.phrases) <= MOST_LIKE):
                rows = rows_of(like_hits(rule, self._workspace, self.phrases), self.phrases)
                located = [(row, self.phrases[row.get("file")].locate(row)) for row in rows]
                count = sum(item.state == OPEN for item in items_of(located, self._accepted()))
                if count > max(counts):
                    spelled = json.dumps(rule, ensure_ascii=False, separators=(",", ":"))
                    offer = {"rule": spelled, "change": rule.change, "where": rule.where, "count": count}
                    offers.append((len(counts), offer))
                    counts.add(count)
        return [offer for _, offer in sorted(offers, key=lambda each: each[0])[:MOST_OFFERS]]

    def accept(self, item: Item) -> None:
        self._check_writable()
        if not item.spot.phrase:
            raise EnrichError("this has been corrected, so there is nothing to accept.")
        if not self.list.exists:
            self._check_place()
        sentence = item.spot.sentence
        cells = {"id": item.spot.id, "file": sentence.file, "sentence": str(sentence.number)}
        cells |= {name: item.row.get(name) for name in ("text", "rule")}
        self.list.accept(Marked(item.row.place, cells, True, False), item.row.id)

    def take_back(self, item: Item) -> None:
        self._check_writable()
        if item.state == ACCEPTED:
            self.list.take_back(item.spot.sentence.file, [item.row.id, item.spot.id])
        elif item.state == TO_APPLY:
            self.list.unmark_apply(item.row)
        else:
            self.corrections.take_back(item.spot.sentence)

    def _check_writable(self) -> None:
        if self._workspace.read_only:
            raise ReadOnlyError("this treebank was opened with --read-only.")
        if self.making.progress:
            raise EnrichError("the list of suspects is being made. Marks can be set as soon as it is there.")
