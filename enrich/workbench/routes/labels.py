"""The labels of the corpus, for completion."""

from collections import Counter
from collections.abc import Iterator

from flask import Blueprint

from enrich.exploring.view import Piece
from enrich.workbench.routes.common import Json, workspace
from treebank.arrays import Coded
from treebank.table import Kind

routes = Blueprint("labels", __name__)


def _columns(piece: Piece) -> Iterator[tuple[str, Coded]]:
    if piece.view.sentences.keeps_dependencies:
        words = piece.graph.words
        yield from [("relation", words.cells["DEPREL"]), ("tag", words.tag), ("xpos", words.cells["XPOS"])]
        yield "feature", words.cells["FEATS"]
    else:
        table = piece.table
        yield "phrase", table.tag[table.phrases]
        yield "tag", table.tag[(table.kind == Kind.WORD) | (table.kind == Kind.EMPTY)]


@routes.get("/labels")
def labels() -> Json:
    counts: Counter[tuple[str, str]] = Counter()
    for piece in workspace().view:
        for kind, column in _columns(piece):
            for value, count in column.counts().items():
                for label in value.split("|") if kind == "feature" else [value]:
                    counts[label, kind] += count
    filled = [(label, kind, count) for (label, kind), count in counts.most_common() if label not in ("", "_") and count]
    return {"labels": [{"label": label, "kind": kind, "count": count} for label, kind, count in filled]}
