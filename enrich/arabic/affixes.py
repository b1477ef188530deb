"""Which paths through the network of affixes fit a kind of stem, and the features that they give it."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from enrich.arabic import network
from enrich.arabic.features import Features, Values, spell, unify
from enrich.arabic.stems import Registers
from treebank.memo import Memo

_INTERNAL = {"class", "takes", "declension", "bound", "prefix", "vowel", "initial"}
_OPEN = ("case", "mood", "definiteness")  # analyses that differ only in these are given as one
_CASES, _MOODS = frozenset({"nom", "acc", "gen"}), frozenset({"ind", "subj", "jus"})
_ARTICLE = frozenset({"def"})
_Pair = tuple[network.Path, network.Path, Features]
LONGEST = 7  # letters of the affixes on one side


class Fit(NamedTuple):
    before: network.Path
    after: network.Path
    features: Features
    spelled: dict[str, str]
    key: int  # the same for the analyses of a stem that are given as one

    def merged(self, other: "Fit") -> "Fit":
        wider = {name: self.features[name] | other.features[name] for name in _OPEN if name in self.features}
        return Fit(self.before, self.after, {**self.features, **wider}, self.spelled | spell(wider), self.key)


def merge(fits: list[Fit]) -> list[Fit]:
    by_key: dict[int, Fit] = {}
    for fit in fits:
        by_key[fit.key] = by_key[fit.key].merged(fit) if fit.key in by_key else fit
    return list(by_key.values())


class Affixes:
    """`fits` and `merged` are by the letters before the stem, those after it, and its registers."""

    def __init__(self, as_first_released: bool) -> None:
        self.prefixes = network.paths("start", "stem", as_first_released)
        self.suffixes = network.paths("stem", "end", as_first_released)
        self.pairs: Memo[tuple[str, str], dict[Values, list[_Pair]]] = Memo(self._pair)
        self.fits: Memo[tuple[str, str, Registers], list[Fit]] = Memo(self._fit)
        self.merged: Memo[tuple[str, str, Registers], list[Fit]] = Memo(lambda key: merge(self.fits[key]))
        self._registers: Memo[Registers, dict[str, Values]] = Memo(dict)
        self._keys: dict[object, int] = {}

    def _pair(self, affixes: tuple[str, str]) -> dict[Values, list[_Pair]]:
        """By the class of stem that they take."""
        by_class: dict[Values, list[_Pair]] = defaultdict(list)
        for before, after in product(self.prefixes[affixes[0]], self.suffixes[affixes[1]]):
            shares_class = not before.registers["class"].isdisjoint(after.registers["class"])
            if shares_class and (both := unify(before.registers, after.registers)):
                for name in both["class"]:
                    by_class[frozenset({name})].append((before, after, both))
        return dict(by_class)

    def _fit(self, key: tuple[str, str, Registers]) -> list[Fit]:
        of_stem, fits = self._registers[key[2]], []
        endings = of_stem.get("takes")
        for before, after, registers in self.pairs[key[:2]].get(of_stem["class"], ()):
            if endings and endings.isdisjoint(registers.get("takes", endings)):
                continue
            if found := unify(registers, of_stem):
                fits.append(self._describe(before, after, found))
        return fits

    def _describe(self, before: network.Path, after: network.Path, found: dict[str, Values]) -> Fit:
        features = {name: value for name, value in found.items() if name not in _INTERNAL}
        features.update(after.replacing)
        if found["class"].isdisjoint(("verb", "particle")):
            features.setdefault("case", _CASES)
        elif "present" in found.get("tense", ()):
            features.setdefault("mood", _MOODS)
        spelled = spell(features)
        fixed = tuple([item for item in spelled.items() if item[0] not in _OPEN])
        key = before.clitics, after.clitics, fixed, features.get("definiteness") == _ARTICLE
        return Fit(before, after, features, spelled, self._keys.setdefault(key, len(self._keys)))
