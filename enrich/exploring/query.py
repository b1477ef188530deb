"""Run a query over a corpus, a batch at a time: on this machine's cores, or on a Dask cluster."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from enrich.exploring.found import Found
from enrich.exploring.found_words import FoundWords
from enrich.exploring.patterns import AnyPattern
from enrich.exploring.view import Piece, View
from enrich.job.threads import on_threads
from treebank.errors import EnrichError, log, plural
from treebank.query.matches import HIT, PATTERN, Matches
from treebank.query.requests import Requests
from treebank.query.unseen import Unseen
from treebank.sentence import Sentence

if TYPE_CHECKING:
    from enrich.exploring.annotation import Misses


class _Answer(NamedTuple):
    """What one batch gives. It holds no table, so it is small enough to travel."""

    matches: Matches
    lifted: int  # hits in sentences whose conversion moved an arc
    oddities: list[str]


@dataclass
class _Question:
    """`misses` gathers what the pattern names and the batches lack."""

    pattern: AnyPattern
    every_binding: bool
    misses: "Unseen | Misses"

    @classmethod
    def of(cls, pattern: AnyPattern, every_binding: bool) -> "_Question":
        if isinstance(pattern, Requests):
            return cls(pattern, every_binding, Unseen())
        from enrich.exploring.annotation import Misses

        return cls(pattern, every_binding, Misses())

    def ask(self, piece: Piece) -> _Answer:
        if isinstance(self.pattern, Requests):
            assert isinstance(self.misses, Unseen)
            return _Answer(self.pattern.match(piece.graph, self.misses), 0, [])
        assert not isinstance(self.misses, Unseen)
        matches = self.pattern.match(piece.nodes, self.misses.annotation(piece), self.every_binding)
        is_lifted = piece.is_lifted
        lifted = is_lifted[piece.nodes.sentence[matches[HIT]]].sum() if is_lifted.any() else 0
        return _Answer(matches, int(lifted), piece.warnings or [])


def _on_worker(
    view: View, pattern: AnyPattern, every_binding: bool, sentences: list[Sentence]
) -> tuple[_Answer, "Unseen | Misses"]:
    question = _Question.of(pattern, every_binding)
    return question.ask(Piece(view, sentences)), question.misses


def _on_cluster(view: View, question: _Question, scheduler: str) -> Iterator[tuple[Piece, _Answer]]:
    """The first batch is matched here, which shows what the workers need to know of the whole corpus."""
    from enrich.job.cluster import on_cluster

    pieces = iter(view)
    sent: deque[Piece] = deque()

    def batches() -> Iterator[list[Sentence]]:
        for piece in pieces:
            sent.append(piece)
            yield piece.sentences

    with on_cluster(scheduler) as mapper:
        first = next(pieces)
        yield first, question.ask(first)
        work = partial(_on_worker, view.detached(), question.pattern, question.every_binding)
        for answer, misses in mapper(work, batches()):
            question.misses.absorb(misses)  # type: ignore[arg-type]
            yield sent.popleft(), answer


def find(
    view: View, pattern: AnyPattern, jobs: int | None = 1, every_binding: bool = False, scheduler: str | None = None
) -> Iterator[Found]:
    """A batch at a time. At the end, labels that matched nothing get a warning."""
    if isinstance(pattern, Requests) != view.sentences.keeps_dependencies:
        raise EnrichError(
            "Grew requests are for dependency trees as they are, and Tregex and CorpusSearch for phrases. "
            "Give patterns of one kind, which fits these trees."
        )
    question = _Question.of(pattern, every_binding)
    names, patterns = list(pattern.names), list(getattr(pattern, "patterns", ()))
    unmatched, lifted = dict(enumerate(patterns)), 0
    if scheduler:
        answers = _on_cluster(view, question, scheduler)
    else:
        answers = on_threads(jobs)(lambda piece: (piece, question.ask(piece)), view)
    for piece, answer in answers:
        piece.warnings = answer.oddities
        lifted += answer.lifted
        for number in np.unique(answer.matches[PATTERN]).tolist() if unmatched else ():
            unmatched.pop(number, None)
        if isinstance(pattern, Requests):
            yield FoundWords(piece, answer.matches, names, patterns, pattern.edges)
        else:
            from treebank.query.coding import Coding

            yield Found(piece, answer.matches, names, patterns, pattern if isinstance(pattern, Coding) else None)
    question.misses.warn()
    if unmatched:
        log.info("patterns without a hit: %s.", "; ".join(unmatched.values()))
    if lifted:
        log.warning(
            "%s in trees whose crossing arcs were lifted to make phrases, so a word may stand under the wrong head. "
            "The column `lifted` marks them. A Grew request, such as 'pattern { V -[obj]-> O }', sees the arcs as "
            "they are.",
            plural(lifted, "hit is", "hits are"),
        )
