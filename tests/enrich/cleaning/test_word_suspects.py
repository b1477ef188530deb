"""`suspects` on dependency trees as they are."""

import shutil
from itertools import combinations

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from places import STORED
from playwright.sync_api import expect

import enrich
from enrich.cleaning.words.heads import candidates, crosses
from treebank.editing.word_edits import WordEdit, edit_words
from treebank.errors import EnrichError
from treebank.formats.corpus import Corpus
from treebank.formats.scanner import read_table
from treebank.sentence import DEPENDENCIES, Sentence


def conllu(*sentences):
    """From words written as `form/UPOS/head/relation`."""
    lines = []
    for sentence in sentences:
        for number, word in enumerate(sentence.split(), 1):
            form, tag, head, relation = word.split("/")
            lines.append(f"{number}\t{form}\t{form}\t{tag}\t_\t_\t{head}\t{relation}\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


GOOD = "the/DET/2/det cat/NOUN/3/nsubj sees/VERB/0/root a/DET/6/det big/ADJ/6/amod dog/NOUN/3/obj"
SLIPS = [GOOD.replace("big/ADJ", "big/ADV"), GOOD.replace("a/DET/6", "a/DET/3"), GOOD.replace("3/nsubj", "3/obj")]
BANK = conllu(*SLIPS, *[GOOD] * 40)


def opened(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def mark(path, text, **cells):
    table = opened(path)
    for name, cell in cells.items():
        table.loc[table.index[table["text"] == text][0], name] = cell
    table.to_csv(path, index=False)


@pytest.fixture
def bank(write):
    return write(BANK, "bank.conllu")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "s.csv"


def test_each_slip_has_one_row_with_its_repair(bank):
    table = enrich.suspects(bank, limit=3).sort_values("sentence")
    assert table[["sentence", "phrase", "line", "text", "edit", "repair"]].values.tolist() == [
        [1, 5, 5, "big", "word 5 upos ADJ", "retag as ADJ"],
        [2, 4, 11, "a", "word 4 head 6", "attach to word 6 (dog)"],
        [3, 2, 16, "cat", "word 2 relation nsubj", "relabel as nsubj"],
    ]
    tag, _, relation = table["violations"]
    assert "is ADJ 42 times and ADV never" in tag
    assert "Every VERB has a dependent nsubj" in relation or "No VERB has more than one obj" in relation


def test_applying_the_list_gives_the_right_trees(bank, out):
    enrich.suspects(bank, out, limit=3).assign(apply="x").to_csv(out, index=False)
    enrich.apply(out)
    assert bank.read_text() == conllu(*[GOOD] * 43)


def test_the_page_shows_a_late_word_and_saves_a_list_for_apply(write, out, browser):
    long = " ".join(["oh/INTJ/42/discourse"] * 40) + " big/{}/42/amod dog/NOUN/0/root"
    bank = write(conllu(long.format("ADV"), *[long.format("ADJ")] * 20), "bank.conllu")
    enrich.suspects(bank, out, limit=1)
    page = browser.new_page(viewport={"width": 800, "height": 2000})
    page.goto(out.with_suffix(".html").as_uri())
    expect(page.locator(".token.offender")).to_be_in_viewport()
    page.keyboard.press("a")
    with page.expect_download() as saved:
        page.keyboard.press("s")
    saved.value.save_as(out)
    page.close()
    enrich.apply(out)
    assert bank.read_text() == conllu(*[long.format("ADJ")] * 21)


def test_marks_follow_their_words(bank, out):
    enrich.suspects(bank, out, limit=3)
    mark(out, "big", accept="x")
    mark(out, "cat", apply="x", repair="relabel as csubj", note="ask")
    bank.write_text(conllu(GOOD) + BANK)
    table = enrich.suspects(bank, out, limit=1)
    assert table[["sentence", "text", "apply", "note"]].sort_values("sentence").values.tolist()[-1] == [
        4,
        "cat",
        "x",
        "ask",
    ]
    assert "relabel as csubj" in set(table["repair"])
    assert "big" not in set(enrich.suspects(bank, out, limit=0).query("sentence == 2")["text"])


def test_without_a_limit_every_word_is_listed_once(bank):
    table = enrich.suspects(bank, limit=0)
    assert len(table) == len(table[["sentence", "phrase"]].drop_duplicates()) == 43 * 6


def test_checks_in_any_language_list_words(bank, write):
    write("adverb: /^NP/ << ADV\n", "checks/own.tregex")
    folder = write("pattern { X [upos=ADV] }\n", "checks/lone.grew").parent
    table = enrich.suspects(bank, limit=1, checks=folder)
    listed = table[["sentence", "text", "check", "score"]].values.tolist()
    assert listed == [[1, "big", "lone", 1000], [1, "dog", "adverb", 1000]]
    with pytest.raises(EnrichError, match="dependency trees"):
        enrich.suspects(enrich.sample(), checks=folder)


def test_an_option_for_phrases_converts_the_trees_and_says_so(bank, caplog):
    table = enrich.suspects(bank, limit=3, drop_empty=True)
    assert not table["rule"].str.contains("HEAD").any()
    assert "converted to phrases" in caplog.text


def test_corrections_teach_what_the_corpus_cannot_tell(write):
    habit = "it/PRON/2/expl rains/VERB/0/root"
    old = write(conllu(*[GOOD, GOOD, habit] * 40), "old/bank.conllu")
    new = write(conllu(*[GOOD, GOOD, habit.replace("expl", "nsubj")] * 40), "new/bank.conllu")
    table = enrich.suspects(old, limit=40, learn_from=(old, new))
    assert set(table["text"]) == {"it"}
    with pytest.raises(EnrichError, match="needs dependency trees"):
        enrich.suspects(old, learn_from=(enrich.sample(), enrich.sample()))


def test_no_tag_is_proposed_where_there_is_no_upos(write):
    rows = [line.split("\t") for line in BANK.split("\n")]
    moved = "\n".join("\t".join([*row[:3], "_", row[3], *row[5:]]) if row[0] else "" for row in rows)
    edits = enrich.suspects(write(moved, "xpos.conllu"), limit=0)["edit"]
    assert "word 4 head 6" in set(edits)
    assert not edits.str.contains("upos").any()


@st.composite
def trees(draw):
    order = draw(st.permutations(range(1, draw(st.integers(1, 7)) + 1)))
    heads = {word: draw(st.sampled_from(order[:at] or [0])) for at, word in enumerate(order)}
    kinds = st.sampled_from(["a/NOUN/{}/obj", "b/VERB/{}/conj", ",/PUNCT/{}/punct"])
    return " ".join(draw(kinds).format(heads[word]) if heads[word] else "b/VERB/0/root" for word in sorted(heads))


@given(trees())
def test_crossings_are_those_of_the_definition(tree):
    words = read_table([Sentence("", 1, 1, 1, conllu(tree).strip(), "", dialect=DEPENDENCIES)]).columns
    word, head = candidates(words)
    arcs = [sorted(arc) for arc in enumerate(words.head.tolist())]
    for *arc, found in zip(word, head, crosses(words, word, head), strict=True):
        left, right = sorted(arc)
        assert found == (left >= 0 and any(a < left < b < right or left < a < right < b for a, b in arcs))


@settings(max_examples=15)
@given(st.lists(trees(), min_size=1, max_size=25))
def test_no_choice_of_proposals_makes_a_cycle(tmp_path_factory, sentences):
    path = tmp_path_factory.mktemp("random") / "bank.conllu"
    path.write_text(conllu(*sentences))
    table = enrich.suspects(path, limit=0).query("edit != ''")
    for sentence in Corpus([path]).as_dependencies("this"):
        edits = [WordEdit.read(edit) for edit in table["edit"][table["sentence"] == sentence.number]]
        for size in range(1, len(edits) + 1):
            for chosen in combinations(edits, size):
                assert edit_words(sentence, chosen).text != sentence.text


@pytest.fixture
def stored(tmp_path):
    return lambda name: shutil.copytree(STORED / name, tmp_path / name)


def test_a_stored_list_of_words_keeps_its_marks(stored):
    folder = stored("suspects-words-1")
    table = enrich.suspects(folder / "bank.conllu", folder / "list.csv", limit=0).set_index(["sentence", "text"])
    assert (1, "big") not in table.index
    assert table.loc[(3, "cat"), ["apply", "note", "edit"]].tolist() == ["x", "ask", "word 2 relation nsubj"]
    enrich.apply(folder / "list.csv")
    assert conllu(SLIPS[2]) not in (folder / "bank.conllu").read_text()


def test_a_stored_list_of_converted_phrases_loses_no_mark(stored, caplog):
    """It has `a big dog` accepted, a repair marked on `the cat`, and notes on an S and on its VP."""
    folder = stored("suspects-converted-1")
    for _ in range(2):
        table = enrich.suspects(folder / "bank.conllu", folder / "list.csv", limit=2).set_index(["sentence", "text"])
        assert not {(1, "big"), (1, "dog")} & set(table.index)
        assert table.loc[(3, "cat"), ["apply", "repair"]].tolist() == ["x", "relabel the phrase as NP-NSUBJ"]
        assert table.loc[(2, "sees"), "note"] == "ask; and this"
    assert "not carried over" not in caplog.text
    assert "s2faf41cc3868b4" in (folder / "list.accepted.csv").read_text()
