"""How often each interval and test is wrong, and how often it finds a planted effect, on simulated counts.

Texts differ by a normal random intercept. With a trend, the outcome also changes with time, and so do the facts whose
effects are estimated. The script fails if false findings pass 7%, or 95% intervals cover less than 90%.
A design that seems to fail may do so by chance, so it is judged on five times as many new corpora.
"""

import argparse
import sys
import time
from collections import defaultdict

import numpy as np
import pandas as pd
from simulated_methods import METHODS, Corpus

DESIGNS = {  # the tokens of each text
    "even": lambda random: np.full(20, 100),
    "few": lambda random: np.full(8, 100),
    "unequal": lambda random: np.ceil(random.lognormal(4, 1.3, 20)).astype(int),
    "tiny": lambda random: random.integers(1, 10, 80),
    "huge": lambda random: random.permutation([3000] + [50] * 19),
    "lopsided": lambda random: np.array([3000, 300] + [50, 300] * 9),  # the huge text among small ones, in one group
    "single": lambda random: np.full(2, 500),  # one text for each group
}
MOST_FALSE, LEAST_COVERED = 0.07, 0.90


def trials(method, design, has_trend, is_planted, corpora, options):
    """Each printed result, with whether it is a finding and whether its interval covers; None where there is none."""
    random = np.random.default_rng([options.seed, list(DESIGNS).index(design), has_trend, is_planted, corpora])
    for _ in range(corpora // (4 if is_planted else 1)):
        corpus = Corpus(random, DESIGNS[design](random), options.sd, options.base, has_trend, is_planted)
        yield from METHODS[method](corpus)


def measure(method, design, corpora, options):
    """A row for each result of the method. Of the runs with and without a trend, the worse counts."""
    seen = defaultdict(lambda: defaultdict(list))
    for has_trend in (False, True):
        for is_planted in (False, True):
            for name, is_found, covers in trials(method, design, has_trend, is_planted, corpora, options):
                if is_found is not None:
                    seen[name]["power" if is_planted else "false", has_trend].append(is_found)
                if covers is not None:
                    seen[name]["covered", has_trend].append(covers)
                seen[name]["declined", has_trend].append(is_found is None and covers is None)
    for name, own in seen.items():
        row = {"result": name, "design": design, "corpora": corpora}
        for column, worse in (("false", max), ("covered", min), ("power", min), ("declined", max)):
            shares = [np.mean(values) for (kind, _), values in own.items() if kind == column]
            row[column] = worse(shares, default=np.nan)
        yield row | {"verdict": "FAILS" if row["false"] > MOST_FALSE or row["covered"] < LEAST_COVERED else ""}


def judged(method, design, options):
    rows = list(measure(method, design, options.corpora, options))
    if any(row["verdict"] for row in rows):
        return list(measure(method, design, 5 * options.corpora, options))
    return rows


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", help=f"of {', '.join(METHODS)}; by default all")
    parser.add_argument("--designs", nargs="+", choices=DESIGNS, default=list(DESIGNS))
    parser.add_argument("--corpora", type=int, default=200, help="without an effect, with a trend and again without")
    parser.add_argument("--seed", type=int, default=1, help="the methods were chosen on 0")
    parser.add_argument("--sd", type=float, default=0.6, help="of the texts' log odds")
    parser.add_argument("--base", type=float, default=-0.8, help="the mean log odds")
    options = parser.parse_args()
    failed = False
    for method in options.methods or METHODS:
        start = time.process_time()
        table = pd.DataFrame([row for design in options.designs for row in judged(method, design, options)])
        table = table.sort_values("result", kind="stable")
        print(table.to_string(index=False, na_rep="", float_format="{:.1%}".format))
        print(f"{time.process_time() - start:.0f} s\n", flush=True)
        failed |= (table["verdict"] != "").any()
    sys.exit(int(failed))


if __name__ == "__main__":
    main()
