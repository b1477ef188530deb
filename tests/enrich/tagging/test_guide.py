"""Raw Arabic with no training: the analyser decides how words are cut and tagged."""

import pytest
from places import STORED

from enrich.arabic.lexicon import BUNDLED
from enrich.arabic.text import normalize
from enrich.chunking import RuleChunker
from enrich.tagging import Tagger


@pytest.fixture(scope="module", params=["new", "stored"])
def tagger(request):
    return Tagger.sample() if request.param == "new" else Tagger.load(STORED / "tagger-crf-2.model")


def test_pronouns_and_demonstratives_are_never_cut(tagger):
    lines = BUNDLED.read_text(encoding="utf-8").splitlines()
    words = [normalize(line.split()[1]).text for line in lines if line.startswith("pronoun")]
    for word in ("التي", "الذي", "في", "لكن", "بين", "لم", "لن", "كيف", "سوف", "فقط", "هناك", *words):
        assert [token.text for token in tagger.tokenize(f"{word} و{word}")] == [word, "و", word]


def test_clitics_are_tagged_by_their_host(tagger):
    (tagged,) = tagger.tag_text("وقرأها في مدرسته التي بالقاهرة.")
    assert [tag for _, tag in tagged] == [
        "CONJ",
        "PV",
        "PVSUFF_DO",
        "PREP",
        "NOUN",
        "POSS_PRON",
        "REL_PRON",
        "PREP",
        "NOUN_PROP",
        "PUNC",
    ]


def test_the_missing_extra_is_named_once(cli, monkeypatch):
    monkeypatch.setattr("enrich.arabic.buckwalter.stem_file", lambda: None)
    done = cli("chunker", "chunk", "conll", "-", "--brackets", stdin="ذهب الطالب الجديد إلى مدرسته. ثم عاد.")
    assert done.stderr.count("[arabic]") == 1
    assert "(NP (NOUN الطالب) (ADJ الجديد)) (PP (PREP إلى)) (NP (NOUN مدرست) (POSS_PRON ه))" in done.stdout


def test_the_second_rule_file_follows_the_derived_chunks(data):
    assert RuleChunker("conll").evaluate(data / "arabic-pud").overall["f1"] > 85
