"""From words to the edges that a parse starts with: every analysis of each word, with its clitics as words."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from enrich.arabic.analyzer import Analysis, Analyzer
from enrich.arabic.features import Features, Values, structure

Point = tuple[int, object]  # the index of a word; and inside it, the clitics passed or still to come
_TAGS = {
    "NOUN": "NOUN",
    "ADJECTIVE": "ADJ",
    "NAME": "NOUN_PROP",
    "NUMBER": "NOUN_NUM",
    "VERB": "",
    "PERSONAL": "PRON",
    "ATTACHED": "PRON",
    "DEMONSTRATIVE": "DEM_PRON",
    "RELATIVE": "REL_PRON",
    "FREE": "REL_PRON",
    "PREPOSITION": "PREP",
    "ADVERBIAL": "NOUN",
    "CONJUNCTION": "CONJ",
    "NEGATION": "NEG_PART",
    "FUTURE": "FUT_PART",
    "ASPECT": "VERB_PART",
    "QUESTION": "INTERROG_PART",
    "VOCATIVE": "VOC_PART",
    "WH": "INTERROG_ADV",
    "COMPLEMENTIZER": "SUB_CONJ",
    "SUBORDINATOR": "SUB_CONJ",
    "INNA": "PSEUDO_VERB",
    "ADVERB": "ADV",
    "INTERJECTION": "INTERJ",
}
CATEGORIES = frozenset(_TAGS)
GUESS_COST = 5.0
_DEFAULTS = structure("gender=masc|fem number=sg|du|pl rationality=rational|irrational")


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
    if "definiteness" in seen:
        seen["state"] = seen.pop("definiteness")
    if category == "VERB":
        seen.setdefault("mood", frozenset({"past" if "past" in features["tense"] else "imp"}))
    return seen


def _edges(index: int, analysis: Analysis) -> Iterator[Leaf]:
    features = structure(**analysis.features)
    closed = analysis.pos in ("pronoun", "particle")
    parts = [(c.category.upper(), "", dict(c.features)) for c in (*analysis._proclitics, *analysis._enclitics)]
    host = (min(features.get("category", {""})) if closed else analysis.pos).upper(), analysis.lemma, features
    parts.insert(len(analysis._proclitics), host)
    points: list[Point] = [(index, None)]
    points += [(index, analysis._proclitics[: at + 1]) for at in range(len(analysis._proclitics))]
    points += [(index, ("before", clitic)) for clitic in analysis._enclitics]
    points.append((index + 1, None))
    for at, ((category, lemma, own), text) in enumerate(zip(parts, analysis.segments, strict=True)):
        marked = (
            text + "-" if at < len(analysis._proclitics) else "-" + text if at > len(analysis._proclitics) else text
        )
        nominal = category in ("NOUN", "ADJECTIVE", "NAME", "VERB", "ATTACHED") or (analysis.pos == "pronoun" and lemma)
        cost = 0.0 if lemma else 0.5  # of two readings, the one with fewer clitics is the likelier
        yield Leaf(
            points[at],
            points[at + 1],
            category,
            marked,
            lemma or text,
            _for_agreement(category, own) if nominal else own,
            own,
            cost,
        )


def leaves(words: Sequence[str], analyzer: Analyzer) -> tuple[list[Leaf], list[str]]:
    """The edges, and the unknown words, which are taken for names."""
    found: dict[tuple[object, ...], Leaf] = {}
    unknown = []
    for index, word in enumerate(words):
        edges = [edge for analysis in analyzer.analyze(word) for edge in _edges(index, analysis)]
        if not edges:
            category = "NUMBER" if word[0].isdigit() else "NAME"
            unknown += [word] if category == "NAME" else []
            features = structure("category=proper person=3")
            edges = [
                Leaf(
                    (index, None),
                    (index + 1, None),
                    category,
                    word,
                    word,
                    features,
                    {},
                    GUESS_COST * (category == "NAME"),
                )
            ]
        found |= {(*edge[:5], frozenset(edge.features.items())): edge for edge in edges}
    return list(found.values()), unknown


def atb_tag(leaf: Leaf, features: Features) -> str:
    """The ATB tag that the features, as narrowed by the parse, spell out."""

    def only(name: str, source: Features = leaf.inflection) -> str:
        options = source.get(name, ())
        return next(iter(options)) if len(options) == 1 else ""

    person = only("person") + only("gender")[:1].upper() + only("number")[:1].upper()
    tag = _TAGS.get(leaf.category, "PART")
    if leaf.category == "VERB":
        voice = "_PASS" if only("voice") == "pass" else ""
        mood = {"ind": "I", "subj": "S", "jus": "J"}.get(only("mood", features))
        if only("tense") == "present":
            return f"IV{person}+IV{voice}" + (f"+IVSUFF_MOOD:{mood}" if mood else "")
        return f"PV{voice}+PVSUFF_SUBJ:{person}" if only("tense") == "past" else f"CV+CVSUFF_SUBJ:{person}"
    if tag in ("PRON", "DEM_PRON"):
        return f"{tag}_{person}".rstrip("_")
    if leaf.category not in ("NOUN", "ADJECTIVE"):
        return tag
    state, case, number = only("state", features), only("case", features).upper(), only("number").upper()
    ending = f"+CASE_{'INDEF' if state == 'indef' else 'DEF'}_{case}" if case and state else ""
    if number in ("DU", "PL") and "plural" not in leaf.inflection and only("gender"):
        suffix = f"+NSUFF_{only('gender').upper()}_{number}"
        ending = suffix + (ending if suffix.endswith("FEM_PL") else f"_{case}".rstrip("_"))
    elif (
        only("gender") == "fem"
        and number == "SG"
        and leaf.text.rstrip("\u064b\u064c\u064d\u064e\u064f\u0650")[-1] in "ةت"
    ):
        ending = "+NSUFF_FEM_SG" + ending
    return "DET+" * (state == "def") + tag + ending
