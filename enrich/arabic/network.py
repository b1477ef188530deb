"""The transition network of affixes, in `data/network.txt`, unfolded into its paths on either side of the stem."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from enrich.arabic.features import Features, structure, unify
from enrich.arabic.text import normalize
from treebank.scripts import from_buckwalter

LATER = "# Tagger models of version 1"  # in a data file, the start of what these do not consult


class Clitic(NamedTuple):
    length: int  # in letters
    category: str
    features: tuple[tuple[str, frozenset[str]], ...]


class Path(NamedTuple):
    """One arc, or several in a row."""

    form: str
    registers: Features
    replacing: Features
    clitics: tuple[Clitic, ...]


def _arcs(as_first_released: bool) -> dict[str, list[tuple[str, Path]]]:
    arcs = defaultdict(list)
    for line in (files("enrich.arabic") / "data" / "network.txt").read_text(encoding="utf-8").splitlines():
        if as_first_released and line.startswith(LATER):
            break
        arc, _, clitic = line.partition("#")[0].partition("=>")
        if arc.strip():
            source, target, form, *settings = arc.split()
            form = from_buckwalter(form.strip("-"))
            category, _, features = clitic.strip().partition(" ")
            clitics = (
                (Clitic(len(normalize(form).text), category, tuple(structure(features).items())),) if clitic else ()
            )
            registers = structure(" ".join(each for each in settings if ":=" not in each))
            replacing = structure(" ".join(each.replace(":=", "=") for each in settings if ":=" in each))
            arcs[source].append((target, Path(form, registers, replacing, clitics)))
    return arcs


@cache
def paths(start: str, goal: str, as_first_released: bool) -> dict[str, list[Path]]:
    """Every path whose registers agree, by its letters."""
    arcs = _arcs(as_first_released)

    def walk(state: str, so_far: Path) -> Iterator[Path]:
        if state == goal:
            yield so_far
            return
        for target, arc in arcs[state]:
            if (registers := unify(so_far.registers, arc.registers)) is not None:
                replacing = {**so_far.replacing, **arc.replacing}
                yield from walk(
                    target, Path(so_far.form + arc.form, registers, replacing, so_far.clitics + arc.clitics)
                )

    found = defaultdict(list)
    for path in walk(start, Path("", {}, {}, ())):
        found[normalize(path.form).text].append(path)
    return dict(found)
