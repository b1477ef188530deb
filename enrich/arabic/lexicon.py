"""Read a lexicon file. docs/arabic.md describes the format."""

import re
import unicodedata
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from enrich.arabic.network import LATER
from enrich.arabic.stems import Forms, Stem, noun_forms, share, verb_forms
from treebank.errors import EnrichError, FormatError, choose
from treebank.formats.decoding import read_lines
from treebank.scripts import from_buckwalter, to_buckwalter

BUNDLED = Path(str(files("enrich.arabic") / "data" / "lexicon.txt"))
_RATIONALITY = ("rational", "irrational")
_FEATURES = {
    "transitivity": ("0", "1", "2", "clause", "copula"),
    "subject": _RATIONALITY,
    "object": _RATIONALITY,
    "rationality": _RATIONALITY,
    "gender": ("masc", "fem"),
    "number": ("sg", "du", "pl"),
    "person": ("1", "2", "3"),
    "case": ("nom", "acc", "gen"),
    "governs": ("past", "ind", "subj", "jus"),
    "subtype": ("num",),
    "use": ("main", "object", "adverbial"),
}
_FORMS = ("present", "first", "jussive", "passive", "passive-present", "plural", "feminine", "attached")
_ARABIC = re.compile("[\u0621-\u064a\u0671][\u0621-\u0652\u0670]*")


def read_lexicon(path: Path, as_first_released: bool = False) -> Iterator[Stem]:
    for number, line in enumerate(read_lines(path), 1):
        if as_first_released and line.startswith(LATER):
            return
        if fields := re.sub("[\u200e\u200f\u061c]", "", line).partition("#")[0].split():
            try:
                yield from _entry(fields)
            except EnrichError as error:
                raise FormatError(str(error), str(path), number) from None


def _latin(form: str, least: int = 1) -> str:
    """In Buckwalter, with shadda before its vowel."""
    form = unicodedata.normalize("NFC", form)
    if not _ARABIC.fullmatch(form) or len(form) < least:
        raise EnrichError(f"expected a whole word in Arabic script, with its vowels, not {form!r}.")
    return re.sub("([aiuFNK])~", r"~\1", to_buckwalter(form))


def _entry(fields: list[str]) -> Iterator[Stem]:
    if len(fields) < 2:
        raise EnrichError("expected a part of speech and a lemma.")
    pos, lemma, *pairs = fields
    choose("part of speech", pos, ("verb", "noun", "adjective", "name", "pronoun", "particle"))
    features: dict[str, str] = {}
    forms: dict[str, str] = {}
    for name, _, value in (pair.partition("=") for pair in pairs):
        choose("feature", name, (*_FEATURES, "category", *_FORMS))
        if name in _FORMS:
            least = 4 if pos == "verb" else 2
            forms[name] = (
                value if (name, value) == ("feminine", "yes") else " ".join(_latin(v, least) for v in value.split("|"))
            )
            continue
        for option in value.split("|") if name != "category" else ():
            choose(name, option, _FEATURES[name])
        features[name] = value
    for form, registers in _stems(pos, _latin(lemma, 2), forms, features):
        yield Stem(from_buckwalter(form), lemma, pos, share(pos, form.startswith("l"), features | registers))


def _stems(pos: str, lemma: str, forms: dict[str, str], features: dict[str, str]) -> Forms:
    if pos == "verb":
        endings = {"present": "uyw Y", "passive": "aY"}
        if (
            len(lemma) < 4
            or lemma[-1] not in "aAY"
            or any(forms[k][-1] not in v for k, v in endings.items() if k in forms)
        ):
            raise EnrichError("a verb's forms need their vowels, the last one too, as in كَتَبَ present=يَكْتُبُ.")
        yield from verb_forms(lemma, forms, bool({"1", "2"} & set(features.get("transitivity", "1").split("|"))))
    elif pos in ("noun", "adjective"):
        elative = features.get("category") == "elative"
        features.setdefault("category", "common" if pos == "noun" else "adjective")
        features.setdefault("gender", "masc|fem" if elative else "fem" if lemma.endswith("p") else "masc")
        feminine = forms.get("feminine", "yes" if pos == "adjective" and not elative else None)
        yield from noun_forms(lemma, forms.get("plural", "").split(), feminine)
    elif pos == "name":
        article = lemma.startswith("Al")
        form = re.sub("^Alo?(.)~?", r"\1", lemma)
        yield form, {"category": "proper", "number": "sg", "definiteness": "def" if article else "indef"}
    else:
        yield lemma, {"bound": "no"}
        yield from ((form, {"bound": "yes"}) for form in forms.get("attached", "").split())
