"""On IcePaHC: the change in the order of object and verb, and how much `compare` and `variation` find by chance."""

import random
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
from common import ENRICH, data, seconds

import enrich

FIELDS = "{year}.{text}.{genre}.psd"
ORDER = {"category": "IP", "property": "NP-OB1 < VB|VBN"}
HALVES, SHUFFLES = 9, 40


def order_of_object_and_verb(treebank):
    for keep_empty in (True, False):
        found = enrich.variation(treebank, by="year", bin=100, keep_empty=keep_empty, **ORDER)
        print(f"with traces: {keep_empty}", found.rates.query("variant == 'satisfied'").round(3), sep="\n")
    print(found.trend.head(1), found.conditions.round(2).to_string(), found.effects.round(3).to_string(), sep="\n")
    study, rng, alarms = found._study, np.random.default_rng(0), 0
    for _ in range(SHUFFLES):
        study.tokens["variant"] = rng.permutation(study.tokens["variant"].to_numpy())
        alarms += len(found._conditions.find()) > 0
    print(f"{alarms} of {SHUFFLES} shuffles of the variants give a condition")


def findings_of_compare(treebank, folder):
    run = enrich.run(treebank, granularity="function", jobs=2)
    change = enrich.compare(run, by="year", groups=["<1500", ">=1700"], min_confidence=0.7)
    print(f"before 1500 against from 1700 on: {change['significant'].sum()} findings")
    files, counts = list(run.sentences["file"].unique()), []
    for seed in range(HALVES):
        random.Random(seed).shuffle(files)
        (folder / "halves.csv").write_text("file,half\n" + "".join(f"{file},{n % 2}\n" for n, file in enumerate(files)))
        table = enrich.compare(run, by="half", metadata=folder / "halves.csv", min_confidence=0.7)
        counts.append(int(table["significant"].sum()))
    print(f"random halves: {counts}, median {median(counts)}")
    return run


def main():
    corpus = data("icepahc/trees")
    treebank = enrich.read(corpus, fields=FIELDS)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        order_of_object_and_verb(treebank)
        run = findings_of_compare(treebank, folder)
        commands = {
            "run": [corpus, "--fields", FIELDS],
            "variation": [
                corpus,
                "--fields",
                FIELDS,
                "--by",
                "year",
                *(f"--{key}={value}" for key, value in ORDER.items()),
            ],
            "compare": [run.path, "--by", "year", "--min-confidence", 0.7],
        }
        for command, arguments in commands.items():
            print(f"{command}: {seconds(*ENRICH, command, *arguments, '-o', folder / command):.0f} s")


if __name__ == "__main__":
    main()
