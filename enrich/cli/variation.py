"""`enrich variation`."""

import os
import re
from pathlib import Path
from typing import Annotated

from typer import Option, Typer

import enrich
from enrich.cli.options import Encoding, Fields, Metadata, OutFolder, Paths, SkipBad, open_input, save_skipped
from treebank.errors import EnrichError

app = Typer()


def _is_file(text: str) -> bool:
    """Or meant for one, as `codes.c` is."""
    return os.path.isfile(text) or bool(re.fullmatch(r"[^=<>{]+\.\w+", text))


def _named(option: str, texts: list[str]) -> dict[str, str]:
    patterns = {}
    for name, _, pattern in (each.partition("=") for each in texts):
        if not pattern.strip() or not name.strip() or set(name) & set("<>$/@{[") or name in patterns:
            raise EnrichError(f"each {option} is NAME=PATTERN with a name of its own, as in {option} 'old=VP < NP'.")
        patterns[name] = pattern
    return patterns


@app.command()
def variation(
    paths: Paths,
    output: OutFolder,
    variant: Annotated[
        list[str] | None,
        Option(metavar="NAME=PATTERN", help="A rival pattern: Tregex or Grew text, or a file. Give two or more."),
    ] = None,
    category: Annotated[str | None, Option(metavar="NAME", help="With --property: the phrases to judge.")] = None,
    prop: Annotated[
        str | None, Option("--property", metavar="TEXT", help="Such as 'VB < NP-OB1' or 'VB|VBN < NP-OB*'.")
    ] = None,
    by: Annotated[
        list[str] | None,
        Option(
            metavar="FIELD",
            help="Give the shares by this field, or by `file`. A second one gives a curve for each group.",
        ),
    ] = None,
    unit: Annotated[
        str | None, Option(metavar="FIELD", help="What counts as one text, such as a speaker. Else a file or document.")
    ] = None,
    predictor: Annotated[
        list[str] | None,
        Option(metavar="NAME=PATTERN", help="A predictor of your own: a pattern, or the file of a coding query."),
    ] = None,
    width: Annotated[float | None, Option("--bin", metavar="N", help="Group a numeric field in steps of N.")] = None,
    keep_empty: Annotated[bool, Option("--keep-empty", help="Count traces in a property of order.")] = False,
    dependencies: Annotated[
        bool, Option("--dependencies", help="Judge words with their dependents, as in VERB with 'HEAD < obj'.")
    ] = False,
    fields: Fields = None,
    metadata: Metadata = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Show how a choice varies by time, genre and context."""
    variants = _named("--variant", variant or [])
    predictors = _named(
        "--predictor", [f"{Path(each).stem}={each}" if _is_file(each) else each for each in predictor or ()]
    )
    source = open_input(paths, encoding, skip_bad=skip_bad, fields=fields, metadata=metadata)
    found = enrich.variation(
        source,
        output,
        variants=variants,
        category=category,
        property=prop,
        by=by,
        bin=width,
        unit=unit,
        predictors=predictors,
        keep_empty=keep_empty,
        dependencies=dependencies,
    )
    save_skipped(source, output)
    percentages = dict.fromkeys(("share", "low", "high"), "{:.1%}".format)
    print(found.rates.to_string(index=False, max_rows=40, formatters=percentages))
    for row in found.conditions.to_dict("records"):
        shares = f"{row['share']:.1%} of {row['total']:,}, against {row['other_share']:.1%} of {row['other_total']:,}"
        verb = "is predicted almost perfectly" if row["kind"] == "near-perfect" else "is favoured"
        doubt = " The lemma matters as a whole; no single one is confirmed." * (row["kind"] == "as a whole")
        print(f"{row['variant']} {verb} where {row['condition']}: {shares}.{doubt}")
    if found.conditions.empty:
        print("No condition was confirmed.")
    print(*found.notes, sep="\n")
    print(f"Wrote {output / 'variation.html'}, with tables and figures beside it.")
