"""Stems, and how they derive from dictionary forms. Forms are in Buckwalter until a `Stem` is made."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from enrich.arabic.features import Values, values

PAST, PRESENT = "a|at|A|uw|C", "a|jussive|A|uw|iy|C"
Registers = frozenset[tuple[str, Values]]
_LAST_VOWEL = re.compile(r"(.*)[aiu]([^aiuoAY~])")


class Stem(NamedTuple):
    """`registers` holds its features, and what the network checks."""

    form: str
    lemma: str
    pos: str
    registers: Registers
    external: bool = False


def share(pos: str, starts_with_l: bool, registers: Mapping[str, str]) -> Registers:
    """Stems are of few kinds, so they share their registers."""
    kind = "noun" if pos == "adjective" else pos
    return _shared((("class", kind), ("initial", "l" if starts_with_l else "other"), *registers.items()))


@lru_cache(maxsize=4096)
def _shared(registers: tuple[tuple[str, str], ...]) -> Registers:
    return frozenset((name, values(value)) for name, value in registers)


Forms = Iterator[tuple[str, dict[str, str]]]


def passive(stem: str, tense: str) -> str | None:
    """The passive of a sound stem, if it is spelled with the same letters.

    >>> passive("katab", "past"), passive("kotub", "present"), passive("qAl", "past")
    ('kutib', 'kotab', None)
    """
    match = _LAST_VOWEL.fullmatch(stem)
    if match is None or (tense == "past" and "A" in stem[1:]) or stem[-1] in "wy>":
        return None
    return f"{match[1].replace('a', 'u').replace('i', 'u')}i{match[2]}" if tense == "past" else f"{match[1]}a{match[2]}"


def _past(form: str, first: str | None) -> Forms:
    if form.endswith(("Y", "A")):
        base = form[:-1].removesuffix("a")
        yield form, {"takes": "weak", **({"bound": "no"} if form.endswith("Y") else {})}
        yield base + "A", {"takes": "weak", "bound": "yes"}
        yield base + ("ay" if form.endswith("Y") else "aw"), {"takes": "A|C"}
        yield base, {"takes": "at|uw"}
    elif form.endswith("iya"):
        yield form[:-1], {"takes": "a|at|A|C"}
        yield form[:-3], {"takes": "uw"}
    else:
        short = first.removesuffix("tu").removesuffix("o") if first else form[:-1]
        yield form[:-1], {"takes": "a|at|A|uw"}
        yield short, {"takes": "C" + {"n": "|n", "t": "|t"}.get(short[-1], "")}


def _present(stem: str, jussive: str | None) -> Forms:
    if stem.endswith(("iy", "uw", "aY")):
        yield stem, {"takes": "weak", **({"bound": "no"} if stem.endswith("Y") else {})}
        yield stem.replace("Y", "y"), {"takes": "A|C"}
        yield stem[:-2], {"takes": "weak-jussive|uw|iy"}
        if stem.endswith("Y"):
            yield stem[:-1] + "A", {"takes": "weak", "bound": "yes"}
    elif jussive:
        yield stem[:-1], {"takes": "a|A|uw|iy" + "|weak-jussive" * stem.endswith("~u")}
        yield jussive[2:].removesuffix("o"), {"takes": "jussive|C"}
    else:
        yield stem[:-1], {"takes": PRESENT}


def verb_forms(past: str, given: Mapping[str, str], has_passive: bool) -> Forms:
    """`given` has the other principal parts: present, first, jussive, passive and passive-present."""
    for form, registers in _past(past, given.get("first")):
        yield form, {**registers, "tense": "past", "voice": "act"}
    if present := given.get("present"):
        for form, registers in _present(present[2:], given.get("jussive")):
            yield form, {**registers, "tense": "present", "voice": "act", "vowel": present[1]}
            if "weak" not in registers["takes"]:
                helper = (
                    ">a"
                    if present[1] == "u" and past.startswith(">a") and form[1:2] != "a"
                    else "A" * (form[1:2] == "o")
                )
                yield helper + form, {**registers, "tense": "imperative", "voice": "act"}
    if has_passive:
        weak = re.fullmatch(r"([^A]*)a[YA]", past)
        done = given.get("passive") or (
            re.sub("[ai]", "u", weak[1]) + "iya" if weak else (passive(past[:-1], "past") or "") + "a"
        )
        for form, registers in _past(done, given.get("first") and done[:-1] + "otu") if done != "a" else ():
            yield form, {**registers, "tense": "past", "voice": "pass"}
        doing = given.get("passive-present", "")[2:] or (present and _present_passive(present[2:], past))
        for form, registers in _present(doing, None) if doing else ():
            yield form, {**registers, "tense": "present", "voice": "pass", "vowel": "u"}


def _present_passive(stem: str, past: str) -> str:
    if stem.endswith(("iy", "uw", "aY")):
        return stem[:-2] + "aY"
    derived = passive(stem[:-1], "present")
    return "w" * (past[0] == "w" != stem[0]) + derived + "u" if derived else ""


def _declension(form: str, plural: bool) -> str:
    if form.endswith(("Y", "A")):
        return "invariable"
    heavy = plural and re.fullmatch(r".a.a?A.iy?.|.u.a.a?A'|>a.o.ia?y?a?A'|>a.i.~a?A'", form)
    if heavy or re.fullmatch(r">a.o.a.|>a.a.~|\|xar|>aw~al|.a.o.a?A'", form):
        return "diptote"
    return "hamza" if form.endswith("A'") else "triptote"


def _nominal(form: str, plural: bool, more: str = "") -> Forms:
    """The stems of one singular or broken plural. `more` are the other endings that it takes."""
    if form.endswith("p"):
        yield form[:-1].removesuffix("a"), {"takes": "ap" + more}
        return
    shape = {"takes": "bare" + more, "declension": _declension(form, plural)}
    yield form, shape | ({"bound": "no"} if form.endswith("Y") else {})
    if form.endswith("Y"):
        yield form[:-1] + "A", shape | {"bound": "yes"}
    elif form.endswith("A'"):
        for seat, case in (("&", "nom"), ("}", "gen")):
            yield form[:-1] + seat, shape | {"bound": "yes", "case": case}


def noun_forms(lemma: str, plurals: list[str], feminine: str | None) -> Forms:
    """Plurals are `wn`, `At` or whole forms; `feminine` is `yes` for the regular one, or a whole form."""
    endings = ["ap-dual" if lemma.endswith("p") else "dual"]
    endings += ["un"] * ("wn" in plurals) + ["At"] * ("At" in plurals or feminine == "yes")
    endings += ["feminine", "ap-dual"] * (feminine == "yes")
    for form, registers in _nominal(lemma, False, "".join(f"|{each}" for each in endings)):
        yield form, {**registers, "number": "sg"}
    for form, registers in _nominal(feminine, False) if feminine and feminine != "yes" else ():
        yield form, {**registers, "number": "sg", "gender": "fem"}
    for plural in (each for each in plurals if each not in ("wn", "At")):
        if plural.endswith("At"):
            yield plural[:-2].removesuffix("a"), {"takes": "At"}
        else:
            yield from (
                (form, {**registers, "number": "pl", "plural": "broken"}) for form, registers in _nominal(plural, True)
            )
