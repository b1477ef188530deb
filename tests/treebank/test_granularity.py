import pytest

import enrich
from treebank.tagsets import atb
from treebank.tagsets.granularity import Granularity
from treebank.tagsets.labels import is_empty
from treebank.tagsets.schemes import detect_tagset

LABELS = ["NP-SBJ-1", "N-A", "DET+NOUN+NSUFF_FEM_SG+CASE_DEF_GEN", "IV3MS+IV_PASS+IVSUFF_MOOD:I", "-NONE-", "NP=2"]


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        ("coarse", ["NP", "N", "NOUN", "IV", "-NONE-", "NP"]),
        ("function", ["NP-SBJ", "N-A", "NOUN", "IV", "-NONE-", "NP"]),
        ("full", ["NP-SBJ", "N-A", *LABELS[2:5], "NP"]),
    ],
)
def test_levels(level, expected):
    assert [Granularity(level, "atb").category(label) for label in LABELS] == expected


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("IV3MS+IV_PASS+IVSUFF_MOOD:I", "IV[gender=masc,number=sg,person=3,mood=ind,voice=pass]"),
        ("VERB_PERFECT+PVSUFF_SUBJ:3FS", "PV[gender=fem,number=sg,person=3,voice=act]"),
        ("CONJ+FUT+IV1P+VERB_IMPERFECT", "IV[number=pl,person=1,voice=act]"),
        ("NOUN.VN+CASE_INDEF_ACC", "NOUN[subtype=vn,definiteness=indef,case=acc]"),
        ("NOUN+NSUFF_MASC_PL_ACCGEN_POSS", "NOUN[gender=masc,number=pl,case=acc|gen]"),
        ("PVSUFF_DO:3MS", "PRON[subtype=object,gender=masc,number=sg,person=3]"),
        ("DEM_PRON_F", "PRON[subtype=dem,gender=fem]"),
    ],
)
def test_feature_structures(tag, expected):
    assert Granularity(tagset="atb", keep=atb.FEATURES).category(tag) == expected


def test_every_real_atb_tag_is_read_as_its_converters_read_it(data):
    lines = (data / "atb-tags" / "ar_nyuad-doc-examples.conllu").read_text(encoding="utf-8").splitlines()
    rows = [row for row in (line.split("\t") for line in lines) if len(row) == 10 and row[0].isdecimal()]
    assert len({row[4] for row in rows}) > 130
    for _, _, _, _, tag, universal, *_ in rows:
        features = atb.read_tag(tag)
        assert atb.supertypes(features["category"])[-1] == "word"
        assert ("case" in features) == any(case in tag for case in ("_NOM", "_ACC", "_GEN"))
        if "case" in features and "Case=" in universal:
            assert f"Case={features['case'].title()}" in universal


def test_tagset_detection():
    assert detect_tagset({"DET+NOUN": 3, "PREP": 1}) == "atb"
    assert detect_tagset({"NN": 3, ",": 5}) == "penn"
    assert detect_tagset({"ADV+P": 1, "N-A": 5, "ADV": 2, "CONJ": 1}) == "other"
    assert Granularity(tagset="other").category("ADV+P") == "ADV+P"


def test_a_star_proves_no_arabic_word_empty():
    assert not any(is_empty(tag, word) for tag in ("NOUN", "DEM_PRON_MS", "PUNC") for word in ("*", "*A", "*T*"))


@pytest.mark.parametrize("text", ["NN* N\n, PUNCT\n", '# mine\nNN*,N\n",",PUNCT\n', "NN*;N\r\n,;PUNCT\r\n;\r\n"])
def test_own_mapping(write, text):
    tree = enrich.Tree.parse("(NP (NNS a) (, ,) (NNP b))")
    assert enrich.induce(tree, mapping=write(text, "map.txt")).rules["children"].tolist() == ["N PUNCT N"]


def test_keep_without_features_is_refused():
    with pytest.raises(enrich.EnrichError, match="--keep"):
        enrich.induce(enrich.sample("english"), keep="case")
