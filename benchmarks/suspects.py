"""`enrich suspects` on real corrections (IcePaHC) and on planted errors (CRAFT), beside two plain rankings."""

import math
import tempfile
import time
from collections import Counter
from pathlib import Path

import pandas as pd
from common import ENRICH, data, seconds
from planting import KINDS, plant

import enrich
from treebank.tagsets.labels import without_indices

PLACE = ["file", "sentence", "phrase"]


def rankings(source):
    """Places, best first, by each method; and the table of suspects."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "suspects.csv"
        taken = seconds(*ENRICH, "suspects", source, "-o", out)
        table = pd.read_csv(out, keep_default_na=False)
    start = time.perf_counter()
    run = enrich.run(source, granularity="function", jobs=None)
    print(f"  enrich suspects took {taken:.0f} s, {taken / (time.perf_counter() - start):.1f} times a plain run")
    rarest = run.phrases.merge(run.rules[["rule", "count"]]).sort_values("count", kind="stable")
    violations = run.violations.assign(score=(run.violations["support"] / run.violations["exceptions"]).map(math.log))
    strongest = violations.sort_values("score", ascending=False, kind="stable").drop_duplicates(PLACE)
    methods = {"rarest rule first": rarest, "strongest violation": strongest, "enrich suspects": table}
    return {name: list(frame[PLACE].itertuples(index=False, name=None)) for name, frame in methods.items()}, table


def report(ranked, wrong, unknown=()):
    for name, places in ranked.items():
        hits = [place in wrong for place in places if place[:2] not in unknown]
        print(f"  {name}: " + ", ".join(f"{sum(hits[:top]) / top:.1%} of the top {top}" for top in (100, 300, 900)))


def real():
    print("IcePaHC 2011, against the phrases that were changed by 2024")
    rows = pd.read_csv(data("icepahc/later-corrected.csv"), dtype={"phrase": str}).values.tolist()
    wrong = {(file, sentence, int(phrase)) for file, sentence, phrase in rows if phrase != "unknown"}
    report(rankings(data("icepahc/trees"))[0], wrong, {(f, s) for f, s, phrase in rows if phrase == "unknown"})


def planted():
    trees = list(enrich.read(data("craft/train")))
    errors = plant(trees, share=0.04, seed=2026)
    print(f"craft/train with {len(errors):,} planted errors")
    numbers = {tree.origin[:2]: number for number, tree in enumerate(trees, 1)}
    with tempfile.TemporaryDirectory() as folder:
        enrich.read(trees).save(Path(folder) / "planted.mrg")
        ranked, table = rankings(Path(folder) / "planted.mrg")
    report(ranked, {("planted.mrg", numbers[e.file, e.sentence], n) for e in errors for n in e.changed})
    proposals = {(row.sentence, row.phrase): row.repaired_rule for row in table.itertuples()}
    total, found, undone = Counter(), Counter(), Counter()
    for error in errors:
        sentence, (lhs, *rhs) = numbers[error.file, error.sentence], map(without_indices, error.original)
        for kind in (error.kind, "all"):
            total[kind] += 1
            found[kind] += (sentence, error.phrase) in proposals
            undone[kind] += proposals.get((sentence, error.phrase), "").lstrip("'") == f"{lhs} → {' '.join(rhs)}"
    for kind in (*KINDS, "all"):
        print(f"  {kind}: {total[kind]} planted, {found[kind]} listed, {undone[kind]} undone by the first proposal")


if __name__ == "__main__":
    real()
    planted()
