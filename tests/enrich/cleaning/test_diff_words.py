import pytest
from places import CASES

import enrich
from enrich.cleaning.diff import Diff, comparable


def conllu(*sentences):
    """From `form/head/relation` for a word, and `1-2=form` for a multiword token."""
    lines = []
    for sentence in sentences:
        number = 0
        for item in sentence.split():
            if "=" in item:
                lines.append(item.replace("=", "\t") + "\t_" * 8)
                continue
            form, head, relation = [*item.split("/"), "dep"][:3]
            number += 1
            lines.append(f"{number}\t{form.replace('~', ' ')}\t_\tX\t_\t_\t{head}\t{relation}\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


@pytest.fixture
def diff(write):
    return lambda old, new: enrich.diff(write(conllu(*old), "old.conllu"), write(conllu(*new), "new.conllu"))


def rows(table):
    return table[["phrase", "kind", "old", "new"]].values.tolist()


def test_subtypes_are_listed_but_not_scored(cli, tmp_path):
    table = enrich.diff(CASES / "ann-a.conllu", CASES / "ann-b.conllu")
    assert table["kind"].tolist() == ["relation"] * 4 + ["lemma"]
    assert table["line"].tolist() == [2, 3, 4, 5, 7]
    shown = cli("diff", CASES / "ann-a.conllu", CASES / "ann-b.conllu", "-o", "c.csv").stdout
    assert "100.00% UAS, 85.71% LAS" in shown
    assert (tmp_path / "c.html").read_text().count('class="token named"') == 10


def test_a_crossing_arc_counts():
    table = enrich.diff(CASES / "nonproj-a.conllu", CASES / "nonproj-b.conllu")
    assert rows(table) == [[5, "head", "letter (2)", "came (3)"]]
    assert table.attrs["uas"] == 80


def test_tags_and_features(write):
    text = (CASES / "ann-a.conllu").read_text()
    text = text.replace("ADJ\t_\tDegree=Pos", "NOUN\tNN\tNumber=Sing").replace(
        "Past|VerbForm=Part", "Past|VerbForm=Fin"
    )
    assert rows(enrich.diff(CASES / "ann-a.conllu", write(text, "b.conllu"))) == [
        [2, "tag", "ADJ", "NOUN"],
        [2, "tag", "XPOS=_", "XPOS=NN"],
        [2, "feature", "Degree=Pos", ""],
        [2, "feature", "", "Number=Sing"],
        [6, "feature", "VerbForm=Part", "VerbForm=Fin"],
    ]


def test_only_heads_universal_relations_and_upos_are_corrections():
    found = Diff.of(*comparable(*(enrich.read(CASES / f"ann-{side}.conllu")._sentences for side in "ab")))
    assert found.old.phrase_number[found.touched].tolist() == [2]


def test_a_split_word_is_one_change_but_costs_its_dependents(diff):
    table = diff(["in/2 New~York/3 rains/0"], ["in/3 New/3 York/4 rains/0"])
    assert rows(table) == [[2, "word", "New York", "New York"]]
    assert table.attrs["uas"] == round(100 * 2 * 1 / (3 + 4), 2)


@pytest.mark.parametrize(
    ("old", "new", "right", "words"),
    [
        (["1-2=Du de/3 le/3 pain/0"], ["1-2=Du De/3 la/3 pain/0"], 2, 6),
        (["1-2=du de/3 le/3 pain/0"], ["du/2 pain/0"], 1, 5),
        (["1-2=ab a/0 b/1 3-4=cd c/1 d/1"], ["a/0 2-3=bc b/1 c/2 d/1"], 3, 8),
        (["a/0 b/1 c/1 d/3"], ["a/0 b/1", "c/0 d/1"], 3, 8),
        (["a/0 b/1 c/1 d/3", "x/0", "gone/0"], ["a/0 b/1", "c/0 d/1", "x/0"], 4, 10),
        (["a/0 b/1 c/1 d/1 e/1 f/1"], ["a/0", "b/0", "c/0", "d/0", "e/0", "f/0"], 1, 12),
    ],
)
def test_scores_where_words_or_sentences_are_cut_otherwise(diff, old, new, right, words):
    assert diff(old, new).attrs["las"] == diff(new, old).attrs["las"] == round(200 * right / words, 2)


def test_added_words_and_sentences(diff):
    table = diff(["we/2 saw/0 the/4 cat/2", "gone/0"], ["so/0 new/1", "we/2 saw/0 the/5 big/5 cat/2"])
    assert rows(table) == [[3, "word", "", "big"], [0, "sentence", "present", ""], [0, "sentence", "", "present"]]
    assert (table.attrs["unscored_words"], table.attrs["unscored_new_words"]) == (1, 2)


def test_against_brackets_it_converts_and_says_so(cli):
    cli("convert", CASES / "ann-a.conllu", "-o", "a.mrg")
    done = cli("diff", "a.mrg", CASES / "ann-a.conllu")
    assert "is converted to phrases" in done.stderr
    assert "100.00% F1" in done.stdout


def test_two_releases_of_ewt(data):
    scores = enrich.diff(data / "ewt/2.10/answers.conllu.gz", data / "ewt/2.16/answers.conllu.gz").attrs
    assert 0.06 < scores["corrected_words"] / scores["scored_words"] < 0.10
