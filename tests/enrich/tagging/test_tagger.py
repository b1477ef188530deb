import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich import arabic, tagging
from enrich.arabic.text import split_words
from enrich.tagging import Tagger

TEXT = st.text('وبلاكتهمأإآى\u064e\u0651\u0640\u200f\ufefb .؟"a1\n', max_size=20)


@pytest.fixture(scope="module", params=["crf", "hmm"])
def tagger(request):
    return Tagger.train(enrich.sample(), method=request.param, lexicon="bundled")


def test_normalisation():
    assert arabic.normalize("\u200fإِلَـى ﺍﻟﻤﺪﺭﺳﺔ ﻷن").text == "الي المدرسة لان"


@given(TEXT)
def test_offsets_lead_back_to_the_original(text):
    plain = arabic.normalize(text)
    assert arabic.normalize(plain.text).text == plain.text
    assert all(letter in arabic.normalize(text[at]).text for letter, at in zip(plain.text, plain.offsets, strict=False))
    sentences = arabic.split_sentences(text)
    tokens = Tagger.sample().tokenize(text)
    assert all(text[start:end] == part for part, start, end in sentences + tokens)
    assert "".join(token.text for token in tokens).replace("\u200f", "") == "".join(text.replace("\u200f", "").split())


@given(st.text(st.characters(min_codepoint=0x641, max_codepoint=0x652) | st.sampled_from("ءآأؤإئذشظ ")))
def test_buckwalter_round_trip(text):
    assert arabic.to_buckwalter(text).isascii()
    assert arabic.from_buckwalter(arabic.to_buckwalter(text)) == text


def test_sentences_and_words():
    text = 'قال د. علي: "ارتفع 3.5%." هل تعرف؟! نعم'
    assert [each.text for each in arabic.split_sentences(text)] == ['قال د. علي: "ارتفع 3.5%."', "هل تعرف؟!", "نعم"]
    assert [each.text for each in split_words("It isn't Ca2, و15")] == ["It", "is", "n't", "Ca2", ",", "و", "15"]


def test_raw_text_vocalised_or_plain_or_buckwalter(tagger):
    (plain,), (vocalised,) = (
        tagger.tag_text("وكتب المعلم رسالته بالقلم."),
        tagger.tag_text("وَكَتَبَ المُعَلِّمُ رِسَالَتَهُ بِالقَلَمِ."),
    )
    assert [word for word, _ in vocalised] == ["وَ", "كَتَبَ", "المُعَلِّمُ", "رِسَالَتَ", "هُ", "بِ", "القَلَمِ", "."]
    expected = ["CONJ", "PV", "NOUN", "NOUN", "POSS_PRON", "PREP", "NOUN", "PUNC"]
    for tagged in (plain, vocalised, tagger.tag(arabic.to_buckwalter(word) for word, _ in vocalised)):
        assert [tag for _, tag in tagged] == expected


def test_the_hmm_uses_trigrams_and_affixes():
    corpus = [[("a", "A"), ("x", "X"), ("w", "P")], [("b", "B"), ("x", "X"), ("w", "Q")]] * 9
    corpus += [[(f"un{n}z", "U")] for n in range(5)] + [[(f"q{n}ly", "L")] for n in range(5)]
    hmm = Tagger.train(corpus, method="hmm")
    assert [hmm.tag(words)[-1][1] for words in (["a", "x", "w"], ["b", "x", "w"], ["undo"], ["oddly"])] == [
        "P",
        "Q",
        "U",
        "L",
    ]


def test_saving_and_scoring(tagger, tmp_path):
    tagger.save(tmp_path / "m")
    assert Tagger.load(tmp_path / "m").evaluate(enrich.sample()).overall == tagger.evaluate(enrich.sample()).overall
    assert tagging.evaluate([[("a", "X"), ("b", "Y")]], [[("a", "X"), ("b", "X")]]).overall["accuracy"] == 50


def test_commands(cli, write):
    cli("tagger", "train", enrich.sample("english"), "-o", "m")
    assert (
        cli("tagger", "tag", "m", "-", "--offsets", stdin="The cat").stdout == "The\t1\t0\t3\tDT\ncat\t1\t4\t7\tNN\n\n"
    )
    cli("tagger", "tag", "m", write("the DT\ncat VB\n", "gold.txt"), "-o", "out.txt")
    assert json.loads(cli("tagger", "evaluate", "gold.txt", "out.txt", "--json").stdout)["accuracy"] == 50
    cli("parser", "train", enrich.sample("english"), "-o", "p")
    assert "(NP (DT The) (NN cat))" in cli("parser", "parse", "p", "-", "--tagger", "m", stdin="The cat jumped.").stdout
    assert "a tagger model, and a parser" in cli("parser", "parse", "m", "gold.txt", status=1).stderr
    assert cli("arabic", "buckwalter", "-", "--reverse", stdin="ktb").stdout == "كتب\n"
    assert cli("arabic", "tokenize", "-", stdin="وكتابه.").stdout == "و كتاب ه .\n"


@pytest.mark.parametrize("method", ["crf", "hmm"])
def test_version_1_of_a_model_tags_as_it_did(method):
    tagger = Tagger.load(STORED / f"tagger-{method}-1.model")
    assert tagger.tag_text("وقرأ الطالب رسالة") == [
        [("و", "CONJ"), ("قرأ", "PV"), ("الطالب", "NOUN"), ("رسالة", "NOUN")]
    ]
