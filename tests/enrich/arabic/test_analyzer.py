import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enrich import EnrichError
from enrich.arabic import Analyzer, buckwalter

ANALYZER = Analyzer(extra=False)


def has(word, lemma, wanted, analyzer=ANALYZER):
    pairs = [pair.split("=") for pair in wanted.split()]
    return any(
        each.lemma == lemma and all(value in each.features.get(name, "").split("|") for name, value in pairs)
        for each in analyzer.analyze(word)
    )


@pytest.mark.parametrize(
    ("word", "lemma", "features"),
    [
        ("وسيكتبونها", "كَتَبَ", "tense=present person=3 number=pl gender=masc mood=ind voice=act subject=rational"),
        ("قلت", "قَالَ", "tense=past person=1"),
        ("يقال", "قَالَ", "voice=pass"),
        ("اشتراه", "اِشْتَرَى", "tense=past person=3"),
        ("دعوا", "دَعَا", "number=pl"),
        ("بنيت", "بَنَى", "voice=pass gender=fem"),
        ("اكتبي", "كَتَبَ", "tense=imperative gender=fem"),
        ("الطالبين", "طَالِب", "number=du case=gen definiteness=def"),
        ("معلمو", "مُعَل\u064e\u0651م".replace("\u064e\u0651", "\u0651\u0650"), "number=pl case=nom definiteness=cons"),
        ("بمدرستنا", "مَدْرَسَة", "case=gen gender=fem rationality=irrational"),
        ("مدرست-", "مَدْرَسَة", "definiteness=cons"),
        ("للمدارس", "مَدْرَسَة", "plural=broken definiteness=def"),
        ("أصدقاؤه", "صَدِيق", "number=pl case=nom"),
        ("عليهم", "عَلَى", "category=preposition"),
    ],
)
def test_analyses(word, lemma, features):
    assert has(word, lemma, features)


@pytest.mark.parametrize("word", ["الذهبوا", "سكتاب", "الكتابه", "بيكتب", "ذهبه", "سيكتبوا", "مدرسةه"])
def test_affixes_that_do_not_fit_are_discarded(word):
    assert not ANALYZER.analyze(word)


def test_vowel_marks_narrow_the_analyses():
    def readings(word):
        return {(each.pos, each.features.get("voice"), each.features.get("case")) for each in ANALYZER.analyze(word)}

    assert {each[:2] for each in readings("كتب")} == {("verb", "act"), ("verb", "pass"), ("noun", None)}
    assert readings("كُتِبَ") == {("verb", "pass", None)}
    assert readings("كُتُبٌ") == readings("الشَّمْسُ") == {("noun", None, "nom")}
    assert readings("كتاباً") == readings("كتابًا") == {("noun", None, "acc")}


@given(st.text("وفبلكسالتيهنمدرة\u064e\u064f\u0651ـ-a", max_size=8))
def test_segments_spell_the_word(word):
    assert all("".join(each.segments) == word.strip("-") for each in ANALYZER.analyze(word))


def test_a_lexicon_of_ones_own(write):
    own = Analyzer([write("noun حَاسُوب plural=حَوَاسِيب rationality=irrational\n", "mine.txt")], extra=False)
    assert has("والحواسيب", "حَاسُوب", "number=pl", own)
    with pytest.raises(EnrichError, match=r"mine.txt:2: unknown gender 'male'"):
        Analyzer([write("\nnoun حَاسُوب gender=male", "mine.txt")])


def test_json_and_the_advice_on_an_unknown_word(cli):
    done = cli("arabic", "analyze", "-", "--json", "--no-extra", stdin="كتابه استراتيجية")
    known, unknown = map(json.loads, done.stdout.splitlines())
    assert known["analyses"][0]["segments"] == ["كتاب", "ه"]
    assert unknown == {"word": "استراتيجية", "analyses": []}
    assert "[arabic]" in done.stderr


@pytest.mark.skipif(not buckwalter.stem_file(), reason="the arabic extra is not installed")
def test_the_extra_adds_stems_and_leaves_rationality_open():
    analyzer = Analyzer(extra=True)
    (found,) = analyzer.analyze("بالبراكين")
    assert (found.features["plural"], "rationality" in found.features) == ("broken", False)
    assert has("الدرس", "دَرْس", "rationality=irrational", analyzer)
