"""Which paths through the network of affixes fit a kind of stem, and the features that they give it.

Features are spelled out here, as in `acc|gen`: the garbage collector need not watch a dictionary of strings.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from enrich.arabic import network
from enrich.arabic.features import spell
from enrich.arabic.stems import Registers
from treebank.memo import Memo

Spelled = dict[str, str]
_INTERNAL = {"class", "takes", "declension", "bound", "prefix", "vowel", "initial"}
_OPEN = ("case", "mood", "definiteness")  # analyses that differ only in these are given as one


class Frame(NamedTuple):
    """A path before the stem and one after it, whose registers agree."""

    before: network.Path
    after: network.Path
    registers: Spelled
    replacing: Spelled
    clitics: int  # a number for each combination of them


class Fit(NamedTuple):
    frame: Frame
    features: Spelled
    key: str  # the same for the analyses of a stem that are given as one

    def merged(self, other: "Fit") -> "Fit":
        features = self.features.copy()
        for name in _OPEN:
            if name in features:
                features[name] = _either(features[name], other.features[name])
        return Fit(self.frame, features, self.key)


@cache
def _either(one: str, other: str) -> str:
    return "|".join(sorted({*one.split("|"), *other.split("|")}))


@cache
def _both(one: str, other: str) -> str:
    return "|".join(sorted(set(one.split("|")) & set(other.split("|"))))


def _unified(one: Spelled, other: Spelled) -> Spelled | None:
    both = one | other
    for name in one.keys() & other.keys():
        if not (shared := _both(one[name], other[name])):
            return None
        both[name] = shared
    return both


class Affixes:
    """`frames` are by the letters before a stem and after it; `merged` by these and the stem's registers."""

    def __init__(self, as_first_released: bool) -> None:
        self.prefixes = _sides("start", "stem", as_first_released)
        self.suffixes = _sides("stem", "end", as_first_released)
        self.beginnings = {prefix[:size] for prefix in self.prefixes for size in range(len(prefix) + 1)}
        self.endings = {suffix[size:] for suffix in self.suffixes for size in range(len(suffix) + 1)}
        self.frames: Memo[tuple[str, str], dict[str, list[Frame]]] = Memo(self._frames)
        self.merged: Memo[tuple[str, str, Registers], tuple[Fit, ...]] = Memo(self._merge)
        self._registers: Memo[Registers, Spelled] = Memo(lambda registers: spell(dict(registers)))

    def _frames(self, affixes: tuple[str, str]) -> dict[str, list[Frame]]:
        """By the class of stem that they take."""
        frames = defaultdict(list)
        for before, of_before, _, proclitics in self.prefixes[affixes[0]]:
            for after, of_after, replacing, enclitics in self.suffixes[affixes[1]]:
                classes = _both(of_before["class"], of_after["class"])
                if classes and (registers := _unified(of_before, of_after)):
                    frame = Frame(before, after, registers, replacing, 1000 * proclitics + enclitics)
                    for name in classes.split("|"):
                        frames[name].append(frame)
        return dict(frames)

    def fits(self, prefix: str, suffix: str, registers: Registers) -> list[Fit]:
        of_stem, fits = self._registers[registers], []
        endings = of_stem.get("takes")
        for frame in self.frames[prefix, suffix].get(of_stem["class"], ()):
            if endings and not _both(endings, frame.registers.get("takes", endings)):
                continue
            if found := _unified(frame.registers, of_stem):
                fits.append(_describe(frame, found))
        return fits

    def _merge(self, key: tuple[str, str, Registers]) -> tuple[Fit, ...]:
        by_key: dict[str, Fit] = {}
        for fit in self.fits(*key):
            by_key[fit.key] = by_key[fit.key].merged(fit) if fit.key in by_key else fit
        return tuple(by_key.values())


@cache
def _sides(
    start: str, goal: str, as_first_released: bool
) -> dict[str, list[tuple[network.Path, Spelled, Spelled, int]]]:
    """By their letters: each path with its registers, what it replaces, and a number for its clitics."""
    numbers: dict[object, int] = {}
    return {
        letters: [
            (p, spell(p.registers), spell(p.replacing), numbers.setdefault(p.clitics, len(numbers))) for p in paths
        ]
        for letters, paths in network.paths(start, goal, as_first_released).items()
    }


def _describe(frame: Frame, found: Spelled) -> Fit:
    found.update(frame.replacing)
    if found["class"] not in ("verb", "particle"):
        found.setdefault("case", "acc|gen|nom")
    elif found.get("tense") == "present":
        found.setdefault("mood", "ind|jus|subj")
    features = {name: found[name] for name in sorted(found.keys() - _INTERNAL)}
    fixed = " ".join([f"{name}={value}" for name, value in features.items() if name not in _OPEN])
    return Fit(frame, features, f"{frame.clitics} {features.get('definiteness') == 'def'} {fixed}")
