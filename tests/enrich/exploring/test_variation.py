import random
import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import enrich
from enrich import EnrichError
from reports.stats.shares import fit_trend, shares_by_group

FIELDS = "{year}.{genre}.mrg"
ORDER = {"category": "VP", "property": "NP < V"}


def corpus(folder, chance, texts=16, seed=0):
    """Objects before or after their verbs. `chance` gives that of the first, from the year and whether it is a pronoun."""
    rng = random.Random(seed)
    folder.mkdir()
    for year in range(1200, 1200 + 50 * texts, 50):
        trees = []
        for _ in range(60):
            is_pronoun = rng.random() < 0.4
            noun = "(PRO it)" if is_pronoun else "(ADJ old) " * rng.randrange(4) + f"(N n{rng.randrange(5)})"
            parts = [f"(NP {noun})", f"(V v{rng.randrange(5)})"][
                :: 1 if rng.random() < chance(year, is_pronoun) else -1
            ]
            trees.append(f"({rng.choice(['S', 'SQ'])} (VP {' '.join(parts)}))\n")
        (folder / f"{year}.{'law' if year % 100 else 'saga'}.mrg").write_text(
            "".join(trees) + "(S (VP (NP *T*-1) (V v)))"
        )
    return folder


@pytest.fixture(scope="module")
def changing(tmp_path_factory):
    return corpus(
        tmp_path_factory.mktemp("changing") / "trees", lambda year, _: 1 / (1 + np.exp(0.005 * (year - 1500)))
    )


def test_the_command_its_figures_and_its_page(cli, page, changing, tmp_path):
    cli(
        "variation",
        changing,
        "--fields",
        FIELDS,
        "--category",
        "VP",
        "--property",
        "NP < V",
        "--by",
        "year",
        "--bin",
        200,
        "-o",
        "v",
    )
    rates = pd.read_csv(tmp_path / "v" / "rates.csv")
    assert list(rates.columns) == ["year", "variant", "count", "total", "share", "low", "high", "texts"]
    assert rates[["year", "total"]].drop_duplicates().values.tolist() == [
        [year, 240] for year in range(1200, 2000, 200)
    ]
    trend = pd.read_csv(tmp_path / "v" / "trend.csv").iloc[0]
    assert trend["low"] < -0.005 < trend["high"] < 0
    assert {path.suffix for path in (tmp_path / "v").glob("trend.*")} == {".csv", ".png", ".svg", ".pdf"}
    page.goto((tmp_path / "v" / "variation.html").as_uri())
    expect(page.locator(".notice")).to_contain_text("Traces and other empty elements are left out")
    page.locator("tbody a").first.click()
    expect(page.locator("dialog .hit")).to_have_count(4)
    expect(page.locator("dialog .hit mark").first).to_have_text(re.compile(r" v\d$"))


def test_patterns_count_as_a_property_does_and_traces_can_be_kept(changing):
    variants = {"satisfied": "VP <, NP{length>0}", "violated": "VP <, V"}
    by_property = enrich.variation(changing, fields=FIELDS, by="genre", **ORDER)
    pd.testing.assert_frame_equal(
        enrich.variation(changing, fields=FIELDS, by="genre", variants=variants).rates, by_property.rates
    )
    assert enrich.variation(changing, keep_empty=True, **ORDER).rates["total"][0] == len(by_property.tokens) + 16
    assert "year is" in by_property.conditions["condition"][0]


@pytest.mark.parametrize("texts", [1, 16])
@pytest.mark.parametrize("strength", [0.75, 1])
def test_a_planted_condition_is_found(tmp_path, texts, strength):
    folder = corpus(tmp_path / "trees", lambda _, is_pronoun: strength if is_pronoun else 1 - strength)
    source = folder if texts > 1 else [enrich.Tree.parse(str(tree)) for tree in enrich.read(folder)]
    (row,) = enrich.variation(source, **ORDER).conditions.to_dict("records")
    assert (row["variant"], row["condition"]) in [
        ("satisfied", "the NP is a pronoun"),
        ("violated", "the NP is headed by a noun"),
    ]
    assert row["low"] > 3


@pytest.mark.parametrize("seed", range(3))
def test_chance_gives_no_condition_even_where_texts_differ(tmp_path, seed):
    folder = corpus(tmp_path / "trees", lambda year, _: random.Random(year + seed).uniform(0.1, 0.9), seed=seed)
    assert enrich.variation(folder, fields=FIELDS, **ORDER).conditions.empty


def test_intervals_cover_the_truth_when_texts_differ():
    rng, covered = np.random.default_rng(0), Counter()
    for _ in range(40):
        total = rng.integers(20, 400, 12)
        cells = pd.DataFrame({"group": np.arange(12) // 4, "text": range(12), "value": range(12), "total": total})
        cells["count"] = rng.binomial(total, rng.beta(3, 7, 12))
        shares = shares_by_group(cells)
        covered["share"] += ((shares["low"] < 0.3) & (shares["high"] > 0.3)).mean()
        covered["slope"] += fit_trend(cells).p > 0.05
    assert min(covered.values()) >= 36


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"by": "yaer", **ORDER}, "Did you mean year"),
        ({"by": "genre", "bin": 5, **ORDER}, "genre is no number"),
        ({"variants": {"one": "VP"}}, "two variants"),
        ({"category": "VP", "property": "NP before V"}, "cannot read"),
        ({"category": "vp", "property": "NP < V"}, "no variant has a hit"),
    ],
)
def test_slips(changing, options, cause):
    with pytest.raises(EnrichError, match=cause):
        enrich.variation(changing, fields=FIELDS, **options)


def test_icelandic_objects_move_behind_the_verb_by_a_plain_second_count(data):
    treebank = enrich.read(sorted((data / "icepahc" / "trees").iterdir())[::3], fields="{year}.{text}.{genre}.psd")
    counts = Counter()
    for tree in treebank:
        for phrase in (each for each in tree.phrases() if each.label.startswith("IP")):
            labels = [re.sub(r"[-=]\d+", "", child.label) for child in phrase.children if child.leaves()]
            order = "".join(
                "O" if label == "NP-OB1" else "V"
                for label in labels
                if label == "NP-OB1" or label.split("-")[0] in ("VB", "VBN")
            )
            if set(order) == {"O", "V"}:
                counts[int(tree.origin[0][:2]) * 100, "violated" if "VO" in order else "satisfied"] += 1
    found = enrich.variation(treebank, category="IP", property="NP-OB1 < VB|VBN", by="year", bin=100)
    assert {(year, variant): count for year, variant, count in found.rates.iloc[:, :3].values if count} == counts
    assert found.trend["slope"][0] < 0


def test_the_report_shows_what_changes(page, changing, tmp_path):
    page.goto((enrich.run(changing, tmp_path / "out", fields=FIELDS).path / "report.html").as_uri())
    expect(page.locator(".orders")).to_contain_text("of 960")
    expect(page.locator(".findings").first).to_contain_text("By year: in VP phrases")
    expect(page.locator(".findings").first).not_to_contain_text("By genre")


def test_compare_takes_texts_as_units(cli, changing, tmp_path):
    def findings(run, **options):
        return enrich.compare(run, min_confidence=0.3, **options).query("significant")["property"].tolist()

    run = enrich.run(changing, tmp_path / "run", fields=FIELDS, report=False)
    assert (
        set(findings(run, by="year", groups=["<1450", "1700..2000"]))
        == {"NP ≺ V", "V ≺ NP"}
        == set(findings(run, by="year"))
    )
    assert "with texts as its units (8 against 8)" in cli("compare", "run", "--by", "genre", "-o", "c").stdout
    habits = corpus(tmp_path / "trees", lambda year, _: 0.95 if year in (1200, 1300) else 0.3, texts=8)
    assert findings(enrich.run(habits), by="genre", fields=FIELDS) == []
    as_one_text = [
        enrich.run([enrich.Tree.parse(str(tree)) for tree in enrich.read(list(habits.glob(name)))])
        for name in ("*law*", "*saga*")
    ]
    assert findings(as_one_text[0], b=as_one_text[1])
    table = "file,era\n" + "".join(
        f"{path.stem},{'abc'[place * 3 // 16]}\n" for place, path in enumerate(sorted(changing.iterdir()))
    )
    (tmp_path / "eras.csv").write_text(table)
    by_era = enrich.compare(run, out=tmp_path / "eras", by="era", metadata=tmp_path / "eras.csv", min_confidence=0.3)
    assert set(by_era.query("significant")["group"]) == {"a", "c"}
