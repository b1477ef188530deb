"""From words to the edges that a parse starts with: every analysis of each word, with its clitics as words."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from enrich.arabic.analyzer import Analysis, Analyzer
from enrich.arabic.costs import readings
from enrich.arabic.features import Features, Values, structure
from enrich.arabic.network import Clitic
from enrich.arabic.tags import parts_of
from enrich.arabic.text import fold

Point = tuple[int, object]  # the index of a word; and inside it, the clitics passed or still to come
GUESS = 5.5  # of a name that the lexicons lack, beside the costs of a word's analyses
_DEFAULTS = structure("gender=masc|fem number=sg|du|pl rationality=rational|irrational")
_WITH_CONCORD = ("NOUN", "ADJECTIVE", "NAME", "VERB", "ATTACHED", "PERSONAL", "DEMONSTRATIVE", "RELATIVE", "FREE")
_NO_NAME = re.compile("^[وبل]?ال|[\u064b-\u064d]")  # the article, or a tanwin
_PROCLITICS = {"و": "conjunction", "ب": "preposition", "ل": "preposition"}


class Leaf(NamedTuple):
    """`features` are those that the grammar sees; `inflection` those of the word itself."""

    start: Point
    end: Point
    category: str
    text: str
    lemma: str
    features: Features
    inflection: Features
    cost: float = 0.0


def _for_agreement(category: str, features: Features) -> dict[str, Values]:
    """Adds `concord`, and for a noun puts in `gender` the one that a preceding verb shows."""
    known = {**_DEFAULTS, **features}
    concord, genders = set(), set()
    for gender, number, rationality in product(known["gender"], known["number"], known["rationality"]):
        if category == "NOUN" and (number, rationality) == ("pl", "irrational"):
            gender, number = "fem", "sg"
        concord.add(gender[0] + number[0])
        genders |= {gender, "fem"} if "plural" in features else {gender}
        if features.get("person") == frozenset("1") and number == "pl":
            concord.add(gender[0] + "d")
    if category == "ADJECTIVE" and "elative" in features["category"]:
        concord = {"ms", "fs", "md", "fd", "mp", "fp"}
    seen = {"person": frozenset("3"), **features, "concord": frozenset(concord)}
    if category == "NOUN":
        seen["gender"] = frozenset(genders)
    if category in ("NOUN", "ADJECTIVE"):
        seen.setdefault("subtype", frozenset({"none"}))
    if "definiteness" in seen:
        seen["state"] = seen.pop("definiteness")
    if category == "VERB":
        seen.setdefault("mood", frozenset({"past" if "past" in features["tense"] else "imp"}))
    seen.pop("host", None)
    return seen


def _edges(index: int, analysis: Analysis, cost: float) -> Iterator[Leaf]:
    """The host bears the cost."""
    host = len(analysis._proclitics)
    points: list[Point] = [(index, None)]
    points += [(index, analysis._proclitics[: at + 1]) for at in range(host)]
    points += [
        (index, ("before", clitic, analysis.pos, analysis.features.get("tense"))) for clitic in analysis._enclitics
    ]
    points.append((index + 1, None))
    for at, ((category, own), text) in enumerate(zip(parts_of(analysis), analysis.segments, strict=True)):
        marked = "-" * (at > host) + text + "-" * (at < host)
        seen = _for_agreement(category, own) if category in _WITH_CONCORD else own
        lemma = analysis.lemma if at == host else text
        seen = {**seen, "word": frozenset({fold(lemma)})}
        yield Leaf(points[at], points[at + 1], category, marked, lemma, seen, own, cost * (at == host))


def _guesses(word: str) -> Iterator[tuple[Analysis, float]]:
    """A number; or a name, perhaps after a conjunction or a preposition."""
    if word[0].isdigit():
        yield Analysis(word, "number", word, (word,), {}, (), ()), 0.0
        return
    for size in range(3 if re.match("و[بل]...", word) else 2 if re.match("[وبل]...", word) else 1):
        clitics = tuple(Clitic(1, _PROCLITICS[letter], ()) for letter in word[:size])
        name = word[size:]
        yield Analysis(name, "name", name, (*word[:size], name), {"category": "proper"}, clitics, ()), GUESS + size / 2


def leaves(words: Sequence[str], analyzer: Analyzer) -> tuple[list[Leaf], list[str]]:
    """The edges, and the unknown words. Costs count from each word's likeliest reading.

    An unknown word is taken for a name; so may one be that only the extra knows.
    """
    found: dict[tuple[object, ...], Leaf] = {}
    unknown = []
    for index, word in enumerate(words):
        known = readings(analyzer.analyze(word))
        unknown += [word] if not known and not word[0].isdigit() else []
        may_be_name = not known or (all(each._external for each, _ in known) and not _NO_NAME.search(word))
        ranked = sorted([*known, *(_guesses(word) if may_be_name else ())], key=lambda reading: reading[1])
        for analysis, cost in ranked:
            for edge in _edges(index, analysis, cost - ranked[0][1]):
                found.setdefault((*edge[:4], frozenset(edge.features.items())), edge)
    return list(found.values()), unknown
