"""The names in braces are answered or refused by the corpus."""

import pytest

import enrich
from treebank.errors import EnrichError

ROWS = [
    "1 evim ev NOUN _ Case=Nom|Number[psor]=Sing 2 nsubj _ _",
    "2 yandı yan VERB _ Tense=Past 0 root _ _",
]


@pytest.fixture
def turkish(tmp_path):
    path = tmp_path / "tr.conllu"
    path.write_text("".join(row.replace(" ", "\t") + "\n" for row in ROWS) + "\n", encoding="utf-8")
    return enrich.read(path)


@pytest.mark.parametrize(("test", "tag"), [("tense=past", "VERB"), ("Case=Nom", "NOUN"), ("Number[psor]=Sing", "NOUN")])
def test_any_feature_of_ud_may_be_asked(turkish, test, tag):
    assert len(turkish.query(f"/^{tag}/{{{test}}} < (__ !< __)")) == 1
    assert len(turkish.query(f"__{{{test}}} !< __")) == 1


@pytest.mark.parametrize(("test", "meant"), [("tens=past", "tense=past"), ("lema=ev", "lemma=ev")])
def test_a_feature_that_no_word_has_gets_advice(turkish, caplog, test, meant):
    assert len(turkish.query(f"__{{{test}}}")) == 0
    assert f"{test} matches nothing in this corpus. Did you mean {meant}?" in caplog.text


@pytest.mark.parametrize(("name", "advice"), [("lema", "Did you mean lemma"), ("xyz", "may also test word, head")])
def test_other_schemes_refuse_it(tmp_path, name, advice):
    (tmp_path / "en.mrg").write_text("(S (NP (DT a) (NN cat)) (VP (VBD sat)))", encoding="utf-8")
    with pytest.raises(EnrichError, match=f"have no {name}.*{advice}"):
        enrich.read(tmp_path / "en.mrg").query(f"NP{{{name}=a}}")
