"""Keep the enhanced arcs in DEPS in step with a changed head or relation, or tell why that cannot be done.

The copy of a basic arc follows it. What is derived from an arc is only reported: arcs shared by conjuncts, those of
relative clauses and control, and the marker in a relation such as `obl:in`.
"""

import re
import tomllib
from functools import cache
from importlib.resources import files

Cells = dict[str, str]  # a word's line, by column
Arc = tuple[str, str]  # the head and the relation


def follow_arcs(old: list[Cells], new: list[Cells]) -> dict[int, str]:
    """Rewrites DEPS in `new`. Returns the IDs of the changed words that leave something to check, and what."""
    stale = {}
    for before, after in zip(old, new, strict=True):
        if _basic(before) == _basic(after) or not _arcs(before):
            continue
        copy = _copy(before)
        if copy is None:
            stale[int(before["ID"])] = "its DEPS has no copy of the old arc, and is unchanged"
            continue
        relation = copy[1] if before["DEPREL"] == after["DEPREL"] else after["DEPREL"]
        arcs = {*_arcs(before)} - {copy} | {(after["HEAD"], relation)}
        after["DEPS"] = "|".join(":".join(arc) for arc in sorted(arcs, key=_order))
        if doubt := _doubt(before, after, old) or _lack(after, new):
            stale[int(before["ID"])] = doubt
    return stale


def _basic(word: Cells) -> Arc:
    return word["HEAD"], word["DEPREL"]


def _arcs(word: Cells) -> list[Arc]:
    """None in CoNLL-X, which has something else in this column."""
    entries = [re.fullmatch(r"(\d+(?:\.\d+)?):(.+)", entry) for entry in word["DEPS"].split("|")]
    return [(entry[1], entry[2]) for entry in entries if entry] if all(entries) else []


def _order(arc: Arc) -> tuple[list[int], str]:
    return [int(part) for part in arc[0].split(".")], arc[1]


def _copy(word: Cells) -> Arc | None:
    """The enhanced arc that repeats the basic one, perhaps with a marker."""
    same = (arc for arc in _arcs(word) if arc[0] == word["HEAD"] and f"{arc[1]}:".startswith(f"{word['DEPREL']}:"))
    return min(same, default=None)


def _marker(word: Cells) -> str:
    copy = _copy(word)
    return copy[1].removeprefix(word["DEPREL"]) if copy else ""


def _doubt(before: Cells, after: Cells, words: list[Cells]) -> str:
    if before["DEPREL"] != after["DEPREL"] and _marker(before):
        return f"its DEPS now has {after['DEPREL']} without the marker {_marker(before)}"
    if len(_arcs(before)) > 1:
        return "its other arcs in DEPS are unchanged"
    for other in words:
        derived = set(_arcs(other)) - {_copy(other)}
        is_near = before["ID"] == other["HEAD"] or any(head == before["ID"] for head, _ in derived)
        if derived and is_near:
            return f"the DEPS of word {other['ID']} may rest on the old arc, and is unchanged"
        is_head = other["ID"] in (before["HEAD"], after["HEAD"])
        if is_head and {before["LEMMA"].lower(), before["FORM"].lower()} & set(re.split("[:_]", _marker(other))):
            return f"the DEPS of word {other['ID']} still has this word as its marker"
    return ""


@cache
def _relations(kind: str) -> list[str]:
    data = tomllib.loads((files("treebank.tagsets") / "data" / "enhanced.toml").read_text(encoding="utf-8"))
    return str(data[kind]).split()


def _is(word: Cells, kind: str) -> bool:
    return any(f"{word['DEPREL']}:".startswith(f"{relation}:") for relation in _relations(kind))


def _lack(word: Cells, words: list[Cells]) -> str:
    """What the word's new arc may call for."""
    dependents = [other for other in words if other["HEAD"] == word["ID"]]
    sisters = [other for other in words if other["HEAD"] == word["HEAD"]]
    if _is(word, "marked") and not _marker(word) and any(_is(other, "markers") for other in dependents):
        return f"its DEPS has {word['DEPREL']} without a marker"
    if _is(word, "markers") and word["HEAD"] != "0" and _is(words[int(word["HEAD"]) - 1], "marked"):
        return f"the DEPS of word {word['HEAD']} may need this word as its marker"
    is_shared = _is(word, "shared") and any(_is(other, "sharing") for other in sisters)
    if is_shared or _is(word, "sharing"):
        return "its new arc may call for further enhanced arcs, and none was added"
    return ""
