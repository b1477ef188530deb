"""Penn Arabic Treebank tags as typed feature structures. The hierarchy is in `data/atb-tags.toml`."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

Features = dict[str, str]
FEATURES = ("subtype", "definiteness", "gender", "number", "case", "person", "mood", "voice")

_STEM = re.compile(r"(.+?)(_PASS(?:IVE)?)?(?:[_:]([123]?[MF]?[SDP]?))?")
_AGREEMENT = re.compile(r"([123])?([MF])?([SDP])?")
_VERB_PREFIX = re.compile(r"[IC]V([123][MF]?[SDP]?)")
_VERB_SUFFIX = re.compile(r"[PIC]VSUFF(?:_SUBJ:([123]?[MF]?[SDP]?))?(?:_MOOD:([A-Z]+))?")
_UNNAMED_SUBJECT = re.compile(r"SUFF[_:](?=[123]|[MF]?[SDP](?:_|$))")
_NOUN_SUFFIX = re.compile(r"NSUFF_(MASC|FEM)_(SG|DU|PL)(?:_(NOM|ACC|GEN|ACCGEN))?(?:_(POSS|INDEF))?")
_CASE = re.compile(r"CASE_(DEF|INDEF)_(NOM|ACC|GEN|ACCGEN)")
_LETTERS = {"M": "masc", "F": "fem", "S": "sg", "D": "du", "P": "pl"}
_MOODS = {"I": "ind", "S": "subj", "J": "jus", "SJ": "subj|jus"}
# Where clitics were left unsplit, the stem is the part that comes first here.
_PRECEDENCE = ("PV", "IV", "CV", "NOUN", "ADJ", "VERB", "ADV", "ABBREV", "FOREIGN", "PREP", "PRON")


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads((files("treebank.tagsets") / "data" / "atb-tags.toml").read_text(encoding="utf-8"))


@cache
def _stems(revision: int) -> dict[str, str]:
    return dict(_table()["stems"] | (_table()["stems-of-revision-2"] if revision > 1 else {}))


def supertypes(category: str) -> list[str]:
    """
    >>> supertypes("IV")
    ['IV', 'verbal', 'word']
    """
    above = [name for name, below in _table()["types"].items() if category in below]
    return [category, *(supertypes(above[0]) if above else [])]


@lru_cache(maxsize=1 << 14)
def read_tag(tag: str, revision: int = 2) -> Features | None:
    """The features that a tag spells out, or None if it is no ATB tag. `a|b` is a value left open.

    >>> read_tag("DET+NOUN+NSUFF_FEM_SG+CASE_DEF_GEN")
    {'category': 'NOUN', 'definiteness': 'def', 'gender': 'fem', 'number': 'sg', 'case': 'gen'}
    >>> read_tag("ADV+P") is None
    True
    """
    stems: list[Features] = []
    inflection: Features = {}
    for part in tag.split("+"):
        if (affix := _read_affix(part, revision)) is not None:
            inflection |= affix
        elif (stem := _read_stem(part, _stems(revision))) is not None:
            stems.append(stem)
        else:
            return None
    if not stems:
        return None
    found = min(stems, key=_rank) | inflection
    if revision > 1 and found["category"] == "VERB" and found.get("voice") == "pass":
        found["category"] = "IV" if any(part.startswith("IV") for part in tag.split("+")) else "PV"
    if any(stem["category"] == "DET" for stem in stems):
        found["definiteness"] = "def"
    if found["category"] in ("PV", "IV", "CV"):
        found.setdefault("voice", "act")
    allowed = {name for kind in supertypes(found["category"]) for name in _table()["appropriate"].get(kind, ())}
    return {name: found[name] for name in ("category", *FEATURES) if name in found and name in allowed | {"category"}}


@lru_cache(maxsize=1 << 14)
def stem_tag(tag: str, revision: int = 2) -> str:
    """A tag without its inflection, except for voice. One that is no ATB tag stays as it is.

    >>> stem_tag("DET+NOUN_PROP+CASE_DEF_GEN"), stem_tag("POSS_PRON_3MS"), stem_tag("IV3MS+IV_PASS")
    ('NOUN_PROP', 'POSS_PRON', 'IV_PASS')
    """
    features = read_tag(tag, revision)
    if features is None:
        return tag
    kind = " ".join(filter(None, (features["category"], features.get("subtype"))))
    name = next(name for name, value in _stems(revision).items() if value == kind)
    return str(name) + "_PASS" * (features.get("voice") == "pass")


def _rank(stem: Features) -> int:
    category = stem["category"]
    return _PRECEDENCE.index(category) if category in _PRECEDENCE else len(_PRECEDENCE) + (category == "DET")


def _agreement(code: str | None) -> Features:
    match = _AGREEMENT.fullmatch(code or "")
    values = zip(("person", "gender", "number"), match.groups() if match else (), strict=False)
    return {name: _LETTERS.get(value, value) for name, value in values if value}


def _read_stem(part: str, stems: dict[str, str]) -> Features | None:
    match = _STEM.fullmatch(part)
    if match is None or (part not in stems and match[1] not in stems):
        return None
    name, passive, code = (part, None, None) if part in stems else match.groups()
    found = dict(zip(("category", "subtype"), stems[name].split(), strict=False))
    return found | _agreement(code) | ({"voice": "pass"} if passive else {})


def _case(code: str) -> Features:
    return {"case": "acc|gen" if code == "ACCGEN" else code.lower()}


def _read_affix(part: str, revision: int) -> Features | None:
    if match := _CASE.fullmatch(part):
        # A definite ending without the article marks the construct state, or a diptote.
        return _case(match[2]) | ({"definiteness": "indef"} if match[1] == "INDEF" else {})
    if match := _NOUN_SUFFIX.fullmatch(part):
        found = {"gender": match[1].lower(), "number": match[2].lower()} | (_case(match[3]) if match[3] else {})
        return found | ({"definiteness": "indef"} if match[4] == "INDEF" else {})
    if match := _VERB_PREFIX.fullmatch(part):
        return _agreement(match[1])
    if match := _VERB_SUFFIX.fullmatch(_UNNAMED_SUBJECT.sub("SUFF_SUBJ:", part) if revision > 1 else part):
        return _agreement(match[1]) | ({"mood": _MOODS.get(match[2], match[2].lower())} if match[2] else {})
    return None
