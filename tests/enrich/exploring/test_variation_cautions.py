"""What a study must not guess, and what it must say where its results seem to disagree."""

import random

import pandas as pd
import pytest

import enrich
from enrich.exploring.variation import wording
from reports.figures.variation import effects_figure

VARIANTS = {"OV": "IP-MAT < (NP-OB1=obj $++ VB=v)", "VO": "IP-MAT < (NP-OB1=obj $-- VB=v)"}


def clause(object_first, noun="(N dog)", between="", more=""):
    parts = [f"(NP-OB1 {noun})", between, "(VB see)"][:: 1 if object_first else -1]
    return f"( (IP-MAT {more} (MD will) {' '.join(parts)}))"


def study(folder, sentence, texts=10, size=80, **options):
    rng = random.Random(0)
    for text in range(texts):
        (folder / f"{1100 + 50 * text}.{'ew'[text % 2]}.psd").write_text(
            "\n".join(sentence(rng, text) for _ in range(size))
        )
    return enrich.variation(folder, variants=VARIANTS, fields="{year}.{dialect}.psd", **options)


@pytest.mark.parametrize(
    "expected",
    [
        {"(D the) (N dog)": "definite", "(D a) (N dog)": "indefinite", "(D yon) (N dog)": "", "(D yon) (NPR Ari)": ""},
        {"(N bók) (NP-POS (N manns))": "", "(N bók) (D $in)": "", "(N bók)": "bare"},
        {"(D der) (N hunt)": "definite", "(D dos) (N bukh)": "definite", "(D eyn) (N hunt)": "indefinite"},
        {
            "(D des) (N Hundes)": "definite",
            "(D das) (N Buch)": "definite",
            "(N Bier)": "bare",
            "(WD welch) (N Tag)": "",
        },
        {"(D a) (N casa)": "", "(D um) (N dia)": "", "(PRO$ meu) (N dia)": "definite", "(NPR Ari)": "definite"},
    ],
)
def test_a_determiner_is_known_or_missing(tmp_path, expected):
    (tmp_path / "a.psd").write_text("\n".join(clause(first, noun) for first in (True, False) for noun in expected))
    tokens = enrich.variation(tmp_path, variants=VARIANTS).tokens
    assert tokens["obj_definiteness"].fillna("").tolist() == 2 * list(expected.values())


def test_a_condition_that_the_plain_counts_contradict_says_so(tmp_path):
    def sentence(rng, _):
        is_pronoun = rng.random() < 0.5
        is_negative = rng.random() < (0.1 if is_pronoun else 0.9)
        chance = [[0.03, 0.3], [0.75, 0.98]][is_pronoun][is_negative]
        return clause(rng.random() < chance, "(PRO it)" if is_pronoun else "(N dog)", more="(NEG not)" * is_negative)

    found = study(tmp_path, sentence, size=300).conditions
    says_so = found["condition"].str.contains("plain counts point the other way")
    assert says_so.tolist() == (found["share"] < found["other_share"]).tolist()
    assert says_so.sum() == 1


def test_a_distance_may_follow_from_the_order(tmp_path):
    def sentence(rng, _):
        is_first = rng.random() < 0.5
        return clause(is_first, between="(ADV now)" * (rng.random() < (0.6 if is_first else 0.2)), more="(ADV so)")

    (condition,) = study(tmp_path, sentence).conditions["condition"]
    assert "between “obj” and “v” (this may follow from their order" in condition


def test_an_own_predictor_without_effect_gets_its_counts(tmp_path):
    def sentence(rng, _):
        return clause(rng.random() < 0.5, more="(NEG not)" * (rng.random() < 0.3))

    found = study(tmp_path, sentence, predictors={"negated": "IP-MAT < NEG"})
    (note,) = (each for each in found.notes if each.startswith("No effect of negated"))
    negated = found.tokens.query("negated == 1")["variant"] == "OV"
    assert f"{negated.mean():.1%} of {len(negated)} where it holds" in note


def test_the_model_is_set_beside_the_search_and_the_trend(tmp_path):
    def sentence(rng, text):
        is_pronoun = rng.random() < 0.4
        return clause(rng.random() < 0.6 - text / 18 + 0.35 * is_pronoun, "(PRO it)" if is_pronoun else "(N dog)")

    found = study(tmp_path, sentence, by=["year", "dialect"])
    assert not any("not significant" in note for note in found.notes)
    assert found.effects["condition"].tolist() == ["", "", "", "condition_1"]
    trend, condition = wording.of_design(found._study, found.effects.assign(p=0.28))
    assert "year is not significant in the model, beside dialect and the conditions (p = 0.28)" in trend
    assert "holds in these texts" in condition
    assert "too few or too unequal" in condition


def test_an_interval_that_is_cut_ends_in_an_arrow():
    effects = pd.DataFrame({"meaning": ["wide", "narrow"], "estimate": [3, 1], "low": [-5, 0], "high": [11, 2]})
    effects = effects.assign(variant="OV", step=1, compares="within texts", separated=False)
    (axes,) = effects_figure(effects, {"OV": "OV"}).axes
    arrows = [(line.get_marker(), *line.get_xydata()[0]) for line in axes.lines if line.get_marker() in ("<", ">")]
    assert arrows == [(">", axes.get_xlim()[1], 0)]


def test_nodes_without_words_are_counted_aloud(caplog):
    nouns = ["0", "(N dog)", "(N dog)"]
    trees = [enrich.Tree.parse(clause(first, noun)) for first in (True, False) for noun in nouns]
    assert len(enrich.variation(trees, variants=VARIANTS).tokens) == 6
    assert "In 2 tokens, “obj” has no words" in caplog.text
    caplog.clear()
    with_words = {name: pattern.replace("=obj", "{length>0}=obj") for name, pattern in VARIANTS.items()}
    assert len(enrich.variation(trees, variants=with_words).tokens) == 4
    enrich.variation(trees, variants={"said": "NP-OB1{length>0}=obj", "unsaid": "NP-OB1{length=0}=obj"})
    assert "no words" not in caplog.text


def test_only_the_field_that_lacks_is_named(tmp_path, caplog):
    (tmp_path / "19xx.e.psd").write_text(clause(True))
    study(tmp_path, lambda rng, _: clause(rng.random() < 0.5), size=5, by=["year", "dialect"])
    assert "1 hit without a value for year left out" in caplog.text


def test_relations_are_quoted(data):
    variants = {"OV": "pattern { V -[obj]-> O; O << V }", "VO": "pattern { V -[obj]-> O; V << O }"}
    conditions = set(enrich.variation(data / "pud" / "de.conllu.gz", variants=variants).conditions["condition"])
    assert {"“V” is labelled “root”", "“V” has a dependent “mark”"} <= conditions
