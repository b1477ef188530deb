"""The bundled Arabic is model-labelled. These checks hold its lexicon and its sample to each other, and to the script."""

import re

import pytest

import enrich
from enrich.arabic import Analyzer
from enrich.arabic.lexicon import BUNDLED
from enrich.arabic.tags import parts_of, possible_tags
from enrich.tagging.clitics import join_clitics
from treebank.tagsets import atb

ANALYZER = Analyzer(extra=False)
SOUND = list(enrich.read(enrich.sample()))[:-5]  # the last five have planted errors
VOWEL = "[\u064b-\u0650\u0652]"


@pytest.mark.parametrize(
    "fault",
    [
        f"{VOWEL}\u0651?{VOWEL}",
        "\u0651\u0651",
        f"(?<![\u0621-\u0652\u0670]){VOWEL}",
        "[\u064b-\u064d](?!\u0651?[اى]?(\\s|$))",
        f"ى{VOWEL}?[\u0621-\u064a]",
        "ة[\u064b-\u0652]*[\u0621-\u064a]",
    ],
    ids=["two vowels", "two shaddas", "a vowel on nothing", "inner tanwin", "inner alef maqsura", "inner ta marbuta"],
)
def test_the_lexicon_is_well_spelled(fault):
    assert [line for line in BUNDLED.read_text(encoding="utf-8").splitlines() if re.search(fault, line)] == []


@pytest.mark.parametrize("word", ["أيّ", "أي", "جدًّا", "أيضاً", "غدًا", "معاً", "دائمًا", "أحياناً"])
def test_common_small_words_are_known(word):
    assert ANALYZER.analyze(word)


def tokens_with_readings():
    for tree in SOUND:
        tags = iter(tag for _, tag in tree.pos())
        for tokens in join_clitics(tree.leaves()):
            segments = tuple(token.strip("-") for token in tokens)
            segments = tuple(
                each[1:] if segments[at - 1 : at] == ("ل",) and each.startswith("ال") else each
                for at, each in enumerate(segments)
            )
            readings = [parts_of(each) for each in ANALYZER.analyze("".join(segments)) if each.segments == segments]
            for at, token in enumerate(tokens):
                if (tag := next(tags)) != "PUNC" and not token.isdigit():
                    yield token, tag, [reading[at] for reading in readings]


def fits(tag, category, features):
    said = atb.read_tag(tag)
    shared = (name for name in ("case", "gender", "number", "person", "mood") if name in said and name in features)
    definiteness = {"def"} if tag.startswith("DET+") else {"indef"} if "CASE_INDEF" in tag else {"def", "indef", "cons"}
    return (
        atb.stem_tag(tag).replace("RC_PART", "CONJ") in possible_tags(category, features)
        and all(features[name] & set(said[name].split("|")) for name in shared)
        and definiteness & features.get("definiteness", definiteness)
    )


def test_the_analyser_accepts_every_word_of_the_sample_with_its_tag():
    tokens = list(tokens_with_readings())
    assert len(tokens) > 800
    assert [(token, tag) for token, tag, readings in tokens if not any(fits(tag, *each) for each in readings)] == []


def test_a_noun_without_an_article_or_a_possessor_is_indefinite_and_so_is_a_diptote():
    for phrase in (phrase for tree in SOUND for phrase in tree.phrases()):
        for word, following in zip(phrase.children, [*phrase.children[1:], None], strict=True):
            if re.match(r"(NOUN|ADJ)\+.*CASE_DEF", word.label):
                assert following is not None, word
                assert following.label.startswith(("NP", "SBAR")), word
