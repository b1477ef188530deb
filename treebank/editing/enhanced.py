"""Keep the enhanced arcs in DEPS in step with a changed head or relation, or tell why that cannot be done.

The copy of a basic arc follows it. What was derived from the arc is only reported: arcs shared by conjuncts, those of
relative clauses and control, and the marker in a relation such as `obl:in`.
"""

import re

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
        if doubt := _doubt(before, after, old):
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
