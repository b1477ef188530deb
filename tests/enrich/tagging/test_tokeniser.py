"""Raw text is cut and spelled as the training corpus is."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich.learning.inputs import TagReader
from enrich.tagging import Tagger
from enrich.tagging.tokeniser import Tokeniser
from treebank.formats.tagged import Tagged


def learned(*sentences):
    pairs = [[(word, "X") for word in sentence.split()] for sentence in sentences]
    return Tokeniser.learn(pairs, TagReader.of([Tagged(each) for each in pairs]))


def spelled(tokeniser, line, split=True):
    return [" ".join(word.spelled for word in words) for words in tokeniser.sentences(line, split, lambda word: [word])]


@pytest.mark.parametrize(
    ("corpus", "line", "expected"),
    [
        (["a well-known man", "an old-style hat"], "a blue-green sea", "a blue-green sea"),
        (["a well - known man", "an old - style hat"], "a blue-green sea", "a blue - green sea"),
        (["see Fig. 2 .", "in Fig. 1 too ."], "As Fig. 3 shows.", "As Fig. 3 shows ."),
        (["it is n't so", "we can not"], "I don't and cannot", "I do n't and can not"),
        (["it isn't so"], "I don't", "I don't"),
        (["a -LSB- 1 -RSB- b"], "see [2]", "see -LSB- 2 -RSB-"),
        (["`` so '' he said"], 'she said "no"', "she said `` no ''"),
        (["“ so ” he said"], 'she said "no"', "she said “ no ”"),
        (["maður$ $inn fór", "hestur$ $inn kom"], "hundurinn fór", "hundur$ $inn fór"),
        (["+tat +tis wi+t +tu mi+gt=e", "a=b b=c c=d d=e"], "+tench=e+t sai=+t, +get", "+tench=e+t sai=+t , +get"),
        (["maður$ $inn fór", "hestur$ $inn kom"], "hundur$ $inn fór", "hundur$ $inn fór"),
        (["a+b b+c c+d d+e e+f", "a + b"], "+x", "+ x"),
    ],
)
def test_it_follows_the_corpus(corpus, line, expected):
    assert spelled(learned(*corpus), line) == [expected]


def test_a_line_may_be_one_sentence():
    assert spelled(Tokeniser(), 'He left. "Why?" she said.', split=False) == ['He left . " Why ? " she said .']
    assert spelled(Tokeniser(), "He left. She came.") == ["He left .", "She came ."]


@given(st.text("ab1 .-'\"“”[$n\u200fت", max_size=40), st.booleans())
def test_no_letter_is_lost_or_moved(line, split):
    tokeniser = learned("a-b b-a a. b `` an$ $na '' bn$ $na -LSB- 1.1 a n't")
    tokens = [word.token for words in tokeniser.sentences(line, split, lambda word: [word]) for word in words]
    assert all(line[token.start : token.end] == token.text for token in tokens)
    found = "".join(token.text for token in tokens)
    assert found.replace("\u200f", "") == line.replace(" ", "").replace("\u200f", "")


@pytest.mark.parametrize("method", ["crf", "hmm"])
@pytest.mark.parametrize(("opening", "closing"), ['""', "“”", "''"])
def test_quotation_marks_are_tagged_by_their_role(method, opening, closing):
    tagger = Tagger.train(enrich.sample("english"), method=method)
    (tagged,) = tagger.tag_text(f"The {opening}big dog{closing} slept.")
    assert (tagged[1], tagged[4]) == ((opening, "``"), (closing, "''"))


def test_version_3_of_a_model_keeps_its_tokeniser(tmp_path):
    stored = Tagger.load(STORED / "tagger-hmm-3.model")
    stored.save(tmp_path / "copy")
    for tagger in (stored, Tagger.load(tmp_path / "copy")):
        assert tagger.tag_text('"Hundurinn kom."') == [
            [('"', "QUOTE"), ("Hundur", "N-N"), ("inn", "D-N"), ("kom", "VBDI"), (".", "."), ('"', "QUOTE")]
        ]
