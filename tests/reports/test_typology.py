import numpy as np
import pandas as pd
import pytest
from lxml import html

import enrich
from reports.stats.typology import p_of_difference, typology


def clause(object_first):
    words = (
        ["it _ PRON _ _ 2 obj", "saw _ VERB _ _ 0 root"]
        if object_first
        else ["saw _ VERB _ _ 0 root", "it _ PRON _ _ 1 obj"]
    )
    return "".join("\t".join([str(at), *word.split(), "_", "_"]) + "\n" for at, word in enumerate(words, 1)) + "\n"


def test_hindi_and_turkish_come_out_together(data, tmp_path):
    run = enrich.run(data / "pud", fields="{language}.conllu", dependencies=True, types=["linearity"], report=False)
    table = enrich.compare(run, out=tmp_path / "out", by="language")
    assert set(table.query("significant and category == 'NOUN' and property == 'HEAD ≺ case'")["group"]) >= {"hi", "tr"}
    orders = pd.read_csv(tmp_path / "out" / "orders.csv")
    assert {"conj", "flat", "punct"}.isdisjoint(orders["dependent"])
    found = typology(orders.assign(text=""))
    assert found.shares().loc["NOUN", "case"].round().to_dict() == {
        "cs": 1,
        "de": 1,
        "en": 1,
        "fr": 1,
        "hi": 0,
        "tr": 0,
    }
    pairs = [{found.clustered[int(a)], found.clustered[int(b)]} for a, b, *_ in found.linkage if max(a, b) < 6]
    assert {"hi", "tr"} in pairs
    assert {"hi", "tr"} in (set(found.groups[:2]), set(found.groups[-2:]))
    assert len(html.parse(tmp_path / "out" / "comparison.html").xpath("//img")) == 2


@pytest.mark.parametrize("options", [["--dependencies"], []])
def test_groups_of_one_file_each_are_drawn(cli, write, tmp_path, options):
    for name, first in {"a": 38, "b": 2, "c": 40}.items():
        write(clause(True) * first + clause(False) * (40 - first), f"in/{name}.conllu")
    cli("run", "in", "--fields", "{language}.conllu", "--no-report", "-o", "run", *options)
    done = cli("compare", "run", "--by", "language", "-o", "out")
    assert "only word orders are compared" in done.stderr and "dendrogram.png" in done.stdout
    orders = pd.read_csv(tmp_path / "out" / "orders.csv")
    assert orders[["group", "before", "total"]].to_numpy().tolist() == [["a", 38, 40], ["b", 2, 40], ["c", 40, 40]]
    assert (
        "95.00\\%" in (tmp_path / "out" / "orders.tex").read_text()
        and "share" not in (tmp_path / "out" / "orders.tex").read_text()
    )
    assert "Each group is one text" in (tmp_path / "out" / "comparison.html").read_text(encoding="utf-8")


def test_the_habits_of_texts_are_no_difference_between_groups():
    random = np.random.default_rng(1)

    def p(shift):
        total = random.lognormal(5, 1, 24).astype(int) + 1
        group = np.repeat([0, 1, 2, 3], [1, 3, 8, 12])
        before = random.binomial(total, random.beta(6, 14, 24) + 0.3 * shift * (group == 2))
        return p_of_difference(pd.DataFrame({"group": group, "before": before, "total": total}))

    assert np.mean([p(False) < 0.05 for _ in range(200)]) < 0.09
    assert np.mean([p(True) < 0.05 for _ in range(30)]) > 0.8
