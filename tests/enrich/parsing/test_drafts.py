"""Drafts look like the training corpus, read back whole, and never overwrite a correction."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich import EnrichError
from enrich.parsing import Parser, evaluate
from enrich.tagging import Tagger

SAGA = STORED / "saga.psd"
DRAFTED = """\
( (IP-MAT (NP-SBJ (N-N Hestur$-hestur) (D-N $inn-hinn))
\t  (VBDI fór-fara)
\t  (. .-.))
  (ID NEW,.1))

"""


def trained(source):
    return Parser.train(source, granularity="function"), Tagger.train(source, method="hmm", full_tags=True)


@pytest.fixture(scope="module")
def english():
    return trained(enrich.sample("english"))


@pytest.fixture(scope="module")
def icelandic():
    return trained(SAGA)


@pytest.fixture
def draft(write, tmp_path):
    def make(models, text, **options):
        parser, tagger = models
        parser.draft(write(text, "new.txt"), tmp_path / "out.psd", tagger=tagger, **options)
        return tmp_path / "out.psd"

    return make


def test_a_draft_has_the_layout_ids_cuts_and_lemmas_of_the_corpus(draft, icelandic):
    assert draft(icelandic, "Hesturinn fór.\n").read_text(encoding="utf-8") == DRAFTED


def test_a_stored_model_drafts_as_it_did(draft):
    stored = Parser.load(STORED / "parser-3.model"), Tagger.load(STORED / "tagger-hmm-3.model")
    assert draft(stored, "Hesturinn fór.\n").read_text(encoding="utf-8") == DRAFTED


def test_a_bracket_has_itself_as_its_lemma(draft, icelandic):
    assert "-LRB---LRB-" in draft(icelandic, "Hann (fór).\n").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["The dog slept .", "A cat came .", "It rained ."]),
        ({"split": False}, ["The dog slept . A cat came .", "It rained ."]),
        ({"tokenized": True}, ["The dog slept. A cat came.", "It rained."]),
    ],
)
def test_sentences_and_words_are_cut_as_asked(draft, english, options, expected):
    trees = enrich.read(draft(english, "The dog slept. A cat came.\n\nIt rained.\n", **options))
    assert [" ".join(tree.leaves()) for tree in trees] == expected


@given(st.lists(st.sampled_from(["dog", "ID", "*", "0", ";;", "#", "(", ")", "<b>", "=1", "كتب", "a/b"]), min_size=1))
def test_any_words_read_back_from_a_draft(english, tmp_path_factory, words):
    folder, (parser, tagger) = tmp_path_factory.mktemp("draft"), english
    (folder / "new.txt").write_text(" ".join(words), encoding="utf-8")
    brackets = parser.draft(folder / "new.txt", folder / "out.mrg", tagger=tagger, tokenized=True)
    (tree,) = enrich.read(folder / "out.mrg")
    assert tree.leaves() == [word.replace("(", "-LRB-").replace(")", "-RRB-") for word in words]
    assert len(brackets) == len(tree.phrases()) and brackets["confidence"].between(0, 1).all()


def test_a_corrected_draft_is_never_overwritten(draft, icelandic):
    draft(icelandic, "Hann kom.\n")
    path = draft(icelandic, "Hesturinn fór.\n")
    path.write_text(DRAFTED.replace("NP-SBJ", "NP-OB1"), encoding="utf-8")
    with pytest.raises(EnrichError, match="corrected since"):
        draft(icelandic, "Hesturinn fór.\n")
    assert "NP-OB1" in path.read_text(encoding="utf-8")


def test_a_seen_sentence_is_surer_than_its_words_backwards(english):
    parser, tagged = english[0], next(iter(enrich.read(enrich.sample("english")))).pos()
    seen, backwards = (parser.parse(each).confidences for each in (tagged, tagged[::-1]))
    assert sum(seen) / len(seen) > sum(backwards) / len(backwards) + 0.1


def test_the_command_writes_a_file_for_each_text_which_add_takes_back(cli, write, icelandic, tmp_path):
    for name, model in zip(("parser", "tagger"), icelandic, strict=True):
        model.save(tmp_path / name)
    write("Hesturinn fór.\n", "texts/one.txt")
    write("Hann kom.\r\nHann fór.\r\n".encode("utf-16"), "texts/two.txt")
    assert "needs tags" in cli("parser", "draft", "parser", "texts", "-o", "out", status=1).stderr
    assert not (tmp_path / "out").exists()
    assert "enrich open out" in cli("parser", "draft", "parser", "texts", "-o", "out", "--tagger", "tagger").stdout
    assert "(ID TWO,.2)" in (tmp_path / "out" / "two.psd").read_text(encoding="utf-8")
    for path in (tmp_path / "out").glob("*.psd"):
        path.write_text(path.read_text(encoding="utf-8").replace("IP-MAT", "IP-SUB"), encoding="utf-8")
    assert "from 7 trees" in cli("parser", "add", "parser", "out", "-o", "better").stdout


@pytest.mark.parametrize("command", ["parser", "tagger", "chunker"])
def test_an_unwritable_model_is_refused_before_training(cli, write, command):
    write("( (S (NP", "broken.mrg")
    assert "this is a folder" in cli(command, "train", "broken.mrg", "-o", ".", status=1).stderr


def test_add_learns_only_the_drafts_that_were_corrected(english, write, tmp_path, caplog):
    parser, tagger = english
    out = tmp_path / "new.mrg"
    parser.draft(write("The cat slept.\nA dog chased the cat.\n", "new.txt"), out, tagger=tagger)
    with pytest.raises(EnrichError, match="none of these drafts has been corrected"):
        parser.with_trees(out)
    out.write_text(out.read_text().replace("(VP", "(XP", 1))
    assert parser.with_trees(out)._model.grammar.sentences == parser._model.grammar.sentences + 1
    assert "left out 1 tree" in caplog.text


@pytest.mark.parametrize("line", ["Holi +ting is here", "Then I went home"])
def test_lines_of_text_are_not_taken_for_columns(english, write, tmp_path, line):
    parser, tagger = english
    parser.draft(write(f"{line}\n" * 3, "new.txt"), tmp_path / "new.mrg", tagger=tagger, split=False)
    assert ["".join(tree.leaves()) for tree in enrich.read(tmp_path / "new.mrg")] == [line.replace(" ", "")] * 3


def test_no_split_says_when_it_does_nothing(english, write, tmp_path, caplog):
    parser, tagger = english
    parser.draft(write("Amen\nAmen\n", "new.txt"), tmp_path / "new.mrg", tagger=tagger, split=False)
    assert "add --format text" in caplog.text


def test_letters_that_the_corpus_lacks_are_named(english, write, tmp_path, caplog):
    parser, tagger = english
    parser.draft(write("Þat þing is here.\n" * 3, "new.txt"), tmp_path / "new.mrg", tagger=tagger)
    assert "6 of 15 words have letters that the training trees lack: þ." in caplog.text


def test_words_get_a_line_each_if_the_corpus_has_them_so(write, tmp_path):
    tree = "( (S (NP (D the)\n         (N cat))\n     (V slept))\n  (ID A.1))\n\n"
    parser, tagger = trained(write(tree * 100, "a.psd"))
    parser.draft(write("the cat slept", "a.txt"), tmp_path / "new.psd", tagger=tagger)
    assert (tmp_path / "new.psd").read_text() == tree


def test_lemmas_do_not_keep_a_parse_from_being_scored(write):
    gold = write("(S (NP (N menn-maður)) (V fóru-fara))", "gold.psd")
    for words in (("menn", "fóru"), ("menn-menn", "fóru-fara")):
        assert evaluate(gold, write("(S (NP (N {})) (V {}))".format(*words))).overall["f1"] == 100
    with pytest.raises(EnrichError, match="word 1"):
        evaluate(gold, write("(S (NP (N konur)) (V fóru))"))
