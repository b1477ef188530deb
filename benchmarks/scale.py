"""Time and memory of `enrich run` at 1, 10 and 30 times craft/train, and with 350 child categories; `--help` too."""

import random
import sys
import tempfile
from itertools import product
from pathlib import Path
from statistics import median

from common import ENRICH, data, measure, seconds


def wide_corpus(path):
    """As in the ATB's 110,000 NPs: 350 full tags, of very unequal frequency. The trees are random."""
    endings = ["", *(f"+NSUFF_{g}_{n}" for g in ("MASC", "FEM") for n in ("SG", "DU", "PL"))]
    cases = ["", *(f"+CASE_{d}_{c}" for d in ("DEF", "INDEF") for c in ("NOM", "ACC", "GEN"))]
    tags = ["".join(parts) for parts in product(("", "DET+"), ("NOUN", "ADJ", "NOUN_PROP", "NOUN_NUM"), endings, cases)]
    rng, weights = random.Random(0), [rank**-1.3 for rank in range(1, 351)]
    rows = (rng.choices(tags[:350], weights, k=rng.choice((1, 1, 2, 2, 3))) for _ in range(110_000))
    path.write_text("".join(f"(NP {' '.join(f'({tag} w)' for tag in row)})\n" for row in rows))


def main():
    bare, helped = (
        median(seconds(*command) for _ in range(9)) for command in ([sys.executable, "-c", ""], [*ENRICH, "--help"])
    )
    print(f"--help: {helped:.2f} s, where Python alone takes {bare:.2f} s")
    text = b"\n".join(path.read_bytes() for path in sorted(data("craft/train").iterdir()))
    with tempfile.TemporaryDirectory() as folder:
        corpus, out = Path(folder) / "corpus.mrg", Path(folder) / "out"
        first = None
        for times in (1, 10, 30):
            with corpus.open("wb") as file:
                file.writelines([text] * times)
            cost = measure(*ENRICH, "run", corpus, "-o", out, "--no-report")
            first = first or cost
            print(f"{times}×: {cost.seconds:.0f} s ({cost.seconds / first.seconds:.1f}×), {cost.megabytes:.0f} MB")
        wide_corpus(corpus)
        coarse, full = (
            measure(*ENRICH, "run", corpus, "-o", out, "--granularity", level) for level in ("coarse", "full")
        )
        size = (out / "report.html").stat().st_size / 1e6
        print(f"350 children: {full.seconds:.0f} s ({full.seconds / coarse.seconds:.1f}× coarse)")
        print(f"  {full.megabytes:.0f} MB of memory, and a report of {size:.1f} MB")


if __name__ == "__main__":
    main()
