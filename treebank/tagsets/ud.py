"""Universal Dependencies tags, written as one label: `NOUN+Case:Nom+Gender:Fem`."""

import re
from collections.abc import Mapping
from functools import lru_cache

UPOS = frozenset("ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split())  # noqa: SIM905
_NAMES = {"Definite": "definiteness", "PronType": "subtype"} | {
    name: name.lower() for name in ("Gender", "Number", "Case", "Person", "Mood", "Voice")
}
_VALUES = {"Sing": "sg", "Dual": "du", "Plur": "pl", "Sub": "subj"}
_DEFINITENESS = {"Ind": "indef", "Cons": "cons", "Com": "cons"}


def read_pairs(cell: str) -> dict[str, str]:
    """The entries of a FEATS or MISC cell.

    >>> read_pairs("Case=Nom|Gloss=a=b|Odd"), read_pairs("_")
    ({'Case': 'Nom', 'Gloss': 'a=b', 'Odd': ''}, {})
    """
    entries = [] if cell == "_" else [entry.partition("=") for entry in cell.split("|")]
    return {name: value for name, _, value in entries}


def write_tag(upos: str, features: Mapping[str, str]) -> str:
    """
    >>> write_tag("NOUN", {"Case": "Nom", "Number[psor]": "Sing"})
    'NOUN+Case:Nom+Number_psor:Sing'
    """
    pairs = (f"{name}:{value}".replace("]", "") for name, value in features.items())
    return "+".join([upos, *(re.sub(r"[-=+\[\s()]", "_", pair) for pair in pairs)])


@lru_cache(maxsize=1 << 14)
def read_tag(tag: str) -> dict[str, str] | None:
    """The features under the names that ATB tags have them; None if this is no UD tag.

    >>> read_tag("NOUN+Definite:Ind+Number:Plur")
    {'category': 'NOUN', 'definiteness': 'indef', 'number': 'pl'}
    """
    category, *pairs = tag.split("+")
    if category not in UPOS or not all(":" in pair for pair in pairs):
        return None
    features = {"category": category}
    for name, _, values in (pair.partition(":") for pair in pairs):
        if name in _NAMES:
            spelling = _DEFINITENESS if name == "Definite" else _VALUES
            features[_NAMES[name]] = "|".join(spelling.get(value, value.lower()) for value in values.split(","))
    return features


def our_name(name: str) -> str:
    """
    >>> our_name("PronType"), our_name("prontype"), our_name("Tense"), our_name("Number[psor]")
    ('subtype', 'subtype', 'tense', 'number_psor')
    """
    plain = name.lower().replace("[", "_").replace("]", "")
    return next((ours for theirs, ours in _NAMES.items() if theirs.lower() == plain), plain)


@lru_cache(maxsize=1 << 14)
def every_feature(tag: str) -> dict[str, str]:
    """All features of a tag by `our_name`, each with the spellings of its values: ours, the corpus's, and lower case.

    >>> every_feature("VERB+Number:Sing+Tense:Past")
    {'number': 'sg|Sing|sing', 'tense': 'Past|past'}
    """
    ours = read_tag(tag) or {}
    found = {}
    for name, _, values in (pair.partition(":") for pair in tag.split("+")[1:] if ours):
        spellings = [*ours.get(our_name(name), "").split("|"), *values.split(","), *values.lower().split(",")]
        found[our_name(name)] = "|".join(dict.fromkeys(filter(None, spellings)))
    return found
