"""`fit_mixed` against `glmer` of R's lme4, on simulated tokens and on IcePaHC's objects. Needs Rscript and lme4.

Estimates must agree within 0.05 or a tenth of a standard error, whichever is more, and standard errors within 10%.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from common import data
from scipy.special import expit

import enrich
from reports.stats.mixed import fit_mixed

GLMER = """
suppressMessages(library(lme4))
for (file in commandArgs(TRUE)) {
  tokens <- read.csv(file)
  formula <- reformulate(c(setdiff(names(tokens), c("outcome", "unit")), "(1 | unit)"), "outcome")
  control <- glmerControl("bobyqa")  # the default does not converge on the rare variant
  seconds <- system.time(fit <- suppressMessages(glmer(formula, tokens, binomial, control)))[["elapsed"]]
  found <- data.frame(estimate = fixef(fit), error = sqrt(diag(as.matrix(vcov(fit)))), sd = getME(fit, "theta"),
                      seconds = seconds, row.names = NULL)
  write.csv(found, paste0(file, ".fit"))
}
"""


def simulated(sizes, sd, terms=3, base=-0.5):
    """A field of texts, a number and facts of tokens."""
    random = np.random.default_rng(0)
    unit = np.repeat(np.arange(len(sizes)), sizes)
    facts = {f"fact{number}": 1 * (random.random(len(unit)) < 0.3) for number in range(terms - 2)}
    table = pd.DataFrame(
        {"time": random.normal(size=len(sizes))[unit], "length": random.normal(size=len(unit))} | facts
    )
    odds = base + table.to_numpy() @ random.normal(0, 0.6, terms) + random.normal(0, sd, len(sizes))[unit]
    return table.assign(outcome=1 * (random.random(len(unit)) < expit(odds)), unit=unit)


def objects():
    """Whether the object comes before the verb, by the century, the genre and the object's length."""
    treebank = enrich.read(data("icepahc/trees"), fields="{year}.{text}.{genre}.psd")
    sides = [treebank.query(f"NP-OB1 {order} /^VBN?$/").assign(outcome=int(order == "$++")) for order in ("$++", "$--")]
    tokens = pd.concat(sides, ignore_index=True)
    columns = {
        "century": (tokens["year"] - 1500) / 100,
        "narrative": 1 * tokens["genre"].str.startswith("nar"),
        "length": np.log1p(tokens["length"]),
    }
    return pd.DataFrame(columns).assign(outcome=tokens["outcome"], unit=tokens["file"])


def agreement(name, tokens, theirs):
    design = np.column_stack([np.ones(len(tokens)), tokens.drop(columns=["outcome", "unit"])])
    start = time.perf_counter()
    ours = fit_mixed(design, tokens["outcome"], np.ones(len(tokens)), tokens["unit"])
    seconds = time.perf_counter() - start
    apart, errors_apart = np.abs(ours.estimates - theirs["estimate"]), np.abs(ours.errors / theirs["error"] - 1)
    return {
        "tokens of": name,
        "n": len(tokens),
        "estimates apart": apart.max(),
        "errors apart": errors_apart.max(),
        "sd": ours.unit_sd,
        "glmer's sd": theirs["sd"][0],
        "time / glmer's": seconds / theirs["seconds"][0],
        "agrees": (apart <= np.maximum(0.05, theirs["error"] / 10)).all() and (errors_apart <= 0.1).all(),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="also 50,000 tokens with 15 terms, where glmer is slow")
    cases = {
        "even texts": simulated([100] * 20, 0.7),
        "four texts": simulated([200] * 4, 0.7),
        "one huge text": simulated([3000] + [30] * 14, 0.7),
        "tiny texts": simulated([1, 2, 3, 6] * 100, 1),
        "texts alike": simulated([60] * 15, 0),
        "texts far apart": simulated([50] * 30, 3),
        "a rare variant": simulated([100] * 25, 1, base=-4),
        "IcePaHC": objects(),
    }
    if parser.parse_args().large:
        cases["2,000 texts"] = simulated([25] * 2000, 1, terms=15)
    with tempfile.TemporaryDirectory() as folder:
        files = {name: Path(folder, f"{number}.csv") for number, name in enumerate(cases)}
        for name, tokens in cases.items():
            tokens.to_csv(files[name], index=False)
        Path(folder, "fit.R").write_text(GLMER)
        subprocess.run(["Rscript", Path(folder, "fit.R"), *files.values()], check=True)
        table = pd.DataFrame(agreement(name, cases[name], pd.read_csv(f"{files[name]}.fit")) for name in cases)
    print(table.round(4).to_string(index=False))
    sys.exit(int(not table["agrees"].all()))


if __name__ == "__main__":
    main()
