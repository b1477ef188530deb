"""Flat chunks from trees, close to the CoNLL-2000 convention. docs/chunker.md states the rules."""

from collections.abc import Sequence
from dataclasses import dataclass

from enrich.chunking.chunks import Chunk
from treebank.pruning import spans
from treebank.tagsets.labels import bare, is_punctuation
from treebank.tree import Tree

_TYPES = {name: name for name in ("NP", "VP", "PP", "ADJP", "ADVP", "SBAR", "PRT", "CONJP", "INTJ", "LST")}
_TYPES |= {f"{wh}{name}": name for wh in ("WH", "W") for name in ("NP", "PP", "ADJP", "ADVP")}
_TYPES |= dict.fromkeys(("NML", "NX", "QP", "NAC", "NUMP"), "NP") | {"CP": "SBAR"}
_PARTS_OF_NAMES = {"NML", "NX", "QP"}
_CONJUNCTIONS = {"CC", "CONJ", "CCONJ"}
_NOMINAL = {"NP", "PP", "ADJP", "ADVP"}


@dataclass
class _Piece:
    """A first-level chunk, with the highest nominal phrase and the lowest clause that it belongs to."""

    label: str
    start: int
    end: int
    owner: Tree
    clause: Tree


def _kind(node: Tree) -> str:
    return _TYPES.get(bare(node.label), "") if node.children else ""


def _tag(word: Tree) -> str:
    return bare(word.label).partition("+")[0]


def _is_content(node: Tree) -> bool:
    if node.children:
        return bare(node.label) in _PARTS_OF_NAMES
    return _tag(node) not in _CONJUNCTIONS and (not is_punctuation(_tag(node)) or _tag(node) in ("$", "#"))


def _is_possessive(node: Tree) -> bool:
    return bool(node.children) and node.children[-1].label == "POS"


def _absorbed(phrase: Tree) -> list[bool]:
    """Which children are part of the phrase's own chunk: its words, and what modifies its last word from the left."""
    kind = _kind(phrase)
    content = [at for at, child in enumerate(phrase.children) if _is_content(child) and child.label != "POS"]
    absorbed = []
    for at, child in enumerate(phrase.children):
        before_head = bool(content) and at <= content[-1]
        if not child.children:
            absorbed.append(True)
        elif kind == "NP":
            absorbed.append(before_head and not _is_possessive(child))
        elif kind == "VP":
            continued = any(_kind(later) == "VP" for later in phrase.children[at + 1 : at + 2])
            absorbed.append(_kind(child) in ("ADVP", "PRT") and (before_head or (continued and bool(content))))
        else:
            absorbed.append(kind in ("ADJP", "ADVP") and before_head and _kind(child) != "SBAR")
    return absorbed


def _continues(kind: str, child: Tree) -> bool:
    """Whether a child after the phrase's own words carries on their chunk: a verb chain, or a construct state."""
    if kind == "VP":
        return _kind(child) == "VP" or (bare(child.label) == "S" and _kind(child.children[0]) == "VP")
    return kind == "NP" and _kind(child) in ("NP", "ADJP")


def _first_level(root: Tree, places: dict[int, tuple[int, int]]) -> list[_Piece]:
    pieces: list[_Piece] = []
    joins: dict[int, str] = {}  # the words at which a chunk may carry on the one before, with its label
    pending = [(root, root, root)]
    while pending:
        phrase, owner, clause = pending.pop()
        kind = _kind(phrase)
        owner = owner if kind in _NOMINAL and _kind(owner) in _NOMINAL else phrase
        clause = phrase if kind in ("", "SBAR") else clause
        runs: list[list[Tree]] = [[]]
        for child, absorbed in zip(phrase.children, _absorbed(phrase), strict=True):
            start, end = places[id(child)]
            if absorbed and child.label == "POS":
                joins[end] = "NP"
                runs.append([child])
            elif absorbed:
                runs[-1].append(child)
            else:
                if (
                    any(map(_is_content, runs[-1]))
                    and _is_content(runs[-1][-1]) | (kind == "VP")
                    and _continues(kind, child)
                ):
                    joins.update({start: kind} | ({end: kind} if kind == "NP" else {}))
                pending.append((child, owner, clause))
                runs.append([])
        for run in runs if kind else ():
            kept = [node for node in run if node.children or _is_content(node) or kind in ("SBAR", "CONJP", "LST")]
            if kept := [node for node in kept if node.children or not is_punctuation(_tag(node)) or _is_content(node)]:
                pieces.append(_Piece(kind, places[id(kept[0])][0], places[id(kept[-1])][1], owner, clause))
    merged: list[_Piece] = []
    for piece in sorted(pieces, key=lambda piece: piece.start):
        last = merged[-1] if merged else None
        fits = last and last.end == piece.start and joins.get(piece.start) == last.label
        if (
            last
            and fits
            and (piece.label == last.label == "VP" or (piece.label in ("NP", "ADJP") and piece.owner is last.owner))
        ):
            last.end, last.clause = piece.end, piece.clause
        else:
            merged.append(piece)
    return merged


def _second_level(pieces: list[_Piece]) -> list[Chunk]:
    groups: list[_Piece] = []
    for piece in pieces:
        if groups and piece.owner is groups[-1].owner and piece.label in _NOMINAL:
            groups[-1].end = piece.end
        else:
            first_of_owner = all(group.owner is not piece.owner for group in groups)
            label = _kind(piece.owner) if first_of_owner else piece.label
            groups.append(_Piece(label, piece.start, piece.end, piece.owner, piece.clause))
    chunks: list[Chunk] = []
    for before, group in zip([None, *groups], groups, strict=False):
        after_verb = before and before.label == "VP" and before.end == group.start and before.clause is group.clause
        if after_verb and group.label in ("NP", "PP"):
            chunks[-1] = chunks[-1]._replace(end=group.end)
        else:
            chunks.append(Chunk(group.label, group.start, group.end))
    return chunks


def derive(roots: Sequence[Tree]) -> tuple[list[Chunk], list[Chunk]]:
    """Both levels of chunks, from pruned trees."""
    root = Tree("", roots)
    pieces = _first_level(root, {id(node): (start, end) for node, start, end in spans(root)})
    return [Chunk(piece.label, piece.start, piece.end) for piece in pieces], _second_level(pieces)
