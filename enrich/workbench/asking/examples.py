"""Examples for an empty box, made from what is commonest at the start of this corpus, and tried on it."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from enrich.exploring.annotation import Misses, PieceAnnotation
from enrich.exploring.view import Piece
from enrich.workbench.asking.likeness import grew_edge, grew_value, literal, phrase_like
from enrich.workbench.asking.typed import read_typed
from treebank.arrays import Coded, Ints
from treebank.errors import EnrichError
from treebank.query.descriptions import basic_category
from treebank.query.matches import size
from treebank.query.requests import Requests
from treebank.query.unseen import Unseen
from treebank.table import Kind

Example = tuple[str, str, str]  # what it finds, the pattern, and a column to count by
SAMPLE_WORDS = 8


def examples(piece: Piece) -> list[dict[str, str]]:
    found = []
    for says, text, by in _of_words(piece) if piece.view.sentences.keeps_dependencies else _of_phrases(piece):
        try:
            pattern, language, _ = read_typed(text)
            if isinstance(pattern, Requests):
                matches = pattern.match(piece.graph, Unseen())
            else:
                matches = pattern.match(piece.nodes, PieceAnnotation(piece, Misses()))
        except EnrichError:
            continue  # a label that this language cannot spell so
        if size(matches):
            found.append({"says": says, "q": text, "by": by, "language": language})
    return found


def sample(piece: Piece) -> dict[str, Any] | None:
    """A short sentence whose nodes the user may click."""
    if not piece.sentences:
        return None
    sentence = piece.sentences[int(np.argmin(abs(piece.table.length(piece.table.tops) - SAMPLE_WORDS)))]
    return {"file": sentence.file, "sentence": sentence.number}


def _commonest(*columns: Coded) -> list[tuple[str, ...]]:
    return [values for values, _ in Counter(zip(*(each.tolist() for each in columns), strict=True)).most_common()]


def _of_phrases(piece: Piece) -> Iterator[Example]:
    table = piece.table
    category = table.tag.map(basic_category)

    def below_phrases(rows: Ints) -> Ints:
        rows = rows[table.parent[rows] >= 0]
        return np.extract(table.kind[table.parent[rows]] == Kind.PHRASE, rows)

    phrases, words = below_phrases(table.phrases), below_phrases(table.words)
    words = words[table.form[words].search(r"\pL")]
    pairs = [pair for pair in _commonest(category[table.parent[phrases]], category[phrases]) if pair[0] != pair[1]]
    for mother, child in pairs[:1]:
        says = f"{mother} with a child {child}, counted by that child's head"
        yield says, f"{phrase_like(mother)} < {phrase_like(child)}=child", "child_head"
        yield f"{mother} without such a child", f"{phrase_like(mother)} !< {phrase_like(child)}", ""
    for (form,) in _commonest(table.form[words])[:1]:
        yield f"The word “{form}”, counted by its tag", f"__{{word={literal(form)}}} < __", "label"
    for mother, child in pairs[1:2] or pairs:
        says = f"A label that starts with {mother}, over one that starts with {child}"
        yield says, f"node: {mother}*\nquery: ({mother}* iDoms {child}*)", ""
    for (name,) in _commonest(category[table.phrases])[:1]:
        yield f"{name} of more than ten words", f"{phrase_like(name)}{{length>10}}", ""
        yield f"Every {name}, counted by its length", phrase_like(name), "length"


def _of_words(piece: Piece) -> Iterator[Example]:
    words = piece.graph.words
    relation = words.cells["DEPREL"]
    rows = np.flatnonzero((words.head >= 0) & ~relation.search("^punct"))
    triples = _commonest(words.tag[words.head[rows]], relation[rows], words.tag[rows])
    for head, name, _ in triples[:1]:
        arc, governor = f"H {grew_edge(name)} D", f"H [upos={grew_value(head)}]"
        yield f"{head} with a dependent {name}, counted by its lemma", f"pattern {{ {governor}; {arc} }}", "D_lemma"
        yield f"{head} without one", f"pattern {{ {governor} }} without {{ {arc} }}", ""
    for name in ["obj", *(name for _, name, _ in triples[1:2])]:
        yield f"{name} before its head", f"pattern {{ H {grew_edge(name)} D; D << H }}", ""
    yield "The dependents of verbs, counted by relation", "pattern { V [upos=VERB]; e: V -> D }", "e_label"
    yield "Sentences with crossing arcs", "global { is_not_projective }", ""
