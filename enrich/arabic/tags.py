"""From the analyser's categories and features to ATB tags, as the bundled sample has them."""

from enrich.arabic.analyzer import Analysis
from enrich.arabic.features import Features, structure

TAGS = {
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
    "EXCEPTION": "SUB_CONJ",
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
    "INTERJECTION": "ADV",
}
# What the context may make of a tag.
_ALSO = {"INNA": ("SUB_CONJ",), "FREE": ("INTERROG_PRON",), "ADVERBIAL": ("PREP",)}
Part = tuple[str, Features]  # a segment's category and features


def parts_of(analysis: Analysis) -> list[Part]:
    """One for each segment. An enclitic has the feature `host`."""
    features = structure(**analysis.features)
    is_closed = analysis.pos in ("pronoun", "particle")
    category = (analysis.features.get("category", "") if is_closed else analysis.pos).upper()
    host = structure(host=analysis.features.get("tense") or TAGS.get(category, "PART"))
    before = [(clitic.category.upper(), dict(clitic.features)) for clitic in analysis._proclitics]
    after = [(clitic.category.upper(), dict(clitic.features) | host) for clitic in analysis._enclitics]
    return [*before, (category, features), *after]


def only(features: Features, name: str) -> str:
    """A feature's value, unless it is open."""
    options = features.get(name, ())
    return next(iter(options)) if len(options) == 1 else ""


def stem_tag(category: str, features: Features) -> str:
    """The tag without inflection."""
    tag, kind = TAGS.get(category, "PART"), only(features, "category")
    if category == "VERB":
        tense = {"past": "PV", "present": "IV"}.get(only(features, "tense"), "CV")
        return tense + "_PASS" * (only(features, "voice") == "pass")
    if category == "ATTACHED":
        by_host = {"NOUN": "POSS_PRON", "ADJ": "POSS_PRON", "past": "PVSUFF_DO", "present": "IVSUFF_DO"}
        return (by_host | {"imperative": "CVSUFF_DO"}).get(only(features, "host"), tag)
    if only(features, "subtype") == "num":
        return f"{tag}_NUM"
    return {("NOUN", "quantity"): "NOUN_QUANT", ("ADJ", "elative"): "ADJ_COMP"}.get((tag, kind), tag)


def possible_tags(category: str, features: Features) -> tuple[str, ...]:
    """The usual one first."""
    return stem_tag(category, features), *_ALSO.get(category, ())


def full_tag(category: str, word: str, own: Features, narrowed: Features) -> str:
    """With the inflection that the word's `own` features spell out, as they are `narrowed` by a parse."""
    tag = stem_tag(category, own)
    person = only(own, "person") + only(own, "gender")[:1].upper() + only(own, "number")[:1].upper()
    if tag.startswith("IV") and category == "VERB":
        mood = {"ind": "I", "subj": "S", "jus": "J"}.get(only(narrowed, "mood"), "")
        if person[-1] in "DP" and person[0] != "1":
            return f"IV{person}+{tag}+IVSUFF_SUBJ:{person[1:]}" + f"_MOOD:{'I' if mood == 'I' else 'SJ'}" * bool(mood)
        return f"IV{person}+{tag}" + f"+IVSUFF_MOOD:{mood}" * bool(mood)
    if category == "VERB":
        return f"{tag}+{tag[:2]}SUFF_SUBJ:{person}"
    if tag.endswith("SUFF_DO"):
        return f"{tag}:{person}"
    if tag in ("PRON", "POSS_PRON", "DEM_PRON"):
        return f"{tag}_{person}".rstrip("_")
    if category == "INNA" and only(narrowed, "use") != "main":
        return "SUB_CONJ"
    if category == "FREE" and only(narrowed, "use") == "question":
        return "INTERROG_PRON"
    if category == "NAME":
        return "DET+" * (word.startswith("ال") and bool(own)) + tag
    if category not in ("NOUN", "ADJECTIVE"):
        return tag
    return "DET+" * (only(narrowed, "state") == "def") + tag + _ending(word, own, narrowed)


def _ending(word: str, own: Features, narrowed: Features) -> str:
    state, case, number = only(narrowed, "state"), only(narrowed, "case").upper(), only(own, "number").upper()
    ending = f"+CASE_{'INDEF' if state == 'indef' else 'DEF'}_{case}" if case and state else ""
    if number in ("DU", "PL") and "plural" not in own and only(own, "gender"):
        suffix = f"+NSUFF_{only(own, 'gender').upper()}_{number}"
        return suffix + (ending if suffix.endswith("FEM_PL") else f"_{case}".rstrip("_"))
    has_ta = word.rstrip("\u064b\u064c\u064d\u064e\u064f\u0650")[-1] in "ةت"
    return "+NSUFF_FEM_SG" * (only(own, "gender") == "fem" and number == "SG" and has_ta) + ending
