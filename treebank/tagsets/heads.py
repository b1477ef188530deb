"""Head tables: which child of a phrase is its head."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.resources import files
from typing import NamedTuple

from treebank.errors import InputError


class HeadStep(NamedTuple):
    """Look for any of `categories`, from the `left` (the start of the phrase) or from the `right`."""

    side: str
    categories: tuple[str, ...]


HeadTable = Mapping[str, Sequence[HeadStep]]


def find_head(steps: Sequence[HeadStep], children: Sequence[str]) -> int | None:
    """The index of the head among coarse child categories, or None if no step finds one.

    >>> find_head(bundled_heads("penn")["NP"], ["DT", "NN", "NNS", "PP"])
    2
    """
    for side, categories in steps:
        for index in range(len(children)) if side == "left" else reversed(range(len(children))):
            if children[index] in categories:
                return index
    return None


def widened(
    steps: Sequence[HeadStep], tags: Iterable[str], stand_ins: Callable[[str], Sequence[str]]
) -> list[HeadStep]:
    """The steps, with each of `tags` that they do not name put beside the first tag that it is like.

    >>> widened([HeadStep("left", ("VB",)), HeadStep("left", ("NP",))], ["VBF", "NP"], lambda tag: [tag[:2]])[0]
    HeadStep(side='left', categories=('VB', 'VBF'))
    """
    found = list(steps)
    named = {name for step in steps for name in step.categories}
    for tag in sorted(set(tags) - named):
        for place, (side, categories) in enumerate(found):
            if any(like in categories for like in stand_ins(tag)):
                found[place] = HeadStep(side, (*categories, tag))
                break
    return found


def read_heads(lines: Iterable[str], file: str) -> dict[str, list[HeadStep]]:
    table: dict[str, list[HeadStep]] = {}
    for number, line in enumerate(lines, 1):
        fields = re.findall(r"[^ \t]+", line)
        if not fields or fields[0].startswith((";;", "#")):
            continue
        if len(fields) < 3 or fields[1] not in ("left", "right"):
            cause = "expected a category, `left` or `right`, and head categories, such as `PP left IN TO | PP`."
            raise InputError(cause, file, number)
        groups = (tuple(filter(None, group.split(" "))) for group in " ".join(fields[2:]).split("|"))
        table.setdefault(fields[0], []).extend(HeadStep(fields[1], group) for group in groups if group)
    if not table:
        raise InputError("this head table is empty.", file)
    return table


def bundled_heads(tagset: str) -> dict[str, list[HeadStep]]:
    """The table that ships for a tagset; empty if there is none."""
    table = files("treebank.tagsets") / "data" / f"heads-{tagset}.txt"
    return read_heads(table.read_text(encoding="utf-8").splitlines(), table.name) if table.is_file() else {}


def heads_text(table: HeadTable) -> str:
    """As `read_heads` reads it."""
    lines = [";; The head table of this run. After editing a copy, pass it to --heads.\n"]
    for category, steps in table.items():
        lines += [
            f"{category} {side} {' '.join(categories)}\n" for side, categories in steps if set(categories) != {"|"}
        ]
    return "".join(lines)
