"""Textbook studies on simulated corpora, and designs that support no claim."""

import random
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import enrich

ORDER = {"category": "IP", "property": "NP-OB1 < VB"}


def write(folder, sentence, texts=10, size=60, name="{}.t.psd".format):
    rng = random.Random(0)
    folder.mkdir(exist_ok=True)
    for text in range(texts):
        (folder / name(1100 + 50 * text)).write_text("\n".join(sentence(rng, text) for _ in range(size)))
    return folder


def clause(object_first, verb="see", more=""):
    parts = ["(NP-OB1 (N dog))", f"(VB {verb})"][:: 1 if object_first else -1]
    return f"( (IP-MAT {more} (MD will) {' '.join(parts)}))"


def dative(rng, _):
    sizes = rng.randrange(4), rng.randrange(4)
    goal, theme = (f"(NP {'(JJ old) ' * size}(NN n{rng.randrange(9)}))" for size in sizes)
    is_double = rng.random() < 1 / (1 + np.exp(sizes[0] - sizes[1]))
    objects = f"{goal} {theme}" if is_double else f"{theme} (PP-DTV (TO to) {goal})"
    return f"(S (NP-SBJ (PRP we)) (VP (VBD gave) {objects}))"


@pytest.mark.parametrize(
    ("double", "prepositional"),
    [
        ("VP < (NP=goal $+ NP=theme)", "VP < (NP=theme $+ (PP-DTV < NP=goal))"),
        ("VP < (NP=a $+ NP=b)", "VP < (NP=x $+ PP-DTV=y)"),
        ("VP < (NP $+ NP)", "VP < NP < (PP-DTV < (TO < to))"),
    ],
)
def test_the_shorter_object_goes_first_however_nodes_are_named(tmp_path, double, prepositional):
    found = enrich.variation(write(tmp_path, dative), variants={"double": double, "to": prepositional})
    first = found.conditions.iloc[0]
    assert ("is shorter than" if first["variant"] == "double" else "is longer than") in first["condition"]
    assert not found.conditions["condition"].str.contains("labelled|child|sister|tagged|between").any()
    assert any("the shorter goes first" in note for note in found.notes)
    assert set(found.effects["term"][1:]) <= set(found.tokens)


@pytest.mark.parametrize("frame", ["SBAR {}", "VP < (SBAR {})"])
def test_the_verb_and_not_the_complementizer_explains_that(tmp_path, frame):
    def sentence(rng, _):
        verb = rng.choice(["think", "show", "argue"])
        marker = "(-NONE- 0)" if rng.random() < (0.8 if verb == "think" else 0.2) else "(IN that)"
        return f"(S (NP-SBJ (PRP we)) (VP (VBP {verb}) (SBAR {marker} (S (NP-SBJ (PRP it)) (VP (VBZ rains))))))"

    variants = {"that": frame.format("< (IN < that)"), "zero": frame.format("!< IN")}
    (row,) = enrich.variation(write(tmp_path, sentence), variants=variants).conditions.to_dict("records")
    assert row["variant"] == "zero"
    assert "lemma “think”" in row["condition"]


@pytest.mark.parametrize("by", [None, "year"])
def test_a_spelling_that_changes_with_time_is_no_condition(tmp_path, by):
    write(tmp_path, lambda rng, text: clause(rng.random() > text / 9, "hava" if rng.random() < text / 9 else "hafa"))
    assert enrich.variation(tmp_path, fields="{year}.*.psd", by=by, **ORDER).conditions.empty


def test_like_follows_like(tmp_path):
    state = [True]

    def sentence(rng, _):
        state[0] ^= rng.random() < 0.25
        return clause(state[0])

    found = enrich.variation(write(tmp_path, sentence), **ORDER)
    assert found.conditions["condition"].tolist() == ["the previous token in the text is satisfied"]
    assert found.tokens["previous_variant"].isna().sum() == 10


def test_own_predictors_and_complete_separation(cli, tmp_path):
    def sentence(rng, _):
        is_negative = rng.random() < 0.2
        more = f"(CODING {rng.choice('xy')}) " + "(NEG not)" * is_negative
        return clause(is_negative or rng.random() < 0.4, more=more)

    write(tmp_path / "trees", sentence)
    (tmp_path / "codes.c").write_text("node: IP*\ncoding_query:\n1: {\n n: (IP* iDoms NEG)\n p: ELSE\n}\n")
    order = "--category", "IP", "--property", "NP-OB1 < VB"
    for predictor, term in (("negative=IP-MAT < NEG", "negative"), ("codes.c", "codes_1=n")):
        cli("variation", "trees", *order, "--predictor", predictor, "-o", term[:5])
        effect = pd.read_csv(tmp_path / term[:5] / "effects.csv").set_index("term").loc[term]
        assert effect["separated"]
        assert effect["low"] > 0
    assert set(pd.read_csv(tmp_path / "codes" / "tokens.csv")["column_1"]) == {"x", "y"}


def test_a_unit_parts_one_file_into_texts(tmp_path):
    rng = random.Random(0)
    trees = [clause(rng.random() > n / 400)[:-1] + f" (ID s{n}))" for n in range(400)]
    (tmp_path / "all.psd").write_text("\n".join(trees))
    (tmp_path / "all.csv").write_text("id,year,text\n" + "".join(f"s{n},{n // 20},t{n // 20}\n" for n in range(400)))
    options = {"metadata": tmp_path / "all.csv", "by": "year", **ORDER}
    assert "--unit" in enrich.variation(tmp_path / "all.psd", **options).notes[1]
    trend = enrich.variation(tmp_path / "all.psd", unit="text", **options).trend.iloc[0]
    assert trend["texts"] == 20
    assert trend["high"] < 0


def test_one_text_each_supports_no_claim(tmp_path):
    write(tmp_path, lambda rng, text: clause(rng.random() < 0.2 + 0.5 * text), texts=2, name="g{}.t.psd".format)
    found = enrich.variation(tmp_path, fields="{genre}.*.psd", by="genre", **ORDER)
    assert "describe one text each" in found.notes[0]
    assert found.effects["p"].isna().all()


def test_a_second_field_gives_a_curve_for_each_group(tmp_path):
    write(tmp_path, lambda rng, text: clause(rng.random() > text / 9), name="{}.north.psd".format)
    write(tmp_path, lambda rng, _: clause(rng.random() > 0.5), name="{}.south.psd".format)
    found = enrich.variation(tmp_path, fields="{year}.{dialect}.psd", by=["dialect", "year"], bin=250, **ORDER)
    assert list(found.rates)[:3] == ["year", "dialect", "variant"]
    north = found.trend.query("variant == 'satisfied' and group == 'north'").iloc[0]
    assert north["high"] < 0
    assert north["p_slopes_differ"] < 0.01
    assert len(found.figure().axes[0].get_legend().get_texts()) == 2


def test_memory_does_not_grow_with_the_square_of_a_phrase():
    def peak(width):
        tree = enrich.Tree.parse(f"(S {'(NP (NN a)) (NP (PRP b)) ' * (width // 2)})")
        tracemalloc.start()
        enrich.variation([tree], variants={"noun": "NP < NN", "pronoun": "NP < PRP"})
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(20)
    assert peak(4000) < 6 * peak(1000)


def test_what_a_dropped_subject_cannot_have_is_no_condition():
    variants = {"unsaid": "/^NP-SBJ/{length=0}", "said": "/^NP-SBJ/{length>0}"}
    conditions = enrich.variation(enrich.sample(), variants=variants).conditions["condition"]
    assert conditions.str.contains("governs the phrase has person=1").any()
    assert not conditions.str.match("the phrase (has a child|has more|has a head|is a pronoun|is headed)").any()
